"""Exact numbers of any length."""

import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import lcm

from .rules import reject

Ratio = tuple[int, int]  # A numerator, and a positive denominator.
Amount = int | Fraction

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
    read = _parse(str(value)) if isinstance(value, (str, Decimal, float)) else None
    if read is None:
        reject("shape", what + " must be a number within the size limits, not {}", value)
    return read


@lru_cache(maxsize=4096)  # Large games repeat few numbers.
def _parse(text: str) -> Fraction | None:
    if len(text) > MAX_CHARACTERS:
        return None
    if match := _FRACTION.fullmatch(text.strip()):
        return Fraction(integer(match[1] + match[2]), integer(match[3] or "1"))
    if (match := _DECIMAL.fullmatch(text.strip())) and abs(int(match[4] or 0)) <= MAX_EXPONENT:
        sign, whole, decimals, exponent = match.groups("")
        shift = int(exponent or 0) - len(decimals)
        return integer(sign + whole + decimals) * Fraction(10) ** shift
    return None


def quick(value: Fraction) -> Amount:
    """The same number, as an integer if it is one: integers add faster."""
    return value.numerator if value.denominator == 1 else value


def add_ratios(ratios: list[Ratio]) -> Ratio:
    """The sum, not in lowest terms: enough for its sign. Halving keeps the factors balanced."""
    if len(ratios) > 24:
        ratios = [add_ratios(ratios[: len(ratios) // 2]), add_ratios(ratios[len(ratios) // 2 :])]
    top, bottom = 0, 1
    for numerator, denominator in ratios:
        top, bottom = top * denominator + numerator * bottom, bottom * denominator
    return top, bottom


def sum_ratios(ratios: Iterable[Ratio]) -> Fraction:
    """The sum in lowest terms. Like denominators go together, and partial sums stay short."""
    tops: dict[int, int] = defaultdict(int)
    for top, bottom in ratios:
        tops[bottom] += top
    while len(tops) > 1:
        bottoms, merged = sorted(tops), defaultdict[int, int](int)
        for start in range(0, len(bottoms), 8):
            common = lcm(*(group := bottoms[start : start + 8]))
            merged[common] += sum([tops[bottom] * (common // bottom) for bottom in group])
        tops = merged
    bottom, top = tops.popitem() if tops else (1, 0)
    return Fraction(top, bottom)


def total(values: Iterable[Fraction]) -> Fraction:
    return sum_ratios(value.as_integer_ratio() for value in values)
