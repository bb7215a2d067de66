"""Deviation cuts for any sharing rule and alpha. More users never raise a player's share."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from ..core.cost_sharing import Rates, excess_rates, rate_of
from ..core.game import Edge, Node
from ..core.limits import allow_pass
from ..core.rules import as_list, reject
from ..core.state import usage_of
from ..enforcement.dual_bound import read_multiplier
from .subproblem import Commodity, Subproblem


def weighted_cuts(subproblem: Subproblem, cuts: object) -> Iterator[tuple[Rates, Fraction]]:
    """For each [player, path, multiplier], rates at or below the true ones in every state.

    An edge off her known path counts as joined: if she is on it already, her rate is only higher.
    """
    game, beyond = subproblem.game, cache(_edges_beyond)
    allow_pass(len(game.players))
    known, possible = {}, {}
    for player, (source, _, _) in game.players.items():
        commodity = subproblem.commodity(player)
        known[player] = {edge for _, edge in commodity.known_path(source)}
        possible[player] = known[player] | beyond(commodity, subproblem.tip(player))
    fewest, most = usage_of(game, known), usage_of(game, possible)
    for cut in as_list(cuts, "the deviation cuts"):
        if len(as_list(cut, "a deviation cut")) != 3:
            reject("shape", "a deviation cut must be [player, path, multiplier]")
        allow_pass()
        own = known[player := game.player(cut[0])]
        after = {
            e: rate_of(game, player, fewest[e], e not in own) for e in game.path(player, cut[1])
        }
        # On an edge that she keeps, her rate is her share times 1 - alpha, which is not positive.
        before = {e: after[e] if e in after else rate_of(game, player, most[e]) for e in own}
        yield excess_rates(game.alpha, before, after), read_multiplier(cut[2])


def _edges_beyond(commodity: Commodity, tip: Node) -> set[Edge]:
    edges, seen, stack = set(), {tip}, [tip]
    while stack:
        for edge in commodity.exits(node := stack.pop()):
            edges.add(edge)
            if (head := commodity.game.other_end(edge, node)) not in seen:
                seen.add(head)
                stack.append(head)
    return edges
