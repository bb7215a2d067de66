"""Writing files so that a failure or an interruption never damages what was there."""

from __future__ import annotations

import json
import os
import stat
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from exactgame.errors import InputError

if TYPE_CHECKING:
    from exactgame.model.game import Game
    from exactgame.solvers.result import Result

PathLike: TypeAlias = str | os.PathLike[str]


def require_writable(path: PathLike) -> None:
    """Fail before a long run, not after it."""
    target = Path(os.path.realpath(path))
    if not os.fspath(path) or target.is_dir():
        raise InputError(f"cannot write {os.fspath(path)!r}: it is a folder")
    if _is_stream(path):
        return
    if not target.parent.is_dir():
        raise InputError(f"cannot write {os.fspath(path)!r}: its folder does not exist")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {os.fspath(path)!r}: permission denied")


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write beside the target, then rename over it."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        require_writable(path)
        if _is_stream(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)!r}: {error.strerror}") from error


def _is_stream(path: PathLike) -> bool:
    """A pipe or a device is written to; renaming over it would destroy it."""
    return os.path.exists(path) and not os.path.isfile(path)


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def json_text(document: dict[str, object], levels: int = 2) -> str:
    """JSON with a line for each key of the top levels: compact, yet easy to read and to diff."""
    return _laid_out(document, levels, "") + "\n"


def _laid_out(value: object, levels: int, indent: str) -> str:
    if not (levels and value and isinstance(value, dict)):
        return json.dumps(value, check_circular=False)
    inner = indent + " "
    lines = (
        f"{inner}{json.dumps(key)}: {_laid_out(item, levels - 1, inner)}"
        for key, item in value.items()
    )
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def write_game(game: Game, path: PathLike) -> None:
    """Save a game file."""
    write_file(path, json_text(game.to_json(), levels=1))


def write_certificate(result: Result, path: PathLike) -> None:
    """Save a solver's certificate."""
    write_file(path, json_text(result.certificate()))
