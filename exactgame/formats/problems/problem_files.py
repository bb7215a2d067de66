"""Opening a source problem's file: refusing other kinds, numbering lines, picking an instance."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import naming, read_text
from exactgame.formats.safe_writing import PathLike

# Word processors and PDF viewers change minus signs and leave invisible characters.
_TYPOGRAPHY = str.maketrans("\u2212\u2013", "--", "\u200b\ufeff")
_SEPARATORS = re.compile(r"[\s,;]+")
_KINDS = {
    "a DIMACS CNF formula, which 'reduce sat' reads": re.compile(
        r"^[ \t]*p[ \t]+cnf\b", re.I | re.M
    ),
    "a JSON file, such as a game": re.compile(r'\A\s*(\{\s*"|\[\s*["{])'),
    "a graph6 file, which 'reduce independent-set' reads": re.compile(
        r"\A\s*(>>graph6<<|C~\s|[E-~][?-~]*[?@\[-`{-~][?-~]*\n)"
    ),
    "a Steiner file, which holds a game already": re.compile(r"^SECTION[ \t]+Graph", re.I | re.M),
}


class Line(NamedTuple):
    number: int
    text: str

    @property
    def place(self) -> str:
        return f"line {self.number}"

    @property
    def fields(self) -> list[str]:
        """The values on the line, whether blanks, commas or semicolons part them."""
        uncommented = re.split(r"\s#", self.text, maxsplit=1)[0]
        return [bare for field in _SEPARATORS.split(uncommented) if (bare := field.strip('"'))]

    def unexpected(self, expected: str) -> InputError:
        return InputError(f"{self.place}: expected {expected}, got {quoted(self.text)}")


def content_lines(text: str, comments: tuple[str, ...] = ("#", "%", "//")) -> list[Line]:
    """The lines that hold something other than a comment."""
    stripped = (line.strip() for line in text.translate(_TYPOGRAPHY).split("\n"))
    lines = (Line(number, line) for number, line in enumerate(stripped, 1))
    kept = [
        line for line in lines if line.text.strip(',;" \t') and not line.text.startswith(comments)
    ]
    if not kept:
        raise InputError("it is empty, or holds only comments")
    return kept


@contextmanager
def open_problem(path: PathLike, encoding: str | None, wanted: str, command: str) -> Iterator[str]:
    """The file's text, unless another command reads its kind. Errors inside name the file."""
    text = read_text(path, encoding=encoding)
    with naming(path):
        for kind, pattern in _KINDS.items():
            if command not in kind and pattern.search(text):
                raise InputError(f"expected {wanted}, but this is {kind}")
        yield text


def pick(names: Sequence[str], instance: int | str | None, noun: str) -> int:
    """The position of the instance with this name, or with this number counted from 1."""
    choices = f"a number from 1 to {len(names)}"
    if names[0]:
        choices += f" or a name such as {quoted(names[0])}"
    if instance is None:
        if len(names) > 1:
            raise InputError(
                f"it holds {len(names):,} {noun}s; pick one with --instance, {choices}"
            )
        return 0
    for labels in (names, [str(number) for number in range(1, len(names) + 1)]):
        if instance != "" and str(instance) in labels:
            return labels.index(str(instance))
    raise InputError(f"--instance: there is no {noun} {quoted(instance)}; give {choices}")
