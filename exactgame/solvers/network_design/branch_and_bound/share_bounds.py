"""Cuts and branching for any sharing rule and alpha, through bounds on each player's shares."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.moves import Move, player_json
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.sharing import SharingRule, sharing_among
from exactgame.model.state import TreeState
from exactgame.solvers.network_design.branch_and_bound import tree_branching
from exactgame.solvers.network_design.branch_and_bound.branching import MOST_CANDIDATES, Brancher
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import (
    Deviation,
    DeviationCut,
    SubsidyCutoff,
    known_length,
    proved_need,
)
from exactgame.solvers.network_design.branch_and_bound.subproblem import (
    Commodity,
    Split,
    Subproblem,
)
from exactgame.solvers.stability.deviations import best_moves

_MOST_EDGES_REMEMBERED = 2_000_000


class _Shares(NamedTuple):
    """Her least shares of the edges that she leaves, and her most of those kept and joined."""

    left: dict[int, fmpq]
    kept: dict[int, fmpq]
    joined: dict[int, fmpq]

    def rates(self, alpha: fmpq) -> dict[int, fmpq]:
        kept = {edge: (1 - alpha) * share for edge, share in self.kept.items()}
        return self.left | kept | {edge: -alpha * share for edge, share in self.joined.items()}


def _shares(
    deviation: Deviation, own: Sequence[int], sure: SharingRule, possible: SharingRule
) -> _Shares:
    player, route, mine = deviation.player, set(deviation.route), set(own)
    return _Shares(
        {edge: possible.user_pays(player, edge, ONE) for edge in own if edge not in route},
        {edge: sure.user_pays(player, edge, ONE) for edge in own if edge in route},
        {
            edge: sure.newcomer_pays(player, edge, ONE)
            for edge in deviation.route
            if edge not in mine
        },
    )


class _Users:
    """For each player, the edges that she uses in every state of a subproblem, and in some."""

    def __init__(self, subproblem: Subproblem, clock: Clock) -> None:
        network, self._subproblem = subproblem.network, subproblem
        # A set of edges for every player of a large game would fill the memory.
        room = _MOST_EDGES_REMEMBERED // (1 + len(network.tails))
        self._beyond = lru_cache(room)(_edges_beyond)
        self.known: dict[int, list[int]] = {}
        for player in clock.watching(network.players):
            commodity = subproblem.commodity_of(player)
            self.known[player] = network.follow(commodity.fixed, network.demand(player).source)
        self._rules = [
            sharing_among(network, map(edges_of, clock.watching(network.players)))
            for edges_of in (self.known.__getitem__, self.possible)
        ]

    def possible(self, player: int) -> set[int]:
        commodity, tip = self._subproblem.commodity_of(player), self._subproblem.tip_of(player)
        return self._beyond(commodity, tip).union(self.known[player])

    def shares(self, deviation: Deviation) -> _Shares:
        return _shares(deviation, self.known[deviation.player], *self._rules)


def _edges_beyond(commodity: Commodity, tip: int) -> set[int]:
    edges, seen, queue = set(), {tip}, [tip]
    for node in queue:
        for edge in commodity.exits(node):
            edges.add(edge)
            if (head := commodity.network.other_end(edge, node)) not in seen:
                seen.add(head)
                queue.append(head)
    return edges


class ShareBrancher(Brancher):
    """Its deviations are whole paths: with alpha above 1, the edges that she keeps count too."""

    def deviation(self, move: Move) -> Deviation:
        assert not isinstance(move.route, int)
        network, own = self.state.network, self.state.path(move.player)
        source, along = network.demand(move.player).source, network.nodes_along
        return Deviation(
            move.player, own, along(source, own), move.route, along(source, move.route)
        )

    def single_cut(self, subproblem: Subproblem, cutoff: SubsidyCutoff) -> DeviationCut | None:
        sharing, users, candidates = self.state.sharing, _Users(subproblem, self.clock), []
        for move in islice(best_moves(self.state, self.net, self.clock), MOST_CANDIDATES):
            deviation = self.deviation(move)
            if multiplier := self._multiplier(users.shares(deviation), cutoff):
                return DeviationCut([deviation], [multiplier], cutoff)
            in_state = _shares(deviation, deviation.own, sharing, sharing)
            if multiplier := self._multiplier(in_state, cutoff):
                candidates.append(DeviationCut([deviation], [multiplier], cutoff))
        return min(candidates, key=lambda cut: self._effort(subproblem, cut), default=None)

    def _effort(self, subproblem: Subproblem, cut: DeviationCut) -> int:
        """A guess at the splits that a cut needs. Under priority only earlier players matter."""
        [deviation] = cut.deviations
        if self.state.network.priority:
            return deviation.player
        return len(deviation.own) - known_length(subproblem, deviation)

    def _multiplier(self, shares: _Shares, cutoff: SubsidyCutoff) -> fmpq | None:
        """The bound is concave in the multiplier, and bends where an edge's term reaches 1."""
        bends = [1 / share for share in shares.left.values() if share]
        tried = [ONE, *bends, *self._beyond_bends(shares, cutoff)] if cutoff.amount else [ONE]
        return next((y for y in tried if self._exceeds([shares], [y], cutoff)), None)

    def _beyond_bends(self, shares: _Shares, cutoff: SubsidyCutoff) -> list[fmpq]:
        """Edges that no whole subsidy can pay for may make the bound grow without end."""
        rates = shares.rates(self.state.network.alpha).items()
        lasting = (
            x * self.net[e] for e, x in rates if x < 0 or not cutoff.can_pay_for(self.net[e])
        )
        gain = sum(lasting, ZERO)
        return [2 * cutoff.amount / gain] if gain > 0 else []

    def _exceeds(self, rows: list[_Shares], multipliers: list[fmpq], cutoff: SubsidyCutoff) -> bool:
        def need(alpha: fmpq) -> fmpq:
            pressure: defaultdict[int, fmpq] = defaultdict(fmpq)
            for row, multiplier in zip(rows, multipliers, strict=True):
                for edge, rate in row.rates(alpha).items():
                    pressure[edge] += multiplier * rate
            return proved_need(pressure, self.net, cutoff)

        if cutoff.until_alpha is not None and need(cutoff.until_alpha) < 0:
            return False
        return cutoff.is_below(need(self.state.network.alpha))

    def closing_step(self, subproblem: Subproblem, cut: DeviationCut) -> list[Any] | Split:
        users, network = _Users(subproblem, self.clock), self.state.network
        rows = list(map(users.shares, self.clock.watching(cut.deviations)))
        if not self._exceeds(rows, cut.multipliers, cut.cutoff):
            return self._tightening_split(subproblem, users, cut.deviations)
        weighted = zip(cut.deviations, cut.multipliers, strict=True)
        cuts = [[player_json(network, d.player), list(d.route), str(y)] for d, y in weighted]
        return ["unstable", cuts]

    def _tightening_split(
        self, subproblem: Subproblem, users: _Users, deviations: list[Deviation]
    ) -> Split:
        """Lengthen a mover's known path, or that of a player who may change a mover's shares."""
        state, network = self.state, self.state.network
        if isinstance(state, TreeState) and not network.priority:
            for each in deviations:
                commodity = subproblem.commodities[0]
                if splits := tree_branching.splits_for(state, commodity, each, len(each.own)):
                    return splits[0]
        movers = [each.player for each in deviations]
        owned = {edge for each in deviations for edge in each.own}
        routed = {edge for each in deviations for edge in each.route}

        def matters(player: int) -> bool:
            path = state.path(player)
            may_share = owned.intersection(users.possible(player)).difference(path)
            return bool(may_share or routed.intersection(path[len(users.known[player]) :]))

        others = list(filter(matters, self.clock.watching(network.players)))
        for player in sorted(movers + others) if network.priority else movers + others:
            if rest := state.path(player)[len(users.known[player]) :]:
                return Split(player, rest[0], True)
        raise AssertionError("with exact shares the cut holds")
