"""Quotients of polynomials. Users write them in sympy; flint does the arithmetic."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, reduce
from math import isfinite
from operator import add, mul
from typing import Any, TypeAlias

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy.printing.str import StrPrinter

from exactgame.errors import InputError, quoted
from exactgame.model.numbers import exact, text, to_float

# flint's type stubs cover too little of fmpq_mpoly, and sympy has none.
Polynomial: TypeAlias = Any
Expression: TypeAlias = Any
Point: TypeAlias = tuple[fmpq, ...]
Signs: TypeAlias = frozenset[int]

SIGNS_OF: dict[str, Signs] = {
    ">": frozenset({1}),
    ">=": frozenset({0, 1}),
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
}

_LONGEST_DECIMAL = 10**13
_HIGHEST_POWER = 1000
_LONGEST_SHIFT = 1000


class Function:
    """top / bottom in lowest terms, where bottom's leading coefficient is 1."""

    # If it has one variable at most, `cells` keeps top and bottom here in a faster form.
    as_univariate: tuple[Any, Any] | None = None

    def __init__(self, top: Polynomial, bottom: Polynomial | None = None) -> None:
        if bottom is None:
            bottom = top.context().constant(1)
        elif bottom.is_zero():
            raise ZeroDivisionError
        elif not bottom.is_one():
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
            scale = bottom.leading_coefficient()
            top, bottom = top / scale, bottom / scale
        self.top, self.bottom = top, bottom

    def _like(self, other: Function | fmpq | int) -> Function:
        return other if isinstance(other, Function) else Function(self.top * 0 + other)

    def __add__(self, other: Function | fmpq | int) -> Function:
        other = self._like(other)
        if self.bottom == other.bottom:
            return Function(self.top + other.top, self.bottom)
        top = self.top * other.bottom + other.top * self.bottom
        return Function(top, self.bottom * other.bottom)

    def __sub__(self, other: Function | fmpq | int) -> Function:
        return self + self._like(other) * -1

    def __mul__(self, other: Function | fmpq | int) -> Function:
        other = self._like(other)
        return Function(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Function | fmpq | int) -> Function:
        other = self._like(other)
        return Function(self.top * other.bottom, self.bottom * other.top)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Function) and (self.top, self.bottom) == (other.top, other.bottom)

    def __hash__(self) -> int:
        return hash(self._text)

    @cached_property
    def _text(self) -> tuple[str, str]:
        return str(self.top), str(self.bottom)

    @cached_property
    def variables(self) -> tuple[int, ...]:
        """The positions of the parameters that it depends on."""
        degrees = zip(self.top.degrees(), self.bottom.degrees(), strict=True)
        return tuple(variable for variable, pair in enumerate(degrees) if max(pair) > 0)

    @property
    def constant(self) -> fmpq:
        """The value of a function without variables."""
        return fmpq(0) if self.top.is_zero() else fmpq(self.top.leading_coefficient())

    @property
    def cleared(self) -> Function:
        """A polynomial that has its sign wherever it is defined."""
        return self if self.bottom.is_one() else Function(self.top * self.bottom)

    def at(self, point: Point) -> fmpq:
        if not self.variables:
            return self.constant
        return fmpq(self.top(*point) / self.bottom(*point))


class Field:
    """The rational functions of some `parameters`, and of harmonic numbers of them.

    Its `symbols` are the parameters and then those numbers. `harmonic` gives, by position, the
    argument of each. H(m + k) is read as H(m) + 1/(m + 1) + ... + 1/(m + k). `harmonic_values`
    gives, by argument, those numbers and the `shifted` ones that the formulas hold besides.
    """

    def __init__(
        self,
        parameters: Sequence[sympy.Symbol],
        harmonic: Sequence[Expression] = (),
        shifted: Sequence[Expression] = (),
    ) -> None:
        self.parameters = tuple(parameters)
        self.symbols = symbols = (*parameters, *harmonic)
        self._context: Any = fmpq_mpoly_ctx.get(("x", max(1, len(symbols))), "lex")
        self.generators = self._context.gens()[: len(symbols)]
        self._known = dict(zip(symbols, map(Function, self.generators), strict=True))
        self.harmonic = {
            at: self.read(each.args[0], shown(each))
            for at, each in enumerate(harmonic, len(parameters))
        }
        self.harmonic_values = {
            self.read(each.args[0], shown(each)): self.read(each, shown(each))
            for each in (*harmonic, *shifted)
        }

    def number(self, value: fmpq | int) -> Function:
        return Function(self._context.constant(value))

    def sum(self, terms: Iterable[Function]) -> Function:
        return reduce(add, terms, self.number(0))

    def along(self, function: Function, variable: int, point: Point) -> Function:
        """Another field's function on the line through `point`, in this field's first symbol."""
        images = [self._context.constant(value) for value in point]
        images[variable] = self._context.gen(0)
        top, bottom = (
            p.compose(*images, ctx=self._context) for p in (function.top, function.bottom)
        )
        return Function(top, bottom)

    def read(self, value: object, place: str) -> Function:
        try:
            return self._read(as_expression(value, place), place)
        except ZeroDivisionError:
            raise InputError(f"{place}: {quoted(value)} divides by zero") from None

    def _read(self, expression: Expression, place: str) -> Function:
        if expression not in self._known:
            self._known[expression] = self._combine(expression, place)
        return self._known[expression]

    def _combine(self, expression: Expression, place: str) -> Function:
        if expression.is_Rational:
            return self.number(exact(expression))
        if expression.is_Add or expression.is_Mul:
            parts = (self._read(part, place) for part in expression.args)
            return reduce(add if expression.is_Add else mul, parts)
        if expression.is_Pow and expression.exp.is_Integer:
            base, power = self._read(expression.base, place), abs(int(expression.exp))
            if power > _HIGHEST_POWER:
                raise InputError(f"{place}: a power may be at most {_HIGHEST_POWER}")
            top, bottom = base.top**power, base.bottom**power
            return Function(top, bottom) if expression.exp > 0 else Function(bottom, top)
        if is_harmonic(expression):
            return self._harmonic_number(expression, place)
        raise InputError(
            f"{place}: {quoted(expression)} is not a quotient of polynomials with rational "
            "coefficients; put a parameter in its place, and enclose that in 'where'"
        )

    def _harmonic_number(self, expression: Expression, place: str) -> Function:
        argument = self._read(expression.args[0], place)
        for variable, start in self.harmonic.items():
            gap = argument - start
            if not gap.variables and gap.constant.q == 1 and 0 <= gap.constant <= _LONGEST_SHIFT:
                terms = (self.number(1) / (start + k + 1) for k in range(int(gap.constant)))
                return Function(self.generators[variable]) + self.sum(terms)
        raise InputError(
            f"{place}: cannot use {shown(expression)} here. A harmonic number may stand in a "
            f"relation or a weight, its argument whole and at most {_LONGEST_SHIFT:,} above the "
            "least of its form; in place of x > H(n) in 'where', write H(n) + y for x, with y > 0"
        )

    def formula(self, function: Function) -> str:
        return shown(self.expression(function))

    def expression(self, function: Function) -> Expression:
        return self._expression(function.top) / self._expression(function.bottom)

    def polynomial(self, terms: dict[tuple[int, ...], int]) -> Polynomial:
        """From the coefficients of monomials, which have an exponent for each symbol."""
        return self._context.from_dict({powers or (0,): c for powers, c in terms.items()})

    def _expression(self, polynomial: Polynomial) -> Expression:
        return sympy.Add(
            *(
                as_sympy(factor) * sympy.Mul(*map(pow, self.symbols, map(int, powers)))
                for powers, factor in polynomial.terms()
            )
        )


def is_harmonic(expression: Expression) -> bool:
    return isinstance(expression, sympy.harmonic) and len(expression.args) == 1


def as_sympy(value: fmpq) -> Expression:
    return sympy.Rational(int(value.p), int(value.q))


def as_expression(value: object, place: str) -> Expression:
    """A number or a sympy expression, with each float read as the short decimal that it shows."""
    if not isinstance(value, sympy.Expr):
        return _unrounded(value, place)
    if not (decimals := {each: _short_decimal(each, place) for each in value.atoms(sympy.Float)}):
        return value
    read = value.xreplace(decimals)
    written = {each.xreplace(decimals) for each in _partly_defined(value)}
    if written <= set(_partly_defined(read)):
        return read
    # (x - 1.0)/(x - 1) would cancel, though it is undefined at 1; so would H(n - 1.0) - H(n - 1).
    with sympy.evaluate(False):
        return value.xreplace(decimals)


def _partly_defined(expression: Expression) -> Iterator[Expression]:
    """Its parts other than symbols, numbers, sums, products and natural powers."""
    for part in sympy.postorder_traversal(expression):
        natural = part.is_Pow and part.exp.is_Number and (part.exp % 1).is_zero and part.exp >= 0
        if not (part.is_Atom or part.is_Add or part.is_Mul or natural):
            yield part


def _short_decimal(value: Expression, place: str) -> Expression:
    """sympy's floats may hold more digits than Python's, or fewer."""
    near = float(value)
    number = _unrounded(near, place) if isfinite(near) else None
    if number is None or exact(number) != exact(str(value), place):
        raise InputError(
            f"{place}: the float {value} would be rounded; write it as sympy.Rational('...')"
        )
    return number


def divisors(expression: Expression) -> Iterator[Expression]:
    """All that it divides by as it is written, inner ones first. Lowest terms hide some."""
    for part in sympy.postorder_traversal(expression):
        if part.is_Pow and part.exp.is_negative:
            yield part.base


def _unrounded(value: object, place: str) -> Expression:
    """Python's 1/3 is a float, and a proof about 0.3333333333333333 would mislead."""
    number = exact(value, place)
    if number.q > 1 and abs(number.p) > _LONGEST_DECIMAL:
        near = to_float(number)
        if isfinite(near) and exact(near) == number:
            raise InputError(
                f"{place}: {near!r} looks like a rounded float; write 1/3 as sympy.Rational(1, 3)"
            )
    return as_sympy(number)


class Printer(StrPrinter):  # type: ignore[misc]
    """As `str`, but past Python's limit on the digits of an integer."""

    def _print_Rational(self, number: Expression) -> str:
        return text(exact(number))

    _print_Integer = _print_Rational

    def _print_harmonic(self, number: Expression) -> str:
        return f"H({self.stringify(number.args, ', ')})"


def shown(expression: Expression) -> str:
    return str(Printer().doprint(expression))


def sign_of(value: fmpq) -> int:
    return (value > 0) - (value < 0)
