"""HiGHS as a source of hints. Nothing that it says is trusted."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import accumulate, chain
from math import inf
from threading import Lock
from typing import Any

import highspy
import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from exactgame.clock import Clock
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
# A smaller program is solved in a moment, and a call to Python at each pivot would slow it down.
_FEWEST_ENTRIES_WATCHED = 20_000
_POLL_SECONDS = 0.1


class FloatProgram:
    """A minimisation in floats that grows between solves. Infinite bounds are absent."""

    def __init__(self, costs: Floats, lower: Floats, upper: Floats) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._intact = True
        self._has_new_long_row = self._used_interior_point = False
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

    def solve(self, clock: Clock | None = None) -> bool:
        """Solve from the last basis, and say whether HiGHS believes the result optimal."""
        if not self._intact:
            return False
        self._used_interior_point, self._has_new_long_row = self._has_new_long_row, False
        self._highs.setOptionValue("solver", "ipm" if self._used_interior_point else "simplex")
        # HiGHS compares its limit with the time of all its runs together.
        seconds = clock.remaining() if clock else inf
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + float(seconds))
        if clock is not None and self._highs.getNumNz() >= _FEWEST_ENTRIES_WATCHED:
            run_watching(self._highs, clock)
        else:
            _run(self._highs)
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


def _run(highs: Any) -> None:
    if highs.run() == highspy.HighsStatus.kError:
        # HiGHS has one pool of threads, and refuses any other size once it exists.
        highs.setOptionValue("threads", 0)
        highs.run()


def run_watching(highs: Any, clock: Clock) -> None:
    """Run HiGHS until it is done or the clock expires, which Ctrl-C may cause.

    Python handles signals in the main thread, and not while that is inside HiGHS. Nor may it do so
    in a callback, where an exception crashes HiGHS. So HiGHS gets a thread of its own.
    """
    left, in_use = False, Lock()

    def stop_if_due(event: Any) -> None:
        event.data_in.user_interrupt = left or clock.expired()

    def run_unless_left() -> None:
        with in_use:
            if not left:
                run()

    def run() -> None:
        events = highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt
        for event in events:
            event.subscribe(stop_if_due)
        try:
            _run(highs)
        finally:
            for event in events:
                event.unsubscribe(stop_if_due)

    with ThreadPoolExecutor(1) as thread:
        try:
            running = thread.submit(run_unless_left)
            while wait([running], _POLL_SECONDS).not_done:  # An endless wait is deaf on Windows.
                pass
        finally:
            left = True
            with in_use:  # The executor does not wait for a thread whose start was interrupted.
                pass
    running.result()


def propose_basis(program: Program, *, clock: Clock | None = None) -> Basis | None:
    """The basis at which HiGHS stops, whatever its verdict; None if floats cannot hold the data."""
    rows, clock = program.rows, clock or Clock()
    try:
        costs = _rounded(program.costs)
        bounds = _rounded(program.lower, -inf), _rounded(clock.watching(program.upper), inf)
        lowers, uppers = [r.lower for r in rows], [r.upper for r in rows]
        sides = _rounded(clock.watching(lowers), -inf), _rounded(clock.watching(uppers), inf)
        values = _rounded(chain.from_iterable(row.coefficients for row in clock.watching(rows)))
    except OverflowError:
        return None
    if np.any((values != 0) & (np.abs(values) <= _SMALLEST_ENTRY)):
        return None
    starts = [0, *accumulate(len(row.columns) for row in rows)]
    columns = list(chain.from_iterable(row.columns for row in rows))
    floats = FloatProgram(costs, *bounds)
    floats.add_rows(starts, columns, values, *sides)
    floats.solve(clock)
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
