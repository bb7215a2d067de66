"""JSON with exact numbers of any length."""

from __future__ import annotations

import json
from collections import Counter
from decimal import Decimal
from typing import Any

from exactgame.errors import InputError, quoted
from exactgame.model.numbers import exact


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
        ended = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends too early" if ended else error.msg.lower()
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON: {cause}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ArithmeticError:
        raise InputError("a number's exponent is past the limit") from None


def _load(text: str, parse_int: Any) -> Any:
    return json.loads(text, parse_int=parse_int, parse_float=Decimal, object_pairs_hook=_table)


def _table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {quoted(repeated)} is given twice")
    return table
