"""Exact numbers of any length."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from .rules import reject

MAX_CHARACTERS = 2_000_000
MAX_EXPONENT = 10_000

_FRACTION = re.compile(r"([+-]?)([0-9]+)(?: */ *(0*[1-9][0-9]*))?")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,9}))?")


def integer(digits: str) -> int:
    """Read digits by halves, since `int` refuses more than a few thousand at once."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    sign = -1 if digits[0] == "-" else 1
    return integer(digits[:-half]) * int(10**half) + sign * integer(digits[-half:])


def number(value: object, what: str) -> Fraction:
    """Read 3, 0.1, "1e-40" or "1/3"."""
    if type(value) is int:
        return Fraction(value)
    written = str(value).strip() if isinstance(value, str | Decimal | float) else ""
    if len(written) <= MAX_CHARACTERS:
        if match := _FRACTION.fullmatch(written):
            return Fraction(integer(match[1] + match[2]), integer(match[3] or "1"))
        if (match := _DECIMAL.fullmatch(written)) and abs(int(match[4] or 0)) <= MAX_EXPONENT:
            sign, whole, decimals, exponent = match.groups("")
            shift = int(exponent or 0) - len(decimals)
            return integer(sign + whole + decimals) * Fraction(10) ** shift
    reject("shape", what + " must be a number within the size limits, not {}", value)


def sum_ratios(ratios: list[tuple[int, int]]) -> Fraction:
    """Add (numerator, denominator) pairs by halves, which keeps the partial sums short."""
    if len(ratios) > 48:
        half = len(ratios) // 2
        return sum_ratios(ratios[:half]) + sum_ratios(ratios[half:])
    top, bottom = 0, 1
    for numerator, denominator in ratios:
        if denominator == bottom:
            top += numerator
        elif numerator:
            top, bottom = top * denominator + numerator * bottom, bottom * denominator
    return Fraction(top, bottom)


def total(values: Iterable[Fraction]) -> Fraction:
    return sum_ratios([value.as_integer_ratio() for value in values])
