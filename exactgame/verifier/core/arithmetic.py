"""Exact numbers of any length."""

import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from .limits import allow, spend
from .long_numbers import (
    SHORT_BITS,
    common_multiple,
    fraction,
    metered,
    product,
    product_work,
    quotient,
)
from .rules import reject

Ratio = tuple[int, int]  # A numerator, and a positive denominator.
Amount = int | Fraction

MAX_EXPONENT = 10_000
LONGEST_IN_A_GAME_FILE = 2_000_000  # Characters of one number.
QUICK_BITS = 16_384  # Integers this long still add in about one step.

_FRACTION = re.compile(r"([+-]?)([0-9]+)(?: */ *(0*[1-9][0-9]*))?")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,9}))?")


def integer(digits: str) -> int:
    """Read digits by halves, since `int` refuses more than a few thousand at once."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    sign = -1 if digits[0] == "-" else 1
    return (integer(digits[:-half]) * int(5**half) << half) + sign * integer(digits[-half:])


def number(value: object, what: str) -> Fraction:
    """Read 3, 0.1, "1e-40" or "1/3"."""
    if type(value) is int:
        return fraction(value, 1)
    text = str(value) if isinstance(value, (str, Decimal, float)) else ""
    read = _parse_short(text) if len(text) < 100 and "e" not in text.lower() else _parse(text)
    if read is None:
        reject("shape", what + " must be a number within the size limits, not {}", value)
    return read


def _parse(text: str) -> Fraction | None:
    # Reducing a fraction takes quadratic time. A very long one must be paid for by the rest.
    if (length := len(text.strip())) <= LONGEST_IN_A_GAME_FILE:
        allow(length**2 // 10_000)
    else:
        spend(length**2 // 100_000)
    if match := _FRACTION.fullmatch(text.strip()):
        return fraction(integer(match[1] + match[2]), integer(match[3] or "1"))
    if (match := _DECIMAL.fullmatch(text.strip())) and abs(int(match[4] or 0)) <= MAX_EXPONENT:
        sign, whole, decimals, exponent = match.groups("")
        digits, shift = integer(sign + whole + decimals), int(exponent or 0) - len(decimals)
        spend(product_work(2 * abs(shift), 2 * abs(shift)))
        return fraction(digits * 10 ** max(shift, 0), 10 ** max(-shift, 0))
    return None


_parse_short = lru_cache(maxsize=4096)(_parse)  # Large games repeat few numbers.


def quick(value: Fraction) -> Amount:
    """The same number, for long sums: integers add faster, and other sums may grow without end."""
    if value.denominator == 1 and value.numerator.bit_length() <= QUICK_BITS:
        return value.numerator
    return metered(value)


def in_common_unit(values: list[Fraction]) -> list[Ratio]:
    """The values in some one unit. Long denominators cancel if they are much the same."""
    ratios = list(map(Fraction.as_integer_ratio, values))
    bottoms, common = {bottom for _, bottom in ratios}, 1
    if max(bottoms, default=1).bit_length() <= 64:
        return ratios
    longest = 2 * sum(bottom.bit_length() for _, bottom in ratios) // len(ratios)
    for bottom in sorted(bottoms):
        if (common := common_multiple(common, bottom)).bit_length() > longest:
            return ratios
    return [(product(top, quotient(common, bottom)), 1) for top, bottom in ratios]


def add_ratios(ratios: list[Ratio]) -> Ratio:
    """The sum, not in lowest terms: enough for its sign. Halving keeps the factors balanced."""
    if len(ratios) > 24:
        ratios = [add_ratios(ratios[: len(ratios) // 2]), add_ratios(ratios[len(ratios) // 2 :])]
    top, bottom = 0, 1
    for numerator, denominator in ratios:
        if denominator.bit_length() + numerator.bit_length() > SHORT_BITS:
            length = max(top.bit_length(), bottom.bit_length())
            spend(3 * product_work(length, max(abs(numerator), denominator).bit_length()))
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
            common = common_multiple(*(group := bottoms[start : start + 8]))
            merged[common] += sum([product(tops[each], quotient(common, each)) for each in group])
        tops = merged
    bottom, top = tops.popitem() if tops else (1, 0)
    return fraction(top, bottom)


def total(values: Iterable[Fraction]) -> Fraction:
    return sum_ratios(value.as_integer_ratio() for value in values)
