"""What the search sees of one shape: a ratio for any weights, in floats, which decide nothing."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import compress
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactgame.lp.highs import FloatProgram

Floats: TypeAlias = NDArray[np.float64]

# A gain up to this, on weights of about 1, counts as a tie.
TIE = 2.0**-21
GRID = 2.0**24
_MOST_SOLVES = 80
_REMEMBERED = 4


def on_grid(values: Floats) -> Floats:
    """Round so that short sums of products are exact, whatever order a BLAS adds them in."""
    return np.round(values * GRID) / GRID


def normalised(weights: Floats) -> Floats:
    heaviest = weights.max()
    return on_grid(weights / heaviest) if heaviest > 0 else np.ones_like(weights)


def add_rows(program: FloatProgram, rows: Floats, lower: Sequence[float] | Floats) -> None:
    at, columns = np.nonzero(rows)
    starts = np.searchsorted(at, np.arange(len(rows)))
    program.add_rows(starts, columns, rows[at, columns], lower, np.full(len(rows), np.inf))


class Landscape(ABC):
    @abstractmethod
    def ratio(self, weights: Floats) -> float:
        """The objective, for normalised weights."""

    @abstractmethod
    def polished(self, weights: Floats, margin: float, ambition: float = 0.0) -> Floats:
        """The best weights that have the structure of these, normalised.

        Deviations that the ratio depends on gain at least `margin`. A positive `ambition` also
        relies on deviations that do not quite pay yet, which can lead out of a local optimum.
        """


class CuttingPlaneLandscape(Landscape):
    """A ratio that is set by the best stable configuration: a tree, or a set of subsidies.

    Scale the weights so that this one has value 1. Then every configuration is either no better
    than 1 or has a deviation that pays. Both are linear in the weights, so once each has been
    assigned to one of the two, the best weights are an LP. Its rows are added as they are broken.
    """

    # +1 if a larger value is better for the players' side, -1 if a smaller one is.
    sense: int
    cuts_per_round: int
    # The configurations that held earlier optima in place, which spare the next LP most rounds.
    _binding: tuple[bytes, ...] = ()

    @abstractmethod
    def best_value(self, weights: Floats) -> float: ...

    @abstractmethod
    def costs(self, weights: Floats) -> Floats:
        """What the LP minimises."""

    @abstractmethod
    def stable_configurations(self, weights: Floats) -> Floats:
        """The best stable configurations among others, each as the 0/1 row that gives its value."""

    @abstractmethod
    def deviation(self, configuration: Floats, weights: Floats) -> Floats:
        """Rows whose least product with `weights` is the gain of the most tempting deviation."""

    def polished(self, weights: Floats, margin: float, ambition: float = 0.0) -> Floats:
        if not TIE < (value := self.best_value(weights)) < np.inf:
            return weights
        inside = guide = on_grid(np.minimum(weights / value, 2.0))
        cuts = _Cuts(self.costs(guide), lambda key: self._rows(key, guide, margin, ambition))
        cuts.add([*self._binding, *self._violated(guide * 1.02**self.sense)], guide)
        for _ in range(_MOST_SOLVES):
            if (point := cuts.solve()) is None:
                return weights
            # Rows that are broken near a good point are far stronger than those of a wild optimum.
            for share in (0.2, 0.5, 1.0):
                probe = inside + share * (point - inside)
                if cuts.add(self._violated(probe), probe):
                    break
                inside = probe
            else:
                break
        binding = dict.fromkeys([*cuts.binding(), *self._binding])
        self._binding = tuple(binding)[: _REMEMBERED * len(guide)]
        return normalised(inside)

    def _violated(self, weights: Floats) -> list[bytes]:
        """A few stable configurations that are better than 1."""
        stable = self.stable_configurations(weights := on_grid(weights))
        leads = self.sense * (stable @ weights - 1)
        best = np.argsort(-leads, kind="stable")[: self.cuts_per_round]
        return [configuration.tobytes() for configuration in stable[best[leads[best] > TIE]]]

    def _rows(
        self, key: bytes, guide: Floats, margin: float, ambition: float
    ) -> tuple[Floats, float]:
        """Rows and their lower bound, for the way out that `guide` is deeper inside of."""
        configuration = np.frombuffer(key)
        deviation = self.deviation(configuration, guide)
        if len(deviation):
            gains = deviation @ guide
            depth = gains.min() / max(TIE, np.abs(deviation[gains.argmin()]).sum())
            room = self.sense * (1 - configuration @ guide) / configuration.sum()
            if depth + ambition > max(room, 0.0) + TIE / 8:
                return deviation, margin
        return -self.sense * configuration[np.newaxis], -self.sense


class _Cuts:
    """An LP over the weights that takes the rows of a configuration one at a time."""

    def __init__(self, costs: Floats, rows_of: Callable[[bytes], tuple[Floats, float]]) -> None:
        self._program = FloatProgram(costs, np.zeros(len(costs)), np.full(len(costs), 2.0))
        self._rows_of = cache(rows_of)
        self._added: dict[tuple[bytes, int], None] = {}
        self._duals: Floats = np.zeros(0)

    def add(self, configurations: Iterable[bytes], point: Floats) -> bool:
        """Add the row of each that is tightest at `point`, and say whether any was new."""
        rows, lower = [], []
        for key in configurations:
            block, bound = self._rows_of(key)
            if (key, at := int((block * point).sum(axis=1).argmin())) not in self._added:
                self._added[key, at] = None
                rows.append(block[at])
                lower.append(bound)
        if rows:
            add_rows(self._program, np.array(rows), lower)
        return bool(rows)

    def solve(self) -> Floats | None:
        if not self._program.solve():
            return None
        self._duals = self._program.duals()
        return np.maximum(self._program.point(), 0.0)

    def binding(self) -> list[bytes]:
        return [key for key, _ in compress(self._added, self._duals)]
