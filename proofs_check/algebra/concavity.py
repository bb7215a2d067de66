"""What ties two harmonic numbers together: H grows, and by ever smaller steps.

For all whole a, b >= 0, H(b) - H(a) is at most (b - a)/(a + 1), and at most (b - a)/a if a > 0.
"""

from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import NamedTuple

from flint import fmpq

from proofs_check.algebra.functions import Function, Point
from proofs_check.algebra.regions import End, Region
from proofs_check.algebra.signs import NEGATIVE, NONNEGATIVE, POSITIVE, signs
from proofs_check.algebra.smt import Clause

_MOST_PAIRS = 60
_MOST_CORNERS = 64
_LONGEST_SHIFT = 10  # Each step of a shift raises the degree of the facts.
_LARGEST_NUMBER = 1000


class Tangent(NamedTuple):
    """The facts about H(a) and H(b), each as a clause of its own."""

    a: Function
    b: Function
    clauses: list[Clause]


def tangents(region: Region) -> list[Tangent]:
    """Between the harmonic numbers that were written, and to H at their arguments' extremes."""
    field = region.field
    written = {
        argument: value
        for argument, value in field.harmonic_values.items()
        if value.bottom.total_degree() <= _LONGEST_SHIFT
    }
    pairs = list(combinations(written.items(), 2))
    for argument, value in written.items():
        for end in _extremes(argument, region):
            pairs.append(((argument, value), (field.number(end), field.number(fmpq.harmonic(end)))))
    found: list[Tangent] = []
    for pair in pairs:
        for (a, at_a), (b, at_b) in (pair, pair[::-1]):
            rise = at_b - at_a
            if len(found) < _MOST_PAIRS and field.harmonic.keys() & set(rise.variables):
                gaps = (b - a - rise * run for run in (a, a + 1))
                found.append(
                    Tangent(a, b, [[(_without_divisors(gap, region), NONNEGATIVE)] for gap in gaps])
                )
    return found


def _extremes(argument: Function, region: Region) -> list[int]:
    """Its least and greatest value at the corners. Any number is sound; these are likely tight."""
    values = [argument.at(corner) for corner in islice(_corners(region), _MOST_CORNERS)]
    ends = {min(values), max(values)}
    return sorted(int(end) for end in ends if end.q == 1 and 0 < end <= _LARGEST_NUMBER)


def _corners(region: Region) -> Iterator[Point]:
    axes = region.axes[: len(region.field.parameters)]
    origin = [End(region.field.number(0))]
    for ends in product(*([end for end in axis[:2] if end] or origin for axis in axes)):
        point = [fmpq(0)] * len(region.axes)
        for variable, end in enumerate(ends):
            if end.value.bottom(*point):
                point[variable] = end.value.at(tuple(point))
        yield tuple(point)


def _without_divisors(gap: Function, region: Region) -> Function:
    """They are factors of some m + k with k >= 1, so none is ever zero."""
    below = signs(Function(gap.bottom), region)
    return Function(gap.top) * min(below) if below in (POSITIVE, NEGATIVE) else gap.cleared
