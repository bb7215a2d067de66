"""Lines such as `E 1 2 5` over nodes numbered from 1, as SteinLib and DIMACS have them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import islice

from exactgame.errors import InputError, quoted
from exactgame.formats.text import line_at


class KeyedLines:
    """The lines of a stretch of text that start with one keyword, split in bulk into columns."""

    def __init__(self, text: str, span: tuple[int, int], keyword: str) -> None:
        self._text, self._span, self._keyword = text, span, keyword
        self._pattern = re.compile(rf"\n[^\S\n]*+(?i:{keyword})(?!\S)([^\n#]*)")
        self._rests: list[str] = self._pattern.findall(text, *span)

    def __len__(self) -> int:
        return len(self._rests)

    def place(self, position: int) -> str:
        found = next(islice(self._pattern.finditer(self._text, *self._span), position, None))
        return line_at(self._text, found.end())

    def columns(self, *forms: str) -> list[list[str]]:
        """The words after the keyword. All lines have the same one of the `forms`."""
        first = len(self._rests[0].split()) if self._rests else 0
        form = next((form for form in forms if len(form.split()) == first), forms[0])
        width = len(form.split())
        # The text holds no zero byte, so one between lines shows that each has the right width.
        words = " \0 ".join([*self._rests, ""]).split()
        if len(words) != (width + 1) * len(self) or set(words[width :: width + 1]) - {"\0"}:
            at = next(at for at, rest in enumerate(self._rests) if len(rest.split()) != width)
            raise InputError(
                f"{self.place(at)}: expected '{self._keyword} {form}', "
                f"got {quoted(self._keyword + self._rests[at].rstrip())}"
            )
        return [words[column :: width + 1] for column in range(width)]

    def nodes(self, column: list[str], size: int) -> list[str]:
        """The column as names of nodes from 1 to `size`, without leading zeros."""
        joined = " " + " ".join(column)
        plain = joined.isascii() and joined.replace(" ", "").isdigit() and " 0" not in joined
        if plain and max(map(len, column)) < 19 and max(map(int, column)) <= size:
            return column
        names = [word.lstrip("0") for word in column]
        for at, name in enumerate(names):
            if not (name.isascii() and name.isdigit() and len(name) < 19 and int(name) <= size):
                raise InputError(
                    f"{self.place(at)}: there is no node {quoted(column[at])}; "
                    f"the file numbers them from 1 to {size}"
                )
        return names


def numbered_nodes(size: int) -> Sequence[str]:
    return list(map(str, range(1, size + 1)))


def refuse_other_lines(text: str, span: tuple[int, int], keywords: str, where: str) -> None:
    other = re.compile(rf"\n[^\S\n]*+(?!(?i:{keywords})(?!\S))([^\n#][^\n]*)").search(text, *span)
    if other:
        raise InputError(f"{line_at(text, other.end())}: unexpected {quoted(other[1])} {where}")


def require_count(declared: int, found: int, place: str, what: str) -> None:
    if found != declared:
        hint = "; is it cut short?" if found < declared else ""
        raise InputError(f"{place}: the file declares {declared} {what} but has {found}{hint}")
