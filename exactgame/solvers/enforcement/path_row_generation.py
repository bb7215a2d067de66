"""Growing the path LP in floats, by each player's cheapest path."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from exactgame.clock import Clock
from exactgame.lp.highs import FloatProgram
from exactgame.model.state import State
from exactgame.solvers.stability.deviations import Move, cheaper_paths, exchanged_edges

_TOLERANCE = 1e-9


class PathProgram:
    """A row is scaled so that its largest coefficient on the player's side is 1."""

    def __init__(self, state: State, weights: np.ndarray, clock: Clock) -> None:
        self.state, self.weights, self.clock = state, weights, clock
        self.edges = list(state.edges)
        self.moves: dict[Move, None] = {}
        count = len(self.edges)
        self.program = FloatProgram(np.ones(count), np.zeros(count), weights[self.edges])

    def grow(self) -> bool:
        """Add to the solved program; False if it looks complete."""
        net = self.weights.copy()
        if self.moves:
            net[self.edges] = np.maximum(net[self.edges] - self.program.point(), 0)
        moves = [move for move in self._best_moves(net) if move not in self.moves]
        if moves:
            self.moves.update(dict.fromkeys(moves))
            self._add(moves)
        return bool(moves)

    def _best_moves(self, net: np.ndarray) -> Iterator[Move]:
        loads = np.array(self.state.loads)
        # Newcomers pay a little extra, so that rounding cannot turn a tie into a gain.
        staying, joining = net / np.maximum(loads, 1), (1 + _TOLERANCE) * net / (loads + 1)
        return cheaper_paths(self.state, staying.tolist(), joining.tolist(), 0.0, self.clock)

    def _add(self, moves: list[Move]) -> None:
        loads, weights = self.state.loads, self.weights.tolist()
        lengths, edges, needs = [], [], []
        values: list[float] = []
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
        starts = [0, *accumulate(lengths)]
        self.program.add_rows(starts, columns, values, needs, [np.inf] * len(needs))
