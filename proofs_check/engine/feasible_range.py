"""The exact range of a single parameter over which some requirements hold."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from proofs_check.algebra.cells import Cell, cells_of
from proofs_check.algebra.conditions import Condition, met_in, true_stretches
from proofs_check.algebra.functions import SIGNS_OF, as_sympy
from proofs_check.algebra.regions import Axis, Constraint, End, Region
from proofs_check.engine.outcomes import Interval, Range


class Requirement(NamedTuple):
    """What a statement needs. The two conditions differ only by paths that leave the gadget."""

    sufficient: Condition
    necessary: Condition


class RangePiece(NamedTuple):
    """An interval with rational ends, perhaps `cut` by a polynomial's coefficients and sign."""

    interval: Interval
    cut: tuple[list[fmpq], str] | None = None

    def of(self, region: Region, variable: int) -> Region:
        region = narrowed(region, variable, self.interval)
        if self.cut is None:
            return region
        (factors, sign), symbol = self.cut, region.field.symbols[variable]
        value = sum(as_sympy(factor) * symbol**power for power, factor in enumerate(factors))
        relation = value, sign, as_sympy(fmpq(0))
        cut = Constraint(relation, region.field.read(value, "range"), SIGNS_OF[sign])
        return Region(region.field, region.axes, (*region.constraints, cut), region.whole_values)


def derive_range(line: Region, requirements: Sequence[Requirement]) -> Range:
    """For requirements on a region with one parameter."""
    (axis,), (parameter,) = line.axes, line.field.symbols
    sufficient = _intervals((each.sufficient for each in requirements), line)
    necessary = _intervals((each.necessary for each in requirements), line)
    unbounded = f"all {'whole' if axis.whole else 'real'} {parameter}"
    within = str(line) if axis.low or axis.high or line.constraints else unbounded
    return Range(str(parameter), sufficient, sufficient == necessary, within)


def narrowed(region: Region, variable: int, interval: Interval) -> Region:
    """The region with one parameter in an interval, whose ends must be rational."""
    low, high, low_open, high_open = interval
    first, last = (
        None if value is None else End(region.field.read(value, "range"), is_open)
        for value, is_open in ((low, low_open), (high, high_open))
    )
    return region.with_axis(variable, Axis(first, last, region.axes[variable].whole))


def rational_pieces(line: Region, requirements: Sequence[Requirement]) -> Iterator[RangePiece]:
    """The range of `derive_range`, cut so that polynomials can describe its irrational ends."""
    for first, last in _stretches((each.sufficient for each in requirements), line):
        yield from pieces_between(first, last, line)


def failing_pieces(
    line: Region, requirements: Sequence[Requirement]
) -> Iterator[tuple[RangePiece, int]]:
    """What surely lies outside the range, in pieces, each with a requirement that it fails."""
    limits = [Condition((each.polynomial,), each.allowed) for each in line.constraints]
    first_with = {each.necessary: at for at, each in reversed(list(enumerate(requirements)))}
    terms = dict.fromkeys(term for each in (*limits, *first_with) for term in each.terms)
    stretches: list[tuple[Cell, Cell, set[int]]] = []
    before: set[int] = set()
    for cell in cells_of(terms, 0, line.axes[0]):
        tried = first_with.items() if met_in(cell, limits, 0) else ()
        failing = {at for condition, at in tried if not met_in(cell, [condition], 0)}
        if common := failing & before:
            stretches[-1] = stretches[-1][0], cell, common
        elif failing:
            stretches.append((cell, cell, failing))
        before = common or failing
    for first, last, failing in stretches:
        yield from ((piece, min(failing)) for piece in pieces_between(first, last, line))


def pieces_between(first: Cell, last: Cell, line: Region) -> Iterator[RangePiece]:
    """As `rational_pieces`, for the stretch from one cell to another."""
    interval = interval_of(first, last, line.axes[0].whole)
    if not interval.rational and first.left is last.right:
        return  # A lone irrational point is no game.
    for root, side in ((first.left, "low"), (last.right, "high")):
        if root and not getattr(interval, side).is_Rational:
            inner = root.high if side == "low" else root.low
            sign = ">" if root.polynomial(inner) > 0 else "<"
            sign += "" if getattr(interval, f"{side}_open") else "="
            around = Interval(as_sympy(root.low), as_sympy(root.high), False, False)
            yield RangePiece(around, (root.polynomial.coeffs(), sign))
            interval = interval._replace(**{side: as_sympy(inner), f"{side}_open": False})
    yield RangePiece(interval)


def _stretches(conditions: Iterable[Condition], line: Region) -> Iterator[tuple[Cell, Cell]]:
    constraints = (Condition((each.polynomial,), each.allowed) for each in line.constraints)
    for first, last in true_stretches([*constraints, *dict.fromkeys(conditions)], 0, line.axes[0]):
        if not (first is last and first.irrational and line.field.symbols[0].is_rational):
            yield first, last


def _intervals(conditions: Iterable[Condition], line: Region) -> tuple[Interval, ...]:
    return tuple(interval_of(*each, line.axes[0].whole) for each in _stretches(conditions, line))


def interval_of(first: Cell, last: Cell, whole: bool) -> Interval:
    left, right = first.left, last.right
    low_open, high_open = left is not first.right, right is not last.left
    if whole:
        low = left and as_sympy(fmpq(left.high.floor() + int(low_open)))
        high = right and as_sympy(fmpq(right.low.ceil() - int(high_open)))
        return Interval(low, high, low is None, high is None)
    low, high = left and left.expression(), right and right.expression()
    return Interval(low, high, low is None or low_open, high is None or high_open)
