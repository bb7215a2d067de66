"""Standard streams that may be closed or full.

A failure of standard output is never silent. One of standard error is ignored,
since a lost note must not cost the answer.
"""

import io
import os
import select
import sys
from typing import Any, TextIO


class _Stream(io.RawIOBase):
    """After a failure it drops what it is given, so that Python's flush at exit has no error."""

    def __init__(self, file: Any, *, essential: bool) -> None:
        self._file, self._essential = file, essential
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._file.fileno())

    def isatty(self) -> bool:
        return bool(self._file.isatty())

    def write(self, data: Any) -> int:
        try:
            while self.failure is None:
                if (written := self._file.write(data)) is not None:
                    return int(written)
                select.select([], [self._file], [])  # A full pipe that was set not to block.
        except OSError as error:
            # The class is kept, since a broken pipe is no error to report.
            self.failure = type(error)(f"cannot write to standard output: {error.strerror}")
            if self._essential:
                raise self.failure from None
        return len(data)


def finish_output() -> None:
    """Raises also if an earlier failure was swallowed, as argparse does with those of --help."""
    sys.stdout.flush()
    raw = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    if isinstance(raw, _Stream) and raw.failure is not None:
        raise raw.failure


def guard_standard_streams() -> None:
    # Otherwise the next file opened would take a closed stream's number, and receive its text.
    for descriptor, mode in enumerate((os.O_RDONLY, os.O_RDONLY, os.O_WRONLY)):
        try:
            os.fstat(descriptor)
        except OSError:
            os.set_inheritable(os.open(os.devnull, mode), True)
    if sys.stdout is sys.__stdout__:
        sys.stdout = _guarded(sys.stdout, 1)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _guarded(sys.stderr, 2)


def _guarded(stream: Any, descriptor: int) -> TextIO:
    """Always with a buffer: without one, Python takes a write that was cut short for a success."""
    if stream is None:
        file, encoding, by_line = io.FileIO(descriptor, "w", closefd=False), "utf-8", True
    else:
        stream.flush()
        file, encoding = getattr(stream.buffer, "raw", stream.buffer), stream.encoding
        by_line = stream.line_buffering or stream.write_through
    buffer = io.BufferedWriter(_Stream(file, essential=descriptor == 1))
    return io.TextIOWrapper(buffer, encoding, "backslashreplace", line_buffering=by_line)
