"""Confirming a warm start of the broadcast LP exactly, without writing its rows out.

The tight rows of a large game have millions of entries, but few lie in subsidised columns. So the
exact simplex gets those columns only, and the others are priced by sums over the tree.
"""

from bisect import bisect_left
from itertools import accumulate, compress
from operator import gt, truediv

from flint import fmpq

from exactgame.clock import Clock
from exactgame.lp.program import Basis, Optimum, Program, Row, Status
from exactgame.lp.simplex import solve
from exactgame.model.moves import Move
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.state import Runs, TreeState
from exactgame.sums import RangeSums, exact_sum


def confirmed_optimum(
    state: TreeState, moves: list[Move], statuses: dict[int, Status], clock: Clock
) -> tuple[list[int], Optimum] | None:
    """The optimum over the rows of `moves` and all columns, with the edges that its point covers.

    None if `statuses` leaves out a column that matters.
    """
    rows = _TightRows(state, statuses)
    edges = [rows.edges[place] for place in rows.columns]
    program = Program(
        [ONE] * len(edges),
        [ZERO] * len(edges),
        [state.network.weights[edge] for edge in edges],
        [rows.row(move) for move in clock.watching(moves)],
    )
    basis = Basis([statuses[edge] for edge in edges], [Status.LOWER] * len(moves))
    optimum = solve(program, basis=basis, clock=clock)
    if not isinstance(optimum, Optimum) or rows.has_cheaper_column(optimum.duals):
        return None
    return edges, optimum


class _TightRows:
    """Tree edges are known here by the place of their lower node in the preorder."""

    def __init__(self, state: TreeState, statuses: dict[int, Status]) -> None:
        self.state = state
        first = state.preorder_spans[0]
        nodes = sorted(state.order, key=first.__getitem__)
        self.edges = [-1, *map(state.parent_edge.__getitem__, nodes)]
        self.loads = loads = [1, *map(state.players_below.__getitem__, nodes)]
        weights = [ZERO, *map(state.network.weights.__getitem__, self.edges[1:])]
        self.saved = RangeSums(map(truediv, weights, loads))
        self.paid = RangeSums(map(truediv, weights, [-1 - load for load in loads]))
        self.columns = [place for place, edge in enumerate(self.edges) if edge in statuses]
        self.leaving = [fmpq(1, loads[place]) for place in self.columns]
        self.joining = [fmpq(-1, loads[place] + 1) for place in self.columns]
        self.sides: list[tuple[Runs, Runs]] = []

    def row(self, move: Move) -> Row:
        assert isinstance(move.route, int)
        network = self.state.network
        left, joined = self.state.runs_to_meeting(
            move.player, network.other_end(move.route, move.player)
        )
        self.sides.append((left, joined))
        terms = [-network.weights[move.route]]
        columns: list[int] = []
        rates: list[fmpq] = []
        for runs, sums, rate_of in (
            (left, self.saved, self.leaving),
            (joined, self.paid, self.joining),
        ):
            for start, stop in runs:
                terms += sums.parts(start, stop)
                low, high = bisect_left(self.columns, start), bisect_left(self.columns, stop)
                if low < high:
                    columns += range(low, high)
                    rates += rate_of[low:high]
        return Row(columns, rates, exact_sum(terms), None)

    def has_cheaper_column(self, duals: list[fmpq]) -> bool:
        """Whether a column outside the program has a negative reduced cost."""
        leaving, joining = (self._through_each_edge(side, duals) for side in (0, 1))
        loads, inside = self.loads, set(self.columns)
        weights = self.state.network.weights
        return any(
            leaving[place] / loads[place] - joining[place] / (loads[place] + 1) > 1
            for place in compress(range(len(loads)), map(gt, leaving, loads))
            if place not in inside and weights[self.edges[place]]
        )

    def _through_each_edge(self, side: int, duals: list[fmpq]) -> list[fmpq]:
        steps = [ZERO] * (len(self.loads) + 1)
        for sides, dual in zip(self.sides, duals, strict=True):
            for start, stop in sides[side]:
                steps[start] += dual
                steps[stop] -= dual
        return list(accumulate(steps))
