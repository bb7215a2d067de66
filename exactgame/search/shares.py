"""The share of a tree's weight that subsidies must cover, all-or-nothing or in fractions.

The hardest game for a minimum spanning tree gives every other pair of nodes the lightest edge that
keeps the tree minimum: as heavy as the heaviest tree edge between them. There, a move into another
branch never beats the move to the common ancestor. So the tree is stable exactly when, on every
stretch that runs towards the root, the unsubsidised weights over their loads sum to no more than
the stretch's heaviest edge.
"""

from __future__ import annotations

import numpy as np

from exactgame.lp.floats import FloatProgram
from exactgame.search.landscape import TIE, Floats, Landscape, Obstacles, add_rows, on_grid
from exactgame.search.shapes import Shape, loads_of, root_paths, tight_stretches

# Past this many partial sets the most promising go on, and the ratio may come out too high.
_BEAM = 1500
_OFFENDERS = 10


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


class WholeShare(Obstacles):
    """A configuration is a set of edges left without subsidy, and its value is their weight."""

    sense = 1

    def __init__(self, tree: Shape) -> None:
        self._stretches = _Stretches(tree)
        self._busiest_first = np.argsort(-self._stretches.loads, kind="stable")
        self._leaves = self._stretches.loads == 1

    def ratio(self, weights: Floats) -> float:
        return 1 - self.best_value(weights) / float(weights.sum())

    def best_value(self, weights: Floats) -> float:
        return float((self._best_sets(weights, 0.0) @ weights).max())

    def costs(self, weights: Floats) -> Floats:
        return np.full(len(weights), -1.0)

    def offenders(self, weights: Floats) -> Floats:
        sets = self._best_sets(weights, 1.0)
        values = sets @ weights
        best = np.argsort(-values, kind="stable")[:_OFFENDERS]
        return sets[best[values[best] > 1 + TIE]]

    def deviation(self, configuration: Floats, weights: Floats) -> Floats:
        rates = self._stretches.rates
        gains = rates @ (configuration * weights) - ((rates > 0) * weights).max(axis=1)
        gains[rates @ configuration <= 1 + TIE] = -np.inf  # No weights make these pay.
        if gains[best := gains.argmax()] == -np.inf:
            return rates[:0]
        rows: Floats = rates[best] * configuration - np.eye(len(weights))[rates[best] > 0]
        return rows

    def _greedy_set(self, sizes: Floats, capacities: Floats) -> Floats:
        chosen, room = np.zeros(sizes.shape[1]), capacities.tolist()
        for edge, column in zip(
            self._busiest_first, sizes.T[self._busiest_first].tolist(), strict=True
        ):
            left = [free - size for free, size in zip(room, column, strict=True)]
            if min(left, default=0) >= 0:
                chosen[edge], room = 1, left
        return chosen

    def _best_sets(self, weights: Floats, least: float) -> Floats:
        """Stable sets, among them the heaviest if it exceeds `least`: branch and bound, by levels.

        A partial set is a row of numbers that must stay nonnegative: the room in each knapsack,
        the lead of each knapsack's Lagrangian bound over a known set, and the choices made.
        """
        sizes, capacities = self._stretches.knapsacks(weights)
        capacities = capacities + TIE
        known: Floats = np.array([self._greedy_set(sizes, capacities), self._leaves])
        count, size = sizes.shape
        if not count:
            return known
        overflows = np.cumsum(sizes[:, self._busiest_first], axis=1) > capacities[:, np.newaxis]
        prices = (overflows * self._stretches.loads[self._busiest_first]).max(axis=1)
        profits = weights - prices[:, np.newaxis] * sizes
        leads = np.maximum(profits, 0).sum(axis=1) + prices * capacities
        leads -= max(least, (known @ weights).max())
        partial = np.concatenate([capacities, leads, np.zeros(size)])[np.newaxis]
        choices = np.zeros((size, 2, 1, partial.shape[1]))
        choices[:, 0, 0] = np.vstack([-sizes, np.minimum(profits, 0), np.eye(size)]).T
        choices[:, 1, 0, count : 2 * count] = -np.maximum(profits, 0).T
        for edge in self._busiest_first[::-1]:
            if weights[edge]:
                partial = (partial + choices[edge]).reshape(-1, partial.shape[1])
                partial = partial[partial[:, : 2 * count].min(axis=1) >= 0]
            if len(partial) > _BEAM:
                promise = partial[:, count : 2 * count].min(axis=1)
                partial = partial[np.argsort(-promise, kind="stable")[:_BEAM]]
        return np.vstack([known, partial[:, 2 * count :]])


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
