"""Lines such as `E 1 2 5` over nodes numbered from 1, as SteinLib and DIMACS have them."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import islice

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import line_at, note
from exactgame.formats.graphs.tables.rows import Row

MAX_UNTOUCHED_NODES = 1_000_000


@dataclass(frozen=True)
class LineRange:
    """Whole lines of a text. Each comes after a line feed, which patterns find fastest."""

    text: str
    start: int
    end: int

    @staticmethod
    def of(text: str) -> LineRange:
        return LineRange("\n" + text, 0, len(text) + 1)

    def line(self, position: int) -> str:
        number = self.text.count("\n", 0, position)
        return f"line {number}"

    def allow_only(self, keywords: str, where: str) -> None:
        """Refuse any line that is not blank, a comment, or led by one of the keywords."""
        pattern = re.compile(rf"\n[^\S\n]*+(?!(?i:{keywords}|c)(?![^\s#]))([^\n#][^\n]*)")
        if other := pattern.search(self.text, self.start, self.end):
            raise InputError(f"{self.line(other.end())}: unexpected {quoted(other[1])} {where}")


class KeyedLines:
    """The lines of a range that start with one keyword, split in bulk into columns."""

    def __init__(self, lines: LineRange, keyword: str) -> None:
        self._range = lines
        self._pattern = re.compile(rf"\n[^\S\n]*+(?i:{keyword})(?![^\s#])([^\n#]*)")
        self._rests: list[str] = self._pattern.findall(lines.text, lines.start, lines.end)

    def __len__(self) -> int:
        return len(self._rests)

    def _match(self, position: int) -> re.Match[str]:
        matches = self._pattern.finditer(self._range.text, self._range.start, self._range.end)
        return next(islice(matches, position, None))

    def place(self, position: int) -> str:
        return self._range.line(self._match(position).end())

    def columns(self, *forms: str) -> list[list[str]]:
        """The tokens after the keyword. All lines have the same one of the `forms`."""
        first = len(self._rests[0].split()) if self._rests else 0
        form = next((form for form in forms if len(form.split()) == first), forms[0])
        width = len(form.split())
        # The text holds no zero byte, so one between lines shows that each has the right width.
        tokens = " \0 ".join([*self._rests, ""]).split()
        if len(tokens) != (width + 1) * len(self) or set(tokens[width :: width + 1]) - {"\0"}:
            at = next(at for at, rest in enumerate(self._rests) if len(rest.split()) != width)
            line = self._match(at)[0].strip()
            raise InputError(
                f"{self.place(at)}: expected '{line.split()[0]} {form}', got {quoted(line)}"
            )
        return [tokens[column :: width + 1] for column in range(width)]

    def nodes(self, column: list[str], known: set[str]) -> list[str]:
        """The column as names of known nodes, without leading zeros."""
        if known.issuperset(column):
            return column
        names = [token.lstrip("0") for token in column]
        for at, name in enumerate(names):
            if name not in known:
                raise InputError(
                    f"{self.place(at)}: there is no node {quoted(column[at])}; "
                    f"the file numbers them from 1 to {len(known)}"
                )
        return names


def word_rows(text: str, skipped: str) -> list[Row]:
    """The words of each line, unless it is blank or starts with one of the characters."""
    lines = enumerate(map(str.split, text.split("\n")), 1)
    return [Row(number, words) for number, words in lines if words and words[0][0] not in skipped]


def note_open_end(text: str) -> None:
    """Where no keyword ends a file, counting its lines cannot show a cut inside the last number."""
    if text[-1:].isdigit():
        note(f"{line_at(text, len(text))}: no line end; check that its last number is whole")


def numbered_nodes(size: int, edges: int, place: str) -> list[str]:
    if size > 2 * edges + MAX_UNTOUCHED_NODES:
        raise InputError(
            f"{place}: {size:,} nodes for {edges:,} edges; "
            f"the limit is {MAX_UNTOUCHED_NODES:,} more than the edges can touch"
        )
    return list(map(str, range(1, size + 1)))
