"""Reading yes or no from what a user's function returns."""

from collections.abc import Collection, Iterator, Mapping
from inspect import isasyncgen, isawaitable

from sympy.logic.boolalg import Boolean, true

from exactgame.errors import InputError
from exactgame.solvers.result import Result


def truth_of(answer: object, place: str) -> bool:
    """As `bool`, but it refuses what Python counts as true although it says no, or nothing yet."""
    if isinstance(answer, bool):
        return answer
    if _is_unevaluated(answer) or (_is_collection(answer) and _hides_a_no(answer)):
        raise InputError(
            f"{place}: expected True or False, got a {type(answer).__name__}, which Python counts "
            "as true whatever it holds; call it, or wrap it in all(...) or any(...)"
        )
    return bool(answer)


def _is_unevaluated(value: object) -> bool:
    lazy = isinstance(value, Iterator) or isawaitable(value) or isasyncgen(value)
    symbolic = bool(getattr(value, "free_symbols", None))
    return lazy or symbolic or callable(value)


def _is_collection(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes | range)


def _hides_a_no(value: object) -> bool:
    if isinstance(value, Collection) and _is_collection(value):
        return any(map(_hides_a_no, value.values() if isinstance(value, Mapping) else value))
    if isinstance(value, Boolean):
        return value is not true
    is_verdict = isinstance(value, Result) or type(value).__name__ in ("bool", "bool_", "Verdict")
    return isinstance(value, Iterator) or (is_verdict and not value)
