"""Choosing an output file's format, and the report of what was written."""

import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from exactgame.errors import InputError, quoted
from exactgame.formats.safe_writing import PathLike, require_writable


@dataclass(frozen=True)
class Written:
    """A file that was written, and its format."""

    path: str
    format: str

    def __str__(self) -> str:
        return f"Wrote {self.path!r} ({self.format})."

    def to_json(self) -> dict[str, str]:
        return {"path": self.path, "format": self.format}


def format_of(path: PathLike, to: str | None, formats: Collection[str]) -> str:
    """The format asked for, or else the one that the file's ending names."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path: expected a file name, got {quoted(path)}")
    require_writable(path)
    ending = Path(path).suffix[1:].lower()
    if to is None and ending not in formats:
        endings = ", ".join(f".{name}" for name in formats)
        raise InputError(
            f"cannot tell the format of {quoted(os.fspath(path))}: "
            f"end its name with one of {endings}, or choose one with --to"
        )
    if to is not None and to not in formats:
        raise InputError(f"to: {quoted(to)} is not one of {', '.join(formats)}")
    return to or ending
