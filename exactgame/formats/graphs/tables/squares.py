"""Finding a matrix among rows of cells: its names, if it has any, and its entries."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from exactgame.errors import InputError
from exactgame.formats.graphs.tables.decimals import looks_numeric
from exactgame.formats.graphs.tables.header import MAX_TITLE_ROWS, names_ends
from exactgame.formats.graphs.tables.rows import Row, Rows

INFINITE = re.compile(r"\+?(?:(?:np\.|math\.)?inf(?:inity)?|∞|oo)", re.IGNORECASE)
ZERO = re.compile(r"[+-]?(?:[0０]++[.,．]?[0０]*+|[.,]0++)(?:[eE][+-]?[0-9]+|/[1-9][0-9]*)?")
CROSSES = ("x", "X", "×")  # They strike out the diagonal; elsewhere they might tick an edge.
_BLANK = re.compile(r"[-–—.]?|--|nan|n/?a|none|null|false", re.IGNORECASE)


def is_absent(cell: str) -> bool:
    return bool(ZERO.fullmatch(cell) or _BLANK.fullmatch(cell) or INFINITE.fullmatch(cell))


def is_entry(cell: str) -> bool:
    is_mark = cell in CROSSES or cell.lower() == "true"
    return cell.isdecimal() or is_mark or is_absent(cell) or looks_numeric(cell)


def _all_entries(rows: Sequence[Row], start: int = 0) -> bool:
    return all(map(is_entry, {cell for row in rows for cell in row.cells[start:]}))


@dataclass(frozen=True)
class Square:
    """Rows of entries. They may still be too few, too many or too long for a matrix."""

    rows: list[Row]
    title: list[Row]
    row_names: list[str] | None = None
    header: Row | None = None  # The names of the columns.

    @property
    def width(self) -> int:
        return len(self.header.cells) if self.header else max(len(r.cells) for r in self.rows)

    @property
    def named_twice(self) -> bool:
        return bool(self.header and self.row_names)

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row].cells
        return cells[column] if column < len(cells) else ""

    def diagonal(self) -> list[str]:
        return [self.cell(at, at) for at in range(min(self.width, len(self.rows)))]

    def is_hollow(self) -> bool:
        return all(cell in CROSSES or is_absent(cell) for cell in self.diagonal())

    def is_full(self) -> bool:
        return all(len(row.cells) == len(self.rows) for row in self.rows)

    def is_binary(self) -> bool:
        cells = {cell for row in self.rows for cell in row.cells}
        return all(is_absent(c) or re.fullmatch(r"1(?:[.,]0*(?:[eE]\+0+)?)?", c) for c in cells)

    def is_symmetric(self) -> bool:
        size = len(self.rows)
        pairs = ((u, v) for u in range(size) for v in range(u))
        return size == self.width and all(self.cell(u, v) == self.cell(v, u) for u, v in pairs)


def find_square(table: Rows, *, insist: bool = False) -> Square | None:
    """The rows as a matrix. Unless we `insist`, names on one side only need a telling shape."""
    rows = table.rows
    if not rows or (len(rows) > _width(rows) + MAX_TITLE_ROWS + 2 and not insist):
        return None
    for at in range(min(MAX_TITLE_ROWS, len(rows) - 1)):
        if square := _named_twice(rows[at], rows[at + 1 :], rows[:at]):
            return square
        if _is_weighted_edge(rows[at]) or (_is_data(rows[at]) and not _is_count(rows[at:])):
            break
    start = next((at for at, row in enumerate(rows) if _is_data(row)), len(rows))
    start += _is_count(rows[start:])
    title, body = rows[:start], rows[start:]
    if len(body) < 2 or (not insist and any(map(_is_weighted_edge, title))):
        return None
    if not _all_entries(body) or _numbers_its_rows(body):
        if not _all_entries(body, 1):
            return None
        square = Square(_aligned(_unlabelled(body)), title, [row.cells[0] for row in body])
        fits = square.width == len(body) and (square.is_hollow() or square.is_symmetric())
        return square if fits or insist else None
    if _numbers_its_columns(body):
        return Square(body[1:], title, header=body[0])
    body = _aligned(body)
    # numpy's savetxt puts a header in a comment.
    above = title[-1:] or [row for row in table.comments if row.line < body[0].line][-1:]
    is_large = len(body) == _width(body) > 3 and Square(body, []).is_hollow()
    if above and names_ends(above[0].cells) and not (insist or is_large):
        return None
    if above and len(above[0].cells) == _width(body):
        is_prose = not title and table.delimiter == " " and max(map(len, above[0].cells)) > 3
        if not is_prose:
            return Square(body, title[:-1], header=above[0])
    return Square(body, title)


def _width(rows: Sequence[Row]) -> int:
    """The first and last rows are enough, and spare a long list of edges a pass."""
    return max(len(row.cells) for row in (*rows[: MAX_TITLE_ROWS + 2], *rows[-2:]))


def _is_data(row: Row) -> bool:
    """Whether it holds entries, perhaps after a name."""
    return _all_entries([row], min(1, len(row.cells) - 1))


def _is_weighted_edge(row: Row) -> bool:
    return len(row.cells) == 3 and looks_numeric(row.cells[2])


def _is_count(rows: Sequence[Row]) -> bool:
    """Whether the first row holds only the number of nodes, once or for rows and columns."""
    sizes = ([str(len(rows) - 1)], [str(len(rows) - 2)], [str(len(rows) - 1)] * 2)
    return len(rows) > 2 and rows[0].cells in sizes and len(rows[0].cells) < _width(rows)


def _unlabelled(rows: Sequence[Row]) -> list[Row]:
    return [Row(line, cells[1:]) for line, cells in rows]


def _named_twice(header: Row, body: list[Row], title: list[Row]) -> Square | None:
    labels = [row.cells[0] for row in body]
    corner, *names = header.cells
    if corner in labels and corner not in names:  # There is no cell above the rows' names.
        corner, names = "", header.cells
    shared = len(set(names) & set(labels))
    if shared < max(2, len(labels) / 2) or not _all_entries(body, 1):
        return None
    square = Square(_aligned(_unlabelled(body)), title, labels, Row(header.line, names))
    first = header.cells[0]
    is_corner = not first or not (looks_numeric(first) or first == square.cell(0, 0))
    if is_corner and all(map(looks_numeric, names)) and not is_numbering(names):
        _require_clear_names(square, first, header.line)
    if _all_entries([header]) and not (is_corner and all(map(str.isdecimal, names))):
        # It may as well be an edge, or a row of entries.
        fits = names == labels == header.cells and _width(body) == len(names) + 1
        return square if fits and (len(names) > 2 or square.is_hollow()) else None
    return square if not first or len(set(labels)) == len(labels) else None


def _require_clear_names(square: Square, corner: str, line: int) -> None:
    """In a symmetric matrix without names, too, the first row repeats the first column."""
    whole = all(map(str.isdecimal, square.row_names or ()))
    if whole == (not corner and not any(square.diagonal())) and (whole or not corner.isalpha()):
        raise InputError(
            f"line {line}: are these numbers the nodes' names, or a matrix's first row? "
            "Write 0 on the diagonal, and start each name with a letter"
        )


def is_numbering(cells: Sequence[str]) -> bool:
    return any(list(cells) == list(map(str, range(at, at + len(cells)))) for at in (0, 1))


def _numbers_its_rows(rows: list[Row]) -> bool:
    labels = [row.cells[0] for row in rows]
    return _width(rows) == len(rows) + 1 > 3 and is_numbering(labels)


def _numbers_its_columns(rows: list[Row]) -> bool:
    first, rest = rows[0].cells, Square(rows[1:], [])
    return len(first) == len(rows) - 1 > 2 and is_numbering(first) and rest.is_hollow()


def _aligned(rows: list[Row]) -> list[Row]:
    """An upper triangle whose rows start at the diagonal gets blanks in front."""
    if len(rows) > 2 and all(
        len(cells) == len(rows) - at and is_absent(cells[0]) for at, (_, cells) in enumerate(rows)
    ):
        return [Row(line, [""] * at + cells) for at, (line, cells) in enumerate(rows)]
    return rows
