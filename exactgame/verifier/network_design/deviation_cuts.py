"""Deviation cuts: inequalities on the subsidies that hold for every state of a subproblem."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import takewhile

from ..core.arithmetic import Ratio, number, sum_ratios
from ..core.cost_sharing import newcomer_share, share
from ..core.game import Edge, Node
from ..core.limits import allow_pass, hold, release, spend
from ..core.long_numbers import product
from ..core.rules import as_list, reject, require
from ..enforcement.dual_bound import least_term, weighted_sum
from .share_bounds import weighted_cuts
from .subproblem import Commodity, Subproblem


def least_subsidy(
    subproblem: Subproblem, net: list[Fraction], cuts: object, is_unpaid: Callable[[Edge], bool]
) -> Fraction:
    """The bound of `dual_bound.proved_bound`, with each load replaced by its safe extreme.

    It takes for granted that an edge which `is_unpaid` gets no subsidy, so its term is w * p.
    """
    if subproblem.game.is_plain:
        coefficients = _coefficients(subproblem, cuts)
    else:
        coefficients = weighted_sum(weighted_cuts(subproblem, cuts))
    terms = []
    for edge, (top, bottom) in coefficients.items():
        if top > bottom and is_unpaid(edge):
            terms.append(
                (product(net[edge].numerator, top), product(net[edge].denominator, bottom))
            )
        else:
            terms.append(least_term(net[edge], (top, bottom)))
    return sum_ratios(terms)


def _coefficients(subproblem: Subproblem, cuts: object) -> dict[Edge, Ratio]:
    shares: dict[Edge, list[Ratio]] = defaultdict(list)
    held = 0
    for cut in as_list(cuts, "the deviation cuts"):
        allow_pass()
        hold(memory := 150 * _add_cut(subproblem, cut, shares))
        held += memory
    release(held)
    return {
        edge: parts[0] if len(parts) == 1 else sum_ratios(parts).as_integer_ratio()
        for edge, parts in shares.items()
    }


def _add_cut(subproblem: Subproblem, value: object, shares: dict[Edge, list[Ratio]]) -> int:
    """She saves at least her share at the most load, and pays at most a newcomer's at the least.

    Give the number of edges concerned.
    """
    if len(cut := as_list(value, "a deviation cut")) != 3:
        reject("shape", "a deviation cut must be [player, edges, multiplier]")
    player, route = subproblem.game.player(cut[0]), subproblem.game.edge_list(cut[1], "a deviation")
    top, bottom = number(cut[2], "a multiplier").as_integer_ratio()
    require(top >= 0, "detour-sign", "a deviation cut has a negative multiplier")
    own, taken = _exchange(subproblem, player, route)
    spend((len(own) + len(taken)) * len(subproblem.commodities) // 4)
    for edge, load in zip(own, _most_loads(subproblem, player, own), strict=True):
        if edge not in taken:
            shares[edge].append(share((top, bottom), load))
    known: dict[Node, int] = {}
    for edge in taken:
        if edge not in own:
            load = _least_load(subproblem, edge, known)
            shares[edge].append(newcomer_share((-top, bottom), load))
    return len(own) + len(taken)


def _exchange(
    subproblem: Subproblem, player: int, route: list[Edge]
) -> tuple[dict[Edge, Node], dict[Edge, None]]:
    """Her known edges, with their tails, up to where the deviation ends; and its own edges.

    It takes the listed edges, then fixed ones, until it is on her known path or at her target.
    """
    game, commodity = subproblem.game, subproblem.commodity(player)
    node = game.players[player][0]
    known = dict(commodity.known_path(node))
    for edge in route:
        require(game.leaves(edge, node), "detour-joined", "a deviation breaks at edge {}", edge)
        node = game.other_end(edge, node)
    taken = dict.fromkeys(route)
    while node in commodity.fixed and node not in known:
        taken[commodity.fixed[node]] = None
        node = game.other_end(commodity.fixed[node], node)
    ends = node in known or node in (subproblem.tip(player), commodity.target)
    require(ends, "detour-rejoins", "a deviation ends at {}, off her path", game.names[node])
    return {known[tail]: tail for tail in takewhile(lambda tail: tail != node, known)}, taken


def _most_loads(subproblem: Subproblem, player: int, own: dict[Edge, Node]) -> Iterator[int]:
    """For each edge of a known path, the players who may still use it."""
    if not subproblem.trees:
        for edge in own:
            yield sum(c.size for c in subproblem.commodities if c.tips or _surely_uses(c, edge))
        return
    commodity, load, seen = subproblem.commodity(player), 0, set()
    for tail in own.values():
        stack = [tail]
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                load += commodity.sizes.get(node, 0)
                stack += commodity.predecessors(node)
        yield load


def _least_load(subproblem: Subproblem, edge: Edge, known: dict[Node, int]) -> int:
    """The players whose known paths hold the edge. `known` remembers the counts at other nodes."""
    if not subproblem.trees:
        return sum(c.size for c in subproblem.commodities if _surely_uses(c, edge))
    game, commodity = subproblem.game, subproblem.commodities[0]
    if not _surely_uses(commodity, edge):
        return 0
    tail = game.tails[edge] if commodity.fixed.get(game.tails[edge]) == edge else game.heads[edge]
    links = [(tail, tail)]  # (node, parent) down the fixed edges, to be summed from the leaves up.
    for node, _ in links:
        if node not in known:
            known[node] = commodity.sizes.get(node, 0)
            links += [(v, node) for v in commodity.predecessors(node) if v in commodity.fixed]
    for below, node in reversed(links[1:]):
        known[node] += known[below]
    return known[tail]


def _surely_uses(commodity: Commodity, edge: Edge) -> bool:
    game, fixed = commodity.game, commodity.fixed
    return edge in (fixed.get(game.tails[edge]), fixed.get(game.heads[edge]))
