"""Deviations named in a proof, and the lower bound that multipliers on them give by LP duality."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from ..core.arithmetic import Amount, Ratio, add_ratios, number, quick, sum_ratios
from ..core.cost_sharing import (
    Exchange,
    Rates,
    exchange,
    move_rates,
    newcomer_share,
    rates_along,
    share,
    times,
)
from ..core.game import Edge
from ..core.limits import allow_pass, hold, release
from ..core.long_numbers import product
from ..core.rules import as_list, reject, require, with_keys
from ..core.state import State


def proved_bound(state: State, deviations: object) -> Fraction:
    """A total below which no subsidies enforce the state.

    Under enforcing subsidies b no deviation gains, so nor does their weighted sum, which is the
    sum of p * (w - b) over the edges, for some coefficients p. So the sum of b is at least that
    of b + p * (w - b).
    """
    weights = state.game.weights
    if state.game.is_plain:
        coefficients = _coefficients(state, deviations)
    else:
        coefficients = weighted_sum(weighted_moves(state, deviations))
    return sum_ratios(least_term(weights[edge], p) for edge, p in coefficients.items())


def least_term(weight: Fraction, coefficient: Ratio) -> Ratio:
    """The least of b + p * (w - b) for b in [0, w], which is w * min(1, p)."""
    (weight_top, weight_bottom), (top, bottom) = weight.as_integer_ratio(), coefficient
    return product(weight_top, min(top, bottom)), product(weight_bottom, bottom)


def weighted_sum(rows: Iterable[tuple[Rates, Fraction]]) -> Rates:
    terms: dict[Edge, list[Ratio]] = defaultdict(list)
    held = 0
    for rates, multiplier in rows:
        for edge, rate in rates.items():
            terms[edge].append(term := times(rate, multiplier.as_integer_ratio()))
            hold(memory := 150 + (term[0].bit_length() + term[1].bit_length()) // 7)
            held += memory
    sums = {edge: sum_ratios(parts).as_integer_ratio() for edge, parts in terms.items()}
    release(held)
    return sums


def read_multiplier(value: object) -> Fraction:
    multiplier = number(value, "a deviation's weight")
    require(multiplier >= 0, "multiplier-sign", "a deviation has the weight {}", multiplier)
    return multiplier


def weighted_moves(state: State, deviations: object) -> Iterator[tuple[Rates, Fraction]]:
    for entry in as_list(deviations, "deviations"):
        deviation = with_keys(entry, "a deviation", ["player", "weight", "path"])
        yield read_move(state, deviation), read_multiplier(deviation["weight"])


def read_move(state: State, deviation: dict[str, Any]) -> Rates:
    """The rates of what {player, path} gains, under any sharing rule and alpha."""
    player = state.game.player(deviation["player"])
    allow_pass()
    path = state.game.path(player, deviation["path"])
    return move_rates(state, player, rates_along(state, player, path))


def _coefficients(state: State, deviations: object) -> dict[Edge, Ratio]:
    """Equal shares are linear, so an edge's multipliers are added first, and shared just once."""
    leaving: list[Amount] = [0] * len(state.loads)
    joining: list[Amount] = [0] * len(state.loads)
    for entry in as_list(deviations, "deviations"):
        deviation = with_keys(entry, "a deviation", ["player", "weight"], ["path", "edge"])
        multiplier = quick(read_multiplier(deviation["weight"]))
        left, joined = read_deviation(state, deviation)
        for edge in left:
            leaving[edge] += multiplier
        for edge in joined:
            joining[edge] -= multiplier
    coefficients = {}
    for edge, load in enumerate(state.loads):
        if leaving[edge]:
            coefficients[edge] = share(leaving[edge].as_integer_ratio(), load)
        if joining[edge]:
            paid = newcomer_share(joining[edge].as_integer_ratio(), load)
            coefficients[edge] = add_ratios([coefficients[edge], paid]) if leaving[edge] else paid
    return coefficients


def read_deviation(state: State, deviation: dict[str, Any]) -> Exchange:
    """The edges left and joined by {player, path}, or by the shortcut {player, edge}."""
    game = state.game
    player = game.player(deviation.get("player"))
    allow_pass()
    if "path" in deviation:
        require("edge" not in deviation, "one-route", "a deviation has both an edge and a path")
        return exchange(state, player, game.path(player, deviation["path"]))
    edge = game.edge(deviation.get("edge"))
    if state.tree is None:
        reject("shape", "only a broadcast game has shortcuts")
    usable = game.leaves(edge, player) and not state.loads[edge]
    require(usable, "shortcut", "edge {} is not an unused edge that leaves its player", edge)
    landing = game.heads[edge] if player == game.tails[edge] else game.tails[edge]
    left, joined = state.tree.sides(player, landing)
    return left, [edge, *joined]
