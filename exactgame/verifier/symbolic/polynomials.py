"""Polynomials with integer coefficients, and their quotients."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cached_property
from math import gcd, prod
from random import getrandbits
from typing import NamedTuple

from ..core.limits import hold, release, spend
from ..core.long_numbers import common_multiple, product
from ..core.rules import require

MAX_SYMBOLS = 100
BYTES_PER_TERM = 100

# A monomial is one integer with 16 bits for each exponent, so that multiplying is adding.
# Below them is a salt, which decides nothing. Python hashes an integer by its remainder, so without
# one a short formula could give all its terms one hash, and take hours that no limit counts.
_BITS, _SALT_BITS = 16, 90
_TOO_HIGH = 1 << _BITS - 1
_PLACES = [_SALT_BITS + _BITS * symbol for symbol in range(MAX_SYMBOLS)]
_TOP_BITS = sum(_TOO_HIGH << place for place in _PLACES)
MONOMIAL_OF = [(1 << place) + getrandbits(60) for place in _PLACES]


def exponent_in(monomial: int, symbol: int) -> int:
    return (monomial >> _PLACES[symbol]) % (1 << _BITS)


class Polynomial:
    """`terms` maps monomials to coefficients. A symbol is its position."""

    def __init__(self, terms: dict[int, int]) -> None:
        spend(3)
        self.terms = {monomial: factor for monomial, factor in terms.items() if factor}

    def __eq__(self, other: object) -> bool:
        # A file can give many polynomials one hash, and a table then compares each with all.
        spend(1 + len(self.terms) // 32)
        return isinstance(other, Polynomial) and self.terms == other.terms

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # Without the salt, so that sets keep their order, and the work its amount, in every run.
        return hash(tuple((m >> _SALT_BITS, self.terms[m]) for m in sorted(self.terms)))

    @cached_property
    def size(self) -> int:
        """The number of terms, each counted by the length of the longest coefficient."""
        longest = max(map(int.bit_length, self.terms.values()), default=0)
        return len(self.terms) * (1 + longest // 512)

    def __add__(self, other: Polynomial) -> Polynomial:
        spend(self.size + other.size)
        terms = dict(self.terms)
        for monomial, factor in other.terms.items():
            terms[monomial] = terms.get(monomial, 0) + factor
        return Polynomial(terms)

    def __neg__(self) -> Polynomial:
        return self * constant(-1)

    def __mul__(self, other: Polynomial) -> Polynomial:
        spend(size := self.size * other.size)
        hold(BYTES_PER_TERM * size)
        terms: dict[int, int] = defaultdict(int)
        for first, a in other.terms.items():
            for second, b in self.terms.items():
                terms[first + second] += a * b
        # Below the top bit, a sum of two exponents cannot spill into the next symbol's.
        require(not any(map(_TOP_BITS.__and__, terms)), "size-limit", "a degree is too high")
        release(BYTES_PER_TERM * size)
        return Polynomial(terms)

    def __pow__(self, exponent: int) -> Polynomial:
        return prod([self] * (exponent - 1), start=self) if exponent else ONE

    @property
    def last_symbol(self) -> int:
        """The last symbol that occurs; -1 in a constant."""
        return ((max(self.terms, default=0) >> _SALT_BITS).bit_length() - 1) // _BITS

    def coefficients(self, symbol: int) -> list[Polynomial]:
        """Those of the powers 0, 1, ... of a symbol after which none occurs."""
        powers = exponent_in(max(self.terms, default=0), symbol) + 1
        spend(self.size + powers)
        parts: list[dict[int, int]] = [{} for _ in range(powers)]
        for monomial, factor in self.terms.items():
            power = monomial >> _PLACES[symbol]
            parts[power][monomial - power * MONOMIAL_OF[symbol]] = factor
        return list(map(Polynomial, parts))

    def primitive(self) -> tuple[int, Polynomial]:
        """(c, p) with self = c p, where p has coprime coefficients and a positive leading one."""
        if not self.terms:
            return 0, ONE
        spend(self.size * (self.size // len(self.terms)))
        content = gcd(*self.terms.values()) * (1 if self.terms[max(self.terms)] > 0 else -1)
        return content, Polynomial({m: factor // content for m, factor in self.terms.items()})


def constant(value: int) -> Polynomial:
    return Polynomial({0: value})


def variable(symbol: int) -> Polynomial:
    return Polynomial({MONOMIAL_OF[symbol]: 1})


ZERO, ONE = constant(0), constant(1)


class Quotient(NamedTuple):
    """top / (scale * the product of the divisors' powers), with scale > 0. Nothing cancels."""

    top: Polynomial
    scale: int = 1
    divisors: frozenset[tuple[Polynomial, int]] = frozenset()

    @property
    def powers(self) -> Counter[Polynomial]:
        spend(len(self.divisors))
        return Counter(dict(self.divisors))

    def plus(self, other: Quotient) -> Quotient:
        scale, powers = common_multiple(self.scale, other.scale), self.powers | other.powers
        first, second = (
            _expanded(each.top * constant(scale // each.scale), powers - each.powers)
            for each in (self, other)
        )
        return Quotient(first + second, scale, frozenset(powers.items()))

    def minus(self, other: Quotient) -> Quotient:
        return self.plus(other._replace(top=-other.top))

    def times(self, other: Quotient) -> Quotient:
        scale = product(self.scale, other.scale)
        powers = self.powers + other.powers
        require(max(powers.values(), default=0) < _TOO_HIGH, "size-limit", "a degree is too high")
        return Quotient(self.top * other.top, scale, frozenset(powers.items()))

    def inverse(self) -> Quotient:
        content, divisor = self.top.primitive()
        require(content, "defined", "a formula divides by zero")
        top = _expanded(constant(self.scale if content > 0 else -self.scale), self.powers)
        return Quotient(top, abs(content), frozenset([] if divisor == ONE else [(divisor, 1)]))


def _expanded(polynomial: Polynomial, powers: Counter[Polynomial]) -> Polynomial:
    return prod(powers.elements(), start=polynomial)
