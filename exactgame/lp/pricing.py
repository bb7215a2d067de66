"""Which violation to mend next: Devex pricing, and Bland's rule when the method cycles."""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from math import inf, log2

from flint import fmpq

from exactgame.lp.program import Vector


def magnitude(value: fmpq) -> float:
    """Roughly log2 |value|, even for a value that no float can hold. It only ranks choices."""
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
        self._fingerprint = 0
        self._fingerprints_at_this_cost = {0}
        self._cycling = False

    @property
    def cycling(self) -> bool:
        """Whether choices must follow Bland's rule, which cannot cycle, until the cost moves."""
        return self._cycling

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
        if self.cycling:
            return min(self._ranks)
        while True:
            rank, variable = self._heap[0]
            if self._ranks.get(variable) == rank:
                return variable
            heappop(self._heap)

    def record_pivot(self, chosen: int, partner: int, line: Vector, *, degenerate: bool) -> None:
        """Note that `partner` took the place of `chosen`, whose rivals have entries in `line`."""
        self._watch_for_cycle(chosen, partner, degenerate)
        weights = self._log_weights
        scale = weights.get(chosen, 0) - magnitude(line[chosen])
        for variable, entry in line.items():
            weight = scale + magnitude(entry)
            if weight > weights.get(variable, 0):
                weights[variable] = weight
        weights[partner] = max(scale, 0)

    def _watch_for_cycle(self, chosen: int, partner: int, degenerate: bool) -> None:
        """Long degenerate runs are normal and Bland's rule is slow, so wait for a basis to recur.

        Two bases that share a fingerprint merely bring the rule in early.
        """
        self._fingerprint ^= hash((chosen, chosen)) ^ hash((partner, partner))
        if not degenerate:
            self._cycling = False
            self._fingerprints_at_this_cost.clear()
        elif self._fingerprint in self._fingerprints_at_this_cost:
            self._cycling = True
        self._fingerprints_at_this_cost.add(self._fingerprint)
