"""SMT-LIB 2 in linear real arithmetic, with the `minimize` command of z3 and OptiMathSAT."""

from collections.abc import Iterator

from flint import fmpq

from exactgame.exporting.programs import NamedProgram


def _number(value: fmpq) -> str:
    written = str(value)
    numerator, _, denominator = written.lstrip("-").partition("/")
    if written[0] == "-":
        numerator = f"(- {numerator})"
    return f"(/ {numerator} {denominator})" if denominator else numerator


def _term(name: str, coefficient: fmpq) -> str:
    return name if coefficient == 1 else f"(* {_number(coefficient)} {name})"


def _sum(terms: list[str]) -> str:
    return f"(+ {' '.join(terms)})" if len(terms) > 1 else terms[0] if terms else "0"


def smtlib_lines(program: NamedProgram) -> Iterator[str]:
    yield from (f"; {comment}" for comment in program.comments())
    yield "(set-logic QF_LRA)"
    for name, _, upper, binary in program.columns:
        yield f"(declare-const {name} Real)"
        if binary:
            yield f"(assert (or (= {name} 0) (= {name} 1)))"
        yield f"(assert (<= 0 {name}{'' if upper is None else ' ' + _number(upper)}))"
    for name, terms, sense, bound in program.rows(_term):
        yield f"(assert ({sense} {_sum(terms)} {_number(bound)})) ; {name}"
    costs = [_term(column.name, column.cost) for column in program.columns if column.cost]
    yield "(declare-const total Real)"
    yield f"(assert (= total {_sum(costs)}))"
    yield from ("(minimize total)", "(check-sat)", "(get-objectives)")
