"""Deviations that pay in every state of a case, judged through bounds on the loads."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactgame.model.moves import Move, exchanged_edges, player_json
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.sharing import with_newcomer
from exactgame.model.state import State, TreeState
from exactgame.solvers.network_design.branch_and_bound.subproblem import Case
from exactgame.sums import exact_sum


class Detour(NamedTuple):
    """In some state, a player could take `route` in place of `own`, the start of her path.

    `nodes` and `route_nodes` are the nodes along the two. Both end at the same node.
    """

    player: int
    own: Sequence[int]
    nodes: Sequence[int]
    route: Sequence[int]
    route_nodes: Sequence[int]


class Share(NamedTuple):
    """An edge, the node from which it is entered, and a bound on the players who share it."""

    edge: int
    tail: int
    sharers: int


class Row(NamedTuple):
    """A detour gains at least the shares of the edges `left` less the shares of those `joined`."""

    left: list[Share]
    joined: list[Share]


class Allowance(NamedTuple):
    """A case is ruled out if its states need more than `amount`, or as much if `ties_lose`."""

    amount: fmpq
    ties_lose: bool = False
    all_or_nothing: bool = False

    def can_pay_for(self, weight: fmpq) -> bool:
        """Whether an edge of this weight may get any subsidy."""
        return not (self.all_or_nothing and self.is_below(weight))

    def is_below(self, need: fmpq) -> bool:
        return need >= self.amount if self.ties_lose else need > self.amount


def detour_of(state: State, move: Move) -> Detour:
    if isinstance(move.route, int):
        assert isinstance(state, TreeState)
        own, route = exchanged_edges(state, move)
    else:
        own, route = list(state.path(move.player)), list(move.route)
        while own and route and own[-1] == route[-1]:
            del own[-1], route[-1]
    source, along = state.network.demand(move.player).source, state.network.nodes_along
    return Detour(move.player, own, along(source, own), route, along(source, route))


def row_in_state(state: State, detour: Detour) -> Row:
    loads, kept = state.loads, set(detour.own).intersection(detour.route)
    left = zip(detour.own, detour.nodes, strict=False)
    joined = zip(detour.route, detour.route_nodes, strict=False)
    return Row(
        [Share(edge, tail, loads[edge]) for edge, tail in left if edge not in kept],
        [Share(e, tail, with_newcomer(loads[e])) for e, tail in joined if e not in kept],
    )


def known_length(case: Case, detour: Detour) -> int:
    """How many edges of `own` the case has fixed."""
    fixed = case.layer_of(detour.player).fixed
    tails = enumerate(detour.nodes[:-1])
    return next((place for place, node in tails if node not in fixed), len(detour.own))


def row_in_case(case: Case, detour: Detour) -> Row | None:
    """What holds in the whole case; None while it is unsure that the route rejoins her path."""
    layer, length = case.layer_of(detour.player), known_length(case, detour)
    if length < len(detour.own) and detour.nodes[-1] != layer.target:
        return None
    own, nodes = detour.own[:length], detour.nodes[:length]
    kept = set(own).intersection(detour.route)
    most = layer.most_loads(nodes) if case.trees else [_most_load(case, edge) for edge in own]
    known: dict[int, int] = {}
    return Row(
        [share for share in map(Share, own, nodes, most) if share.edge not in kept],
        [
            Share(edge, tail, with_newcomer(_sure_load(case, edge, known)))
            for edge, tail in zip(detour.route, detour.route_nodes, strict=False)
            if edge not in kept
        ],
    )


def _most_load(case: Case, edge: int) -> int:
    ends = case.network.tails[edge], case.network.heads[edge]
    return sum(
        entry.size
        for entry, layer in zip(case.network.entries, case.layers, strict=True)
        if layer.tips or edge in map(layer.fixed.get, ends)
    )


def _sure_load(case: Case, edge: int, known: dict[int, int]) -> int:
    ends = case.network.tails[edge], case.network.heads[edge]
    return sum(
        layer.sure_load(end, known) if case.trees else sum(layer.sizes.values())
        for layer in case.layers
        for end in ends
        if layer.fixed.get(end) == edge
    )


def best_multiplier(row: Row, net: Sequence[fmpq], allowance: Allowance) -> fmpq | None:
    """A multiplier with which this row alone exceeds the allowance, if there is one."""
    terms = [net[edge] / sharers for edge, _, sharers in row.left]
    gain = exact_sum(terms) - exact_sum([net[edge] / sharers for edge, _, sharers in row.joined])
    if gain <= 0 or allowance.is_below(gain):
        return ONE if gain > 0 else None
    # The gain is bought off most cheaply on the edges that the fewest players share.
    need, sharers = ZERO, 1
    payable = [share for share in row.left if allowance.can_pay_for(net[share.edge])]
    for edge, _, sharers in sorted(payable, key=lambda share: share.sharers):
        if net[edge] >= gain * sharers:
            return fmpq(sharers) if allowance.is_below(need + gain * sharers) else None
        need, gain = need + net[edge], gain - net[edge] / sharers
    return fmpq(sharers + (allowance.amount / gain).ceil())


def exceeds(
    rows: Sequence[Row], multipliers: Sequence[fmpq], net: Sequence[fmpq], allowance: Allowance
) -> bool:
    """Whether the weighted rows prove that every state of the case needs too much."""
    pressure: defaultdict[int, fmpq] = defaultdict(fmpq)
    for row, multiplier in zip(rows, multipliers, strict=True):
        for edge, _, sharers in row.left:
            pressure[edge] += multiplier / sharers
        for edge, _, sharers in row.joined:
            pressure[edge] -= multiplier / sharers
    terms = [
        net[edge] * (min(ONE, force) if allowance.can_pay_for(net[edge]) else force)
        for edge, force in pressure.items()
    ]
    return allowance.is_below(exact_sum(terms))


def detour_json(case: Case, detour: Detour, multiplier: fmpq) -> list[Any]:
    """The end of the route is left out where the verifier can follow fixed edges."""
    fixed, own_nodes = case.layer_of(detour.player).fixed, set(detour.nodes)
    length = len(detour.route)
    while length > 1 and (tail := detour.route_nodes[length - 1]) not in own_nodes:
        if fixed.get(tail) != detour.route[length - 1]:
            break
        length -= 1
    return [player_json(case.network, detour.player), list(detour.route[:length]), str(multiplier)]
