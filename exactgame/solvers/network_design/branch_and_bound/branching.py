"""Choosing splits: those that most quickly make one state's deviation pay in a whole case."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.sharing import with_newcomer
from exactgame.model.state import State, TreeState
from exactgame.solvers.network_design.branch_and_bound import deviation_cuts as detours
from exactgame.solvers.network_design.branch_and_bound import tree_branching as plans
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import (
    Allowance,
    Detour,
    Row,
    Share,
)
from exactgame.solvers.network_design.branch_and_bound.subproblem import Case, Split
from exactgame.solvers.stability.deviations import profitable_moves

_MOST_CANDIDATES = 24


class Objection(NamedTuple):
    """Weighted detours which show that one state needs more than the allowance."""

    detours: list[Detour]
    multipliers: list[fmpq]
    allowance: Allowance


class Brancher:
    """Narrows cases around one `state`, which each of them holds."""

    def __init__(self, state: State, net: Sequence[fmpq], clock: Clock) -> None:
        self.state, self.net, self.clock = state, net, clock
        self._planned: list[Split] = []

    def simple_objection(self, case: Case, allowance: Allowance) -> Objection | None:
        """One detour that exceeds the allowance alone, and that few splits should make sure."""
        best: tuple[int, Detour, list[Split]] | None = None
        for move in islice(profitable_moves(self.state, self.net, self.clock), _MOST_CANDIDATES):
            detour = detours.detour_of(self.state, move)
            if allowance.amount:
                row = detours.row_in_state(self.state, detour)
                if not detours.best_multiplier(row, self.net, allowance):
                    continue
            doubts, planned = self._doubts(case, detour, allowance)
            if best is None or doubts < best[0]:
                best = doubts, detour, planned
                if not doubts:
                    break
        if best is None:
            return None
        self._planned = best[2][::-1]
        return Objection([best[1]], [ONE], allowance)

    def _doubts(self, case: Case, detour: Detour, allowance: Allowance) -> tuple[int, list[Split]]:
        """An estimate of the splits needed, and in a broadcast game a list of them."""
        layer = case.layer_of(detour.player)
        if isinstance(self.state, TreeState):
            length = plans.edges_that_matter(self.state, detour, self.net, allowance.amount)
            planned = plans.plan(self.state, layer, detour, length)
            return len(planned), planned
        row = detours.row_in_case(case, detour)
        if row and detours.best_multiplier(row, self.net, allowance):
            return 0, []
        return 1 + len(detour.own) - detours.known_length(case, detour), []

    def closing_step(self, case: Case, objection: Objection) -> list[Any] | Split:
        """The step that rules the case out, or else the split that comes closer to one."""
        rows = [row for d in objection.detours if (row := detours.row_in_case(case, d))]
        multipliers, allowance = objection.multipliers, objection.allowance
        if len(rows) == len(multipliers):
            if len(rows) > 1:
                sure = detours.exceeds(rows, multipliers, self.net, allowance)
            else:
                best = detours.best_multiplier(rows[0], self.net, allowance)
                sure, multipliers = best is not None, [best or ONE]
            if sure:
                weighted = zip(objection.detours, multipliers, strict=True)
                return ["unstable", [detours.detour_json(case, *pair) for pair in weighted]]
        while self._planned:
            if (split := self._planned.pop()).edge in case.layers[0].tips.get(split.player, ()):
                return split
        for detour in objection.detours:
            if (length := detours.known_length(case, detour)) < len(detour.own):
                return Split(detour.player, detour.own[length], True)
        place, share, is_left = self._loosest_share(rows, multipliers)
        if not isinstance(self.state, TreeState):
            return self.any_split(case, share.edge, is_left)
        if not is_left:
            return plans.fixing_below(self.state, case.layers[0], share.tail)
        detour = objection.detours[place]
        length = detour.nodes.index(share.tail) + 1
        return plans.plan(self.state, case.layers[0], detour, length)[0]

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
        assert loosest is not None, "with exact loads the objection holds"
        return loosest

    def any_split(self, case: Case, edge: int = -1, avoiding: bool = False) -> Split:
        """Lengthen a known path; if possible, that of a player who uses, or avoids, an edge."""
        state, weights = self.state, self.state.network.weights
        if isinstance(state, TreeState):
            tip = next(iter(case.layers[0].tips))
            return Split(tip, state.parent_edge[tip], True)
        ranked = []
        for player, path in enumerate(state.paths):
            if (tip := case.tip_of(player)) != (layer := case.layer_of(player)).target:
                nodes = state.network.nodes_along(state.network.entries[player].source, path)
                rest = path[nodes.index(tip) :]
                wanted = edge not in path if avoiding else edge in rest
                ranked.append((wanted, tip not in layer.sizes, weights[rest[0]], player, rest[0]))
        *_, player, onward = max(ranked)
        return Split(player, onward, True)
