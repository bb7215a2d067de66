"""Branching: the splits that most quickly make a state's deviation pay in a whole subproblem."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.moves import Move
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.sharing import with_newcomer
from exactgame.model.state import State, TreeState
from exactgame.solvers.network_design.branch_and_bound import tree_branching
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import (
    Deviation,
    DeviationCut,
    Row,
    Share,
    SubsidyCutoff,
    best_multiplier,
    cut_step,
    deviation_of,
    known_length,
    row_in_state,
    row_in_subproblem,
)
from exactgame.solvers.network_design.branch_and_bound.subproblem import Split, Subproblem
from exactgame.solvers.stability.deviations import profitable_moves

MOST_CANDIDATES = 24


class Brancher:
    """Narrows subproblems around one `state`, which each of them holds, in a plain game."""

    def __init__(self, state: State, net: Sequence[fmpq], clock: Clock) -> None:
        self.state, self.net, self.clock = state, net, clock
        self._pending: list[Split] = []

    def deviation(self, move: Move) -> Deviation:
        return deviation_of(self.state, move)

    def single_cut(self, subproblem: Subproblem, cutoff: SubsidyCutoff) -> DeviationCut | None:
        """One deviation that exceeds the cutoff alone, and that few splits should make sure."""
        best: tuple[int, Deviation, list[Split]] | None = None
        moves = profitable_moves(self.state, self.net, self.clock)
        for move in self.clock.watching(islice(moves, MOST_CANDIDATES)):
            deviation = self.deviation(move)
            if cutoff.amount:
                row = row_in_state(self.state, deviation)
                if not best_multiplier(row, self.net, cutoff):
                    continue
            needed, splits = self._splits_needed(subproblem, deviation, cutoff)
            if best is None or needed < best[0]:
                best = needed, deviation, splits
                if not needed:
                    break
        if best is None:
            return None
        self._pending = best[2][::-1]
        return DeviationCut([best[1]], [ONE], cutoff)

    def _splits_needed(
        self, subproblem: Subproblem, deviation: Deviation, cutoff: SubsidyCutoff
    ) -> tuple[int, list[Split]]:
        """An estimate of the splits needed, and in a broadcast game a list of them."""
        commodity = subproblem.commodity_of(deviation.player)
        if isinstance(self.state, TreeState):
            length = tree_branching.edges_needed(self.state, deviation, self.net, cutoff.amount)
            splits = tree_branching.splits_for(self.state, commodity, deviation, length)
            return len(splits), splits
        row = row_in_subproblem(subproblem, deviation)
        if row and best_multiplier(row, self.net, cutoff):
            return 0, []
        return 1 + len(deviation.own) - known_length(subproblem, deviation), []

    def closing_step(self, subproblem: Subproblem, cut: DeviationCut) -> list[Any] | Split:
        """The step that rules the subproblem out, or else the split that comes closer to one."""
        deviations = self.clock.watching(cut.deviations)
        rows = [row for each in deviations if (row := row_in_subproblem(subproblem, each))]
        if step := cut_step(subproblem, cut, rows, self.net):
            return step
        commodity = subproblem.commodities[0]
        while self._pending:
            split = self._pending.pop()
            if commodity.is_open(split.player, split.edge):
                return split
        for deviation in cut.deviations:
            if (length := known_length(subproblem, deviation)) < len(deviation.own):
                return Split(deviation.player, deviation.own[length], True)
        place, share, is_left = self._loosest_share(rows, cut.multipliers)
        if not isinstance(self.state, TreeState):
            return self.any_split(subproblem, share.edge, is_left)
        if not is_left:
            return tree_branching.fixing_below(self.state, commodity, share.tail)
        deviation = cut.deviations[place]
        length = deviation.nodes.index(share.tail) + 1
        return tree_branching.splits_for(self.state, commodity, deviation, length)[0]

    def _loosest_share(self, rows: list[Row], multipliers: list[fmpq]) -> tuple[int, Share, bool]:
        """The row and share whose bound gives most away, and whether that is an edge left."""
        loads, most, loosest = self.state.loads, ZERO, None
        for place, (row, multiplier) in enumerate(zip(rows, multipliers, strict=True)):
            for shares, is_left in ((row.left, True), (row.joined, False)):
                for share in shares:
                    edge, _, bound = share
                    true = loads[edge] if is_left else with_newcomer(loads[edge])
                    if true != bound:
                        loss = multiplier * self.net[edge] * abs(true - bound) / (true * bound)
                        if loss > most:
                            most, loosest = loss, (place, share, is_left)
        assert loosest is not None, "with exact loads the cut holds"
        return loosest

    def any_split(self, subproblem: Subproblem, edge: int = -1, avoiding: bool = False) -> Split:
        """Lengthen a known path; if possible, that of a player who uses, or avoids, an edge."""
        state, weights = self.state, self.state.network.weights
        if isinstance(state, TreeState):
            tip = next(iter(subproblem.commodities[0].tips))
            return Split(tip, state.parent_edge[tip], True)
        ranked = []
        for player, path in enumerate(state.paths):
            tip, commodity = subproblem.tip_of(player), subproblem.commodity_of(player)
            if tip != commodity.target:
                nodes = state.network.nodes_along(state.network.entries[player].source, path)
                rest = path[nodes.index(tip) :]
                wanted = edge not in path if avoiding else edge in rest
                under_way = tip not in commodity.sizes
                ranked.append((wanted, under_way, weights[rest[0]], player, rest[0]))
        *_, player, onward = max(ranked)
        return Split(player, onward, True)
