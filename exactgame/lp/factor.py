"""The basis matrix in factored form: sparse LU, then one eta vector for each later pivot.

Variable j < width is a column of the program. Variable width + i is the activity of row i, so
the constraints read A x - activities = 0. A solve visits only the entries that it changes.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush

from flint import fmpq

from exactgame.clock import Clock
from exactgame.lp.elimination import Step, eliminate
from exactgame.lp.eta_file import EtaFile
from exactgame.lp.program import Row, Vector
from exactgame.sums import exact_sum

_MINUS_ONE = fmpq(-1)
_FORWARD, _BACKWARD = 1, -1
# Work is counted in multiply-adds. These are the rough prices of the other operations.
_WORK_TO_SCAN_ENTRY = 0.2
_WORK_TO_FACTOR_ROW = 12
_WORK_TO_START_FACTORING = 100

_Triangle = dict[int, list[tuple[int, fmpq]]]
"""For each step, the steps that it feeds, and with what weight."""


class Factor:
    """Solves with a basis matrix and with its transpose.

    Dependent variables among those `wanted` are dropped, and row activities fill any gaps:
    `variables` lists the basis that was in fact factored.
    """

    def __init__(self, rows: Sequence[Row], width: int, wanted: set[int], clock: Clock) -> None:
        steps = _pivot_steps(rows, width, wanted, clock)
        self.variables = [step.column for step in steps]
        self._rows = [step.row for step in steps]
        self._pivots = [step.pivot for step in steps]
        self._step_of_variable = {variable: at for at, variable in enumerate(self.variables)}
        self._step_of_row = {row: at for at, row in enumerate(self._rows)}
        self._lower_columns, self._lower_rows = _triangles(
            [step.multiples for step in steps], self._step_of_row
        )
        self._upper_rows, self._upper_columns = _triangles(
            [step.rest for step in steps], self._step_of_variable
        )
        self._updates = EtaFile()
        self._work_to_factor = (
            _WORK_TO_START_FACTORING
            + _WORK_TO_FACTOR_ROW * len(rows)
            + _WORK_TO_SCAN_ENTRY * sum([len(row.columns) for row in rows])
            + sum([(len(step.rest) + 1) * (len(step.multiples) + 1) for step in steps])
        )

    @property
    def worn_out(self) -> bool:
        """Whether the updates have by now cost as much as factoring afresh would."""
        return self._updates.work > self._work_to_factor

    def replace(self, leaving: int, entering: int, column: Vector) -> None:
        """Exchange two variables, given the solution for the entering one's column."""
        self._updates.add(leaving, entering, column)

    def solve(self, by_row: Vector) -> Vector:
        """The x with B x = by_row, indexed by basic variable."""
        vector = {self._step_of_row[row]: value for row, value in by_row.items()}
        if self._lower_columns:
            vector = _substitute(vector, self._lower_columns, _FORWARD)
        vector = _substitute(vector, self._upper_columns, _BACKWARD, self._pivots)
        solution = {self.variables[at]: value for at, value in vector.items()}
        self._updates.forward(solution)
        return solution

    def solve_transposed(self, by_variable: Vector) -> Vector:
        """The y with y B = by_variable, indexed by row."""
        vector = dict(by_variable)
        self._updates.backward(vector)
        vector = {self._step_of_variable[variable]: value for variable, value in vector.items()}
        vector = _substitute(vector, self._upper_rows, _FORWARD, self._pivots)
        if self._lower_rows:
            vector = _substitute(vector, self._lower_rows, _BACKWARD)
        return {self._rows[at]: value for at, value in vector.items()}


def _pivot_steps(rows: Sequence[Row], width: int, wanted: set[int], clock: Clock) -> list[Step]:
    """Basic activities come first, as each is alone in its column. The rest need elimination."""
    steps = []
    kernel = {}
    for index, (columns, coefficients, _, _) in enumerate(rows):
        entries = {j: a for j, a in zip(columns, coefficients, strict=True) if j in wanted and a}
        if width + index in wanted:
            steps.append(Step(index, width + index, _MINUS_ONE, entries, {}))
        else:
            kernel[index] = entries
    uncovered = set(kernel)
    for step in eliminate(kernel) if kernel else ():
        if step.multiples:
            clock.check()
        steps.append(step)
        uncovered.remove(step.row)
    return steps + [Step(index, width + index, _MINUS_ONE, {}, {}) for index in sorted(uncovered)]


def _triangles(lines: list[Vector], step_of: dict[int, int]) -> tuple[_Triangle, _Triangle]:
    """The negated lines, renumbered by step and without dropped variables, and their transpose."""
    triangle: _Triangle = {}
    transpose: _Triangle = {}
    for at, line in enumerate(lines):
        if line:
            triangle[at] = [(step_of[key], -value) for key, value in line.items() if key in step_of]
            for other, weight in triangle[at]:
                transpose.setdefault(other, []).append((at, weight))
    return triangle, transpose


def _substitute(
    vector: Vector, triangle: _Triangle, direction: int, pivots: list[fmpq] | None = None
) -> Vector:
    """Solve a triangular system, visiting in order only the steps that something feeds."""
    pending = {at: [value] for at, value in vector.items()}
    heap = [direction * at for at in pending]
    heapify(heap)
    solution: Vector = {}
    while heap:
        at = direction * heappop(heap)
        terms = pending.pop(at)
        value = terms[0] if len(terms) == 1 else exact_sum(terms)
        if not value:
            continue
        solution[at] = value = value if pivots is None else value / pivots[at]
        for other, weight in triangle.get(at, ()):
            if other in pending:
                pending[other].append(weight * value)
            else:
                pending[other] = [weight * value]
                heappush(heap, direction * other)
    return solution
