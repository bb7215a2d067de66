"""The greedy heuristic: add variables until every row is met, then drop those not needed."""

from collections.abc import Iterable
from heapq import heapify, heappop, heapreplace

from exactgame.clock import Clock
from exactgame.lp.binary.propagation import LONG_COLUMN, BinaryProgram


class _Helpers:
    """A row's variables by help for cost, where help past the row's shortfall counts for nothing.

    While the shortfall only falls, so do the ratios, and a stale one is renewed when it is on top.
    """

    def __init__(self, terms: dict[int, int], costs: dict[int, int], shortfall: int) -> None:
        self.shortfall, self._costs = shortfall, costs
        # Unequal ratios stay apart at this precision.
        self._shift = 2 * max(map(costs.__getitem__, terms), default=0).bit_length()
        self._heap = [
            (self._key(variable, a), place, variable, a)
            for place, (variable, a) in enumerate(terms.items())
            if a > 0
        ]
        heapify(self._heap)

    def _key(self, variable: int, a: int) -> int:
        return -((min(a, self.shortfall) << self._shift) // self._costs[variable])

    def best(self, shortfall: int, taken: set[int]) -> int | None:
        self.shortfall, heap = shortfall, self._heap
        while heap:
            key, place, variable, a = heap[0]
            if variable in taken:
                heappop(heap)
            elif (renewed := self._key(variable, a)) == key:
                return variable
            else:
                heapreplace(heap, (renewed, place, variable, a))
        return None


class Assignment:
    """The variables at 1, and by how much each row then exceeds its least."""

    def __init__(
        self, program: BinaryProgram, ones: Iterable[int], clock: Clock | None = None
    ) -> None:
        self.program = program
        self.ones: set[int] = set()
        self.surplus = [-row.least for row in program.rows]
        for variable in ones:
            if clock and len(program.columns[variable]) > LONG_COLUMN:
                clock.check()
            self.toggle(variable)

    def toggle(self, variable: int) -> None:
        self.ones ^= {variable}
        sign, surplus = 1 if variable in self.ones else -1, self.surplus
        for position, a in self.program.columns[variable]:
            surplus[position] += sign * a

    def repair(self, clock: Clock) -> bool:
        """Add variables until every row is met, or say that this fails."""
        program, surplus = self.program, self.surplus
        failing = [position for position, excess in enumerate(surplus) if excess < 0]
        helpers: dict[int, _Helpers] = {}
        while failing:
            if (shortfall := -surplus[row := failing[-1]]) <= 0:
                failing.pop()
                continue
            clock.check()
            if row not in helpers or shortfall > helpers[row].shortfall:
                helpers[row] = _Helpers(program.rows[row].terms, program.costs, shortfall)
            if (variable := helpers[row].best(shortfall, self.ones)) is None:
                return False
            self.toggle(variable)
            failing += [p for p, a in program.columns[variable] if a < 0 and surplus[p] < 0]
        return True

    def prune(self, clock: Clock) -> None:
        """Drop what is not needed, dearest first, while there is time."""
        columns, surplus, before = self.program.columns, self.surplus, None
        while before != len(self.ones) and not (before and clock.expired()):
            before = len(self.ones)
            for variable in sorted(self.ones, key=self.program.costs.__getitem__, reverse=True):
                if all(surplus[position] >= a for position, a in columns[variable]):
                    self.toggle(variable)


def greedy_solution(program: BinaryProgram, ones: Iterable[int], clock: Clock) -> set[int] | None:
    """A solution grown from `ones`; None if none is found."""
    assignment = Assignment(program, ones, clock)
    if not assignment.repair(clock):
        return None
    assignment.prune(clock)
    return assignment.ones
