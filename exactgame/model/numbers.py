"""Exact numbers: reading them, writing them, and handing them to users.

Computation runs on flint's `fmpq`. Users get `Rational`, because an `fmpq` silently differs from
the equal `Fraction`. Digits pass through flint, so Python's limit of 4,300 never applies.
"""

import numbers
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Any, TypeAlias, TypeVar

from flint import fmpq, fmpz

from exactgame.errors import InputError, quoted

MAX_CHARACTERS = 2_000_000
MAX_EXPONENT = 10_000
MAX_EXPONENT_SUM = 1_000_000_000
MAX_HARMONIC = 10_000_000
_MOST_DENOMINATOR_BITS = 10_000

ZERO = fmpq(0)
ONE = fmpq(1)

# sympy's and numpy's numbers are accepted too; naming them here would import both.
Number: TypeAlias = int | str | float | Fraction | Decimal | fmpq | fmpz
Exact: TypeAlias = int | Fraction | fmpq

_FRACTION = re.compile(r"([+-]?)([0-9]+) */ *([0-9]+)")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_LONG_EXPONENT = re.compile(r"[eE][+-]?0*+([4-9][0-9]{2}|[0-9]{4,5})[^\S\n]*+$", re.MULTILINE)

Value = TypeVar("Value")


class Rational(Fraction):
    """A `Fraction` that prints at any length and also compares with flint's `fmpq`.

    >>> Rational(1, 3) == Fraction(1, 3), Rational(1, 3) + 1
    (True, Rational(4, 3))
    """

    __slots__ = ()

    def __str__(self) -> str:
        return text(self)

    def __repr__(self) -> str:
        return f"Rational({text(self.numerator)}, {text(self.denominator)})"

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Rational, (self.numerator, self.denominator)


def _extend(name: str) -> None:
    inherited = getattr(Fraction, name)

    def operation(self: Rational, *others: object) -> object:
        outcome = inherited(self, *(rational(x) if isinstance(x, fmpq) else x for x in others))
        return _reduced(*outcome.as_integer_ratio()) if type(outcome) is Fraction else outcome

    setattr(Rational, name, operation)


for _name in ("add", "sub", "mul", "truediv"):
    _extend(f"__{_name}__")
    _extend(f"__r{_name}__")
for _name in ("pow", "neg", "abs", "eq", "lt", "le", "gt", "ge"):
    _extend(f"__{_name}__")


def _reduced(numerator: int, denominator: int) -> Rational:
    # The constructor would repeat the gcd, which takes quadratic time on long numbers.
    value: Any = object.__new__(Rational)
    value._numerator, value._denominator = numerator, denominator
    return value  # type: ignore[no-any-return]


def rational(value: fmpq) -> Rational:
    """The number as users get it."""
    return _reduced(int(value.p), int(value.q))


def exact(value: object, place: str = "number") -> fmpq:
    """Read any supported number exactly. A float means its shortest decimal."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, str):
        return _parse(value, place)
    if isinstance(value, int | fmpz) and not isinstance(value, bool):
        return fmpq(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return fmpq(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal | numbers.Real):
        return _parse(str(value), place)
    raise InputError(f"{place}: {quoted(value)} is not a rational number")


def _parse(written: str, place: str) -> fmpq:
    if len(written) > MAX_CHARACTERS:
        raise InputError(f"{place}: a number may have at most {MAX_CHARACTERS:,} characters")
    if written.isascii() and written.isdigit():
        return fmpq(int(written) if len(written) < 19 else fmpz(written))
    if match := _FRACTION.fullmatch(written.strip()):
        sign, numerator, denominator = match.groups()
        if fmpz(denominator) == 0:
            raise InputError(f"{place}: {quoted(written)} divides by zero")
        value = fmpq(fmpz(numerator), fmpz(denominator))
    elif match := _DECIMAL.fullmatch(written.strip()):
        sign, whole, decimals, exponent_sign, exponent_digits = match.groups("")
        exponent = fmpz(exponent_digits or "0")
        if exponent > MAX_EXPONENT:
            raise InputError(
                f"{place}: the exponent of {quoted(written)} is past the limit of {MAX_EXPONENT:,}"
            )
        shift = int(-exponent if exponent_sign == "-" else exponent) - len(decimals)
        value = fmpq(fmpz(whole + decimals)) * fmpq(10) ** shift
    else:
        raise InputError(f"{place}: {quoted(written)} is not a number (write 3, 0.1, 1e-40 or 1/3)")
    return -value if sign == "-" else value


def require_room(values: Iterable[object], place: str) -> None:
    """Refuse numbers that are short to write but would fill the memory, before any is built.

    GMP ends the process when memory runs out. Exponents that a float can have are not counted.
    """
    written = "\n".join([str(value) for value in values if isinstance(value, str | Decimal)])
    exponents = map(int, _LONG_EXPONENT.findall(written))
    if (total := sum(size for size in exponents if size <= MAX_EXPONENT)) > MAX_EXPONENT_SUM:
        raise InputError(
            f"{place}: the exponents add up to {total:,} digits, past the limit of "
            f"{MAX_EXPONENT_SUM:,}"
        )


def nonnegative(value: object, place: str) -> fmpq:
    number = exact(value, place)
    if number < 0:
        raise InputError(f"{place}: {abbreviated(number)} is negative")
    return number


def whole_number(value: object, place: str, least: int = 0) -> int:
    number = exact(value, place)
    if number.q != 1 or number < least:
        raise InputError(
            f"{place}: expected a whole number of at least {least}, got {abbreviated(number)}"
        )
    return int(number.p)


def text(value: Exact) -> str:
    """The number in lowest terms, in full: the form that files and JSON hold."""
    if not isinstance(value, Fraction):
        return str(exact(value))
    top, bottom = value.as_integer_ratio()
    return str(fmpz(top)) if bottom == 1 else f"{fmpz(top)}/{fmpz(bottom)}"


def approximate(value: Exact, digits: int = 6) -> str:
    """A short decimal near the number, at any magnitude."""
    number = exact(value)
    if number == 0:
        return "0"
    exponent = (number.p.bit_length() - number.q.bit_length()) * 30103 // 100000
    if abs(exponent) < 300:
        return f"{to_float(number):.{digits}g}"
    mantissa, _, more = f"{to_float(number / fmpq(10) ** exponent):.{digits - 1}e}".partition("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{exponent + int(more):+d}"


def abbreviated(value: Exact) -> str:
    """The exact number, with the middle of a very long numerator or denominator left out."""
    return "/".join(
        part if len(part) <= 30 else f"{part[:8]}...{part[-6:]}({len(part.lstrip('-'))} digits)"
        for part in text(value).split("/")
    )


def describe(value: Exact) -> str:
    """The number for people: exact, with a decimal beside it where that helps."""
    shown = abbreviated(value)
    return shown if shown.lstrip("-").isdigit() else f"{shown} (about {approximate(value)})"


def to_float(value: fmpq) -> float:
    """The nearest float, or an infinity. For proposals and pictures, never for decisions."""
    try:
        return int(value.p) / int(value.q)
    except OverflowError:
        return float("inf") if value > 0 else float("-inf")


def map_shared(function: Callable[[fmpq], Value], values: Sequence[fmpq]) -> list[Value]:
    """Map a function over numbers, calling it once for an object that the list repeats.

    Equal weights of a file share one object, and hashing an `fmpq` by value is slow.
    """
    distinct = dict(zip(map(id, values), values, strict=True))
    images = dict(zip(distinct, map(function, distinct.values()), strict=True))
    return list(map(images.__getitem__, map(id, values)))


def common_denominator(values: Iterable[fmpq]) -> int | None:
    """Integers over one denominator add and compare several times faster. None if it is long."""
    common = 1
    for denominator in {int(value.q) for value in values}:
        if (common := lcm(common, denominator)).bit_length() > _MOST_DENOMINATOR_BITS:
            return None
    return common


def sort_key(value: fmpq) -> Any:
    """Orders as the number does; Python's own integers compare much faster."""
    return int(value.p) if value.q == 1 else value


def harmonic_number(count: int, place: str = "harmonic number") -> fmpq:
    if count > MAX_HARMONIC:
        raise InputError(
            f"{place}: H(n) for n = {abbreviated(count)} is too long to write out; "
            f"the limit is n = {MAX_HARMONIC:,}"
        )
    return fmpq.harmonic(count)


def harmonic(n: int) -> Rational:
    """The harmonic number 1 + 1/2 + ... + 1/n.

    >>> harmonic(4)
    Rational(25, 12)
    """
    return rational(harmonic_number(whole_number(n, "n")))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
