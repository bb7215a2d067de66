"""Which violation to mend next: Devex pricing, and Bland's rule when the method stalls."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from math import inf, log2

from flint import fmpq

from exactgame.lp.program import Vector

PATIENCE = 200
"""How many degenerate pivots in a row are allowed before Bland's rule takes over."""


def magnitude(value: fmpq) -> float:
    """Roughly log2 |value|, even for a value that no float can hold. Only guides choices."""
    if not value:
        return -inf
    try:
        return log2(abs(float(value)))
    except (OverflowError, ValueError):
        return value.p.bit_length() - value.q.bit_length()


class Pricing:
    """A queue of violations in which a pivot updates only the variables that it touched."""

    def __init__(self) -> None:
        self._ranks: dict[int, float] = {}
        self._heap: list[tuple[float, int]] = []
        self._log_weights: dict[int, float] = {}
        self._degenerate_pivots = 0

    @property
    def stalled(self) -> bool:
        """Whether choices must follow Bland's rule, which cannot cycle, until the cost moves."""
        return self._degenerate_pivots >= PATIENCE

    def offer(self, variable: int, violation: fmpq) -> None:
        """Record a variable's present violation, which may be zero."""
        if not violation:
            self._ranks.pop(variable, None)
            return
        rank = self._log_weights.get(variable, 0) - magnitude(violation)
        if self._ranks.get(variable) != rank:
            self._ranks[variable] = rank
            heappush(self._heap, (rank, variable))

    def withdraw(self, variables: Iterable[int]) -> None:
        for variable in variables:
            self._ranks.pop(variable, None)

    def choose(self) -> int | None:
        if not self._ranks:
            return None
        if len(self._heap) > 4 * len(self._ranks) + 64:
            self._heap = [(rank, variable) for variable, rank in self._ranks.items()]
            heapify(self._heap)
        if self.stalled:
            return min(self._ranks)
        while True:
            rank, variable = self._heap[0]
            if self._ranks.get(variable) == rank:
                return variable
            heappop(self._heap)

    def record_pivot(self, chosen: int, partner: int, line: Vector, *, degenerate: bool) -> None:
        """Note that `partner` took the place of `chosen`, whose rivals have entries in `line`."""
        self._degenerate_pivots = self._degenerate_pivots + 1 if degenerate else 0
        weights = self._log_weights
        scale = weights.get(chosen, 0) - magnitude(line[chosen])
        for variable, entry in line.items():
            weight = scale + magnitude(entry)
            if weight > weights.get(variable, 0):
                weights[variable] = weight
        weights[partner] = max(scale, 0)
