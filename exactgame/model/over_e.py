"""Numbers p + q/e with rational p and q."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, total_ordering

from flint import fmpq, fmpz

from exactgame.model.numbers import Rational, abbreviated, approximate, exact, rational


@cache
def inverse_e_between(digits: int) -> tuple[fmpq, fmpq]:
    """Decimals of this many digits on either side of 1/e."""
    scale = fmpz(10) ** digits
    # The series of (-1)^k / k! alternates, so its sum is within 1/k! of each partial sum.
    top, factorial, k = fmpz(1), fmpz(1), 0
    while factorial < 1000 * scale:
        k += 1
        top, factorial = top * k + (-1) ** k, factorial * k
    below, above = fmpq(top - 1, factorial) * scale, fmpq(top + 1, factorial) * scale
    return fmpq(below.floor(), scale), fmpq(above.ceil(), scale)


def sign_over_e(constant: fmpq, over_e: fmpq) -> int:
    """The sign of constant + over_e/e. The loop ends because e is irrational."""
    digits = 16
    while True:
        ends = [constant + over_e * bound for bound in inverse_e_between(digits)]
        first, second = ((end > 0) - (end < 0) for end in ends)
        if first == second:
            return first
        digits *= 2


@total_ordering
@dataclass(frozen=True, eq=False)
class OverE:
    """The number `rational + over_e / e`. It adds, scales and compares exactly.

    >>> OverE(0, 3) > 1, OverE(1, 1) - 1 == OverE(0, 1)
    (True, True)
    """

    rational: Rational
    over_e: Rational

    def __init__(self, rational: Fraction | int | fmpq, over_e: Fraction | int | fmpq) -> None:
        vars(self).update(rational=_public(rational), over_e=_public(over_e))

    def __add__(self, other: OverE | Fraction | int) -> OverE:
        other = other if isinstance(other, OverE) else OverE(other, 0)
        return OverE(self.rational + other.rational, self.over_e + other.over_e)

    def __mul__(self, factor: Fraction | int) -> OverE:
        return OverE(self.rational * _public(factor), self.over_e * _public(factor))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, divisor: Fraction | int) -> OverE:
        return self * (1 / _public(divisor))

    def __neg__(self) -> OverE:
        return self * -1

    def __sub__(self, other: OverE | Fraction | int) -> OverE:
        return self + -other

    def __rsub__(self, other: Fraction | int) -> OverE:
        return -self + other

    def __bool__(self) -> bool:
        return bool(self.rational or self.over_e)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OverE | Fraction | int) and not self - other

    def __lt__(self, other: OverE | Fraction | int) -> bool:
        difference = self - other
        return sign_over_e(exact(difference.rational), exact(difference.over_e)) < 0

    def __hash__(self) -> int:
        return hash((self.rational, self.over_e) if self.over_e else self.rational)

    def _nearby(self) -> fmpq:
        """A rational that agrees to some twenty digits, however much the two parts cancel."""
        digits = 32
        while True:
            ends = inverse_e_between(digits)
            low, high = (exact(self.rational) + exact(self.over_e) * end for end in ends)
            if abs(high - low) * 10**20 <= abs(low):
                return low
            digits *= 2

    def __float__(self) -> float:
        return float(rational(self._nearby()))

    def __str__(self) -> str:
        if not self.over_e:
            return abbreviated(self.rational)
        size = abbreviated(abs(self.over_e))
        term = f"{size}/e" if self.over_e.denominator == 1 else f"({size})/e"
        if self.rational:
            term = f"{abbreviated(self.rational)} {'+' if self.over_e > 0 else '-'} {term}"
        elif self.over_e < 0:
            term = f"-{term}"
        return f"{term} (about {approximate(self._nearby())})"

    def to_json(self) -> dict[str, str]:
        return {"rational": str(self.rational), "over_e": str(self.over_e)}


def _public(value: object) -> Rational:
    return rational(exact(value))
