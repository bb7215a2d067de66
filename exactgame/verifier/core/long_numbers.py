"""Arithmetic that counts its work against the limits. The results are Python's own."""

from collections.abc import Callable
from fractions import Fraction
from math import lcm
from typing import Any

from .limits import hold, release, spend

SHORT_BITS = 1024  # Arithmetic on shorter numbers takes about as long as any other step.


def product_work(first_bits: int, second_bits: int) -> int:
    """Karatsuba's method: halving both factors leaves three products."""
    short, long = sorted((first_bits, second_bits))
    halvings = (short >> 12).bit_length()
    return (long * (short + 128) * int(3**halvings)) >> (19 + 2 * halvings)


def division_work(first_bits: int, second_bits: int) -> int:
    """Long division, or Euclid's algorithm."""
    return (first_bits + 128) * (second_bits + 128) >> 19


def product(first: int, second: int) -> int:
    if first.bit_length() + second.bit_length() > SHORT_BITS:
        spend(product_work(first.bit_length(), second.bit_length()))
    return first * second


def quotient(top: int, bottom: int) -> int:
    """Rounded down."""
    if (bits := top.bit_length()) > SHORT_BITS:
        spend(division_work(max(0, bits - bottom.bit_length()), bottom.bit_length()))
    return top // bottom


def common_multiple(*numbers: int) -> int:
    if sum(map(int.bit_length, numbers)) <= SHORT_BITS:
        return lcm(*numbers)
    common = 1
    for each in numbers:
        spend(division_work(common.bit_length(), each.bit_length()))
        common = lcm(common, each)
    return common


def fraction(top: int, bottom: int) -> Fraction:
    if top.bit_length() + bottom.bit_length() <= SHORT_BITS:
        return Fraction(top, bottom)
    spend(division_work(top.bit_length(), bottom.bit_length()))
    return metered(Fraction(top, bottom))


def bits_of(value: int | Fraction) -> int:
    return value.numerator.bit_length() + value.denominator.bit_length()


def metered(value: Fraction) -> Fraction:
    """An equal fraction. Work on it is counted, and so is work on all that is computed from it."""
    copy = Fraction(value)
    _adopt(copy)
    return copy


class _Metered(Fraction):
    __slots__ = ()


class _Long(_Metered):
    __slots__ = ()

    def __del__(self) -> None:
        release(bits_of(self) // 7)


def _adopt(fresh: Any) -> Any:
    """Changing the class of a new fraction spares reducing it again."""
    if type(fresh) is Fraction:
        bits = bits_of(fresh)
        fresh.__class__ = _Metered if bits <= SHORT_BITS else _Long
        if bits > SHORT_BITS:
            hold(bits // 7)
    return fresh


def _counting(name: str, work: Callable[[Any, Any], int]) -> None:
    operation = getattr(Fraction, name)

    def counted(self: Fraction, other: Any) -> Any:
        if _Long in (type(self), type(other)) and not isinstance(other, float):
            spend(work(self, other))
        return _adopt(operation(self, other))

    setattr(_Metered, name, counted)


def _crosswise(work: Callable[[int, int], int]) -> Callable[[Any, Any], int]:
    """Sums and comparisons take each number together with the other's denominator."""
    return lambda a, b: (
        work(bits_of(a), b.denominator.bit_length()) + work(bits_of(b), a.denominator.bit_length())
    )


for _name in ("add", "radd", "sub", "rsub"):
    _counting(f"__{_name}__", _crosswise(division_work))
for _name in ("lt", "le", "gt", "ge"):
    _counting(f"__{_name}__", _crosswise(product_work))
for _name in ("mul", "rmul", "truediv", "rtruediv"):
    _counting(f"__{_name}__", lambda a, b: division_work(bits_of(a), bits_of(b)))
