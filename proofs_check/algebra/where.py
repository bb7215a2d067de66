"""Reading a region from relations such as `x > 0`, `y <= x + 1` and `x * y != 1`.

A relation becomes an end of one symbol's range where it can, and otherwise a constraint.
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeAlias

import sympy
from flint import fmpq

from exactgame.errors import InputError, quoted
from proofs_check.algebra.functions import (
    SIGNS_OF,
    Expression,
    Field,
    Function,
    as_expression,
    divisors,
    is_harmonic,
    shown,
)
from proofs_check.algebra.regions import LARGEST_HARMONIC, Axis, Constraint, End, Region
from proofs_check.algebra.signs import NONNEGATIVE, POSITIVE, signs
from proofs_check.algebra.smt import some_point

Relation: TypeAlias = tuple[Expression, str, Expression]

_SIDES = {">": (1,), ">=": (1,), "<": (-1,), "<=": (-1,), "==": (1, -1), "!=": ()}
_HARMLESS_ASSUMPTIONS = (
    *("integer", "rational", "real", "extended_real", "complex", "finite"),
    *("positive", "nonnegative", "negative", "nonpositive"),
)


class _Limit(NamedTuple):
    """side * (symbol - value) is at least 0, or above 0 if `open`, because of `relation`."""

    symbol: sympy.Symbol
    side: int
    value: Expression
    open: bool
    relation: Relation


def region_of(
    formulas: Sequence[Expression], where: Expression, whole: Set[sympy.Symbol] = frozenset()
) -> Region:
    """As `read_region`, for the symbols and the harmonic numbers of these formulas."""
    region = read_region(where, {s for each in formulas for s in each.free_symbols}, whole)
    numbers = {h for each in formulas for h in each.atoms(sympy.harmonic) if is_harmonic(h)}
    if not numbers:
        return region
    least: dict[Function, tuple[fmpq, Expression]] = {}
    for number in sorted(numbers, key=str):
        argument = _harmonic_argument(number, region)
        offset = argument.at((fmpq(0),) * len(region.axes))
        if argument - offset not in least or offset < least[argument - offset][0]:
            least[argument - offset] = offset, number
    lowest = [number for _, number in least.values()]
    shifted = sorted(numbers.difference(lowest), key=str)
    return _with_harmonic_numbers(region, Field(region.field.parameters, lowest, shifted))


def _harmonic_argument(number: Expression, region: Region) -> Function:
    written, place = number.args[0], shown(number)
    if not written.is_polynomial() or not is_whole(region, m := region.field.read(written, place)):
        raise InputError(
            f"{place}: its argument must be a polynomial with whole coefficients, "
            "in symbols that have integer=True"
        )
    if not signs(m, region) <= NONNEGATIVE:
        raise InputError(f"{place}: its argument may be negative for {region}; narrow 'where'")
    return m


def _with_harmonic_numbers(region: Region, field: Field) -> Region:
    """H(m) is at most m, and at least 2m/(m + 1) since a harmonic mean is below the average."""

    def moved(end: End | None) -> End | None:
        return end and end._replace(value=field.read(region.field.expression(end.value), "where"))

    axes = [Axis(moved(low), moved(high), whole) for low, high, whole in region.axes]
    axes += (Axis(End(m * 2 / (m + 1)), End(m)) for m in field.harmonic.values())
    larger = Region(
        field, axes, [constraint_of(field, each.relation) for each in region.constraints]
    )
    if some_point(larger) is None:
        raise InputError(
            f"where: found no values with {region} at which every argument of H is at most "
            f"{LARGEST_HARMONIC:,}"
        )
    return larger


def read_region(
    where: Expression, symbols: Set[sympy.Symbol], whole: Set[sympy.Symbol] = frozenset()
) -> Region:
    """The values of these symbols, and of those in `where`, at which it is defined and true.

    It is never empty.
    """
    relations = list(read_relations(where))
    used = {*symbols, *(s for each in relations for side in each[::2] for s in side.free_symbols)}
    if len({str(symbol) for symbol in used}) < len(used):
        raise InputError("two different symbols have one name; create each symbol once")
    relations += [each for symbol in sorted(used, key=str) for each in _assumed(symbol)]
    limits = _without_circles(used, [limit for each in relations for limit in _limits(each)])
    field = Field(_ordered(used, limits))
    region = Region(field, [Axis(whole=bool(s.is_integer or s in whole)) for s in field.symbols])
    implied: list[Relation] = []
    for variable, symbol in enumerate(field.symbols):
        axis, met = _axis(region, variable, [limit for limit in limits if limit.symbol == symbol])
        region = region.with_axis(variable, axis)
        implied += (limit.relation for limit in met)
    needed = {each: max(1, len(_SIDES[each[1]])) * relations.count(each) for each in relations}
    left_over = [each for each in needed if implied.count(each) < needed[each]]
    for divisor in (d for each in relations for side in each[::2] for d in divisors(side)):
        if 0 in signs(field.read(divisor, "where"), region):
            left_over.append((divisor, "!=", sympy.S.Zero))
    region = Region(field, region.axes, [constraint_of(field, r) for r in dict.fromkeys(left_over)])
    if some_point(region) is None:
        raise InputError(f"where: found no values with {region}")
    return region


def read_relations(where: Expression, place: str = "where") -> Iterator[Relation]:
    for given in where if isinstance(where, Iterable) and not isinstance(where, str) else [where]:
        for each in given.args if isinstance(given, sympy.And) else [given]:
            if getattr(each, "rel_op", None) in _SIDES:
                left, right = (as_expression(side, place) for side in each.args)
                yield left, each.rel_op, right
            elif each is not sympy.true:  # A symbol's own assumptions can settle a relation.
                raise InputError(
                    f"{place}: expected an inequality such as x > 0, got {quoted(each)}"
                )


def constraint_of(field: Field, relation: Relation) -> Constraint:
    left, sign, right = relation
    difference = field.read(left, "where") - field.read(right, "where")
    return Constraint(relation, difference.cleared, SIGNS_OF[sign])


def _limits(relation: Relation) -> list[_Limit]:
    left, sign, right = relation
    difference = left - right
    for symbol in [left, *sorted(difference.free_symbols, key=str, reverse=True)]:
        if symbol.is_Symbol and (slope := difference.diff(symbol)).is_Rational and slope:
            value = sympy.expand(symbol - difference / slope)
            strict, turn = sign in "<>", 1 if slope > 0 else -1
            return [_Limit(symbol, turn * side, value, strict, relation) for side in _SIDES[sign]]
    return []


def _assumed(symbol: sympy.Symbol) -> Iterator[Relation]:
    harmless = {name: True for name in _HARMLESS_ASSUMPTIONS if symbol.assumptions0.get(name)}
    if symbol.assumptions0 != sympy.Symbol("x", **harmless).assumptions0:
        raise InputError(f"{symbol}: of sympy's assumptions, use only integer, real and a sign")
    if symbol.is_nonnegative:
        yield symbol, ">" if symbol.is_positive else ">=", sympy.S.Zero
    if symbol.is_nonpositive:
        yield symbol, "<" if symbol.is_negative else "<=", sympy.S.Zero


def _without_circles(symbols: Set[sympy.Symbol], limits: list[_Limit]) -> list[_Limit]:
    kept: list[_Limit] = []
    for limit in limits:
        with suppress(CycleError):
            _ordered(symbols, [*kept, limit])
            kept.append(limit)
    return kept


def _ordered(symbols: Set[sympy.Symbol], limits: list[_Limit]) -> list[sympy.Symbol]:
    sorter: TopologicalSorter[sympy.Symbol] = TopologicalSorter()
    for symbol in sorted(symbols, key=str):
        sorter.add(symbol)
    for limit in sorted(limits, key=lambda limit: str(limit.symbol)):
        sorter.add(limit.symbol, *sorted(limit.value.free_symbols, key=str))
    return list(sorter.static_order())


def _axis(region: Region, variable: int, limits: list[_Limit]) -> tuple[Axis, list[_Limit]]:
    """A range whose ends never cross, and the limits that it implies."""
    pairs = [(limit, end) for limit in limits if (end := _end(region, variable, limit))]
    low, high = (
        _tightest(region, [end for limit, end in pairs if limit.side == side], side)
        for side in (1, -1)
    )
    if low and high and not signs(high.value - low.value, region) <= NONNEGATIVE:
        if not (high.value.variables or low.value.variables):
            raise InputError(
                f"where: the range of {limits[0].symbol}, from {region.field.formula(low.value)} "
                f"to {region.field.formula(high.value)}, is empty"
            )
        low, high = (low, None) if high.value.variables else (None, high)
    met = [
        limit
        for limit, end in pairs
        if (chosen := low if limit.side > 0 else high) and _implies(region, chosen, end, limit.side)
    ]
    return Axis(low, high, region.axes[variable].whole), met


def _tightest(region: Region, ends: Sequence[End], side: int) -> End | None:
    """The end that implies most of the others."""
    return max(
        ends, key=lambda end: sum(_implies(region, end, o, side) for o in ends), default=None
    )


def _implies(region: Region, end: End, other: End, side: int) -> bool:
    needed = POSITIVE if other.open and not end.open else NONNEGATIVE
    return signs((end.value - other.value) * side, region) <= needed


def _end(region: Region, variable: int, limit: _Limit) -> End | None:
    value = region.field.read(limit.value, "where")
    if 0 in signs(Function(value.bottom), region):
        return None
    if region.axes[variable].whole and not value.variables:
        inward = limit.side * value.constant
        nearest = inward.floor() + 1 if limit.open else inward.ceil()
        return End(region.field.number(fmpq(limit.side * nearest)))
    if region.axes[variable].whole and limit.open and is_whole(region, value):
        return End(value + limit.side)
    return End(value, limit.open)


def is_whole(region: Region, value: Function) -> bool:
    """Whether its form shows it to be a whole number."""
    return (
        value.bottom.is_one()
        and all(factor.q == 1 for factor in value.top.coeffs())
        and all(region.axes[variable].whole for variable in value.variables)
    )
