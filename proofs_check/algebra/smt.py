"""Questions to z3. It may say that there is no point; a point that it names is confirmed here."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import exact
from proofs_check.algebra.cells import Root, cells_of
from proofs_check.algebra.functions import Function, Point, Polynomial, Signs, sign_of
from proofs_check.algebra.regions import Axis, Region

# One of the polynomials has one of its signs.
Clause: TypeAlias = Sequence[tuple[Function, Signs]]

# z3's own count of steps, unlike a time, gives the same answer on every machine.
_MOST_STEPS = 5_000_000
_MOST_SECONDS = 20.0
_DIGITS = (0, 1, 3, 10, 40)
_OPERATOR = {(-1,): "<", (-1, 0): "<=", (0,): "=", (-1, 1): "distinct", (0, 1): ">=", (1,): ">"}


class AlgebraicPoint(NamedTuple):
    """`point`, but with an irrational root as the value of one variable."""

    point: Point
    variable: int
    root: Root


class Answer(NamedTuple):
    """There is no point, or here is one; with neither, the question is open."""

    empty: bool
    point: Point | None = None
    algebraic: AlgebraicPoint | None = None

    @property
    def settled(self) -> bool:
        return self.empty or self.point is not None or self.algebraic is not None


def find_point(region: Region, clauses: Iterable[Clause], clock: Clock) -> Answer:
    """A point of the region that satisfies all the clauses."""
    clauses = [*([each] for each in region.inequalities()), *clauses]
    names = [f"x{variable}" for variable in range(len(region.axes))]
    script = [f"(declare-const {name} Real)" for name in names]
    script += (f"(assert (or false {' '.join(_atom(*a) for a in each)}))" for each in clauses)
    whole = [(n, "1") for n, axis in zip(names, region.axes, strict=True) if axis.whole]
    whole += [(_term(count.top), _term(count.bottom)) for count in region.whole_values]
    integrality = [
        f"(declare-const k{at} Int) (assert (= {top} (* (to_real k{at}) {bottom})))"
        for at, (top, bottom) in enumerate(whole)
    ]
    # Real arithmetic is decidable, and often enough.
    for logic, more in [("QF_NRA", []), ("ALL", integrality)][: 2 if whole else 1]:
        empty, values = solve([*script, *more], names, logic, clock)
        if empty:
            return Answer(True)
        if values is not None and (found := _confirmed(region, clauses, values)).settled:
            return found
    return Answer(False)


def some_point(region: Region, given: dict[int, fmpq] | None = None) -> Point | None:
    """A rational point of the region that agrees with `given`."""
    if (point := next(region.samples(given), None)) is not None or not region.has_more_than_axes:
        return point
    generators, zero = region.field.generators, frozenset({0})
    fixed = ([(Function(generators[at] - value), zero)] for at, value in (given or {}).items())
    return find_point(region, fixed, Clock()).point


def solve(
    script: Iterable[str], names: Iterable[str], logic: str, clock: Clock
) -> tuple[bool, list[Any] | None]:
    """Whether SMT-LIB assertions are unsatisfiable, and z3's values if it found some."""
    import z3

    clock.check()
    context = z3.Context()  # Neither earlier questions nor other threads may affect it.
    solver = z3.Solver(ctx=context) if logic == "ALL" else z3.SolverFor(logic, ctx=context)
    solver.set(rlimit=_MOST_STEPS, timeout=1 + int(1000 * min(_MOST_SECONDS, clock.remaining())))
    solver.set(ctrl_c=False)
    solver.from_string("\n".join(script))
    if (verdict := solver.check()) != z3.sat:
        clock.check()
        return verdict == z3.unsat, None
    model = solver.model()
    return False, [model.eval(z3.Real(name, context), model_completion=True) for name in names]


def rational_value(value: Any, digits: int = 0) -> fmpq:
    """z3's number; if that is irrational, rounded to some decimal places."""
    if not hasattr(value, "approx"):
        return exact(value.as_string())
    near = exact(value.approx(digits + 2).as_string())
    return fmpq((near * 10**digits + fmpq(1, 2)).floor(), 10**digits)


def _confirmed(region: Region, clauses: list[Clause], values: list[Any]) -> Answer:
    algebraic = None
    for candidate in _near(region, clauses, values):
        if isinstance(candidate, AlgebraicPoint):
            algebraic = None if region.field.harmonic else algebraic or candidate
        elif (
            (point := region.with_true_harmonics(candidate)) is not None
            and region.contains(point)
            and all(
                any(sign_of(term.at(point)) in allowed for term, allowed in clause)
                for clause in clauses
            )
        ):
            return Answer(False, point)
    whole_elsewhere = algebraic and all(
        value.q == 1 or not axis.whole
        for value, axis in zip(algebraic.point, region.axes, strict=True)
    )
    return Answer(False, None, algebraic if whole_elsewhere and not region.whole_values else None)


def _near(
    region: Region, clauses: list[Clause], values: list[Any]
) -> Iterator[Point | AlgebraicPoint]:
    """The rounded values, and the solutions on each line through them, which are exact."""
    rounded = (tuple(rational_value(value, digits) for value in values) for digits in _DIGITS)
    for point in dict.fromkeys(rounded):
        yield point
        for variable in (v for v, axis in enumerate(region.axes) if not axis.whole):
            line = [[(region.field.along(t, variable, point), s) for t, s in c] for c in clauses]
            for cell in cells_of([term for clause in line for term, _ in clause], 0, Axis()):
                if all(any(cell.sign(t, 0) in s for t, s in clause) for clause in line):
                    moved = (*point[:variable], cell.near, *point[variable + 1 :])
                    root = cell.left if cell.irrational else None
                    if not (root and region.field.symbols[variable].is_rational):
                        yield AlgebraicPoint(moved, variable, root) if root else moved


def _atom(polynomial: Function, allowed: Signs) -> str:
    if (operator := _OPERATOR.get(tuple(sorted(allowed)))) is None:
        return "true" if allowed else "false"
    return f"({operator} {_term(polynomial.top)} 0.0)"


def _term(polynomial: Polynomial) -> str:
    products = (
        f"(* 1.0 {numeral(factor)}{''.join(f' x{v}' * int(p) for v, p in enumerate(powers))})"
        for powers, factor in polynomial.terms()
    )
    return f"(+ 0.0 0.0 {' '.join(products)})"


def numeral(value: fmpq) -> str:
    size = f"(/ {abs(value.p)}.0 {value.q}.0)"
    return f"(- {size})" if value < 0 else size
