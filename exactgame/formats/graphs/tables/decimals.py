"""Numbers as spreadsheets write them: decimal commas, and marks between thousands."""

import re
import unicodedata

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import NUMBER, Column, Place


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}([{thousands} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*+"
    digits = rf"(?:{grouped}|[0-9]++)(?:[{decimal}][0-9]*+)?|[{decimal}][0-9]+"
    return re.compile(rf"[+-]?(?:(?:{digits})(?:[eE][+-]?[0-9]+)?|[0-9]++ */ *[0-9]+)")


_PATTERNS = {"point": _number_pattern(".", ","), "comma": _number_pattern(",", ".")}
_TO_PLAIN = {
    "point": str.maketrans("", "", ", '’"),
    "comma": str.maketrans(",", ".", ". '’"),
}
_REMARK = re.compile(r"\s#.*", re.DOTALL)


def _tidy(cell: str) -> str:
    """Without a closing remark, and with plain forms of wide digits and no-break spaces."""
    cell = _REMARK.sub("", cell).rstrip() if "#" in cell else cell
    if cell.isascii():
        return cell
    plain = ("<wide>", "<noBreak>")
    return "".join(
        unicodedata.normalize("NFKC", c) if unicodedata.decomposition(c).startswith(plain) else c
        for c in cell
    )


def looks_numeric(cell: str) -> bool:
    return any(pattern.fullmatch(_tidy(cell)) for pattern in _PATTERNS.values())


def plain_numbers(column: Column, place: Place, delimiter: str, decimal: str | None) -> Column:
    """The column with decimal points only. What is no number stays, for the game to refuse."""
    cells = {cell: _tidy(cell) for cell in dict.fromkeys(column) if cell and not cell.isdecimal()}
    fitting = {
        mark: [cell for cell, tidy in cells.items() if pattern.fullmatch(tidy)]
        for mark, pattern in _PATTERNS.items()
    }
    mark = decimal or _detect_mark(column, place, delimiter, fitting)
    plain = {cell: cells[cell].translate(_TO_PLAIN[mark]) for cell in fitting[mark]}
    for cell in cells:
        if cell not in plain and NUMBER.fullmatch(cell):
            raise InputError(
                f"{place(column.index(cell))}: {quoted(cell)} does not have a decimal {mark}, "
                "as --decimal says"
            )
    wide = {cell: _tidy(cell) for cell in set(column) if cell and not cell.isascii()}
    plain = wide | plain
    return [cell and plain.get(cell, cell) for cell in column] if plain else column


def _detect_mark(
    column: Column, place: Place, delimiter: str, fitting: dict[str, list[str]]
) -> str:
    def shown(cell: str) -> str:
        return f"{place(column.index(cell))}: {quoted(cell)}"

    both = set(fitting["point"]) & set(fitting["comma"])
    point, comma = (next((c for c in fitting[mark] if c not in both), None) for mark in _PATTERNS)
    if point and comma:
        raise InputError(f"{shown(comma)} has a decimal comma, but {shown(point)} has a point")
    if point or comma:
        return "point" if point else "comma"
    # What is left, such as 1.234 and 1,234, reads either way.
    pointed, with_comma = (
        next((c for c in fitting["point"] if mark in _tidy(c)), None) for mark in ".,"
    )
    if delimiter == ";" and with_comma and not pointed:
        note(f"{shown(with_comma)} is read with a decimal comma; if not, give --decimal point")
        return "comma"
    if unclear := with_comma or (pointed if delimiter == ";" else None):
        raise InputError(
            f"{shown(unclear)} may be thousands or a decimal; "
            "give --decimal point or --decimal comma"
        )
    return "point"
