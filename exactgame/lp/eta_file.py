"""The pivots made since the basis was last factored, kept in product form as eta vectors."""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpq

from exactgame.lp.program import Vector
from exactgame.sums import exact_sum


class _Eta(NamedTuple):
    leaving: int
    entering: int
    pivot: fmpq
    rest: Vector


class _Agenda:
    """Yields in order just those etas that read a variable which may be nonzero."""

    def __init__(self, readers: dict[int, list[int]], direction: int) -> None:
        self._readers = readers
        self._direction = direction
        self._watched: set[int] = set()
        self._heap: list[int] = []
        self._now = float("-inf")

    def watch(self, variables: Iterable[int]) -> None:
        for variable in variables:
            if variable in self._readers and variable not in self._watched:
                self._watched.add(variable)
                for at in self._readers[variable]:
                    heappush(self._heap, self._direction * at)

    def __iter__(self) -> Iterator[int]:
        while self._heap:
            if (due := heappop(self._heap)) > self._now:
                self._now = due
                yield self._direction * due


class EtaFile:
    """Carries vectors, indexed by basic variable, between the factored basis and today's."""

    def __init__(self) -> None:
        self.work = 0
        """Roughly how many multiply-adds the updates have cost so far."""
        self._etas: list[_Eta] = []
        self._forward_readers: dict[int, list[int]] = {}
        self._backward_readers: dict[int, list[int]] = {}

    def add(self, leaving: int, entering: int, column: Vector) -> None:
        """Record an exchange, given the entering variable's column of the tableau."""
        rest = dict(column)
        pivot = rest.pop(leaving)
        self._forward_readers.setdefault(leaving, []).append(len(self._etas))
        for variable in (entering, *rest):
            self._backward_readers.setdefault(variable, []).append(len(self._etas))
        self._etas.append(_Eta(leaving, entering, pivot, rest))
        self.work += len(column)

    def forward(self, vector: Vector) -> None:
        """Turn a solution for the factored basis into one for today's, in place."""
        if not self._etas:
            return
        agenda = _Agenda(self._forward_readers, 1)
        agenda.watch(vector)
        for at in agenda:
            leaving, entering, pivot, rest = self._etas[at]
            if leaving in vector:
                vector[entering] = amount = vector.pop(leaving) / pivot
                _add_multiple(vector, -amount, rest)
                agenda.watch((entering, *rest))
                self.work += 1 + len(rest)

    def backward(self, vector: Vector) -> None:
        """Turn the right side of a transposed system into one for the factored basis, in place."""
        if not self._etas:
            return
        agenda = _Agenda(self._backward_readers, -1)
        agenda.watch(vector)
        for at in agenda:
            leaving, entering, pivot, rest = self._etas[at]
            terms = [rest[variable] * vector[variable] for variable in vector.keys() & rest.keys()]
            if value := vector.pop(entering, 0) - exact_sum(terms):
                vector[leaving] = value / pivot
                agenda.watch((leaving,))
            self.work += 4 + len(terms)


def _add_multiple(target: Vector, multiple: fmpq, source: Vector) -> None:
    """target += multiple * source, for a nonzero multiple; entries that cancel are removed."""
    for index, value in source.items():
        if index not in target:
            target[index] = multiple * value
        elif total := target[index] + multiple * value:
            target[index] = total
        else:
            del target[index]
