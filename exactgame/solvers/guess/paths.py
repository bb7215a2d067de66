"""Growing the path LP in floats, by each player's cheapest path."""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from exactgame.clock import Clock
from exactgame.lp.floats import FloatProgram
from exactgame.model.paths import cheapest_path
from exactgame.model.state import State
from exactgame.solvers.moves import Move, exchanged_edges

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

    def _add(self, moves: list[Move]) -> None:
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
        starts = [0, *accumulate(lengths)]
        self.program.add_rows(starts, columns, values, needs, [np.inf] * len(needs))
