"""Mixed-integer rounding cuts. Floats choose the rounding; the cut itself is exact."""

from collections.abc import Collection, Mapping
from math import sqrt
from typing import NamedTuple

from exactgame.lp.binary.inequalities import Inequality, Step, Sum, combine, divided, rounded
from exactgame.lp.binary.propagation import Domain

TOLERANCE = 1e-6
_LEAST_DEPTH = 4e-3
_MOST_DIVISORS = 8

Point = Mapping[int, float]
"""The variables above zero in a solution of the relaxation."""


class CutPool:
    """Derives cuts under the values fixed at a `root`, and appends the useful ones to `steps`."""

    def __init__(self, root: Domain, steps: list[Step]) -> None:
        self._fixed, self._steps = root.fixed, steps
        # Enough to tell totals one unit apart, and no more than a float holds with ease.
        self._bits = min(40, max(20, max(root.program.costs.values()).bit_length() + 12))
        self.found: dict[object, Inequality] = {}

    def round_row(self, row: Inequality, point: Point) -> None:
        free = row if self._fixed.keys().isdisjoint(row.terms) else combine([(row, 1)], self._fixed)
        if rounding := _best_rounding(free, point):
            self._consider([(row, 1)], rounding.divisor, rounding.flipped, point)

    def round_sum(self, parts: Sum, unit: int, point: Point) -> None:
        """Gomory's cut, from a row of the simplex tableau."""
        flipped = {variable for variable, x in point.items() if x > 0.5}
        self._consider(parts, unit, flipped, point)

    def take(self) -> list[Inequality]:
        cuts, self.found = list(self.found.values()), {}
        return cuts

    def _consider(self, parts: Sum, divisor: int, flipped: Collection[int], point: Point) -> None:
        rounding = rounded(parts, self._fixed, divisor, flipped)
        if not rounding.row.terms or rounding.row.need() <= 0:
            return
        before = len(self._steps)
        self._steps.append(rounding)
        cut = self.shortened(rounding.row.tightened(self._fixed, self._steps))
        key = frozenset(cut.terms.items()), cut.least
        if key not in self.found and _violation(cut, point) > _LEAST_DEPTH:
            self.found[key] = cut
        else:
            del self._steps[before:]

    def shortened(self, row: Inequality) -> Inequality:
        """The inequality, weakened if need be to coefficients that floats can hold."""
        if (excess := row.height().bit_length() - self._bits) <= 0:
            return row
        self._steps.append(step := divided([(row, 1)], self._fixed, 1 << excess))
        return step.row


def _violation(row: Inequality, point: Point) -> float:
    """The distance by which the point misses the inequality."""
    terms = row.terms
    missing = row.least - sum(terms[v] * point[v] for v in terms.keys() & point.keys())
    return missing / (sqrt(sum(a * a for a in terms.values())) or 1)


class Rounding(NamedTuple):
    """`depth` estimates how far the cut lies beyond the point."""

    depth: float
    divisor: int
    flipped: frozenset[int]


def _best_rounding(row: Inequality, point: Point) -> Rounding | None:
    """Marchand and Wolsey's heuristic: try the fractional variables as divisors, then flips."""
    support = [(v, row.terms[v], point[v]) for v in row.terms.keys() & point.keys()]
    fractional = sorted((abs(x - 0.5), v, abs(a)) for v, a, x in support if x < 1)
    worst = sum(a for _, a, x in support if a < 0 or x == 1)
    if not fractional or worst >= row.least:  # Every rounding of the point meets the row.
        return None
    height = row.height()
    divisors = {size for *_, size in fractional[:_MOST_DIVISORS] if size << 20 > height}
    divisors.add(2 * height)
    flips = {frozenset(v for v, _, x in support if x > edge) for edge in (0.5, 1 - TOLERANCE)}
    flips.add(frozenset(v for v, a, x in support if x == 1 or a < 0))

    def tried(divisor: int, flipped: frozenset[int]) -> Rounding:
        return Rounding(_depth(support, row.least, divisor, flipped), divisor, flipped)

    best = max(tried(divisor, flipped) for divisor in divisors for flipped in flips)
    for part in (2, 4):
        best = max(best, tried(-(-best.divisor // part), best.flipped))
    for _, variable, _ in fractional[:_MOST_DIVISORS]:
        best = max(best, tried(best.divisor, best.flipped ^ {variable}))
    return best if best.depth > _LEAST_DEPTH else None


def _depth(
    support: list[tuple[int, int, float]], least: int, divisor: int, flipped: frozenset[int]
) -> float:
    for variable, a, _ in support:
        if variable in flipped:
            least -= a
    remainder = (least - 1) % divisor + 1
    violation, norm = float(-(-least // divisor)), 1e-9
    for variable, a, x in support:
        if variable in flipped:
            a, x = -a, 1 - x
        quotient, rest = divmod(a, divisor)
        size = quotient + (rest / remainder if rest < remainder else 1)
        violation -= size * x
        if x:
            norm += size * size
    return violation / sqrt(norm + 0.1)
