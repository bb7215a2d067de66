"""Names and numbers as a picture shows them, and how wide they are."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq

from exactgame.drawing.scene import FONT_SIZE
from exactgame.model.notion import Notion
from exactgame.model.numbers import ONE, Exact, approximate, exact, text, to_float
from exactgame.solvers.result import printable

Measure: TypeAlias = Callable[[str], float]

SUPERSCRIPTS = dict(zip("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", strict=True))
_LONGEST_NUMBER = 7
_LONGEST_NAME = 24
_LONGEST_LOOKALIKE = 60
# A name with one of these would hide a space, or read as part of the label around it.
_LABEL_MARKS = re.compile(r"^ | $| ×| → | \((?:w=|node \d|\d+(?:st|nd|rd|th)\))")

# In ems: the widest of Helvetica and Computer Modern, since the reader's program picks the font.
_WIDTHS = {
    character: width
    for characters, width in (
        (" .,:;!'|ijl[]·", 0.33),
        ("()-Iftr", 0.42),
        ("".join(SUPERSCRIPTS.values()), 0.46),
        ("0123456789/_abcdeghknopqsuvxyzJ", 0.58),
        ("w×−≈+=<>~#&", 0.83),
        ("mM%@", 0.97),
        ("W→…", 1.1),
    )
    for character in characters
}


def text_width(line: str) -> float:
    return FONT_SIZE * sum(map(_character_width, line))


def _character_width(character: str) -> float:
    if unicodedata.combining(character):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.2
    base = unicodedata.normalize("NFD", character)[0]
    return _WIDTHS.get(base, 0.7 if base.islower() else 0.83)


def short_name(name: str, most: int = _LONGEST_NAME) -> str:
    shown = repr(name) if _LABEL_MARKS.search(name) else printable(name)
    return shown if len(shown) <= most else f"{shown[: most - 7]}…{shown[-6:]}"


def distinct_names(names: Sequence[str]) -> list[str]:
    """Short names. Those that would look alike are longer, or else have their positions."""
    shown = list(map(short_name, names))
    if lookalikes := _lookalikes(shown):
        for at in lookalikes:
            shown[at] = short_name(names[at], _LONGEST_LOOKALIKE)
        for at in _lookalikes(shown):
            shown[at] = f"{short_name(names[at])} (node {at})"
    return shown


def _lookalikes(texts: Sequence[str]) -> list[int]:
    looks = [" ".join(unicodedata.normalize("NFC", each).split()) for each in texts]
    counts = Counter(looks)
    return [at for at, look in enumerate(looks) if counts[look] > 1]


def short_number(value: Exact, digits: int = 4) -> str:
    """The number in a few characters, marked with ≈ unless they give it exactly.

    >>> [short_number(x) for x in (Fraction(13, 10), Fraction(7381, 2520), 10**370, 10**370 + 1)]
    ['13/10', '≈2.929', '10³⁷⁰', '≈10³⁷⁰']
    """
    number = exact(value)
    is_short = number.height_bits() < 32 and len(text(number)) <= _LONGEST_NUMBER
    decimal = approximate(number, max(digits, _LONGEST_NUMBER - 1))
    # 13/10 was probably written as a fraction, and 3253/20 as 162.65.
    if is_short and (number.q == 1 or number.p < 100 or not _is_exactly(decimal, value)):
        return text(number)
    if not _is_exactly(decimal, value):
        whole_digits = len(str(number.floor())) if number < 10**6 else 0
        decimal = approximate(number, max(digits, whole_digits))
    mantissa, _, exponent = decimal.partition("e")
    prefix = "" if _is_exactly(decimal, value) else "≈"
    if not exponent:
        return prefix + mantissa
    power = "10" + "".join(SUPERSCRIPTS[digit] for digit in str(int(exponent)))
    return prefix + (power if mantissa == "1" else f"{mantissa}·{power}")


def short_amount(value: Exact, digits: int = 4) -> str:
    """Like `short_number`, but it keeps a small step from a simple number: gadgets turn on those.

    >>> [short_amount(150 + Fraction(1, k)) for k in (-197, 3 * 10**370)]
    ['150−1/197', '≈150+3.3·10⁻³⁷¹']
    >>> short_amount(Fraction(9, 10) + Fraction(1, 10**40))
    '9/10+10⁻⁴⁰'
    """
    number, shown = exact(value), short_number(value, digits)
    if shown[0] != "≈" or (base := _simple_neighbour(number, shown[1:])) is None:
        return shown
    size = short_number(abs(number - base), 2)
    sign = "+" if number > base else "−"
    return f"{'≈' * ('≈' in size)}{short_number(base)}{sign}{size.lstrip('≈')}"


def _simple_neighbour(number: fmpq, rounded: str) -> fmpq | None:
    """A short number that lies closer than chance would put it."""
    if rounded.isdecimal() and 100 * abs(number - int(rounded)) <= 1:
        return exact(int(rounded))
    decimal = _value_of(approximate(number, 4))
    if 10**6 * abs(number - decimal) <= number:
        return decimal
    if number < 1000:
        fraction = exact(Fraction(to_float(number)).limit_denominator(100))
        if 10**6 * abs(number - fraction) <= min(number, ONE):
            return fraction
    return None


def short_decimal(value: Exact) -> str:
    """Like `short_number`, but with a decimal for a fraction where that is exact too."""
    shown, decimal = short_number(value), approximate(value)
    return decimal if "/" in shown and _is_exactly(decimal, value) else shown


def entries_text(entries: Sequence[int], most: int) -> str:
    """Entries of a game's players, by their positions."""
    rest = f" and {len(entries) - most:,} more" if len(entries) > most else ""
    return f"player{'s' * (len(entries) > 1)} {', '.join(map(str, entries[:most]))}{rest}"


def notion_text(result: object) -> str:
    """The notion of equilibrium behind a result; empty for the usual one."""
    notion: Notion = getattr(result, "notion", Notion())
    alpha, most = notion.alpha or 1, notion.coalitions or 1
    parts = [] if alpha == 1 else [f"α = {short_amount(alpha)}"]
    if most != 1:
        size = f"up to {short_number(most)}" if isinstance(most, int) else "any size"
        parts.append(f"coalitions of {size}")
    return ", ".join(parts)


def _is_exactly(decimal: str, value: Exact) -> bool:
    return _value_of(decimal) == exact(value)


def _value_of(decimal: str) -> fmpq:
    mantissa, _, exponent = decimal.partition("e")
    return exact(mantissa) * exact(10) ** int(exponent or 0)
