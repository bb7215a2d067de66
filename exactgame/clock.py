"""Time limits, Ctrl-C and progress reports for long runs and their stages."""

import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from exactgame.errors import InputError, quoted

Item = TypeVar("Item")

DEFAULT_TIME_LIMIT = 120.0
_SECONDS_BETWEEN_REPORTS = 0.5
_SECONDS_OVERTIME = 2.0
_SECONDS_BETWEEN_ALARMS = 0.1
_ABANDONED: ContextVar[Callable[[], bool] | None] = ContextVar("abandoned", default=None)


class OutOfTime(Exception):
    """Unwinds a solver to the place that holds its best bounds."""


@dataclass(frozen=True)
class Progress:
    """A glimpse of a running solver. The bounds are for display and are not yet certified."""

    seconds: float
    note: str
    lower: Fraction | float | None = None
    upper: Fraction | float | None = None


class Clock:
    """Tells a solver when to stop, and passes its progress on at a readable pace."""

    def __init__(
        self,
        time_limit: float | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit >= 0):
            raise InputError(f"time limit: expected 0 or more seconds, got {quoted(time_limit)}")
        self._start = self._last_report = time.monotonic()
        self._time_limit = float("inf") if time_limit is None else time_limit
        self._progress = progress
        self._abandoned = _ABANDONED.get()
        self.interrupted = False

    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def remaining(self) -> float:
        """Seconds left; infinite without a limit."""
        if self.interrupted or (self._abandoned is not None and self._abandoned()):
            return 0.0
        return max(0.0, self._time_limit - self.elapsed())

    def expired(self) -> bool:
        return self.remaining() <= 0

    def check(self) -> None:
        if self.expired():
            raise OutOfTime

    def watching(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, with a check before each."""
        for item in items:
            self.check()
            yield item

    def report_due(self) -> bool:
        """Whether `report` would be heard now, so that callers can skip costly bounds."""
        waited = time.monotonic() - self._last_report
        return self._progress is not None and waited >= _SECONDS_BETWEEN_REPORTS

    def report(
        self,
        note: str,
        lower: Fraction | float | None = None,
        upper: Fraction | float | None = None,
    ) -> None:
        if self._progress is not None and self.report_due():
            self._last_report = time.monotonic()
            self._progress(Progress(self.elapsed(), note, lower, upper))

    @contextmanager
    def catching_interrupt(self) -> Iterator[None]:
        """Make the first Ctrl-C expire the clock, so that the solver stops with valid bounds.

        A second Ctrl-C interrupts as usual. A handler that the caller installed is left alone.
        """
        in_main_thread = threading.current_thread() is threading.main_thread()
        if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return

        def expire(*_: object) -> None:
            self.interrupted = True
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, expire)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def expiring_when(abandoned: Callable[[], bool]) -> Iterator[None]:
    """Every clock that this thread starts inside expires once `abandoned()` is true."""
    token = _ABANDONED.set(abandoned)
    try:
        yield
    finally:
        _ABANDONED.reset(token)


class _Alarm(BaseException):
    """Like Ctrl-C, it passes by handlers of ordinary errors."""


def cut_short(work: Callable[[], Item], clock: Clock) -> Item:
    """Run work that reads no clock and may be dropped anywhere; OutOfTime if the clock expires.

    It takes the alarm signal. Where that is missing or in use, the work runs to its end.
    """
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not (in_main_thread and hasattr(signal, "setitimer")):
        return work()
    if signal.getsignal(signal.SIGALRM) is not signal.SIG_DFL:
        return work()
    working = True

    def ring(*_: object) -> None:
        nonlocal working
        if working and clock.expired():
            working = False
            raise _Alarm

    signal.signal(signal.SIGALRM, ring)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, _SECONDS_BETWEEN_ALARMS, _SECONDS_BETWEEN_ALARMS)
            return work()
        finally:
            working = False
    except _Alarm:
        raise OutOfTime from None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)


class Stage(Clock):
    """Shares a run's time and Ctrl-C. A silent stage keeps its bounds off the progress line."""

    def __init__(self, whole: Clock, *, silent: bool = False) -> None:
        super().__init__(progress=lambda seen: whole.report(seen.note, seen.lower, seen.upper))
        self.whole, self.silent = whole, silent

    def remaining(self) -> float:
        return self.whole.remaining()

    def report_due(self) -> bool:
        return not self.silent and self.whole.report_due()


class TimeSlice(Stage):
    """A share of the time that is left."""

    def __init__(self, whole: Clock, share: float) -> None:
        super().__init__(whole)
        self._seconds = whole.remaining() * share

    def remaining(self) -> float:
        return max(0.0, min(self._seconds - self.elapsed(), self.whole.remaining()))


class Overtime(Stage):
    """Runs a little longer than the whole, for work without which there is no answer."""

    _ended: float | None = None

    def remaining(self) -> float:
        if (left := self.whole.remaining()) > 0:
            return left + _SECONDS_OVERTIME
        if self._ended is None:
            self._ended = self.elapsed()
        return max(0.0, self._ended + _SECONDS_OVERTIME - self.elapsed())
