"""The share of a tree's weight that subsidies must cover, all-or-nothing or in fractions.

The hardest game for a minimum spanning tree gives every other pair of nodes the lightest edge that
keeps the tree minimum: as heavy as the heaviest tree edge between them. There, a move into another
branch never beats the move to the common ancestor. So the tree is stable exactly when, on every
stretch that runs towards the root, the unsubsidised weights over their loads sum to no more than
the stretch's heaviest edge.
"""

import numpy as np

from exactgame.lp.highs import FloatProgram
from exactgame.search.knapsacks import Packings, heavy_sets
from exactgame.search.landscape import (
    TIE,
    CuttingPlaneLandscape,
    Floats,
    Landscape,
    add_rows,
    on_grid,
)
from exactgame.search.shapes import Shape, loads_of, root_paths, tight_stretches


class _Stretches:
    def __init__(self, tree: Shape) -> None:
        self.paths = root_paths(tree)
        size = len(tree)
        self.loads = np.array(loads_of(tree), dtype=np.float64)
        self.first = np.cumsum([0, *map(len, self.paths)]).tolist()
        # Row first[edge] + length - 1 holds 1/load along that stretch.
        self.rates = np.zeros((self.first[-1], size))
        for start, path in zip(self.first, self.paths, strict=False):
            for at, edge in enumerate(path):
                self.rates[start + at : start + len(path), edge] = 1 / self.loads[edge]
        self.rates = on_grid(self.rates)

    def knapsacks(self, weights: Floats) -> tuple[Floats, Floats]:
        """What each edge takes of each tight stretch, and the stretches' capacities."""
        tight = tight_stretches(self.paths, weights.tolist())
        rates = self.rates[[self.first[edge] + length - 1 for edge, length, _ in tight]]
        return rates * weights, weights[[heaviest for *_, heaviest in tight]]


class AllOrNothingShare(CuttingPlaneLandscape):
    """A configuration is a set of edges left without subsidy, and its value is their weight."""

    sense, cuts_per_round = 1, 10

    def __init__(self, tree: Shape) -> None:
        self._stretches = _Stretches(tree)

    def ratio(self, weights: Floats) -> float:
        return 1 - self.best_value(weights) / float(weights.sum())

    def best_value(self, weights: Floats) -> float:
        return self._heavy_sets(weights, 0.0).ceiling

    def costs(self, weights: Floats) -> Floats:
        return np.full(len(weights), -1.0)

    def stable_configurations(self, weights: Floats) -> Floats:
        return self._heavy_sets(weights, 1.0).sets

    def deviation(self, configuration: Floats, weights: Floats) -> Floats:
        rates = self._stretches.rates
        gains = rates @ (configuration * weights) - ((rates > 0) * weights).max(axis=1)
        gains[rates @ configuration <= 1 + TIE] = -np.inf  # No weights make these pay.
        if gains[best := gains.argmax()] == -np.inf:
            return rates[:0]
        rows: Floats = rates[best] * configuration - np.eye(len(weights))[rates[best] > 0]
        return rows

    def _heavy_sets(self, weights: Floats, least: float) -> Packings:
        sizes, capacities = self._stretches.knapsacks(weights)
        return heavy_sets(weights, self._stretches.loads, sizes, capacities + TIE, least)


class FractionalShare(Landscape):
    def __init__(self, tree: Shape) -> None:
        self._stretches = _Stretches(tree)

    def ratio(self, weights: Floats) -> float:
        sizes, capacities = self._stretches.knapsacks(weights)
        if not np.any(broken := sizes.sum(axis=1) > capacities + TIE):
            return 0.0
        kept = FloatProgram(-weights, np.zeros(len(weights)), np.ones(len(weights)))
        add_rows(kept, -sizes[broken], -capacities[broken])
        return 1 - float((kept.point() * weights).sum() / weights.sum()) if kept.solve() else 0.0

    def polished(self, weights: Floats, margin: float, ambition: float = 0.0) -> Floats:
        # While the weights keep their order the least subsidy is convex in them, so the LP over
        # the weights ends at a corner of that cone: 1 on the heaviest edges, 0 on the others.
        corners: list[Floats] = [
            (weights >= level).astype(np.float64) for level in np.unique(weights)
        ]
        return corners[int(np.argmax([self.ratio(corner) for corner in corners]))]
