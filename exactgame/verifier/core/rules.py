"""How a certificate is rejected: by a named rule, with the values that broke it."""

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, NoReturn


class Rejected(Exception):
    def __init__(self, rule: str, reason: str) -> None:
        super().__init__(f"{reason} [rule: {rule}]")
        self.rule = rule


def reject(rule: str, reason: str, *values: object) -> NoReturn:
    raise Rejected(rule, reason.format(*map(show, values)))


def require(condition: object, rule: str, reason: str, *values: object) -> None:
    """Reject unless the condition holds. Each {} in `reason` shows one of `values`."""
    if not condition:
        reject(rule, reason, *values)


def show(value: object) -> str:
    """A value for people: short, and with control characters escaped."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        (top, near_top), (bottom, near_bottom) = map(_digits, value.as_integer_ratio())
        if value.denominator == 1:
            return top
        about = Context(prec=6, Emax=MAX_EMAX, Emin=MIN_EMIN).divide(near_top, near_bottom)
        return f"{top}/{bottom} (about {about:g})"
    if isinstance(value, list | dict):
        return f"a {'list' if isinstance(value, list) else 'table'} of length {len(value)}"
    text = repr(value)
    return text if len(text) <= 40 else f"{text[:12]}...{text[-8:]} ({len(text):,} characters)"


def _digits(value: int) -> tuple[str, Decimal]:
    """The number as text, and roughly. Writing all of a long one out would take quadratic time."""
    sign, size = "-" * (value < 0), abs(value)
    if size < 10**40:
        return str(value), Decimal(value)
    dropped = size.bit_length() * 30_102_999 // 10**8 - 30
    head = str((size >> dropped) // 5**dropped)
    text = f"{sign}{head[:12]}...{size % 10**8:08} ({len(head) + dropped:,} digits)"
    return text, Decimal(f"{sign}{head}e{dropped}")


def as_list(value: object, what: str) -> list[Any]:
    if not isinstance(value, list):
        reject("shape", what + " must be a list, not {}", value)
    return value


def as_table(value: object, what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        reject("shape", what + " must be an object, not {}", value)
    return value


def as_flag(value: object, what: str) -> bool:
    if not isinstance(value, bool):
        reject("shape", what + " must be true or false, not {}", value)
    return value


def with_keys(
    value: object, what: str, needed: Iterable[str], optional: Iterable[str] = ()
) -> dict[str, Any]:
    """An object with exactly these keys: an unknown one might state something unchecked."""
    table = as_table(value, what)
    for key in needed:
        if key not in table:
            reject("shape", what + " lacks the key {}", key)
    for key in table.keys() - {*needed, *optional}:
        reject("known-keys", what + " has the unknown key {}", key)
    return table
