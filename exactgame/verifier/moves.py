"""Deviations named in a proof, and the lower bound that weights on them give."""

from collections import defaultdict
from fractions import Fraction
from typing import Any

from .arithmetic import number, sum_ratios, total
from .game import Edge
from .rules import as_list, reject, require, with_keys
from .stability import exchange
from .state import State

Exchange = tuple[list[Edge], list[Edge]]


def read_move(state: State, move: dict[str, Any]) -> Exchange:
    """The edges left and joined by {player, path}, or by the shortcut {player, edge}."""
    game = state.game
    player = game.player(move.get("player"))
    if "path" in move:
        return exchange(state, player, game.path(player, move["path"]))
    edge = game.edge(move.get("edge"))
    if state.tree is None:
        reject("shape", "only a broadcast game has shortcuts")
    usable = game.leaves(edge, player) and not state.loads[edge]
    require(usable, "shortcut", "edge {} is not an unused edge that leaves its player", edge)
    landing = game.heads[edge] if player == game.tails[edge] else game.tails[edge]
    left, joined = state.tree.sides(player, landing)
    return left, [edge, *joined]


def proved_bound(state: State, deviations: object) -> Fraction:
    """A total below which no subsidies enforce the state.

    Under enforcing subsidies b no move gains, so nor does their weighted sum, which is the sum
    of pressure * (w - b) over the edges. Adding that to the sum of b gives each edge a term
    b + pressure * (w - b), and for b in [0, w] this is at least w * min(1, pressure).
    """
    pressures: dict[Edge, list[tuple[int, int]]] = defaultdict(list)
    for entry in as_list(deviations, "deviations"):
        move = with_keys(entry, "a deviation", ["player", "weight"], ["path", "edge"])
        top, bottom = number(move["weight"], "a deviation's weight").as_integer_ratio()
        require(top >= 0, "multiplier-sign", "a deviation has a negative weight")
        left, joined = read_move(state, move)
        for edge in left:
            pressures[edge].append((top, bottom * state.loads[edge]))
        for edge in joined:
            pressures[edge].append((-top, bottom * (state.loads[edge] + 1)))
    weights, one = state.game.weights, Fraction(1)
    return total(
        weights[edge] * min(one, sum_ratios(pressures[edge])) for edge in sorted(pressures)
    )
