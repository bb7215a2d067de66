"""Running a program that was extracted from Coq."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

from exactgame.clock import Clock, OutOfTime
from exactgame.errors import InputError
from exactgame.formats.safe_writing import PathLike

# Extracted programs recurse along lists of nodes and edges.
_WITH_LARGEST_STACK = ("/bin/sh", "-c", 'ulimit -s "$(ulimit -Hs)" 2>/dev/null; exec "$@"', "sh")
_LONGEST_WAIT = 10**6


def run_program(
    program: Path, arguments: Sequence[PathLike], standard_input: bytes, clock: Clock | None = None
) -> bytes:
    """What the program prints. Raises `OutOfTime` at the clock's limit."""
    seconds = clock.remaining() if clock else _LONGEST_WAIT
    try:
        done = subprocess.run(
            [*_WITH_LARGEST_STACK, program, *arguments],
            input=standard_input,
            capture_output=True,
            timeout=seconds if seconds < _LONGEST_WAIT else None,
        )
    except subprocess.TimeoutExpired:
        raise OutOfTime from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip() or "it may have run out of memory"
        raise InputError(f"the program from Coq stopped with code {done.returncode}: {said}")
    return done.stdout
