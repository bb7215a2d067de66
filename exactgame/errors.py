"""The one exception that bad input raises."""

from decimal import Decimal


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place."""


def quoted(value: object, width: int = 60) -> str:
    """Show a user's value in a message: short, and with control characters escaped."""
    try:
        text = str(value) if isinstance(value, Decimal) else repr(value)
    except (ValueError, RecursionError):  # An int past Python's digit limit, or deep nesting.
        return f"<a very large {type(value).__name__}>"
    return text if len(text) <= width else f"{text[: width - 12]}...{text[-9:]}"
