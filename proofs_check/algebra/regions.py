"""The values that parameters may take: a range for each, whose ends may use earlier ones.

What cannot be said by ranges is a list of further constraints. Signs are read on the ranges alone,
which hold more points; samples satisfy the constraints too.

A harmonic number has a range like a parameter's, which only encloses it. So signs hold for its true
value among others, while samples, and all points that a region contains, have the true value.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

from flint import fmpq

from exactgame.model.numbers import abbreviated
from proofs_check.algebra.functions import (
    Expression,
    Field,
    Function,
    Point,
    Polynomial,
    Signs,
    shown,
    sign_of,
)

_MOST_SAMPLES = 500
_PROBES = 12
LARGEST_HARMONIC = 20_000
_harmonic_number = lru_cache(maxsize=256)(fmpq.harmonic)


class End(NamedTuple):
    value: Function
    open: bool = False


class Axis(NamedTuple):
    """One parameter's range. None is no end."""

    low: End | None = None
    high: End | None = None
    whole: bool = False

    @property
    def independent(self) -> bool:
        return not any(end.value.variables for end in (self.low, self.high) if end)

    def admits(self, value: fmpq, earlier: Point) -> bool:
        for end, side in ((self.low, 1), (self.high, -1)):
            room = None if end is None else side * (value - end.value.at(earlier))
            if end and room is not None and (room <= 0 if end.open else room < 0):
                return False
        return value.q == 1 or not self.whole

    def candidates(self, earlier: Point) -> list[fmpq]:
        """A few values in the range: a typical one first, then its ends and values near them."""
        low, high = (end and end.value.at(earlier) for end in (self.low, self.high))
        steps = [fmpq(1), fmpq(0), fmpq(1, 1000), fmpq(1000)]
        if low is not None and high is not None:
            shares = [fmpq(1, 2), fmpq(0), fmpq(1), fmpq(1, 1000), fmpq(999, 1000)]
            values = [low + share * (high - low) for share in shares]
        elif low is not None:
            values = [low + step for step in steps]
        elif high is not None:
            values = [high - step for step in steps]
        else:
            values = [*steps, *(-step for step in steps)]
        if self.whole:
            values = [fmpq(near) for value in values for near in (value.floor(), value.ceil())]
        return [value for value in dict.fromkeys(values) if self.admits(value, earlier)]


class Constraint(NamedTuple):
    """A relation as it was written, and the signs that it allows a polynomial."""

    relation: tuple[Expression, str, Expression]
    polynomial: Function
    allowed: Signs

    def __str__(self) -> str:
        left, sign, right = self.relation
        return f"{shown(left)} {sign} {shown(right)}"


class Region:
    """`whole_values` are counts of players that are whole at some values of the symbols only."""

    def __init__(
        self,
        field: Field,
        axes: Sequence[Axis],
        constraints: Sequence[Constraint] = (),
        whole_values: Sequence[Function] = (),
    ) -> None:
        self.field, self.axes = field, tuple(axes)
        self.constraints, self.whole_values = tuple(constraints), tuple(whole_values)
        self.known_signs: dict[Function, frozenset[int]] = {}

    def with_axis(self, variable: int, axis: Axis) -> Region:
        axes = (*self.axes[:variable], axis, *self.axes[variable + 1 :])
        return Region(self.field, axes, self.constraints, self.whole_values)

    @property
    def has_more_than_axes(self) -> bool:
        """Whether some values of the first symbols, each in its range, may lead to no point."""
        return bool(self.constraints or self.whole_values) or not all(
            axis.independent for axis in self.axes
        )

    def inequalities(self) -> Iterator[tuple[Function, Signs]]:
        """The ranges and the constraints, as the signs that polynomials must have."""
        for symbol, axis in zip(self.field.generators, self.axes, strict=True):
            for end, side in ((axis.low, 1), (axis.high, -1)):
                if end:
                    allowed = frozenset({side} if end.open else {0, side})
                    yield (Function(symbol) - end.value).cleared, allowed
        yield from ((each.polynomial, each.allowed) for each in self.constraints)

    def contains(self, point: Point) -> bool:
        pairs = zip(self.axes, point, strict=True)
        return (
            all(axis.admits(value, point) for axis, value in pairs)
            and self.with_true_harmonics(point) == point
            and self._allows(point)
        )

    def with_true_harmonics(self, point: Point) -> Point | None:
        """The point with these values of the parameters; None if one cannot be written out."""
        values = [value for at in self.field.harmonic for value in self._harmonic_value(at, point)]
        found = (*point[: len(self.field.parameters)], *values)
        return found if len(found) == len(point) else None

    def _harmonic_value(self, variable: int, point: Point) -> list[fmpq]:
        m = self.field.harmonic[variable].at(point)
        return [_harmonic_number(int(m))] if m.q == 1 and 0 <= m <= LARGEST_HARMONIC else []

    def _allows(self, point: Point) -> bool:
        return all(
            sign_of(each.polynomial.at(point)) in each.allowed for each in self.constraints
        ) and all(value.at(point).q == 1 for value in self.whole_values)

    def samples(self, given: Mapping[int, fmpq] | None = None) -> Iterator[Point]:
        """Some points of the region that agree with `given`, a typical one first."""
        return filter(self._allows, islice(self._samples(given or {}), _MOST_SAMPLES))

    def _samples(self, given: Mapping[int, fmpq]) -> Iterator[Point]:
        waiting: list[Point] = [()]
        while waiting:
            start = waiting.pop()
            if (variable := len(start)) == len(self.axes):
                yield start
                continue
            axis, padded = self.axes[variable], start + (fmpq(0),) * (len(self.axes) - variable)
            if variable in self.field.harmonic:
                true = self._harmonic_value(variable, padded)
                values = [value for value in true if given.get(variable, value) == value]
            else:
                values = [given[variable]] if variable in given else axis.candidates(padded)
            waiting += [(*start, value) for value in values[::-1] if axis.admits(value, padded)]

    @cached_property
    def probes(self) -> list[Point]:
        """A few points far apart."""
        found = []
        for choice in range(_PROBES):
            point = [fmpq(0)] * len(self.axes)
            for variable, axis in enumerate(self.axes):
                if not (values := axis.candidates(tuple(point))):
                    break
                point[variable] = values[(choice + choice // 4 * variable) % len(values)]
            else:
                found.append(tuple(point))
        return found

    @cached_property
    def from_corner(self) -> list[tuple[Polynomial, bool]]:
        """Each parameter as its lower end plus a distance, and whether that covers its range."""
        images = list(self.field.generators)
        covered: list[bool] = []
        for variable, (low, high, _) in enumerate(self.axes):
            usable = low is not None and high is None and low.value.bottom.is_one()
            covered.append(bool(low and usable and all(covered[v] for v in low.value.variables)))
            if low and covered[-1]:
                images[variable] = images[variable] + low.value.top.compose(*images)
        return list(zip(images, covered, strict=True))

    def halves(self, variable: int) -> list[Region]:
        """Two regions that together cover this one."""
        axis = low, high, whole = self.axes[variable]
        if low and high:
            middle = (low.value + high.value) / 2
        elif end := low or high:
            reach = fmpq(1) if end.value.variables else 1 + abs(end.value.constant)
            middle = end.value + (reach if low else -reach)
        else:
            middle = self.field.number(0)
        below = above = End(middle)
        if whole and axis.independent:
            below = End(self.field.number(fmpq(middle.constant.floor())))
            above = End(below.value + 1)
        parts = [Axis(low, below, whole), Axis(above, high, whole)]
        return [self.with_axis(variable, part) for part in parts]

    def describe(self, point: Point) -> str:
        pairs = zip(self.field.parameters, point, strict=False)
        return ", ".join(f"{symbol} = {abbreviated(value)}" for symbol, value in pairs)

    def __str__(self) -> str:
        ranges = map(self._axis_text, range(len(self.field.parameters)))
        return ", ".join([*ranges, *map(str, self.constraints)])

    def _axis_text(self, variable: int) -> str:
        (low, high, whole), name = self.axes[variable], str(self.field.symbols[variable])
        formula = self.field.formula
        if low and not high:
            text = f"{name} {'>' if low.open else '>='} {formula(low.value)}"
        else:
            before = f"{formula(low.value)} {'<' if low.open else '<='} " if low else ""
            after = f" {'<' if high.open else '<='} {formula(high.value)}" if high else ""
            text = f"{before}{name}{after}"
        return f"whole {text}" if whole else text
