"""Choosing splits: those that most quickly make one state's deviation pay in a whole case."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq

from exactgame.model.numbers import ONE, ZERO
from exactgame.model.state import State, TreeState
from exactgame.solvers.cases import detours
from exactgame.solvers.cases.case import Case, Split
from exactgame.solvers.cases.detours import Allowance, Detour, Row, Share
from exactgame.solvers.moves import profitable_moves

_MOST_CANDIDATES = 24


class Objection(NamedTuple):
    """Weighted detours which show that one state needs more than the allowance."""

    detours: list[Detour]
    multipliers: list[fmpq]
    allowance: Allowance


class Brancher:
    """Narrows cases around one `state`, which each of them holds."""

    def __init__(self, state: State, net: Sequence[fmpq]) -> None:
        self.state, self.net = state, net

    def simple_objection(self, case: Case, allowance: Allowance) -> Objection | None:
        """One detour that exceeds the allowance alone, and that few splits should make sure."""
        moves = islice(profitable_moves(self.state, self.net), _MOST_CANDIDATES)
        candidates = [detours.detour_of(self.state, move) for move in moves]
        if allowance.amount:
            candidates = [
                detour
                for detour in candidates
                if detours.best_multiplier(
                    detours.row_in_state(self.state, detour), self.net, allowance
                )
            ]
        if not candidates:
            return None
        if len(candidates) > 1:
            candidates.sort(key=lambda detour: self._doubts(case, detour, allowance))
        return Objection(candidates[:1], [ONE], allowance)

    def _doubts(self, case: Case, detour: Detour, allowance: Allowance) -> int:
        """An estimate of the splits needed."""
        if detours.known_length(case, detour) == len(detour.own):
            row = detours.row_in_case(case, detour)
            if row and detours.best_multiplier(row, self.net, allowance):
                return -1
        fixed = case.layer_of(detour.player).fixed
        unfixed = sum(node not in fixed for node in [*detour.nodes[:-1], *detour.route_nodes[1:-1]])
        if not isinstance(self.state, TreeState):
            return unfixed
        return unfixed + sum(1 for _ in self._entrances(case, detour.nodes[-2]))

    def closing_step(self, case: Case, objection: Objection) -> list[Any] | Split:
        """The step that rules the case out, or else the split that comes closer to one."""
        rows = [row for d in objection.detours if (row := detours.row_in_case(case, d))]
        multipliers, allowance = objection.multipliers, objection.allowance
        if len(rows) == len(multipliers):
            if len(rows) > 1:
                sure = allowance.is_below(detours.proved_need(rows, multipliers, self.net))
            else:
                best = detours.best_multiplier(rows[0], self.net, allowance)
                sure, multipliers = best is not None, [best or ONE]
            if sure:
                weighted = zip(objection.detours, multipliers, strict=True)
                return ["unstable", [detours.detour_json(case, *pair) for pair in weighted]]
        for detour in objection.detours:
            if (length := detours.known_length(case, detour)) < len(detour.own):
                return Split(detour.player, detour.own[length], True)
        return self._tighten(case, *self._loosest_share(rows, multipliers))

    def _loosest_share(self, rows: list[Row], multipliers: list[fmpq]) -> tuple[Share, bool]:
        """The share whose bound gives most away, and whether it belongs to an edge left."""
        loads, most, loosest = self.state.loads, ZERO, None
        for row, multiplier in zip(rows, multipliers, strict=True):
            for shares, is_left in ((row.left, True), (row.joined, False)):
                for share in shares:
                    edge, _, bound = share
                    if (true := loads[edge] + (not is_left)) != bound:
                        loss = multiplier * self.net[edge] * abs(true - bound) / (true * bound)
                        if loss > most:
                            most, loosest = loss, (share, is_left)
        assert loosest is not None, "with exact loads the objection holds"
        return loosest

    def _tighten(self, case: Case, share: Share, is_left: bool) -> Split:
        state = self.state
        if not isinstance(state, TreeState):
            return self.any_split(case, share.edge, is_left)
        if is_left:
            return next(self._entrances(case, share.tail))
        fixed, below = case.layers[0].fixed, [share.tail]
        for node in below:
            if node not in fixed:
                return Split(node, state.parent_edge[node], True)
            below += self._children(node)
        raise AssertionError("a load that is not sure has an open node below it")

    def _children(self, node: int) -> list[int]:
        state, network = self.state, self.state.network
        assert isinstance(state, TreeState)
        ends = ((network.other_end(edge, node), edge) for edge in network.entering[node])
        return [z for z, e in ends if state.parent[z] == node and state.parent_edge[z] == e]

    def _entrances(self, case: Case, top: int) -> Iterator[Split]:
        """Splits that shut the ways by which other nodes could still join a subtree."""
        state = self.state
        assert isinstance(state, TreeState)
        tails, heads, parent = state.network.tails, state.network.heads, state.parent
        inside = {top}
        for node in reversed(state.order):
            if parent[node] in inside:
                inside.add(node)
        for tip, ways in case.layers[0].tips.items():
            if tip not in inside:
                for edge in ways:
                    if tails[edge] + heads[edge] - tip in inside:
                        yield Split(tip, edge, False)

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
