"""Splitting a table's text into rows of cells: the delimiter, quotes, comments and blank rows."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.tables.decimals import looks_numeric

MAX_MATRIX_NODES = 2_500

SPACE = " "
_DELIMITERS = ("\t", ";", "|", ",", SPACE)  # Of two that fit equally well, the earlier wins.
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";"}
_COMMENT = re.compile(r"\s*(?:#+|%+|//)")
_TOKEN = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(#(?:\s.*)?$)|(\S+)')
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_SAMPLE = 200
# A name such as (0, 1) is one cell, although it holds the delimiter.
_TUPLE = r'\((?:[^()"]|\([^()"]*+\))*+\)'
_TUPLE_CELLS = {
    SPACE: re.compile(rf'"[^"]*+"|(?<!\S)(?=\([^()]*,|\(\()({_TUPLE})(?!\S)'),
    ",": re.compile(rf'"[^"]*+"|(?:^|(?<=,)) *+({_TUPLE}) *+(?=,|$)'),
}


class Row(NamedTuple):
    line: int
    cells: list[str]


class Rows(NamedTuple):
    delimiter: str
    rows: list[Row]
    comments: list[Row]  # Split like the others, since a header may stand in one.


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def is_balanced(cell: str) -> bool:
    return all(cell.count(left) == cell.count(right) for left, right in ("()", "[]", "{}"))


def _with_tuples_quoted(line: str, delimiter: str) -> str:
    if "(" not in line or delimiter not in _TUPLE_CELLS:
        return line
    return _TUPLE_CELLS[delimiter].sub(lambda m: f'"{m[1]}"' if m[1] else m[0], line)


def split_rows(text: str, delimiter: str | None = None) -> Rows:
    if hint := _EXCEL_HINT.match(text):
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    if delimiter is None:
        delimiter = _detect_delimiter(text)
    delimiter = _NAMED.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter in '"\n\r\0':
        raise InputError(
            f"--delimiter: expected a character, tab or space, got {quoted(delimiter)}"
        )
    comments: list[Row] = []
    lines = _Lines(text, delimiter, comments)
    rows, wide = [], 0
    try:
        for cells in map(_tokens, lines) if delimiter == SPACE else _reader(lines, delimiter):
            if cells := _trimmed(cells):
                rows.append(Row(lines.row_start, cells))
            if len(cells) > MAX_MATRIX_NODES + 1 and (wide := wide + 1) > 2:
                raise InputError(
                    f"line {lines.row_start}: {len(cells):,} columns are past the limit of "
                    f"{MAX_MATRIX_NODES:,} for a matrix; list the edges instead"
                )
            lines.row_start = 0
    except csv.Error as error:
        cause = "a quotation mark is never closed" if "end of data" in str(error) else str(error)
        raise InputError(f"line {lines.row_start}: not a valid table: {cause}") from None
    return Rows(delimiter, rows, comments)


class _Lines:
    """The lines that are not comments. Inside a quoted cell, no line is one."""

    def __init__(self, text: str, delimiter: str, comments: list[Row]) -> None:
        self._text, self._delimiter, self._comments = text, delimiter, comments
        self.row_start = 0

    def __iter__(self) -> Iterator[str]:
        # The csv module refuses spaces after a closing quotation mark.
        padded = re.compile(f'("(?:[^"]|"")*+(?:"|$))(?: +(?={re.escape(self._delimiter)}|$))?')
        for number, line in enumerate(io.StringIO(self._text), 1):
            if not self.row_start and (start := _COMMENT.match(line)):
                self._comments.append(Row(number, _cells(line[start.end() :], self._delimiter)))
                continue
            if "(" in line and not self.row_start:
                line = _with_tuples_quoted(line, self._delimiter)
            loose = '" ' in line and not self.row_start and self._delimiter != SPACE
            self.row_start = self.row_start or number
            yield padded.sub(r"\1", line) if loose else line


def _reader(lines: _Lines, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _tokens(line: str) -> list[str]:
    if '"' not in line and "#" not in line:
        return line.split()
    tokens: list[str] = []
    for found in _TOKEN.finditer(line.rstrip()):
        if found[2] or (found[3] and found[3].startswith("#") and len(tokens) > 1):
            break
        tokens.append(found[3] or found[1].replace('""', '"'))
    return tokens


def _trimmed(cells: list[str]) -> list[str]:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _cells(line: str, delimiter: str) -> list[str]:
    """One line on its own, leniently."""
    if delimiter == SPACE:
        return _tokens(line)
    return _trimmed(
        next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])
    )


def _detect_delimiter(text: str) -> str:
    lines = (line for line in io.StringIO(text[: 1 << 20]) if not _COMMENT.match(line))
    sample = [line[:10_000] for line in islice(filter(str.strip, lines), _SAMPLE)]
    if _is_square_with_blanks([line.split("\t") for line in sample if "\t" in line]):
        return "\t"
    return max(_DELIMITERS, key=lambda delimiter: sum(_fit(line, delimiter) for line in sample))


def _is_square_with_blanks(rows: list[list[str]]) -> bool:
    """Two tabs in a row align the columns of a list, but hold a blank cell of a matrix."""
    blanks = {tuple(not cell.strip() for cell in row) for row in rows}
    if len(blanks) < 2 or len(set(map(len, rows))) > 1 or len(rows[0]) < len(rows) - 1:
        return False
    # Names above or beside the entries shift the diagonal.
    diagonals = (
        "".join(cell for at, row in enumerate(rows[1:], shift) for cell in row[at : at + 1])
        for shift in (0, 1, 2)
    )
    return len(rows) > 2 and any(not diagonal.strip("0.,- \n") for diagonal in diagonals)


def _fit(line: str, delimiter: str) -> float:
    """2 if the line then looks like a weighted edge, 1 if it splits, less if inside brackets."""
    line = _with_tuples_quoted(line, delimiter)
    cells = _cells(line, delimiter)
    if delimiter == SPACE:
        unquoted = _tokens(re.sub(r'"[^"]*"', "_", line))
        if any(re.search("[,;|]", token) and not looks_numeric(token) for token in unquoted):
            return 0
        _, tab, last = line.strip().rpartition("\t")
        if tab and (len(cells) > 3 or " " in last.strip()):  # Names with spaces, between tabs.
            return 1
    filled = list(filter(None, cells))
    if len(filled) < 2:
        return 0
    if "(" in line and is_balanced(line) and not all(map(is_balanced, filled)):
        return 0.5
    gapless = delimiter != "\t" or len(filled) > 3 or all(cells[:3])
    return 2 if len(filled) > 2 and gapless and any(map(looks_numeric, filled)) else 1
