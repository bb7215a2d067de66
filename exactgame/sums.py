"""Adding many unlike fractions quickly."""

from collections.abc import Iterable
from operator import add

from flint import fmpq

_SHORT = 16
_ZERO = fmpq(0)


def exact_sum(values: Iterable[fmpq]) -> fmpq:
    """Add in a balanced tree: a running sum would drag a huge denominator through every step."""
    terms = list(values)
    while len(terms) > _SHORT:
        odd_one = [terms[-1]] if len(terms) % 2 else []
        terms = [*map(add, terms[::2], terms[1::2]), *odd_one]
    return sum(terms, _ZERO)


class RangeSums:
    """Sums of stretches of a list. Prefix sums grow so long that they would fill the memory."""

    def __init__(self, values: Iterable[fmpq]) -> None:
        self._levels = [list(values)]

    def parts(self, start: int, stop: int) -> list[fmpq]:
        """O(log n) numbers that add up to `values[start:stop]`."""
        levels, depth, parts = self._levels, 0, []
        while stop - start > 4:
            level = levels[depth]
            if start % 2:
                parts.append(level[start])
            if stop % 2:
                parts.append(level[stop - 1])
            start, stop, depth = (start + 1) // 2, stop // 2, depth + 1
            if depth == len(levels):
                levels.append(list(map(add, level[::2], level[1::2])))
        return parts + levels[depth][start:stop]
