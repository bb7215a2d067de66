"""The time and peak memory of one whole process."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

Command = list[str | Path]

_WORTH_REPEATING_SECONDS = 20
_LAUNCHER: Command = [sys.executable, "-I", "-S", Path(__file__).with_name("launch.py")]


@dataclass(frozen=True)
class Run:
    """If `stopped`, the process was killed at its limit and the figures are lower bounds."""

    seconds: float
    megabytes: float
    output: str
    code: int
    stopped: bool

    def then(self, later: Run) -> Run:
        return replace(
            later,
            seconds=self.seconds + later.seconds,
            megabytes=max(self.megabytes, later.megabytes),
            stopped=self.stopped or later.stopped,
        )


def measure(command: Command, *, limit: float, repeats: int) -> Run:
    """The median run by wall time. A long run is made only once."""
    runs = [run_once(command, limit)]
    while len(runs) < repeats and runs[0].seconds < _WORTH_REPEATING_SECONDS:
        runs.append(run_once(command, limit))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def run_once(command: Command, limit: float) -> Run:
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        launch = [*_LAUNCHER, str(limit), *command]
        report = subprocess.check_output(launch, stdin=subprocess.DEVNULL, stderr=output)
        seconds, megabytes, code = map(float, report.split())
        output.seek(0)
        return Run(seconds, megabytes, output.read(), int(code), seconds >= limit)
