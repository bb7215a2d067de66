"""The signs that a polynomial may have, given some facts. A set may hold too many, never too few.

The empty set says that no point satisfies the facts.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..core.limits import hold, spend
from ..core.rules import reject
from .polynomials import BYTES_PER_TERM, ONE, ZERO, Polynomial, variable

Signs = frozenset[int]
Fact = tuple[Polynomial, Signs]

SIGNS_OF = {
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    ">=": frozenset({0, 1}),
    ">": frozenset({1}),
}
ANY = frozenset({-1, 0, 1})


def read_relation(value: object) -> Signs:
    if not isinstance(value, str) or value not in SIGNS_OF:
        reject("shape", "unknown relation {}", value)
    return SIGNS_OF[value]


def signs_of_product(first: Iterable[int], second: Signs) -> Signs:
    return frozenset(a * b for a in first for b in second)


def signs_of_sum(terms: Iterable[Signs]) -> Signs:
    found = SIGNS_OF["=="]
    for term in terms:
        sums = (ANY if a * b < 0 else {a or b} for a in found for b in term)
        found = frozenset[int]().union(*sums)
    return found


def normal(polynomial: Polynomial, signs: Signs) -> Fact:
    """The same fact about a primitive polynomial, so that equal facts look alike."""
    content, primitive = polynomial.primitive()
    if content == 0:
        return ONE, SIGNS_OF[">"] if 0 in signs else frozenset()
    return primitive, signs_of_product([1 if content > 0 else -1], signs)


class Bound(NamedTuple):
    """The end top/bottom of a symbol's range, in earlier symbols. Only infinity has bottom 0."""

    top: Polynomial
    bottom: Polynomial
    closed: bool


BELOW_ALL, ABOVE_ALL = Bound(-ONE, ZERO, False), Bound(ONE, ZERO, False)
_ORIGIN = Bound(ZERO, ONE, True)


class Facts:
    """The `known` signs of some polynomials, and the bounds on symbols that some of them give."""

    def __init__(self, earlier: Facts | None = None) -> None:
        self.known: dict[Polynomial, Signs] = dict(earlier.known) if earlier else {}
        self.lows: dict[int, Bound] = dict(earlier.lows) if earlier else {}
        self.highs: dict[int, Bound] = dict(earlier.highs) if earlier else {}
        self._found: dict[Polynomial, Signs] = {}
        spend(len(self.known))
        hold(BYTES_PER_TERM * len(self.known))

    def knowing(self, polynomial: Polynomial, signs: Signs) -> Facts:
        more = Facts(self)
        polynomial, signs = normal(polynomial, signs)
        more.known[polynomial] = signs & self.known.get(polynomial, ANY)
        return more

    def bounded_by(self, polynomial: Polynomial, signs: Signs) -> Facts:
        """As `knowing`. A fact that is linear in its last symbol also replaces a bound on that."""
        more, symbol = self.knowing(polynomial, signs), polynomial.last_symbol
        if symbol < 0 or len(parts := polynomial.coefficients(symbol)) != 2:
            return more
        rest, slope = parts
        if (turn := self.signs(slope)) == SIGNS_OF["<"]:
            rest, slope = -rest, -slope
        elif turn != SIGNS_OF[">"]:
            return more
        side = signs_of_product(turn, signs & self.signs(polynomial))  # Of symbol + rest/slope.
        if -1 not in side:
            more.lows[symbol] = Bound(-rest, slope, 0 in side)
        if 1 not in side:
            more.highs[symbol] = Bound(-rest, slope, 0 in side)
        return more

    def signs(self, polynomial: Polynomial) -> Signs:
        content, primitive = polynomial.primitive()
        spend(5)
        if primitive not in self._found:
            hold(BYTES_PER_TERM * primitive.size)
            self._found[primitive] = self.known.get(primitive, ANY) & self._by_expansion(primitive)
        return signs_of_product([(content > 0) - (content < 0)], self._found[primitive])

    def ranges(self, symbol: int) -> list[tuple[Bound, Bound]]:
        """Ranges that hold the symbol's value, each with a finite end."""
        if symbol in self.lows or symbol in self.highs:
            return [(self.lows.get(symbol, BELOW_ALL), self.highs.get(symbol, ABOVE_ALL))]
        return [(BELOW_ALL, _ORIGIN), (_ORIGIN, ABOVE_ALL)]

    def _by_expansion(self, primitive: Polynomial) -> Signs:
        """Inside a range every term of the expansion counts; at an end, only the first or last."""
        if primitive == ONE:
            return SIGNS_OF[">"]
        found: Signs = frozenset()
        for low, high in self.ranges(primitive.last_symbol):
            terms = []
            for term in expansion(primitive, low, high):
                terms.append(self.signs(term))
                if terms[-1] == ANY:
                    return ANY
            found |= signs_of_sum(terms)
            found = found.union(*(terms[at] for at, end in ((0, low), (-1, high)) if end.closed))
        return found


def expansion(polynomial: Polynomial, low: Bound, high: Bound) -> list[Polynomial]:
    """The coefficients of t^0, ..., t^d in b^d p(a/b), where p has degree d in its last symbol.

    As t runs from 0 to infinity, a/b = (low.top + high.top t)/(low.bottom + high.bottom t) runs
    from low to high, and b is positive on the way.
    """
    symbol = polynomial.last_symbol
    t = variable(symbol)
    a, b = low.top + high.top * t, low.bottom + high.bottom * t
    *lower, total = polynomial.coefficients(symbol)
    power = ONE
    for coefficient in reversed(lower):
        power *= b
        total = total * a + coefficient * power
    terms = total.coefficients(symbol)
    return terms + [ZERO] * (len(lower) + 1 - len(terms))
