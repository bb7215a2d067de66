"""The exact range of a single parameter over which some requirements hold."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from proofs_check.algebra.cells import Cell
from proofs_check.algebra.conditions import Condition, true_stretches
from proofs_check.algebra.functions import as_sympy
from proofs_check.algebra.regions import Axis, End, Region
from proofs_check.engine.outcomes import Interval, Range


class Requirement(NamedTuple):
    """What a statement needs. The two conditions differ only by paths that leave the gadget."""

    sufficient: Condition
    necessary: Condition


def derive_range(line: Region, requirements: Sequence[Requirement]) -> Range:
    """For requirements on a region with one parameter."""
    (axis,), (parameter,) = line.axes, line.field.symbols
    sufficient = _intervals((each.sufficient for each in requirements), axis)
    necessary = _intervals((each.necessary for each in requirements), axis)
    unbounded = f"all {'whole' if axis.whole else 'real'} {parameter}"
    within = str(line) if axis.low or axis.high else unbounded
    return Range(str(parameter), sufficient, sufficient == necessary, within)


def narrowed(region: Region, variable: int, interval: Interval) -> Region:
    """The region with one parameter in an interval, whose ends must be rational."""
    low, high, low_open, high_open = interval
    first, last = (
        None if value is None else End(region.field.read(value, "range"), is_open)
        for value, is_open in ((low, low_open), (high, high_open))
    )
    return region.with_axis(variable, Axis(first, last, region.axes[variable].whole))


def _intervals(conditions: Iterable[Condition], axis: Axis) -> tuple[Interval, ...]:
    stretches = true_stretches(list(dict.fromkeys(conditions)), 0, axis)
    return tuple(_interval(first, last, axis.whole) for first, last in stretches)


def _interval(first: Cell, last: Cell, whole: bool) -> Interval:
    left, right = first.left, last.right
    low_open, high_open = left is not first.right, right is not last.left
    if whole:
        low = left and as_sympy(fmpq(left.high.floor() + int(low_open)))
        high = right and as_sympy(fmpq(right.low.ceil() - int(high_open)))
        return Interval(low, high, low is None, high is None)
    low, high = left and left.expression(), right and right.expression()
    return Interval(low, high, low is None or low_open, high is None or high_open)
