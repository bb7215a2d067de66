"""Cutting one parameter's range at all real roots, so that each sign is constant on each piece."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import sympy
from flint import fmpq, fmpq_poly

from exactgame.model.numbers import exact
from proofs_check.algebra.functions import Expression, Function, Polynomial, as_sympy, sign_of
from proofs_check.algebra.regions import Axis

_X = sympy.Symbol("x")


@dataclass
class Root:
    """An irreducible polynomial's `rank`-th real root, its only one from `low` to `high`."""

    polynomial: Any
    rank: int
    low: fmpq
    high: fmpq

    def narrow(self) -> None:
        middle = (self.low + self.high) / 2
        if sign_of(self.polynomial(middle)) == sign_of(self.polynomial(self.low)):
            self.low = middle
        else:
            self.high = middle

    def expression(self) -> Expression:
        if self.low == self.high:
            return as_sympy(self.low)
        return sympy.rootof(_in_sympy(self.polynomial), self.rank, radicals=True)


class Cell(NamedTuple):
    """A root, if `left` is `right`, or all that lies between them. None is infinity.

    `near` is a rational in the cell; for an irrational root, one with no other root up to it.
    """

    left: Root | None
    right: Root | None
    near: fmpq

    @property
    def irrational(self) -> bool:
        return self.left is self.right and self.left is not None and self.left.low < self.left.high

    def sign(self, function: Function, variable: int) -> int:
        """The sign of a function whose roots made the cells, and which has no pole here."""
        top, bottom = _parts(function, variable)
        if self.irrational and self.left and top % self.left.polynomial == 0:
            return 0
        return sign_of(top(self.near)) * sign_of(bottom(self.near))


def cells_of(functions: Iterable[Function], variable: int, axis: Axis) -> list[Cell]:
    """The cells of a range with constant ends, in order; if it is whole, those with integers."""
    polynomials = [part for function in functions for part in _parts(function, variable)]
    polynomials += [fmpq_poly([-end.value.constant, 1]) for end in (axis.low, axis.high) if end]
    roots = _separated_roots(polynomials)
    cells = []
    for left, right in pairwise([None, *roots, None]):
        if (inside := _between(left, right, axis.whole)) is not None:
            cells.append(Cell(left, right, inside))
        if right and not (axis.whole and right.low < right.high):
            cells.append(Cell(right, right, right.low))
    return [cell for cell in cells if axis.admits(cell.near, ())]


def _parts(function: Function, variable: int) -> tuple[Any, Any]:
    if function.as_univariate is None:
        top, bottom = function.top, function.bottom
        function.as_univariate = _univariate(top, variable), _univariate(bottom, variable)
    return function.as_univariate


def _univariate(polynomial: Polynomial, variable: int) -> Any:
    factors = {int(powers[variable]): factor for powers, factor in polynomial.terms()}
    return fmpq_poly([factors.get(power, 0) for power in range(max(factors, default=0) + 1)])


def _in_sympy(polynomial: Any) -> Expression:
    return sympy.Poly([as_sympy(factor) for factor in reversed(polynomial.coeffs())], _X)


def _separated_roots(polynomials: list[Any]) -> list[Root]:
    """All real roots in order. Their intervals are disjoint, and hold no integer but the root."""
    monic = (f / f.leading_coefficient() for p in polynomials if p for f, _ in p.factor()[1])
    roots = [root for factor in {str(f): f for f in monic}.values() for root in _roots_of(factor)]
    while True:
        roots.sort(key=lambda root: root.low)
        touching = [pair for pair in pairwise(roots) if pair[0].high >= pair[1].low]
        wide = [root for root in roots if root.low < root.high and root.low.ceil() <= root.high]
        if not touching and not wide:
            return roots
        for root in (*wide, *(root for pair in touching for root in pair)):
            root.narrow()


def _roots_of(monic: Any) -> list[Root]:
    if monic.degree() == 1:
        return [Root(monic, 0, -monic[0], -monic[0])]
    intervals = enumerate(_in_sympy(monic).intervals(sqf=True))
    return [Root(monic, rank, exact(low), exact(high)) for rank, (low, high) in intervals]


def _between(left: Root | None, right: Root | None, whole: bool) -> fmpq | None:
    """A short rational between two roots, so that counterexamples are easy to read."""
    if left is None:
        return fmpq(0 if right is None else min(0, int(right.low.ceil()) - 1))
    if right is None or right.low > left.high.floor() + 1:
        spans_zero = left.high < 0 and (right is None or right.low > 0)
        return fmpq(0 if spans_zero else left.high.floor() + 1)
    return None if whole else _simplest(left.high, right.low)


def _simplest(low: fmpq, high: fmpq) -> fmpq:
    """The fraction of least denominator strictly between two, by their continued fractions."""
    terms = []
    while (term := low.floor()) + 1 >= high:
        terms.append(term)
        if low == term:
            low = 1 / (high - term)
            break
        low, high = 1 / (high - term), 1 / (low - term)
    value = fmpq(low.floor() + 1)
    for term in reversed(terms):
        value = term + 1 / value
    return value
