"""Clocks for the stages of one run. They share its Ctrl-C and its progress reports."""

from __future__ import annotations

from exactgame.clock import Clock

OVERTIME = 2.0


class Stage(Clock):
    """All the time of the whole. A silent stage keeps its own bounds off the progress line."""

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
            return left + OVERTIME
        if self._ended is None:
            self._ended = self.elapsed()
        return max(0.0, self._ended + OVERTIME - self.elapsed())
