"""What the search sees of one shape: a ratio for any weights, in floats, which decide nothing."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import compress
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactgame.lp.floats import FloatProgram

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


class Obstacles(Landscape):
    """A ratio that is set by the best stable configuration: a tree, or a set of subsidies.

    Scale the weights so that this one has value 1. Then every configuration is either no better
    than 1 or has a deviation that pays. Both are linear in the weights, so once each has been
    assigned to one of the two, the best weights are an LP. Its rows are added as they are broken.
    """

    # +1 if a larger value is better for the players' side, -1 if a smaller one is.
    sense: int
    # The configurations that held earlier optima in place, which spare the next LP most rounds.
    _binding: tuple[bytes, ...] = ()

    @abstractmethod
    def best_value(self, weights: Floats) -> float: ...

    @abstractmethod
    def costs(self, weights: Floats) -> Floats:
        """What the LP minimises."""

    @abstractmethod
    def offenders(self, weights: Floats) -> Floats:
        """A few stable configurations better than 1, each as the 0/1 row that gives its value."""

    @abstractmethod
    def deviation(self, configuration: Floats, weights: Floats) -> Floats:
        """Rows whose least product with `weights` is the gain of the most tempting deviation."""

    def polished(self, weights: Floats, margin: float, ambition: float = 0.0) -> Floats:
        if not TIE < (value := self.best_value(weights)) < np.inf:
            return weights
        guide = on_grid(np.minimum(weights / value, 2.0))
        program = FloatProgram(self.costs(guide), np.zeros(len(guide)), np.full(len(guide), 2.0))
        owners: list[bytes] = []
        new = self._binding
        for _ in range(_MOST_SOLVES):
            if new:
                ways = [self._rows(np.frombuffer(key), guide, margin, ambition) for key in new]
                rows, lower = zip(*ways, strict=True)
                add_rows(program, np.vstack(rows), np.repeat(lower, list(map(len, rows))))
                owners += [key for key, block in zip(new, rows, strict=True) for _ in block]
            if owners and not program.solve():
                break
            point = np.maximum(program.point(), 0.0) if owners else guide * 1.05**self.sense
            broken = (row.tobytes() for row in self.offenders(on_grid(point)))
            if not (new := tuple(key for key in broken if key not in owners)):
                if owners:
                    binding = [*compress(owners, program.duals()), *self._binding]
                    self._binding = tuple(dict.fromkeys(binding))[: _REMEMBERED * len(guide)]
                return normalised(point)
        return weights

    def _rows(
        self, configuration: Floats, guide: Floats, margin: float, ambition: float
    ) -> tuple[Floats, float]:
        """Rows and their lower bound, for the way out that `guide` is deeper inside of."""
        deviation = self.deviation(configuration, guide)
        if len(deviation):
            gains = deviation @ guide
            depth = gains.min() / max(TIE, np.abs(deviation[gains.argmin()]).sum())
            room = self.sense * (1 - configuration @ guide) / configuration.sum()
            if depth + ambition > max(room, 0.0) + TIE / 8:
                return deviation, margin
        return -self.sense * configuration[np.newaxis], -self.sense
