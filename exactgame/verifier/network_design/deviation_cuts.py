"""Detours, and the subsidy that they prove necessary in every state of a case."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction

from ..core.arithmetic import number, sum_ratios
from ..core.game import Edge, Node
from ..core.rules import as_list, reject, require
from .subproblem import Case, Layer


def least_need(
    case: Case, net: list[Fraction], detours: object, is_unpaid: Callable[[Edge], bool]
) -> Fraction:
    """The bound of `moves.proved_bound`, with each load replaced by its safe extreme.

    It takes for granted that an edge which `is_unpaid` gets no subsidy.
    """
    pressures: dict[Edge, list[tuple[int, int]]] = defaultdict(list)
    for detour in as_list(detours, "detours"):
        if len(as_list(detour, "a detour")) != 3:
            reject("shape", "a detour must be [player, edges, multiplier]")
        player, route = case.game.player(detour[0]), case.game.edge_list(detour[1], "a detour")
        top, bottom = number(detour[2], "a multiplier").as_integer_ratio()
        require(top >= 0, "detour-sign", "a detour has a negative multiplier")
        own, taken = _exchange(case, player, route)
        for edge, load in zip(own, _most_loads(case, player, own), strict=True):
            if edge not in taken:
                pressures[edge].append((top, bottom * load))
        known: dict[Node, int] = {}
        for edge in taken:
            if edge not in own:
                pressures[edge].append((-top, bottom * (_sure_load(case, edge, known) + 1)))
    terms = []
    for edge, shares in pressures.items():
        top, bottom = shares[0] if len(shares) == 1 else sum_ratios(shares).as_integer_ratio()
        if top > bottom and not is_unpaid(edge):
            top = bottom
        terms.append((net[edge].numerator * top, net[edge].denominator * bottom))
    return sum_ratios(terms)


def _exchange(
    case: Case, player: int, route: list[Edge]
) -> tuple[dict[Edge, Node], dict[Edge, None]]:
    """Her known edges, with their tails, up to where the detour ends; and the detour's edges.

    It takes the listed edges, then fixed ones, until it is on her known path or at her target.
    """
    game, layer = case.game, case.layer(player)
    node = game.players[player][0]
    known = dict(layer.known_path(node))
    for edge in route:
        require(game.leaves(edge, node), "detour-joined", "a detour breaks at edge {}", edge)
        node = game.other_end(edge, node)
    taken = dict.fromkeys(route)
    while node in layer.fixed and node not in known:
        taken[layer.fixed[node]] = None
        node = game.other_end(layer.fixed[node], node)
    ends = node in known or node in (case.tip(player), layer.target)
    require(ends, "detour-rejoins", "a detour ends at {}, off her path", game.names[node])
    own = {}
    for tail, edge in known.items():
        if tail == node:
            break
        own[edge] = tail
    return own, taken


def _most_loads(case: Case, player: int, own: dict[Edge, Node]) -> Iterator[int]:
    """For each edge of a known path, the players who may still use it."""
    if not case.trees:
        for edge in own:
            possible = (x for x in case.layers if x.tips or _entered_from(x, edge) is not None)
            yield sum(sum(layer.sizes.values()) for layer in possible)
        return
    layer, load, seen = case.layer(player), 0, set()
    for tail in own.values():
        stack = [tail]
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                load += layer.sizes.get(node, 0)
                stack += layer.feeders(node)
        yield load


def _sure_load(case: Case, edge: Edge, known: dict[Node, int]) -> int:
    """The players whose known paths hold the edge. `known` remembers the counts at other nodes."""
    if not case.trees:
        using = (layer for layer in case.layers if _entered_from(layer, edge) is not None)
        return sum(sum(layer.sizes.values()) for layer in using)
    layer = case.layers[0]
    if (tail := _entered_from(layer, edge)) is None:
        return 0
    links = [(tail, tail)]
    for node, _ in links:
        if node not in known:
            known[node] = layer.sizes.get(node, 0)
            links += [(below, node) for below in layer.feeders(node) if below in layer.fixed]
    for below, node in reversed(links[1:]):
        known[node] += known[below]
    return known[tail]


def _entered_from(layer: Layer, edge: Edge) -> Node | None:
    ends = layer.game.tails[edge], layer.game.heads[edge]
    return next((end for end in ends if layer.fixed.get(end) == edge), None)
