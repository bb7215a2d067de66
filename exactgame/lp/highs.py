"""HiGHS as a source of hints. Nothing that it says is trusted."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from math import inf
from typing import Any

import highspy
import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from exactgame.lp.program import Basis, Program, Status

Floats = Sequence[float] | NDArray[np.floating[Any]]
Integers = Sequence[int] | NDArray[np.integer[Any]]

# HiGHS drops matrix entries outside this range, and misreads far larger bounds as infinite.
_SMALLEST_ENTRY, _LARGEST_NUMBER = 1e-9, 1e15
# Indexed by HiGHS's own status codes, the last of which is "nonbasic somewhere".
_STATUSES = (Status.LOWER, Status.BASIC, Status.UPPER, Status.ZERO, Status.LOWER)
# HiGHS's dual simplex is very slow to satisfy a longer row; its interior point method is not.
_LONGEST_ROW_FOR_SIMPLEX = 10_000
# Presolve can overrun the time limit by minutes on such a row.
_OPTIONS: dict[str, bool | int | str] = {"output_flag": False, "threads": 1, "presolve": "off"}


class FloatProgram:
    """A minimisation in floats that grows between solves. Infinite bounds are absent."""

    def __init__(self, costs: Floats, lower: Floats, upper: Floats) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._intact = True
        self._has_new_long_row = False
        width = len(costs)
        self._note(self._highs.addVars(width, _floats(lower), _floats(upper)))
        self._note(self._highs.changeColsCost(width, _integers(range(width)), _floats(costs)))

    def _note(self, status: object) -> None:
        """Remember a refusal, after which HiGHS would go on to solve some other program."""
        self._intact &= status != highspy.HighsStatus.kError

    def add_rows(
        self, starts: Integers, columns: Integers, values: Floats, lower: Floats, upper: Floats
    ) -> None:
        """Add rows in compressed sparse row form. `starts` may end with the number of entries."""
        count = len(lower)
        starts = _integers(starts[:count])
        lengths = np.diff(starts, append=len(values))
        self._has_new_long_row |= bool(np.any(lengths > _LONGEST_ROW_FOR_SIMPLEX))
        entries = len(values), starts, _integers(columns), _floats(values)
        self._note(self._highs.addRows(count, _floats(lower), _floats(upper), *entries))

    def add_columns(
        self, starts: Integers, rows: Integers, values: Floats, costs: Floats, upper: Floats
    ) -> None:
        """Add nonnegative columns, in compressed sparse column form."""
        count = len(costs)
        entries = len(values), _integers(starts), _integers(rows), _floats(values)
        self._note(
            self._highs.addCols(count, _floats(costs), np.zeros(count), _floats(upper), *entries)
        )

    def solve(self, time_limit: float = inf) -> bool:
        """Solve from the last basis, and say whether HiGHS believes the result optimal."""
        if not self._intact:
            return False
        self._highs.setOptionValue("solver", "ipm" if self._has_new_long_row else "simplex")
        self._has_new_long_row = False
        # HiGHS compares its limit with the time of all its runs together.
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + float(time_limit))
        if self._highs.run() == highspy.HighsStatus.kError:
            # A process has one pool of threads, and HiGHS refuses any other size once it exists.
            self._highs.setOptionValue("threads", 0)
            self._highs.run()
        return bool(self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def point(self) -> NDArray[np.float64]:
        return _floats(self._highs.getSolution().col_value)

    def duals(self) -> NDArray[np.float64]:
        return _floats(self._highs.getSolution().row_dual)

    def basis(self) -> Basis:
        """The basis at which the last solve stopped; empty, for a cold start, if it has none."""
        basis = self._highs.getBasis()
        if not (self._intact and basis.valid):
            return Basis([], [])
        return Basis(
            [_STATUSES[int(status)] for status in basis.col_status],
            [_STATUSES[int(status)] for status in basis.row_status],
        )


def propose_basis(program: Program, *, time_limit: float = inf) -> Basis | None:
    """The basis at which HiGHS stops, whatever its verdict; None if floats cannot hold the data."""
    rows = program.rows
    try:
        costs = _rounded(program.costs)
        bounds = _rounded(program.lower, -inf), _rounded(program.upper, inf)
        sides = _rounded([r.lower for r in rows], -inf), _rounded([r.upper for r in rows], inf)
        values = _rounded(chain.from_iterable(row.coefficients for row in rows))
    except OverflowError:
        return None
    if np.any((values != 0) & (np.abs(values) <= _SMALLEST_ENTRY)):
        return None
    starts = [0, *accumulate(len(row.columns) for row in rows)]
    columns = list(chain.from_iterable(row.columns for row in rows))
    floats = FloatProgram(costs, *bounds)
    floats.add_rows(starts, columns, values, *sides)
    floats.solve(time_limit)
    basis = floats.basis()
    return basis if basis.columns else None


def _rounded(numbers: Iterable[fmpq | None], absent: float = inf) -> NDArray[np.float64]:
    """The nearest floats. Raises OverflowError if one is too large for HiGHS."""
    values = _floats([absent if x is None else float(x) for x in numbers])
    if np.any(np.isfinite(values) & (np.abs(values) >= _LARGEST_NUMBER)):
        raise OverflowError
    return values


def _floats(values: Floats) -> NDArray[np.float64]:
    return np.ascontiguousarray(values, dtype=np.float64)


def _integers(values: Integers) -> NDArray[np.int32]:
    return np.ascontiguousarray(values, dtype=np.int32)
