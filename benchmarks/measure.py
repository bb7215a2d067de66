"""The time and peak memory of one whole process."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path

Command = list[str | Path]

_WORTH_REPEATING_SECONDS = 20
_KILOBYTE = 1 if sys.platform == "darwin" else 1024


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
    """A child's peak memory starts from its parent's, so this process must stay small."""
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT
        )
        timer = threading.Timer(limit, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        code = process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        megabytes = usage.ru_maxrss * _KILOBYTE / 2**20
        return Run(seconds, megabytes, output.read(), code, seconds >= limit)
