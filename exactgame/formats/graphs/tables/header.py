"""Where a table's data begins, and which of its columns hold the ends of edges."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import listed
from exactgame.formats.graphs.tables.decimals import looks_numeric
from exactgame.formats.graphs.tables.rows import Row, Rows

MAX_TITLE_ROWS = 50

_END_NAMES = [
    *(("source", "target"), ("from", "to"), ("u", "v"), ("tail", "head"), ("src", "dst")),
    *(("src", "dest"), ("source", "destination"), ("source", "dest"), ("origin", "destination")),
    *(("start", "end"), ("1", "2"), ("a", "b"), ("i", "j"), ("child", "parent"), ("von", "nach")),
]
_WEIGHT_NAMES = ("weight", "w", "cost", "length", "distance", "dist")


@dataclass(frozen=True)
class Layout:
    names: list[str]  # A column without a name goes by its number, from 1.
    ends: tuple[int, int]
    rows: list[Row]


def simplified(name: str) -> str:
    """A column's name without letter case, punctuation or a unit in brackets."""
    return re.sub(r"[(\[].*|[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def is_weight_name(name: str) -> bool:
    return simplified(name) in _WEIGHT_NAMES


def names_ends(cells: list[str]) -> bool:
    """Whether a row has two such names as source and target."""
    return _named_ends(cells, None) is not None


def layout_of(table: Rows, columns: Sequence[str] | None) -> Layout:
    rows = table.rows
    if not rows:
        raise InputError("it holds no rows, only comments and blanks")
    for at, row in enumerate(rows[:MAX_TITLE_ROWS]):
        ends = _named_ends(row.cells, columns)
        if ends and _is_header(row, ends, rows[at + 1 :]):
            _skip_title(rows[:at], ends, rows[at + 1 :], len(row.cells))
            return Layout(_names(row.cells), ends, rows[at + 1 :])
    width = max(Counter(len(row.cells) for row in rows).items(), key=lambda item: item[::-1])[0]
    if width < 2:
        raise InputError(
            f"line {rows[0].line}: {quoted(rows[0].cells[0])} begins no format that is read, and "
            "no list of edges; give --input-format or --delimiter if it is one"
        )
    for comment in reversed(table.comments[:MAX_TITLE_ROWS]):
        if comment.line < rows[0].line and len(comment.cells) == width:
            ends = _named_ends(comment.cells, columns)
            if ends and _is_header(comment, ends, rows):
                return Layout(_names(comment.cells), ends, rows)
    return _by_position(rows, width, columns)


def _names(cells: list[str]) -> list[str]:
    uses = Counter(cells)
    return [
        cell if cell and uses[cell] == 1 else f"{cell} {number}".strip()
        for number, cell in enumerate(cells, 1)
    ]


def _named_ends(cells: list[str], columns: Sequence[str] | None) -> tuple[int, int] | None:
    keys = list(map(simplified, cells))
    if columns is not None:
        if all(column.isdecimal() for column in columns):
            return None
        wanted = [(simplified(columns[0]), simplified(columns[1]))]
    else:
        # 'FromNodeId' and 'node_1' count as 'from' and '1'; a bare 'a' or '1' is a node.
        bare = ("1", "2", "a", "b")
        keys = ["" if key in bare else re.sub("node|vertex|id$|name$", "", key) for key in keys]
        wanted = _END_NAMES
    for source, target in wanted:
        if keys.count(source) == keys.count(target) == 1 and source != target:
            return keys.index(source), keys.index(target)
    return None


def _shares_a_node(row: Row, ends: tuple[int, int], others: list[Row]) -> bool:
    own = {row.cells[end] for end in ends if end < len(row.cells)} - {""}
    return any(not own.isdisjoint(other.cells[end : end + 1]) for other in others for end in ends)


def _has_number(row: Row, ends: tuple[int, int]) -> bool:
    return any(looks_numeric(cell) for at, cell in enumerate(row.cells) if at not in ends)


def _is_header(row: Row, ends: tuple[int, int], below: list[Row]) -> bool:
    """Nodes may be called u and v, or 'node 1' and 'node 2', too."""
    if _has_number(row, ends):
        return bool(below) and not _shares_a_node(row, ends, below) and len(row.cells) > 3
    return any(map(is_weight_name, row.cells)) or not _shares_a_node(row, ends, below)


def _skip_title(title: list[Row], ends: tuple[int, int], data: list[Row], width: int) -> None:
    for row in title:
        if len(row.cells) == width and _shares_a_node(row, ends, data):
            raise InputError(f"line {row.line}: an edge above the header; if not, start it with #")
    note_title(title)


def note_title(title: list[Row]) -> None:
    if title:
        first, last = title[0].line, title[-1].line
        lines = f"line {first}" if first == last else f"lines {first} to {last}"
        note(f"{lines}: skipped as a title ({quoted(' '.join(filter(None, title[0].cells)))})")


def _by_position(rows: list[Row], width: int, columns: Sequence[str] | None) -> Layout:
    """A table without a header, or with one whose names say nothing about the ends."""
    ends = _numbered_ends(rows, width, columns)
    weighted = any(_has_number(row, ends) for row in rows[-MAX_TITLE_ROWS:])
    start = 0
    for start, row in enumerate(rows[:MAX_TITLE_ROWS]):
        whole = len(row.cells) >= width and (not weighted or _has_number(row, ends))
        if whole or (len(row.cells) > 1 and _shares_a_node(row, ends, rows[start + 1 :])):
            break
    title, names = rows[:start], [""] * width
    if title and len(title[-1].cells) == width:
        header = title.pop()
        names = header.cells
        ends = ends if columns else _ends_other_than_weight(header, ends)
        note(
            f"line {header.line}: read as a header, with edges from {quoted(names[ends[0]])} to "
            f"{quoted(names[ends[1]])}; --columns chooses others"
        )
    _skip_title(title, ends, rows[start:], width)
    return Layout(_names(names), ends, rows[start:])


def _ends_other_than_weight(header: Row, first_two: tuple[int, int]) -> tuple[int, int]:
    others = [at for at, name in enumerate(header.cells) if name and not is_weight_name(name)]
    if len(others) == 2:
        return others[0], others[1]
    if sum(map(bool, header.cells)) > 3:
        raise InputError(
            f"line {header.line}: which of {listed(header.cells)} are the ends of an edge? "
            "Give --columns SOURCE,TARGET"
        )
    return first_two


def _numbered_ends(rows: list[Row], width: int, columns: Sequence[str] | None) -> tuple[int, int]:
    if columns is None:
        blank = min(next(at for at, cell in enumerate(row.cells) if cell) for row in rows)
        return min(blank, width - 2), min(blank, width - 2) + 1
    numbers = [str(number) for number in range(1, width + 1)]
    if not set(columns) <= set(numbers):
        raise InputError(
            f"--columns: no row names the columns {listed(columns)}; "
            f"the first has {listed(rows[0].cells)}, and numbers run from 1 to {width}"
        )
    return numbers.index(columns[0]), numbers.index(columns[1])
