"""Where claims come from: the paper, or a user's Python file. Workers rebuild them from this."""

import os
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from difflib import get_close_matches
from functools import lru_cache
from types import ModuleType
from typing import NamedTuple, TypeAlias

from exactgame.clock import OutOfTime
from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import read_text
from proofs_check import paper
from proofs_check.engine.claim import Claim, declarations

Subject: TypeAlias = Claim | str | os.PathLike[str]

_HINTS = {
    "truth value of Relational": "write 0 < x < 1 as two inequalities, and keep symbols out of 'if'"
}


class UserFile(NamedTuple):
    """The text travels with the name, since a cluster's workers may not have the file.

    `reading` differs each time, so that a new run never gets the claims of an earlier one.
    """

    name: str
    text: str
    folder: str
    reading: bytes


class Reference(NamedTuple):
    """A claim of a file, or else of the paper."""

    id: str
    file: UserFile | None = None
    thorough: bool = False


def claim_of(reference: Reference | Claim) -> Claim:
    if isinstance(reference, Claim):
        return reference
    if reference.file is None:
        return _of_paper(reference.id, reference.thorough)
    return _of_file(reference.file)[reference.id]


def references(subjects: Iterable[Subject], thorough: bool) -> list[Reference | Claim]:
    """Files stand for all their claims, unless ids among the subjects pick some."""
    found: list[Reference | Claim] = []
    for subject in subjects:
        if not isinstance(subject, Claim | str | os.PathLike):
            raise InputError(f"expected a claim, an id or a Python file, got {quoted(subject)}")
    named = [subject for subject in subjects if not isinstance(subject, Claim)]
    ids = [name for name in named if isinstance(name, str) and not _is_file(name)]
    files = [_read(name) for name in dict.fromkeys(named) if name not in ids]
    own = [Reference(id, file) for file in files for id in _of_file(file)]
    found += [each for each in own if each.id in ids] or own
    for id in dict.fromkeys(ids):
        if id not in (each.id for each in own):
            found.append(Reference(_known(id, [each.id for each in own]), None, thorough))
    found += dict.fromkeys(subject for subject in subjects if isinstance(subject, Claim))
    _require_distinct([each.id for each in found])
    return found


def _is_file(name: str) -> bool:
    if name in (*paper.STATEMENTS, *paper.ERRATA):
        return False
    return name.lower().endswith(".py") or os.sep in name or os.path.isfile(name)


def _known(id: str, own: list[str]) -> str:
    if id in (known := [*own, *paper.STATEMENTS, *paper.ERRATA]):
        return id
    close = get_close_matches(id.lower(), known, n=3)
    hint = f"did you mean {' or '.join(close)}?" if close else f"the ids are {', '.join(known)}"
    raise InputError(f"{quoted(id)} is neither a claim's id nor a Python file; {hint}")


def _require_distinct(ids: list[str]) -> None:
    if repeated := [id for id in ids if ids.count(id) > 1]:
        raise InputError(f"two claims have the id {quoted(repeated[0])}")


def _read(path: str | os.PathLike[str]) -> UserFile:
    folder = os.path.dirname(os.path.abspath(path))
    return UserFile(os.fspath(path), read_text(path), folder, os.urandom(8))


@lru_cache(maxsize=128)
def _of_paper(id: str, thorough: bool) -> Claim:
    return paper.declared(id, thorough)


@lru_cache(maxsize=64)
def _of_file(file: UserFile) -> dict[str, Claim]:
    """The claims that the file's own code makes, and those that its variables hold."""
    module = ModuleType(f"_claims_{file.reading.hex()}")
    module.__file__ = file.name
    sys.modules[module.__name__] = module  # Dataclasses look their module up.
    declared: list[tuple[str, Claim]] = []
    token = declarations.set(declared)
    try:
        with running(file):
            exec(compile(file.text, file.name, "exec", dont_inherit=True), vars(module))
    finally:
        declarations.reset(token)
        sys.modules.pop(module.__name__, None)
    made = [claim for origin, claim in declared if origin == file.name]
    values = (v if isinstance(v, list | tuple) else [v] for v in vars(module).values())
    held = [each for value in values for each in value if isinstance(each, Claim)]
    with running(file):
        if not (claims := list(dict.fromkeys(made + held))):
            raise InputError("it declares no Claim (code under __main__ does not run)")
        _require_distinct([claim.id for claim in claims])
    return {claim.id: claim for claim in claims}


@contextmanager
def running(file: UserFile | None, place: str = "") -> Iterator[None]:
    """Run a user's code. It may import its neighbours, and its errors name their line."""
    if file is None:
        yield
        return
    sys.path.insert(0, file.folder)
    try:
        with redirect_stdout(sys.stderr):  # Standard output is for the results.
            yield
    except (OutOfTime, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        raise InputError(_explained(error, file, place)) from None
    finally:
        with suppress(ValueError):
            sys.path.remove(file.folder)


def _explained(error: BaseException, file: UserFile, place: str) -> str:
    frames = traceback.walk_tb(error.__traceback__)
    lines = [line for frame, line in frames if frame.f_code.co_filename == file.name]
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError) and error.filename == file.name:
        lines, cause = [error.lineno or 1], f"not valid Python: {error.msg}"
    elif isinstance(error, SystemExit):
        cause = "the file tries to end the program"
    hints = [hint for symptom, hint in _HINTS.items() if symptom in cause]
    where = [file.name, *(f"line {line}" for line in lines[-1:]), place]
    return f"{', '.join(filter(None, where))}: {'; '.join([' '.join(cause.split()), *hints])}"
