"""Harmonic numbers. Some are further symbols, and H(m + 1) = H(m) + 1/(m + 1) gives the rest."""

from ..core.limits import spend
from ..core.rules import reject, require
from .lemmas import symbols_of
from .polynomials import ONE, ZERO, Polynomial, Quotient, constant, variable
from .signs import SIGNS_OF, Facts

MAX_SHIFT = 1000


class HarmonicNumbers:
    def __init__(self, whole: set[int]) -> None:
        self._whole = whole
        self._declared: list[tuple[Polynomial, Polynomial]] = []

    def declare(self, argument: Quotient, symbol: int, facts: Facts) -> Facts:
        """Let a new symbol stand for H(m). It comes with the facts 2m/(m + 1) <= H(m) <= m."""
        m, h = self._whole_polynomial(argument), variable(symbol)
        require(-1 not in facts.signs(m), "harmonic-argument", "H's argument may be negative")
        self._declared.append((m, h))
        facts = facts.bounded_by((m + ONE) * h + constant(-2) * m, SIGNS_OF[">="])
        return facts.bounded_by(h + -m, SIGNS_OF["<="])

    def value(self, argument: Quotient) -> Quotient:
        return self._shifted(self._whole_polynomial(argument), self._declared)

    def tangent_gaps(self, a: Polynomial, b: Polynomial) -> list[Quotient]:
        """b - a - c (H(b) - H(a)) for c = a and c = a + 1. Neither is ever negative.

        H's steps from a up to b are at most 1/(a + 1), and those from b up to a at least 1/a.
        """
        known = [(ZERO, ZERO), *self._declared]  # H(0) = 0, which gives H of a plain number.
        at_a, at_b = (self._shifted(each, known) for each in (a, b))
        rise = at_b.minus(at_a)
        return [Quotient(b + -a).minus(rise.times(Quotient(c))) for c in (a, a + ONE)]

    @staticmethod
    def _shifted(wanted: Polynomial, known: list[tuple[Polynomial, Polynomial]]) -> Quotient:
        for m, h in known:
            gap = wanted + -m
            if gap.last_symbol < 0 and 0 <= (shift := gap.terms.get(0, 0)) <= MAX_SHIFT:
                spend(shift)
                value = Quotient(h)
                for step in range(1, shift + 1):
                    value = value.plus(Quotient(m + constant(step)).inverse())
                return value
        reject("harmonic-declared", "an argument of H is not a declared one plus a small constant")

    def _whole_polynomial(self, argument: Quotient) -> Polynomial:
        whole = argument == Quotient(argument.top) and symbols_of(argument.top) <= self._whole
        require(whole, "harmonic-argument", "H's argument may not be a whole number")
        return argument.top
