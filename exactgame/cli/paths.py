"""The files that a command line names, and the rule that no output replaces another of them."""

import argparse
import os
import stat
import sys
from collections.abc import Iterator
from typing import IO, NamedTuple

from exactgame.errors import InputError
from exactgame.formats.safe_writing import descriptor_named, require_writable

# The arguments, of any command, that name files to read. Outputs are known by their type.
INPUT_ARGUMENTS = ("game", "tree", "subsidies", "file", "subjects", "start")


class OutputPath(str):
    """A file or folder that the command is to write."""


def output_path(path: str) -> OutputPath:
    """An argparse type for files to be written, which fails before the work starts."""
    try:
        require_writable(path)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return OutputPath(path)


def output_path_or_screen(path: str) -> OutputPath | None:
    return None if path == "-" else output_path(path)


def output_folder(path: str) -> OutputPath:
    if os.path.isdir(path):
        return OutputPath(path)
    if os.path.exists(path):
        raise argparse.ArgumentTypeError(f"{path!r} is not a folder")
    return output_path(os.path.normpath(path) if path else path)


class _Output(NamedTuple):
    """`appends`: it goes through an open descriptor, so it replaces nothing."""

    name: str
    identity: object
    appends: bool


def refuse_overwriting(options: argparse.Namespace, *more: str) -> None:
    """No output may be an input or another output. `more` are outputs that no argument names."""
    inputs = {_identity(source) for source in _inputs(options) if _exists(source)}
    earlier: dict[object, _Output] = {}
    for output in _outputs(options, more):
        if output.identity is None:
            continue
        if output.identity in inputs:
            harm = "change" if output.appends else "replace"
            raise InputError(
                f"writing {output.name} would {harm} the input file; choose another name"
            )
        other = earlier.setdefault(output.identity, output)
        if other is not output and not (other.appends and output.appends):
            raise InputError(
                f"{other.name} and {output.name} name the same file, so one would replace the "
                "other; they need different files"
            )


def _inputs(options: argparse.Namespace) -> Iterator[str | int]:
    for name in INPUT_ARGUMENTS:
        given = getattr(options, name, None)
        for path in given if isinstance(given, list) else [given]:
            if path == "-":
                yield from _descriptor(sys.stdin)
            elif isinstance(path, str):
                yield path


def _outputs(options: argparse.Namespace, more: tuple[str, ...]) -> Iterator[_Output]:
    for option, path in (*vars(options).items(), *((None, OutputPath(path)) for path in more)):
        if isinstance(path, OutputPath) and not os.path.isdir(path):
            name = repr(path) if option is None else f"--{option} {path!r}"
            yield _Output(name, _identity(path), descriptor_named(path) is not None)
    for name, stream in (("standard output", sys.stdout), ("standard error", sys.stderr)):
        for descriptor in _descriptor(stream):
            yield _Output(name, _identity(descriptor), True)


def _descriptor(stream: IO[str] | None) -> list[int]:
    try:
        return [] if stream is None else [stream.fileno()]
    except (OSError, ValueError, AttributeError):  # It lives in memory.
        return []


def _exists(file: str | int) -> bool:
    return isinstance(file, int) or os.path.exists(file)


def _identity(file: str | int) -> object:
    """Equal for two names of one file, links included. None for a pipe or a device."""
    try:
        facts = os.stat(file)
    except OSError:
        return None if isinstance(file, int) else os.path.normcase(os.path.realpath(file))
    return (facts.st_dev, facts.st_ino) if stat.S_ISREG(facts.st_mode) else None
