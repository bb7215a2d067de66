"""Adding many unlike fractions quickly."""

from collections.abc import Iterable
from operator import add

from flint import fmpq

_SHORT = 16


def exact_sum(values: Iterable[fmpq]) -> fmpq:
    """Add in a balanced tree: a running sum would drag a huge denominator through every step."""
    terms = list(values)
    while len(terms) > _SHORT:
        odd_one = [terms[-1]] if len(terms) % 2 else []
        terms = [*map(add, terms[::2], terms[1::2]), *odd_one]
    return sum(terms, fmpq(0))
