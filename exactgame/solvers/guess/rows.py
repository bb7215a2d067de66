"""Finding, in floats, the rows that some subsidies violate.

A row says that a move does not pay. It is scaled so that its largest coefficient is about 1.
"""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from exactgame.clock import Clock
from exactgame.lp.floats import FloatProgram
from exactgame.model.paths import cheapest_path
from exactgame.model.state import State, TreeState
from exactgame.solvers.moves import Move, exchanged_edges

_TOLERANCE = 1e-9
_NONZEROS_PER_ROUND = 50_000


class PathRows:
    """Each player's cheapest path. The columns are the state's `edges`."""

    def __init__(self, state: State, weights: np.ndarray, clock: Clock) -> None:
        self.state, self.weights, self.clock = state, weights, clock
        self.edges = np.array(state.edges)
        self.moves: dict[Move, None] = {}

    def add_violated(self, program: FloatProgram, subsidies: np.ndarray) -> bool:
        net = self.weights.copy()
        net[self.edges] = np.maximum(net[self.edges] - subsidies, 0)
        moves = [move for move in self._best_moves(net) if move not in self.moves]
        if moves:
            self.moves.update(dict.fromkeys(moves))
            self._add(program, moves)
        return bool(moves)

    def _best_moves(self, net: np.ndarray) -> list[Move]:
        network, loads = self.state.network, np.array(self.state.loads)
        joining, staying = (net / (loads + 1)).tolist(), (net / np.maximum(loads, 1)).tolist()
        prices, moves = list(joining), []
        for player in network.players:
            self.clock.check()
            own = self.state.path(player)
            for edge in own:
                prices[edge] = staying[edge]
            source, target, _ = network.demand(player)
            to_beat = sum(map(prices.__getitem__, own)) * (1 - _TOLERANCE)
            if found := cheapest_path(network, source, target, prices.__getitem__, 0.0, to_beat):
                moves.append(Move(player, found[1]))
            for edge in own:
                prices[edge] = joining[edge]
        return moves

    def _add(self, program: FloatProgram, moves: list[Move]) -> None:
        loads, weights = self.state.loads, self.weights.tolist()
        lengths, edges, values, needs = [], [], [], []
        for move in moves:
            left, joined = exchanged_edges(self.state, move)
            scale = min(loads[edge] for edge in left)
            rates = {edge: scale / loads[edge] for edge in left}
            rates |= {edge: -scale / (loads[edge] + 1) for edge in joined}
            used = [edge for edge in rates if loads[edge]]
            lengths.append(len(used))
            edges += used
            values += map(rates.__getitem__, used)
            needs.append(sum(rate * weights[edge] for edge, rate in rates.items()))
        columns = np.searchsorted(self.edges, edges)
        program.add_rows([0, *accumulate(lengths)], columns, values, needs, [np.inf] * len(needs))


class ShortcutRows:
    """The broadcast LP's rows, all at once in arrays.

    Nodes are renumbered in preorder, so a tree path is a few runs of consecutive numbers.
    Node k owns the edge to its parent, which is column k - 1.
    """

    def __init__(self, state: TreeState, weights: np.ndarray) -> None:
        network = state.network
        number, after = map(np.array, state.preorder_spans)
        self._node = node = np.argsort(number)
        self._after = after[node]
        self._parent = number[np.array(state.parent)[node]]
        self._top = number[np.array(state.chain_top)[node]]
        self.edges = np.array(state.parent_edge)[node][1:]
        self._load = np.append(1, np.array(state.loads, dtype=float)[self.edges])
        self._weight = np.append(0, weights[self.edges])
        self.moves: list[tuple[int, int]] = []

        outside = np.delete(np.arange(len(weights)), self.edges)
        player, landing = (number[np.array(end)[outside]] for end in (network.tails, network.heads))
        if not network.directed:
            outside = np.tile(outside, 2)
            player, landing = np.append(player, landing), np.append(landing, player)
        staying = self._from_root(self._weight / self._load)
        meeting = self._meeting_points(player, landing)
        can_bind = np.flatnonzero(staying[player] - staying[meeting] > weights[outside])
        depth = self._from_root(np.ones(len(node)))
        length = (depth[player] + depth[landing] - 2 * depth[meeting]).astype(np.int64)
        by_length = can_bind[np.argsort(length[can_bind], kind="stable")]
        # One column for each row that is not in the program yet, shortest cycles first.
        self._waiting = np.stack([player, landing, meeting, outside, length])[:, by_length]
        self._weights = weights
        self._allowance = _NONZEROS_PER_ROUND + len(node)

    def _from_root(self, values: np.ndarray) -> np.ndarray:
        """For each node, the sum of the values on its way to the root."""
        leaving = np.bincount(self._after, values, len(values) + 1)
        return np.cumsum(values - leaving[:-1])

    def _meeting_points(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        early, late = np.minimum(first, second), np.maximum(first, second)
        apart = np.arange(len(early))
        while len(apart := apart[self._top[early[apart]] != self._top[late[apart]]]):
            lifted, other = self._parent[self._top[late[apart]]], early[apart]
            early[apart], late[apart] = np.minimum(lifted, other), np.maximum(lifted, other)
        return early

    def _gains(self, rows: np.ndarray, net: np.ndarray) -> np.ndarray:
        player, landing, meeting, edge, _ = rows
        staying, joining = (
            self._from_root(net / self._load),
            self._from_root(net / (self._load + 1)),
        )
        saved = staying[player] - staying[meeting]
        return np.asarray(saved - (joining[landing] - joining[meeting]) - self._weights[edge])

    def add_violated(self, program: FloatProgram, subsidies: np.ndarray) -> bool:
        net = self._weight - np.append(0, subsidies)
        violated = np.flatnonzero(self._gains(self._waiting, net) > _TOLERANCE)
        if not len(violated):
            return False
        # Rows of short cycles are cheap, and their subsidies often satisfy the long ones too.
        nonzeros = np.cumsum(self._waiting[4, violated])
        chosen = violated[: 1 + np.searchsorted(nonzeros, self._allowance)]
        self._allowance += self._allowance // 2
        self._add(program, self._waiting[:, chosen])
        self._waiting = np.delete(self._waiting, chosen, axis=1)
        return True

    def _add(self, program: FloatProgram, rows: np.ndarray) -> None:
        player, landing, meeting, edge, length = rows
        scale = self._load[player]
        row_left, left = self._climbs(player, meeting)
        row_joined, joined = self._climbs(landing, meeting)
        row = np.append(row_left, row_joined)
        values = scale[row] * np.append(1 / self._load[left], -1 / (self._load[joined] + 1))
        by_row = np.argsort(row, kind="stable")
        columns = np.append(left, joined)[by_row] - 1
        needs = scale * self._gains(rows, self._weight)
        starts = np.cumsum(length) - length
        program.add_rows(starts, columns, values[by_row], needs, np.full(len(needs), np.inf))
        self.moves += zip(self._node[player].tolist(), edge.tolist(), strict=True)

    def _climbs(self, node: np.ndarray, ancestor: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(row, node) for every node from each `node` up to, but without, its `ancestor`."""
        row = np.arange(len(node))
        runs = []
        while len(row):
            first = np.maximum(self._top[node], ancestor + 1)
            runs.append(np.stack([row, first, node - first + 1]))
            goes_on = self._top[node] > ancestor
            row, node, ancestor = row[goes_on], self._parent[first[goes_on]], ancestor[goes_on]
        row, first, length = np.concatenate(runs, axis=1)
        offsets = np.repeat(first - (np.cumsum(length) - length), length)
        return np.repeat(row, length), offsets + np.arange(len(offsets))
