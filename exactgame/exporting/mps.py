"""The free MPS format, with numbers as p/q."""

from collections.abc import Iterator
from itertools import groupby

from flint import fmpq

from exactgame.exporting.programs import NamedProgram


def mps_lines(program: NamedProgram) -> Iterator[str]:
    yield from (f"* {comment}" for comment in program.comments())
    yield from ("NAME enforce", "ROWS", " N total")
    # MPS goes column by column. Rows and numbers alternate in these lists: pairs would take
    # several times the memory.
    entries = {column.name: ["total", str(column.cost)] for column in program.columns}
    bounds = []

    def term(name: str, coefficient: fmpq) -> tuple[list[str], str]:
        return entries[name], str(coefficient)

    for row, terms, sense, bound in program.rows(term):
        yield f" {'G' if sense == '>=' else 'L'} {row}"
        for column_entries, coefficient in terms:
            column_entries += row, coefficient
        bounds.append(f" rhs {row} {bound}")
    yield "COLUMNS"
    yield from _column_lines(program, entries)
    yield "RHS"
    yield from bounds
    yield "BOUNDS"
    for name, _, upper, _ in program.columns:
        if upper is not None:
            yield f" {'UP' if upper else 'FX'} bound {name} {upper}"
    yield "ENDATA"


def _column_lines(program: NamedProgram, entries: dict[str, list[str]]) -> Iterator[str]:
    for binary, columns in groupby(program.columns, key=lambda column: column.binary):
        if binary:
            yield " first 'MARKER' 'INTORG'"
        for name, *_ in columns:
            listed = entries.pop(name)
            pairs = zip(listed[::2], listed[1::2], strict=True)
            yield "\n".join([f" {name} {row} {number}" for row, number in pairs])
        if binary:
            yield " last 'MARKER' 'INTEND'"
