"""Reading a region from inequalities such as `x > 0` and `y <= x + 1`."""

from collections.abc import Iterable, Iterator, Set
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import sympy
from flint import fmpq

from exactgame.errors import InputError, quoted
from proofs_check.algebra.functions import Expression, Field, Function, as_expression, shown
from proofs_check.algebra.regions import Axis, End, Region
from proofs_check.algebra.signs import NONNEGATIVE, POSITIVE, signs

_SIDES = {">": (1,), ">=": (1,), "<": (-1,), "<=": (-1,), "==": (1, -1)}


class _Limit(NamedTuple):
    """side * (symbol - value) is at least 0, or above 0 if `open`."""

    symbol: sympy.Symbol
    side: int
    value: Expression
    open: bool


def read_region(
    where: Expression, symbols: Set[sympy.Symbol], whole: Set[sympy.Symbol] = frozenset()
) -> Region:
    """The region of these symbols and of those in `where`. It is never empty."""
    limits = [limit for relation in _relations(where) for limit in _limits(relation)]
    used = {*symbols, *(s for limit in limits for s in (limit.symbol, *limit.value.free_symbols))}
    if len({str(symbol) for symbol in used}) < len(used):
        raise InputError("two different symbols have one name; create each symbol once")
    limits += [limit for symbol in used for limit in _assumed_limits(symbol)]
    field = Field(_ordered(used, limits))
    region = Region(field, [Axis(whole=bool(s.is_integer or s in whole)) for s in field.symbols])
    for variable, symbol in enumerate(field.symbols):
        own = [limit for limit in limits if limit.symbol == symbol]
        low, high = (_tightest(region, variable, own, side) for side in (1, -1))
        if low and high and not signs(high.value - low.value, region) <= NONNEGATIVE:
            raise InputError(
                f"where: the range of {symbol}, from {field.formula(low.value)} to "
                f"{field.formula(high.value)}, may be empty"
            )
        region = region.with_axis(variable, Axis(low, high, region.axes[variable].whole))
    if next(region.samples(), None) is None:
        raise InputError(f"where: found no values with {region}")
    return region


def _relations(where: Expression) -> Iterator[Expression]:
    for given in where if isinstance(where, Iterable) and not isinstance(where, str) else [where]:
        for relation in given.args if isinstance(given, sympy.And) else [given]:
            if getattr(relation, "rel_op", None) in _SIDES:
                yield relation
            elif relation is not sympy.true:  # A symbol's own assumptions can settle a relation.
                raise InputError(
                    f"where: expected an inequality such as x > 0, got {quoted(relation)}"
                )


def _limits(relation: Expression) -> list[_Limit]:
    difference = as_expression(relation.lhs - relation.rhs, "where")
    for symbol in [relation.lhs, *sorted(difference.free_symbols, key=str, reverse=True)]:
        if symbol.is_Symbol and (slope := difference.diff(symbol)).is_Rational and slope:
            value = sympy.expand(symbol - difference / slope)
            strict, turn = relation.rel_op in "<>", 1 if slope > 0 else -1
            return [_Limit(symbol, turn * side, value, strict) for side in _SIDES[relation.rel_op]]
    raise InputError(f"where: write {quoted(relation)} with one parameter alone on the left")


def _assumed_limits(symbol: sympy.Symbol) -> Iterator[_Limit]:
    if symbol.is_nonnegative:
        yield _Limit(symbol, 1, sympy.S.Zero, bool(symbol.is_positive))
    if symbol.is_nonpositive:
        yield _Limit(symbol, -1, sympy.S.Zero, bool(symbol.is_negative))
    plain = symbol.is_even is None and symbol.is_prime is not True
    if not plain or (symbol.is_nonzero and symbol.is_positive is None):
        raise InputError(f"{symbol}: of sympy's assumptions, use only integer, real and a sign")


def _ordered(symbols: Set[sympy.Symbol], limits: list[_Limit]) -> list[sympy.Symbol]:
    sorter: TopologicalSorter[sympy.Symbol] = TopologicalSorter()
    for symbol in sorted(symbols, key=str):
        sorter.add(symbol)
    for limit in sorted(limits, key=lambda limit: str(limit.symbol)):
        sorter.add(limit.symbol, *sorted(limit.value.free_symbols, key=str))
    try:
        return list(sorter.static_order())
    except CycleError as error:
        circle = " and ".join(sorted(set(map(str, error.args[1]))))
        raise InputError(
            f"where: {circle} bound each other; give one of them a range of its own"
        ) from None


def _tightest(region: Region, variable: int, limits: list[_Limit], side: int) -> End | None:
    ends = [_end(region, variable, limit) for limit in limits if limit.side == side]
    for end in ends:
        if all(_implies(region, end, other, side) for other in ends):
            return end
    if ends:
        raise InputError(
            f"where: none of the {'lower' if side > 0 else 'upper'} bounds of {limits[0].symbol} "
            "is always the tightest; split the claim into cases"
        )
    return None


def _implies(region: Region, end: End, other: End, side: int) -> bool:
    needed = POSITIVE if other.open and not end.open else NONNEGATIVE
    return signs((end.value - other.value) * side, region) <= needed


def _end(region: Region, variable: int, limit: _Limit) -> End:
    value = region.field.read(limit.value, "where")
    if 0 in signs(Function(value.bottom), region):
        raise InputError(
            f"where: the bound {shown(limit.value)} of {limit.symbol} may divide by zero"
        )
    if region.axes[variable].whole and not value.variables:
        inward = limit.side * value.constant
        nearest = inward.floor() + 1 if limit.open else inward.ceil()
        return End(region.field.number(fmpq(limit.side * nearest)))
    if region.axes[variable].whole and limit.open and _is_whole(region, value):
        return End(value + limit.side)
    return End(value, limit.open)


def _is_whole(region: Region, value: Function) -> bool:
    return (
        value.bottom.is_one()
        and all(factor.q == 1 for factor in value.top.coeffs())
        and all(region.axes[variable].whole for variable in value.variables)
    )
