"""Lists as Python, Sage and numpy print them. Nothing is evaluated, and numbers stay text.

Python's own `ast` would refuse Sage's matrices and numpy's arrays, and round decimals.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple, NoReturn, TypeAlias

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.graph import MAX_DEPTH
from exactgame.formats.graphs.tables.rows import Row, Rows

_TOKEN = re.compile(
    r"""#.*|\n|(?:[A-Za-z_][\w.]*+)?\(|[\[\]{}):,;=]|'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+"|"""
    r"""[0-9]++ */ *[0-9]++|[^\s\[\]{}():,;=#'"]++|\S"""
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_GROUP = r"(?:\((?:[^()\n]|\([^()\n]*+\))*+\)|\[[^\[\]\n]*+\])"
_REST = r"[^\S\n]*+(?:#.*)?$"
# One tuple on a line, or three, begin a list. Two are the ends of an edge, as in a grid.
_START = re.compile(
    r"(?:\s++|#.*+)*+(?:(?:\w++ *+= *+)?(?:[\w.]++\(\s*+)*+\[\s*+(?:#.*+\s*+)*+[\[({]"
    rf"|\w++ *+= *+\(|\(\s*+\n|{_GROUP}[,;]?{_REST}|(?:{_GROUP} *+, *+)++{_REST}"
    rf"|{_GROUP}(?:[ ,;]*+{_GROUP}){{2}}|{_GROUP}, *+{_GROUP}\s*+\Z)",
    re.MULTILINE,
)
_FRACTIONS = ("Fraction", "Rational", "fmpq", "mpq")
_SCALAR = re.compile(r"Decimal|Integer|QQ|ZZ|fmpz|u?int\d*|float\d*|str_?|bool_?")
_CONTAINER = re.compile(
    r"array|[mM]atrix|list|(?:Multi)?(?:Di)?Graph|\w*Edge\w*View|add_\w*edges\w*"
)


class Group(NamedTuple):
    """What stands between brackets. A dictionary's keys and values come in turn."""

    bracket: str
    items: list[Value]
    line: int
    call: str = ""  # The function that it was passed to, such as DiGraph.


Value: TypeAlias = str | Group | None


def is_literal(text: str) -> bool:
    return _START.match(text) is not None


def read_values(text: str, line: int = 1) -> list[Value]:
    """The values that follow one another in a text, which starts on the given line."""
    return _Reader(text, line).items("", 0)


def read_entries(text: str) -> tuple[list[Group], str]:
    """The entries of the one list in a text, and the function that the list was passed to."""
    values, call = read_values(text), ""
    outer = values[0] if len(values) == 1 else None
    if isinstance(outer, Group) and all(isinstance(item, Group) for item in outer.items):
        values, call = outer.items, outer.call
    for value in values:
        if not isinstance(value, Group):
            raise InputError(f"expected a list of tuples such as (0, 1, 5), got {quoted(value)}")
    return [value for value in values if isinstance(value, Group)], call


def literal_rows(text: str) -> Rows | None:
    """The entries as rows of cells, if they could be those of a matrix."""
    entries, call = read_entries(text)
    rows = []
    for bracket, items, line, _ in entries:
        if bracket == "{" or (bracket == "(" and len(items) < 4) or "Edge" in call:
            return None
        if any(isinstance(item, Group) for item in items):
            return None
        rows.append(Row(line, [item if isinstance(item, str) else "-" for item in items]))
    return Rows(" ", rows, []) if rows and all(row.cells for row in rows) else None


def name_of(value: Value) -> str:
    """A tuple names a node as networkx prints it."""
    return f"({', '.join(map(name_of, value.items))})" if isinstance(value, Group) else str(value)


def attributes_of(dictionary: Group) -> dict[str, str]:
    pairs = zip(dictionary.items[::2], dictionary.items[1::2], strict=False)
    return {name_of(key): name_of(value) for key, value in pairs if value is not None}


class _Reader:
    def __init__(self, text: str, line: int) -> None:
        self._line = line
        self._tokens = self._tokens_of(text)

    def _tokens_of(self, text: str) -> Iterator[str]:
        for found in _TOKEN.finditer(text):
            if found[0] == "\n":
                self._line += 1
            elif found[0][0] != "#":
                yield found[0]

    def _fail(self, cause: str) -> NoReturn:
        raise InputError(f"line {self._line}: {cause}")

    def items(self, closing: str, depth: int) -> list[Value]:
        if depth > MAX_DEPTH:
            self._fail(f"brackets are nested past the limit of {MAX_DEPTH} levels")
        items: list[Value] = []
        for token in self._tokens:
            if token == closing:
                return items
            if token[-1] in _CLOSING:
                items.append(self._group(token, depth))
            elif token == "=" and items and closing in ("", ")"):
                if not closing and len(items) > 1:
                    self._fail("a second assignment; the file must hold only the list of edges")
                items.pop()  # The name of a variable, or of an argument such as dtype.
            elif token in ("...", "…"):
                self._fail("'...' stands for entries that were not printed; save all of them")
            elif token in ")]}='\"" or (token == ":" and closing != "}"):
                self._fail(f"unexpected {quoted(token)} in a list of tuples")
            elif token not in ",;:":
                items.append(_scalar(token))
        if closing:
            self._fail(f"the file ends before a {closing!r}")
        return items

    def _group(self, token: str, depth: int) -> Value:
        line, call = self._line, token[:-1].rpartition(".")[2]
        items = self.items(_CLOSING[token[-1]], depth + 1)
        if not call:
            return Group(token, items, line)
        if items and isinstance(inner := items[0], Group) and _CONTAINER.fullmatch(call):
            return inner._replace(call=inner.call or call)
        if call in _FRACTIONS or (len(items) == 1 and _SCALAR.fullmatch(call)):
            return "/".join(map(name_of, items))
        return call + name_of(Group("(", items, line))


def _scalar(token: str) -> str | None:
    if token[0] not in "'\"":
        return None if token in ("None", "null") else token
    if "\\" in token:
        with suppress(UnicodeError):
            known = re.sub(r"\\(.)", lambda m: m[0] if m[1] in "\\ntrxuU" else m[1], token[1:-1])
            return known.encode("latin-1", "backslashreplace").decode("unicode_escape")
    return token[1:-1]
