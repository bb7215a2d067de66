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
class Line:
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

    def negation(self) -> Line:
        return Line({variable: -a for variable, a in self.terms.items()}, 1 - self.least)


Sum: TypeAlias = Sequence[tuple[Line, int]]
Values: TypeAlias = Mapping[int, int]


class Given(NamedTuple):
    """A row of the program. `origin` is whatever its owner needs to justify it."""

    line: Line
    origin: Mapping[str, Any]


class Divide(NamedTuple):
    line: Line
    parts: Sum
    divisor: int


class Round(NamedTuple):
    line: Line
    parts: Sum
    divisor: int
    flipped: Collection[int]


class Fix(NamedTuple):
    parts: Sum
    values: Values


class Suppose(NamedTuple):
    line: Line


class Refute(NamedTuple):
    """No x meets `parts`, so `line`, the negation of the last supposition, holds."""

    line: Line
    parts: Sum


Step: TypeAlias = Given | Divide | Round | Fix | Suppose | Refute


def combine(parts: Sum, fixed: Values) -> Line:
    """Add multiples of lines, and put the fixed values in."""
    terms: dict[int, int] = {}
    least, known = 0, terms.get
    for line, times in parts:
        least += times * line.least
        if times == 1 and not terms:
            terms.update(line.terms)
        else:
            for variable, a in line.terms.items():
                terms[variable] = known(variable, 0) + times * a
    for variable in terms.keys() & fixed.keys():
        least -= terms.pop(variable) * fixed[variable]
    if not all(terms.values()):
        terms = {variable: a for variable, a in terms.items() if a}
    return Line(terms, least)


def divided(parts: Sum, fixed: Values, divisor: int) -> Divide:
    """Chvátal–Gomory rounding."""
    whole = combine(parts, fixed)
    terms = {v: quotient for v, a in whole.terms.items() if (quotient := -(-a // divisor))}
    return Divide(Line(terms, -(-whole.least // divisor)), parts, divisor)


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
    line = Line(terms, least)
    if refunds := [(part, -times) for part, times in parts if times < 0]:
        line = combine([(line, 1), *refunds], fixed)
    return Round(line, parts, divisor, flipped)


def tightened(line: Line, fixed: Values, steps: list[Step]) -> Line:
    """The line over its free variables, with the same 0/1 solutions and smaller coefficients.

    Some x must fail the line. The derivation is appended to `steps`.
    """
    free = line if fixed.keys().isdisjoint(line.terms) else combine([(line, 1)], fixed)
    need, height = free.need(), free.height()
    if height >= need:
        flipped = {variable for variable, a in free.terms.items() if a < 0}
        minor = {variable: abs(a) for variable, a in free.terms.items() if abs(a) < need}
        if sum(minor.values()) < need:
            flipped ^= minor.keys()  # Together they fall short, so this rounds them to nothing.
        steps.append(step := rounded([(line, 1)], fixed, height, flipped))
        line = free = step.line
    divisor = gcd(*free.terms.values()) or 1
    if divisor > 1 or free is not line:
        steps.append(division := divided([(line, 1)], fixed, divisor))
        return division.line
    return line
