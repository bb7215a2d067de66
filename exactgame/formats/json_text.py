"""Parsing JSON with exact numbers of any length, and locating its errors."""

import json
import re
from collections import Counter
from decimal import Decimal
from typing import Any

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import line_at
from exactgame.model.numbers import exact

# No first row of a table starts like this, not even with a node called {a} or [1].
_START = re.compile(
    r"""(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+(?:\{\s*+(?:["'}/]|\w++\s*+:|\Z)|\[\s*+[\[{"]"""
    r"|\[[\s0-9,]*+\]?\s*+\Z)",
    re.DOTALL,
)
_BETWEEN = re.compile(r"[\s,:]*")


def is_json(text: str) -> bool:
    """Whether the text is meant as JSON, be it valid or not."""
    return _START.match(text) is not None


def parse_json(text: str) -> Any:
    """Decimals come back as `Decimal`. A repeated key is an error: one value would be lost."""
    try:
        try:
            return _load(text, int)
        except (json.JSONDecodeError, InputError):
            raise
        except ValueError:  # Python's digit limit. The hook is slow, so it comes second.
            return _load(text, lambda digits: int(exact(digits, "a JSON integer").p))
    except json.JSONDecodeError as error:
        raise InputError(syntax_fault(error)) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply, past Python's recursion limit") from None
    except ArithmeticError:
        raise InputError("a number's exponent is past the limit") from None


def syntax_fault(error: json.JSONDecodeError) -> str:
    """The place and the cause, worded for someone who typed the file."""
    text, at = error.doc, error.pos
    if error.msg.startswith("Illegal trailing comma"):  # Python 3.13 points at the comma.
        at = len(text) - len(text[at + 1 :].lstrip())
    if at >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
        cause = "the file ends too early"
    elif text.startswith(("//", "/*", "#"), at):
        cause = "JSON has no comments; a game file has the key 'comment' for them"
    elif text[at] in "]}" and text[:at].rstrip().endswith(","):
        cause = f"a comma may not come before {text[at]!r}"
    elif text[at] in "'‘’“”„":
        cause = f'text stands between plain quotation marks ("), not {text[at]}'
    else:
        cause = f"{error.msg.lower().removesuffix(' at')} at {quoted(text[at : at + 12])}"
    return f"line {error.lineno}, column {error.colno}: not valid JSON: {cause}"


def line_of(text: str, key: str | None, index: int = -1) -> str:
    """Where valid JSON has a key of its top object, or entry `index` of the list there.

    Without a key, the list is the whole document. It reads the text again, so it is for errors.
    """
    decoder = json.JSONDecoder(parse_int=str, parse_float=str)

    def skip(position: int) -> int:
        gap = _BETWEEN.match(text, position)
        return gap.end() if gap else position

    def after(position: int) -> int:
        return skip(decoder.raw_decode(text, position)[1])

    position = skip(0)
    if key is not None:
        position = skip(position + 1)
        while text[position] != "}" and decoder.raw_decode(text, position)[0] != key:
            position = after(after(position))
        position = position if text[position] == "}" else after(position)
    if index >= 0 and text[position] == "[":
        position = skip(position + 1)
        for _ in range(index):
            position = position if text[position] == "]" else after(position)
    return line_at(text, position)


def _load(text: str, parse_int: Any) -> Any:
    return json.loads(text, parse_int=parse_int, parse_float=Decimal, object_pairs_hook=_table)


def _table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {quoted(repeated)} is given twice")
    return table
