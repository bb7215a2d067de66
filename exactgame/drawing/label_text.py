"""Names and numbers as a picture shows them, and how wide they are."""

import unicodedata
from collections.abc import Callable
from typing import TypeAlias

from exactgame.drawing.scene import FONT_SIZE
from exactgame.model.numbers import Exact, approximate, exact, text
from exactgame.solvers.result import printable

Measure: TypeAlias = Callable[[str], float]

SUPERSCRIPTS = dict(zip("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", strict=True))
_LONGEST_NUMBER = 7
_LONGEST_NAME = 24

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


def short_name(name: str) -> str:
    shown = printable(name)
    return shown if len(shown) <= _LONGEST_NAME else f"{shown[: _LONGEST_NAME - 7]}…{shown[-6:]}"


def short_number(value: Exact, digits: int = 4) -> str:
    """The number in a few characters, marked with ≈ unless they give it exactly.

    >>> from fractions import Fraction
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


def short_weight(value: Exact) -> str:
    """Like `short_number`, but it keeps a small step from a whole number: gadgets turn on those.

    >>> from fractions import Fraction
    >>> [short_weight(150 + Fraction(1, k)) for k in (-197, 3 * 10**370)]
    ['150−1/197', '≈150+3.3·10⁻³⁷¹']
    """
    shown = short_number(value)
    if not (shown[0] == "≈" and shown[1:].isdigit()):
        return shown
    step = exact(value) - int(shown[1:])
    if 100 * abs(step) > 1:
        return shown
    size = short_number(abs(step), 2)
    return f"{'≈' * ('≈' in size)}{shown[1:]}{'+' if step > 0 else '−'}{size.lstrip('≈')}"


def _is_exactly(decimal: str, value: Exact) -> bool:
    mantissa, _, exponent = decimal.partition("e")
    return exact(mantissa) * exact(10) ** int(exponent or 0) == exact(value)
