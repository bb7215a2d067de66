"""Saving games, certificates and other files, so that a failure never damages what was there."""

import json
import os
import re
import stat
import sys
from collections.abc import Iterator, Mapping
from json.encoder import encode_basestring_ascii
from pathlib import Path
from typing import TypeAlias

from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, Json, document_with, state_of
from exactgame.solvers.result import Result

PathLike: TypeAlias = str | os.PathLike[str]

_DESCRIPTOR_FOLDER = re.compile(r"/dev/fd|/proc/(\d+)(/task/\d+)?/fd")
_MOST_LINKS = 40


def require_writable(path: PathLike) -> None:
    """Fail before a long run, not after it."""
    target = Path(os.path.realpath(path))
    if not os.fspath(path) or target.is_dir():
        raise InputError(f"cannot write {os.fspath(path)!r}: it is a folder")
    if os.path.basename(path) in ("", ".", ".."):  # `realpath` drops this ending.
        raise InputError(f"cannot write {os.fspath(path)!r}: that names a folder, not a file")
    if path == "-":
        raise InputError(
            "cannot write '-': for standard output, give /dev/stdout; for a file of that name, ./-"
        )
    if _is_stream(path):
        return
    if not target.parent.is_dir():
        raise InputError(f"cannot write {os.fspath(path)!r}: its folder does not exist")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise InputError(f"cannot write {os.fspath(path)!r}: permission denied")


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write a temporary file in the same folder, then rename it over the target."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        require_writable(path)
        if (descriptor := descriptor_named(path)) is not None:
            _write_to_descriptor(descriptor, data)
        elif _is_stream(path):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)!r}: {error.strerror}") from error


def _is_stream(path: PathLike) -> bool:
    """A pipe or a device is written to; renaming over it would destroy it."""
    return os.path.exists(path) and (not os.path.isfile(path) or descriptor_named(path) is not None)


def descriptor_named(path: PathLike) -> int | None:
    """The open file of this process that a name such as /dev/stdout or /dev/fd/3 stands for."""
    link = os.fspath(path)
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(link)
        found = _DESCRIPTOR_FOLDER.fullmatch(os.path.realpath(folder))
        if found and name.isdecimal() and found[1] in (None, str(os.getpid())):
            return int(name)
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    return None


def _write_to_descriptor(descriptor: int, data: bytes) -> None:
    """Opening it again by name would empty the file behind it, even after the shell's `>>`."""
    if descriptor == 1 and sys.stdout is not None:
        sys.stdout.flush()
    with open(descriptor, "wb", closefd=False) as stream:
        stream.write(data)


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


class _Verbatim(str):
    """Text that is JSON already."""


def json_text(document: Mapping[str, object], levels: int = 2) -> str:
    """JSON with a line for each key of the top levels: compact, yet easy to read and to diff."""
    return "".join([*_pieces(document, levels, ""), "\n"])


def _pieces(value: object, levels: int, indent: str) -> Iterator[str]:
    if isinstance(value, _Verbatim):
        yield value
    elif levels and value and isinstance(value, dict):
        for place, (key, item) in enumerate(value.items()):
            yield f"{',' if place else '{'}\n{indent} {json.dumps(key)}: "
            yield from _pieces(item, levels - 1, indent + " ")
        yield f"\n{indent}}}"
    else:
        yield json.dumps(value, check_circular=False)


def _game_document(game: Game) -> Json:
    """`game.to_json()`, with the edges as text: building millions of lists first is slow."""
    network = state_of(game).network
    names = list(map(encode_basestring_ascii, network.names))
    pieces = [", "] * (4 * len(network.tails))
    pieces[0::4] = map(names.__getitem__, network.tails)
    pieces[2::4] = map(names.__getitem__, network.heads)
    pieces[3::4] = network.map_weights(lambda weight: f', "{weight}"], [')
    pieces[0], pieces[-1] = "[[" + pieces[0], pieces[-1].removesuffix(", [") + "]"
    return document_with(game, _Verbatim("".join(pieces)))


def game_text(game: Game) -> str:
    return json_text(_game_document(game), levels=1)


def write_game(game: Game, path: PathLike) -> None:
    """Save a game file."""
    write_file(path, game_text(game))


def write_certificate(result: Result, path: PathLike) -> None:
    """Save a solver's certificate."""
    if not isinstance(result, Result):
        raise InputError(f"expected a solver's result, got {quoted(result)}")
    write_file(path, json_text(result._certificate(_game_document)))
