"""Deviations that pay in every state of a subproblem, judged through bounds on the loads."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from flint import fmpq

from exactgame.model.moves import Move, exchanged_edges, player_json
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.sharing import with_newcomer
from exactgame.model.state import State, TreeState
from exactgame.solvers.network_design.branch_and_bound.subproblem import Subproblem
from exactgame.sums import exact_sum


class Deviation(NamedTuple):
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
    """A deviation gains at least the shares that are `left` less those that are `joined`."""

    left: list[Share]
    joined: list[Share]


class SubsidyCutoff(NamedTuple):
    """States are ruled out if they need more than `amount`, or as much if `ties_lose`.

    With `until_alpha`, they must do so at every alpha from the network's up to just below that.
    """

    amount: fmpq
    ties_lose: bool = False
    all_or_nothing: bool = False
    until_alpha: fmpq | None = None

    def can_pay_for(self, weight: fmpq) -> bool:
        """Whether an edge of this weight may get any subsidy."""
        return not (self.all_or_nothing and self.is_below(weight))

    def is_below(self, need: fmpq) -> bool:
        return need >= self.amount if self.ties_lose else need > self.amount


class DeviationCut(NamedTuple):
    """Weighted deviations which show that one state needs more than the cutoff."""

    deviations: list[Deviation]
    multipliers: list[fmpq]
    cutoff: SubsidyCutoff


def deviation_of(state: State, move: Move) -> Deviation:
    if isinstance(move.route, int):
        assert isinstance(state, TreeState)
        own, route = exchanged_edges(state, move)
    else:
        own, route = list(state.path(move.player)), list(move.route)
        while own and route and own[-1] == route[-1]:
            del own[-1], route[-1]
    source, along = state.network.demand(move.player).source, state.network.nodes_along
    return Deviation(move.player, own, along(source, own), route, along(source, route))


def row_in_state(state: State, deviation: Deviation) -> Row:
    loads, kept = state.loads, set(deviation.own).intersection(deviation.route)
    left = zip(deviation.own, deviation.nodes, strict=False)
    joined = zip(deviation.route, deviation.route_nodes, strict=False)
    return Row(
        [Share(edge, tail, loads[edge]) for edge, tail in left if edge not in kept],
        [Share(e, tail, with_newcomer(loads[e])) for e, tail in joined if e not in kept],
    )


def known_length(subproblem: Subproblem, deviation: Deviation) -> int:
    """How many edges of `own` the subproblem has fixed."""
    fixed = subproblem.commodity_of(deviation.player).fixed
    tails = enumerate(deviation.nodes[:-1])
    return next((place for place, node in tails if node not in fixed), len(deviation.own))


def row_in_subproblem(subproblem: Subproblem, deviation: Deviation) -> Row | None:
    """What holds in the whole subproblem; None while the route may not rejoin her path."""
    commodity = subproblem.commodity_of(deviation.player)
    length = known_length(subproblem, deviation)
    if length < len(deviation.own) and deviation.nodes[-1] != commodity.target:
        return None
    own, nodes = deviation.own[:length], deviation.nodes[:length]
    kept = set(own).intersection(deviation.route)
    if subproblem.trees:
        most = commodity.most_loads(nodes)
    else:
        most = [_most_load(subproblem, edge) for edge in own]
    known: dict[int, int] = {}
    return Row(
        [share for share in map(Share, own, nodes, most) if share.edge not in kept],
        [
            Share(edge, tail, with_newcomer(_sure_load(subproblem, edge, known)))
            for edge, tail in zip(deviation.route, deviation.route_nodes, strict=False)
            if edge not in kept
        ],
    )


def _most_load(subproblem: Subproblem, edge: int) -> int:
    ends = subproblem.network.tails[edge], subproblem.network.heads[edge]
    return sum(
        entry.size
        for entry, commodity in zip(subproblem.network.entries, subproblem.commodities, strict=True)
        if commodity.tips or edge in map(commodity.fixed.get, ends)
    )


def _sure_load(subproblem: Subproblem, edge: int, known: dict[int, int]) -> int:
    ends = subproblem.network.tails[edge], subproblem.network.heads[edge]
    return sum(
        commodity.sure_load(end, known) if subproblem.trees else sum(commodity.sizes.values())
        for commodity in subproblem.commodities
        for end in ends
        if commodity.fixed.get(end) == edge
    )


def best_multiplier(row: Row, net: Sequence[fmpq], cutoff: SubsidyCutoff) -> fmpq | None:
    """A multiplier with which this row alone exceeds the cutoff, if there is one."""
    terms = [net[edge] / sharers for edge, _, sharers in row.left]
    gain = exact_sum(terms) - exact_sum([net[edge] / sharers for edge, _, sharers in row.joined])
    if gain <= 0 or cutoff.is_below(gain):
        return ONE if gain > 0 else None
    # The gain is bought off most cheaply on the edges that the fewest players share.
    need, sharers = ZERO, 1
    payable = [share for share in row.left if cutoff.can_pay_for(net[share.edge])]
    for edge, _, sharers in sorted(payable, key=lambda share: share.sharers):
        if net[edge] >= gain * sharers:
            return fmpq(sharers) if cutoff.is_below(need + gain * sharers) else None
        need, gain = need + net[edge], gain - net[edge] / sharers
    return fmpq(sharers + (cutoff.amount / gain).ceil())


def cut_step(
    subproblem: Subproblem, cut: DeviationCut, rows: list[Row], net: Sequence[fmpq]
) -> list[Any] | None:
    """The proof step by which the cut's rows rule the subproblem out, if they do."""
    multipliers = cut.multipliers
    if len(rows) < len(multipliers):
        return None
    if len(rows) == 1:
        if (best := best_multiplier(rows[0], net, cut.cutoff)) is None:
            return None
        multipliers = [best]
    elif not _exceeds(rows, multipliers, net, cut.cutoff):
        return None
    weighted = zip(cut.deviations, multipliers, strict=True)
    return ["unstable", [_deviation_json(subproblem, *pair) for pair in weighted]]


def _exceeds(
    rows: Sequence[Row], multipliers: Sequence[fmpq], net: Sequence[fmpq], cutoff: SubsidyCutoff
) -> bool:
    """Whether the weighted rows prove that every state of the subproblem needs too much."""
    pressure: defaultdict[int, fmpq] = defaultdict(fmpq)
    for row, multiplier in zip(rows, multipliers, strict=True):
        for edge, _, sharers in row.left:
            pressure[edge] += multiplier / sharers
        for edge, _, sharers in row.joined:
            pressure[edge] -= multiplier / sharers
    return cutoff.is_below(proved_need(pressure, net, cutoff))


def proved_need(pressure: Mapping[int, fmpq], net: Sequence[fmpq], cutoff: SubsidyCutoff) -> fmpq:
    """A subsidy that is needed to bring the sum of pressure * net weight down to zero."""
    terms = [
        net[edge] * (min(ONE, force) if cutoff.can_pay_for(net[edge]) else force)
        for edge, force in pressure.items()
    ]
    return exact_sum(terms)


def _deviation_json(subproblem: Subproblem, deviation: Deviation, multiplier: fmpq) -> list[Any]:
    """The end of the route is left out where the verifier can follow fixed edges."""
    fixed, own_nodes = subproblem.commodity_of(deviation.player).fixed, set(deviation.nodes)
    length = len(deviation.route)
    while length > 1 and (tail := deviation.route_nodes[length - 1]) not in own_nodes:
        if fixed.get(tail) != deviation.route[length - 1]:
            break
        length -= 1
    player = player_json(subproblem.network, deviation.player)
    return [player, list(deviation.route[:length]), str(multiplier)]
