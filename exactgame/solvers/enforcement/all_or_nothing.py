"""The least all-or-nothing subsidy, as a 0/1 program with a variable for each edge of the state."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from math import lcm

from flint import fmpq

from exactgame.clock import Clock, OutOfTime, Overtime
from exactgame.lp.binary.branch_and_bound import Search
from exactgame.lp.binary.greedy import greedy_solution
from exactgame.lp.binary.inequalities import Given, Inequality, Step, Sum
from exactgame.lp.binary.proof_log import needed_steps, proof_json
from exactgame.lp.binary.propagation import BinaryProgram
from exactgame.model.costs import net_weights
from exactgame.model.moves import Move, MoveConstraints, move_json
from exactgame.model.numbers import common_denominator, rational
from exactgame.model.state import State
from exactgame.solvers.enforcement.fractional import Enforcement
from exactgame.solvers.fair_broadcast.shortcuts import is_fair_broadcast
from exactgame.solvers.stability.deviations import binding_shortcuts, profitable_moves

# A long row's common denominator has thousands of digits, so it is rounded, to the safe side.
_LONGEST_EXACT_ROW = 16
_ROUNDED_BITS = 32
# A row that lets its move through again becomes exact if that is short, or else gets more bits.
_REFINEMENT = 4
# With a budget, a program this small first gets this many advances to reach its optimum.
_SMALL_PROGRAM, _ADVANCES_FOR_OPTIMUM = 40, 2000


def _decided(bound: int, cost: int, budget: int | None) -> bool:
    return bound >= cost or (budget is not None and not bound <= budget < cost)


class AllOrNothing:
    """Solves the program over the rows known so far, and adds any row that its answer breaks.

    `best` always enforces the state. Costs and `bound` are whole multiples of `unit`.
    """

    def __init__(self, state: State, clock: Clock) -> None:
        self.state, self.clock = state, clock
        weights = {edge: w for edge in state.edges if (w := state.network.weights[edge])}
        self.unit = fmpq(1, lcm(*{int(weight.q) for weight in weights.values()}))
        self.costs = {edge: int((weight / self.unit).p) for edge, weight in weights.items()}
        self._constraints = MoveConstraints(state, lambda edge, rate: rate * weights.get(edge, 0))
        self.rows: list[Given] = []
        self._latest_program = BinaryProgram(self.costs, [])
        self._times_seen: Counter[Move] = Counter()
        self.best = set(self.costs)
        self.bound = 0
        self.prover: Search | None = None

    def solve(self, budget: fmpq | None) -> Enforcement:
        """The optimum, or the best subsidies and bound when the clock runs out.

        With a budget, a large game's search also stops once the bounds show if it is enough.
        """
        with suppress(OutOfTime):
            self._solve(budget)
        subsidies = {edge: self.state.network.weights[edge] for edge in sorted(self.best)}
        proof = {**proof_json(*self.derivation()), "unit": str(self.unit)}
        return Enforcement(subsidies, self.bound * self.unit, proof)

    def derivation(self) -> tuple[list[Step], Sum]:
        """Steps, and a sum of their lines which says that the costs reach `bound`."""
        if self.prover is None:
            return [], []
        steps: list[Step] = list(self.rows)
        conclusion = self.prover.prove(steps)
        return needed_steps(steps, conclusion), [(conclusion, 1)]

    def _solve(self, budget: fmpq | None) -> None:
        if next(self._moves_against((), self.clock), None) is None:
            self.best = set()
            return
        if is_fair_broadcast(self.state):
            self._add(binding_shortcuts(self.state, self.clock), self.clock)
        self._improve(self._completed(set(), self.clock), self.clock)
        if budget is None:
            self._search(None)
            return
        if len(self.costs) <= _SMALL_PROGRAM:
            self._search(None, _ADVANCES_FOR_OPTIMUM)
        self._search(int((budget / self.unit).floor()))

    def _search(self, budget: int | None, most_advances: int | None = None) -> None:
        advances = iter(count() if most_advances is None else range(most_advances))
        while not _decided(self.bound, self._cost(self.best), budget):
            self.clock.check()
            search = Search(self._program(self.clock), self.clock, self.best)
            if budget is not None:
                search.limit = min(search.limit, budget + 1)
            try:
                while not _decided(search.bound, search.best_cost, budget):
                    if next(advances, None) is None:
                        return
                    self.clock.check()
                    search.advance()
                    self._report(search)
            finally:
                if search.bound > self.bound:
                    self.bound, self.prover = search.bound, search
                if search.best is not None and search.best != self.best:
                    self._improve(search.best, Overtime(self.clock))

    def _improve(self, paid: set[int], clock: Clock) -> None:
        """Grow `paid` until it enforces the state, learning the rows that it breaks on the way."""
        while moves := list(self._moves_against(paid, clock)):
            self._add(moves, clock)
            paid = self._completed(paid, clock)
        self.best = min(self.best, paid, key=self._cost)

    def _completed(self, paid: set[int], clock: Clock) -> set[int]:
        grown = greedy_solution(self._program(clock), paid, clock)
        assert grown is not None, "a row holds once all the edges that its move leaves are paid"
        return grown

    def _moves_against(self, paid: Iterable[int], clock: Clock) -> Iterator[Move]:
        network = self.state.network
        net = net_weights(network, {edge: network.weights[edge] for edge in paid})
        return profitable_moves(self.state, net, clock)

    def _add(self, moves: Iterable[Move], clock: Clock) -> None:
        for move in moves:
            clock.check()
            self.rows.append(self._row_of(move, self._times_seen[move]))
            self._times_seen[move] += 1

    def _row_of(self, move: Move, times_seen: int) -> Given:
        """The inequality by which the move does not pay, in whole numbers."""
        edges, amounts, need = self._constraints.of(move)
        gains = {edge: gain for edge, gain in zip(edges, amounts, strict=True) if gain}
        if len(gains) <= _LONGEST_EXACT_ROW:
            scale = fmpq(lcm(*(int(gain.q) for gain in gains.values())))
        elif times_seen and (common := common_denominator(gains.values())):
            scale = fmpq(common)
        else:
            bits, largest = _ROUNDED_BITS * _REFINEMENT**times_seen, max(map(abs, gains.values()))
            scale = fmpq(2) ** (bits + largest.q.bit_length() - largest.p.bit_length())
        terms = {edge: a for edge, gain in gains.items() if (a := int((gain * scale).ceil()))}
        origin = {"rule": "move", **move_json(self.state.network, move), "scale": str(scale)}
        return Given(Inequality(terms, int((need * scale).ceil())), origin)

    def _program(self, clock: Clock) -> BinaryProgram:
        if len(self._latest_program.rows) < len(self.rows):
            self._latest_program = BinaryProgram(
                self.costs, [given.row for given in self.rows], clock
            )
        return self._latest_program

    def _cost(self, paid: Iterable[int]) -> int:
        return sum(map(self.costs.__getitem__, paid))

    def _report(self, search: Search) -> None:
        if self.clock.report_due():
            bounds = max(self.bound, search.bound), search.best_cost
            self.clock.report("branch and bound", *(rational(b * self.unit) for b in bounds))
