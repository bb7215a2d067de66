"""Inequalities over 0/1 variables, and the steps of a proof that derive them.

The arithmetic here must agree to the last unit with docs/all-or-nothing.md, since a proof names
its steps and leaves their results to the reader.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from math import gcd
from typing import Any, NamedTuple, TypeAlias


@dataclass(eq=False, slots=True)
class Inequality:
    """The sum of terms[variable] * x[variable] is at least `least`."""

    terms: dict[int, int]
    least: int

    def slack(self) -> int:
        """The most by which any x exceeds `least`."""
        return (sum(map(abs, self.terms.values())) + sum(self.terms.values())) // 2 - self.least

    def need(self) -> int:
        """The most by which any x falls short of `least`."""
        return self.least + (sum(map(abs, self.terms.values())) - sum(self.terms.values())) // 2

    def height(self) -> int:
        return max(map(abs, self.terms.values()), default=1)

    def negation(self) -> Inequality:
        return Inequality({variable: -a for variable, a in self.terms.items()}, 1 - self.least)

    def tightened(self, fixed: Values, steps: list[Step]) -> Inequality:
        """Over its free variables, with the same 0/1 solutions and smaller coefficients.

        Some x must fail it. The derivation is appended to `steps`.
        """
        row = self
        free = row if fixed.keys().isdisjoint(row.terms) else combine([(row, 1)], fixed)
        need, height = free.need(), free.height()
        if height >= need:
            flipped = {variable for variable, a in free.terms.items() if a < 0}
            minor = {variable: abs(a) for variable, a in free.terms.items() if abs(a) < need}
            if sum(minor.values()) < need:
                flipped ^= minor.keys()  # Together they fall short, so this rounds them to nothing.
            steps.append(step := rounded([(row, 1)], fixed, height, flipped))
            row = free = step.row
        divisor = gcd(*free.terms.values()) or 1
        if divisor > 1 or free is not row:
            steps.append(division := divided([(row, 1)], fixed, divisor))
            return division.row
        return row


Sum: TypeAlias = Sequence[tuple[Inequality, int]]
Values: TypeAlias = Mapping[int, int]


class Given(NamedTuple):
    """A row of the program. `origin` is whatever its owner needs to justify it."""

    row: Inequality
    origin: Mapping[str, Any]


class Divide(NamedTuple):
    row: Inequality
    parts: Sum
    divisor: int


class Round(NamedTuple):
    row: Inequality
    parts: Sum
    divisor: int
    flipped: Collection[int]


class Fix(NamedTuple):
    parts: Sum
    values: Values


class Suppose(NamedTuple):
    row: Inequality


class Refute(NamedTuple):
    """No x meets `parts`, so `row`, the negation of the last supposition, holds."""

    row: Inequality
    parts: Sum


Step: TypeAlias = Given | Divide | Round | Fix | Suppose | Refute


def combine(parts: Sum, fixed: Values) -> Inequality:
    """Add multiples of inequalities, and put the fixed values in."""
    terms: dict[int, int] = {}
    least, known = 0, terms.get
    for row, times in parts:
        least += times * row.least
        if times == 1 and not terms:
            terms.update(row.terms)
        else:
            for variable, a in row.terms.items():
                terms[variable] = known(variable, 0) + times * a
    for variable in terms.keys() & fixed.keys():
        least -= terms.pop(variable) * fixed[variable]
    if not all(terms.values()):
        terms = {variable: a for variable, a in terms.items() if a}
    return Inequality(terms, least)


def divided(parts: Sum, fixed: Values, divisor: int) -> Divide:
    """Chvátal–Gomory rounding."""
    whole = combine(parts, fixed)
    terms = {v: quotient for v, a in whole.terms.items() if (quotient := -(-a // divisor))}
    return Divide(Inequality(terms, -(-whole.least // divisor)), parts, divisor)


def rounded(parts: Sum, fixed: Values, divisor: int, flipped: Collection[int]) -> Round:
    """Mixed-integer rounding, in terms of 1 - x for the flipped variables."""
    whole = combine(parts, fixed)
    flipped = whole.terms.keys() & flipped
    least = whole.least - sum(whole.terms[variable] for variable in flipped)
    remainder = (least - 1) % divisor + 1
    terms = {}
    for variable, a in whole.terms.items():
        sign = -1 if variable in flipped else 1
        quotient, rest = divmod(sign * a, divisor)
        if size := quotient * remainder + (rest if rest < remainder else remainder):
            terms[variable] = sign * size
    least = -(-least // divisor) * remainder + sum(terms.get(variable, 0) for variable in flipped)
    row = Inequality(terms, least)
    if refunds := [(part, -times) for part, times in parts if times < 0]:
        row = combine([(row, 1), *refunds], fixed)
    return Round(row, parts, divisor, flipped)
