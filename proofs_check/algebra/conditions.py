"""Conditions on signs: do they hold on a whole region, and for which values of one parameter?"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from exactgame.clock import Clock
from exactgame.errors import InputError
from proofs_check.algebra.cells import Cell, cells_of
from proofs_check.algebra.concavity import tangents
from proofs_check.algebra.functions import Expression, Function, Point, Signs, divisors, sign_of
from proofs_check.algebra.regions import Axis, Region
from proofs_check.algebra.signs import ANY, NONZERO, signs
from proofs_check.algebra.smt import AlgebraicPoint, Clause, find_point

_PIECES_BEFORE_Z3 = 16
_MOST_PIECES = 400


class Condition(NamedTuple):
    """Every term has an allowed sign; or, without `every`, some term has."""

    terms: tuple[Function, ...]
    allowed: Signs
    every: bool = True

    def met(self, sign: Callable[[Function], int]) -> bool:
        return (all if self.every else any)(sign(term) in self.allowed for term in self.terms)

    def met_at(self, point: Point) -> bool:
        return self.met(lambda term: sign_of(term.at(point)))

    def denied(self) -> list[Clause]:
        atoms = [(term.cleared, ANY - self.allowed) for term in self.terms]
        return [atoms] if self.every else [[atom] for atom in atoms]


class Decision(NamedTuple):
    """It holds everywhere, or fails at `point` or at `algebraic`; else the question is open."""

    holds: bool
    point: Point | None = None
    algebraic: AlgebraicPoint | None = None
    by_z3: bool = False


def decide(condition: Condition, region: Region, clock: Clock) -> Decision:
    """Our own methods for a little while, then z3, then our own at length."""
    found = _decide_by_halving(condition, region, clock, _PIECES_BEFORE_Z3)
    if found.holds or found.point is not None:
        return found
    if (answer := find_point(region, condition.denied(), clock)).settled:
        return Decision(*answer, by_z3=True)
    facts = [clause for each in tangents(region) for clause in each.clauses]
    if facts and (answer := find_point(region, [*condition.denied(), *facts], clock)).settled:
        return Decision(*answer, by_z3=True)
    return _decide_by_halving(condition, region, clock, _MOST_PIECES)


def require_signs(value: Function, allowed: Signs, region: Region, place: str, fault: str) -> bool:
    """Refuse a value unless it surely has such signs. The answer is whether that took z3."""
    if (found := decide(Condition((value,), allowed), region, Clock())).holds:
        return found.by_z3
    if not region.axes:
        raise InputError(f"{place}: {fault}")
    example = f" (try {region.describe(found.point)})" if found.point else ""
    raise InputError(f"{place}: {fault} for {region}{example}; narrow 'where'")


def require_defined(expression: Expression, region: Region, place: str, fault: str) -> bool:
    """As `require_signs`, for all that the expression divides by."""
    region.field.read(expression, place)
    tops = [Function(region.field.read(each, place).top) for each in divisors(expression)]
    return sum(require_signs(top, NONZERO, region, place, fault) for top in tops) > 0


def _decide_by_halving(condition: Condition, region: Region, clock: Clock, most: int) -> Decision:
    """Try signs, then exact cells or sample points, then the same on halves of the region."""
    pieces = deque([(condition, region, 0)])
    for _ in range(most):
        clock.check()
        condition, piece, depth = pieces.popleft()
        if (rest := _unsettled(condition, piece)) is not None:
            variables = sorted({variable for term in rest.terms for variable in term.variables})
            if len(variables) == 1 and piece.axes[variables[0]].independent:
                if not (found := _decide_by_cells(rest, piece, variables[0])).holds:
                    return found
            elif (point := _failing_sample(rest, piece)) is not None:
                return Decision(False, point)
            elif splittable := _splittable(variables, piece):
                variable = splittable[depth % len(splittable)]
                pieces += [(rest, half, depth + 1) for half in piece.halves(variable)]
            else:
                return Decision(False)
        if not pieces:
            return Decision(True)
    return Decision(False)


def _unsettled(condition: Condition, region: Region) -> Condition | None:
    """The condition less the terms that signs settle; None if nothing is left to show."""
    terms, allowed, every = condition
    if every:
        rest = tuple(term for term in terms if not signs(term, region) <= allowed)
        return condition._replace(terms=rest) if rest else None
    if any(signs(term, region) <= allowed for term in terms):
        return None
    return condition._replace(terms=tuple(term for term in terms if signs(term, region) & allowed))


def _failing_sample(condition: Condition, region: Region) -> Point | None:
    return next((point for point in region.samples() if not condition.met_at(point)), None)


def _splittable(variables: list[int], region: Region) -> list[int]:
    """The parameters that matter, those of their bounds included, and that have some room."""
    wanted = set(variables)
    for variable in reversed(range(len(region.axes))):
        if variable in wanted:
            ends = region.axes[variable][:2]
            wanted.update(other for end in ends if end for other in end.value.variables)
    axes = region.axes
    return [v for v in sorted(wanted) if axes[v].low is None or axes[v].low != axes[v].high]


def _decide_by_cells(condition: Condition, region: Region, variable: int) -> Decision:
    cells = cells_of(condition.terms, variable, region.axes[variable])
    failing = [cell for cell in cells if not met_in(cell, [condition], variable)]
    for cell in sorted(failing, key=lambda cell: abs(cell.near.p) + cell.near.q):
        point = None if cell.irrational else next(region.samples({variable: cell.near}), None)
        if point is not None:
            return Decision(False, point)
    return Decision(not failing)


def met_in(cell: Cell, conditions: Sequence[Condition], variable: int) -> bool:
    known: dict[Function, int] = {}

    def sign(term: Function) -> int:
        if term not in known:
            known[term] = cell.sign(term, variable)
        return known[term]

    return all(condition.met(sign) for condition in conditions)


def true_stretches(
    conditions: Sequence[Condition], variable: int, axis: Axis
) -> Iterator[tuple[Cell, Cell]]:
    """The first and last cell of each stretch where conditions on one parameter all hold."""
    terms = dict.fromkeys(term for condition in conditions for term in condition.terms)
    cells = cells_of(terms, variable, axis)
    for met, group in groupby(cells, lambda cell: met_in(cell, conditions, variable)):
        if met:
            stretch = list(group)
            yield stretch[0], stretch[-1]
