"""Growing the path LP in floats, by each player's cheapest path."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from exactgame.clock import Clock
from exactgame.lp.highs import FloatProgram
from exactgame.model.costs import newcomer_prices, user_prices
from exactgame.model.moves import Move, exchanged_edges, gain_terms, kept_edges
from exactgame.model.numbers import to_float
from exactgame.model.state import State
from exactgame.solvers.stability.deviations import cheaper_paths, players_charged_alike

_TOLERANCE = 1e-9


class PathProgram:
    """A row is scaled so that its largest coefficient on the player's side is 1."""

    def __init__(self, state: State, weights: np.ndarray, clock: Clock) -> None:
        self.state, self.weights, self.clock = state, weights, clock
        self.edges = list(state.edges)
        self.moves: dict[Move, None] = {}
        self._inverse_rates = gain_terms(
            state, lambda _, rate: to_float(1 / rate) if rate else np.inf
        )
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
        # Newcomers pay a little extra, so that rounding cannot turn a tie into a gain.
        state, costs, raised = self.state, net.tolist(), ((1 + _TOLERANCE) * net).tolist()
        for like, players in players_charged_alike(state).items():
            staying, joining = user_prices(state, costs, like), newcomer_prices(state, raised, like)
            yield from cheaper_paths(state, players, staying, joining, 0.0, self.clock)

    def _add(self, moves: list[Move]) -> None:
        loads, weights = self.state.loads, self.weights.tolist()
        lengths, edges, needs = [], [], []
        values: list[float] = []
        for move in self.clock.watching(moves):
            left, joined = exchanged_edges(self.state, move)
            kept = kept_edges(self.state, move)
            inverses = self._inverse_rates(move.player, left, joined, kept)
            scale = min(inverses[: len(left)])
            by_edge = zip(left + joined + kept, inverses, strict=True)
            rates = {edge: scale / inverse for edge, inverse in by_edge}
            used = [edge for edge in rates if loads[edge] and rates[edge]]
            lengths.append(len(used))
            edges += used
            values += map(rates.__getitem__, used)
            needs.append(sum(rate * weights[edge] for edge, rate in rates.items()))
        columns = np.searchsorted(self.edges, edges)
        starts = [0, *accumulate(lengths)]
        self.program.add_rows(starts, columns, values, needs, [np.inf] * len(needs))
