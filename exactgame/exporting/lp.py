"""The CPLEX LP format, with numbers as p/q."""

from collections.abc import Iterator

from flint import fmpq

from exactgame.exporting.programs import NamedProgram

# Readers hold a line in a buffer of fixed size.
_TERMS_IN_A_LINE = 6


def _term(name: str, coefficient: fmpq) -> str:
    number = str(coefficient)
    sign, size = ("-", number[1:]) if number[0] == "-" else ("+", number)
    return f" {sign} {name}" if size == "1" else f" {sign} {size} {name}"


def _wrapped(terms: list[str]) -> str:
    if len(terms) <= _TERMS_IN_A_LINE:
        return "".join(terms)
    starts = range(0, len(terms), _TERMS_IN_A_LINE)
    return "\n  ".join(["".join(terms[start : start + _TERMS_IN_A_LINE]) for start in starts])


def lp_lines(program: NamedProgram) -> Iterator[str]:
    columns = program.columns
    yield from (f"\\ {comment}" for comment in program.comments())
    yield "Minimize"
    # Every column is named here, since one that first appears under Bounds is an error to some.
    yield f" total:{_wrapped([_term(column.name, column.cost) for column in columns])}"
    yield "Subject To"
    for name, terms, sense, bound in program.rows(_term):
        yield f" {name}:{_wrapped(terms)} {sense} {bound}"
    yield "Bounds"
    yield from (f" 0 <= {name} <= {upper}" for name, _, upper, _ in columns if upper is not None)
    if any(column.binary for column in columns):
        yield "Integer"
        yield from (f" {column.name}" for column in columns if column.binary)
    yield "End"
