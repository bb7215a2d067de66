"""Sparse Gaussian elimination. Exact arithmetic lets sparsity alone choose the pivots."""

from collections.abc import Iterator, Mapping, Sized
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from flint import fmpq

from exactgame.lp.program import Vector


class Step(NamedTuple):
    """One pivot: what else its row held, and the multiple of it taken from each other row."""

    row: int
    column: int
    pivot: fmpq
    rest: Vector
    multiples: Vector


class _ShortestFirst:
    """Finds the shortest nonempty line (row or column) of a matrix that keeps changing."""

    def __init__(self, lines: Mapping[int, Sized]) -> None:
        self._lines = lines
        self._heap = [(len(line), index) for index, line in lines.items() if line]
        heapify(self._heap)

    def changed(self, index: int) -> None:
        if length := len(self._lines[index]):
            heappush(self._heap, (length, index))

    def shortest(self) -> int | None:
        while self._heap:
            length, index = self._heap[0]
            if len(self._lines.get(index, ())) == length:
                return index
            heappop(self._heap)
        return None


class _Remainder:
    """The part of the matrix that is not yet eliminated, by rows and by columns."""

    def __init__(self, rows: dict[int, Vector]) -> None:
        self._rows = rows
        self._columns: dict[int, set[int]] = {}
        for row, entries in rows.items():
            for column in entries:
                self._columns.setdefault(column, set()).add(row)
        self._row_queue = _ShortestFirst(rows)
        self._column_queue = _ShortestFirst(self._columns)

    def choose_pivot(self) -> tuple[int, int] | None:
        """A singleton, or else Markowitz's choice within the shortest row and column."""
        rows, columns = self._rows, self._columns
        column = self._column_queue.shortest()
        if column is None:
            return None
        if len(columns[column]) == 1:
            return next(iter(columns[column])), column
        row = self._row_queue.shortest()
        assert row is not None
        in_row = row, min(rows[row], key=lambda other: len(columns[other]))
        if len(rows[row]) == 1:
            return in_row
        in_column = min(columns[column], key=lambda other: len(rows[other])), column
        return min(in_row, in_column, key=self._most_fill)

    def _most_fill(self, pivot: tuple[int, int]) -> int:
        row, column = pivot
        return (len(self._rows[row]) - 1) * (len(self._columns[column]) - 1)

    def eliminate(self, row: int, column: int) -> Step:
        rest = self._rows.pop(row)
        pivot = rest.pop(column)
        multiples: Vector = {}
        for other in self._columns.pop(column):
            if other != row:
                multiples[other] = self._rows[other].pop(column) / pivot
                self._subtract(other, multiples[other], rest)
        for other in rest:
            self._columns[other].remove(row)
            self._column_queue.changed(other)
        return Step(row, column, pivot, rest, multiples)

    def _subtract(self, row: int, multiple: fmpq, source: Vector) -> None:
        entries = self._rows[row]
        for column, value in source.items():
            if column not in entries:
                entries[column] = -multiple * value
                self._columns[column].add(row)
            elif difference := entries[column] - multiple * value:
                entries[column] = difference
            else:
                del entries[column]
                self._columns[column].remove(row)
        self._row_queue.changed(row)


def eliminate(rows: dict[int, Vector]) -> Iterator[Step]:
    """Yield as many pivots as the matrix has rank, whatever its shape. Consumes `rows`."""
    remainder = _Remainder(rows)
    while pivot := remainder.choose_pivot():
        yield remainder.eliminate(*pivot)
