"""Deviations named in a proof, and the lower bound that weights on them give."""

from fractions import Fraction
from typing import Any

from ..core.arithmetic import number, sum_ratios
from ..core.equilibrium import exchange
from ..core.game import Edge
from ..core.rules import as_list, reject, require, with_keys
from ..core.state import State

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
    game, loads = state.game, state.loads
    leaving: list[Fraction | int] = [0] * len(loads)
    joining: list[Fraction | int] = [0] * len(loads)
    for entry in as_list(deviations, "deviations"):
        move = with_keys(entry, "a deviation", ["player", "weight"], ["path", "edge"])
        weight = number(move["weight"], "a deviation's weight")
        require(weight >= 0, "multiplier-sign", "a deviation has the weight {}", weight)
        amount = weight.numerator if weight.denominator == 1 else weight  # Integers add faster.
        left, joined = read_move(state, move)
        for edge in left:
            leaving[edge] += amount
        for edge in joined:
            joining[edge] += amount
    terms = []
    for weight, load, out, into in zip(game.weights, loads, leaving, joining, strict=True):
        if out or into:
            # The pressure is out / load - into / (load + 1). No move leaves an unused edge.
            top, bottom = (out * (load + 1) - into * (load or 1)).as_integer_ratio()
            bottom *= (load or 1) * (load + 1)
            terms.append((weight.numerator * min(top, bottom), weight.denominator * bottom))
    return sum_ratios(terms)
