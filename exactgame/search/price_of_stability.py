"""The price of stability of a small broadcast game, from a table of all its spanning trees."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactgame.model.sharing import with_newcomer
from exactgame.search.landscape import TIE, CuttingPlaneLandscape, Floats, on_grid
from exactgame.search.shapes import Shape

Integers: TypeAlias = NDArray[np.intp]


def _spanning_trees(shape: Shape, players: int) -> tuple[Integers, Integers]:
    """Each tree's parent of every node and edge to it. The root's are itself and a spare edge."""
    parents = np.arange(players + 1)[np.newaxis]
    edges = np.full_like(parents, len(shape))
    tops = parents.copy()
    for node in range(1, players + 1):
        grown = []
        for edge, (u, v) in enumerate(shape):
            if node in (u, v):
                other = u + v - node
                acyclic = tops[:, other] != node
                parent, own, top = parents[acyclic], edges[acyclic], tops[acyclic]
                parent[:, node], own[:, node] = other, edge
                grown.append((parent, own, np.where(top == node, top[:, [other]], top)))
        parents, edges, tops = map(np.vstack, zip(*grown, strict=True))
    return parents, edges


def _gain_rows(shape: Shape, uses: NDArray[np.bool_], members: Floats) -> Floats:
    """For each tree, the gains of leaving it by each other edge, in both directions (Lemma 2)."""
    trees = np.arange(len(uses))[:, np.newaxis]
    outside = np.nonzero(members == 0)[1].reshape(len(uses), len(shape) - uses.shape[1] + 1)
    ends = np.array(shape)[outside]
    movers = np.hstack([ends[..., 0], ends[..., 1]])
    own, joined = uses[trees, movers], uses[trees, np.hstack([ends[..., 1], ends[..., 0]])]
    loads = uses.sum(axis=1)[:, np.newaxis]
    rows = (own & ~joined) / np.maximum(loads, 1) - (joined & ~own) / with_newcomer(loads)
    return on_grid(rows - np.eye(len(shape))[np.hstack([outside, outside])])


class PriceOfStability(CuttingPlaneLandscape):
    """A configuration is a spanning tree, and its value is its weight."""

    sense, cuts_per_round = -1, 12

    def __init__(self, shape: Shape) -> None:
        players = max(map(max, shape))
        parents, edges = _spanning_trees(shape, players)
        trees, nodes = np.indices(parents.shape)
        uses = np.zeros((*parents.shape, len(shape) + 1), dtype=np.bool_)
        reached = nodes
        for _ in range(players):
            uses[trees, nodes, edges[trees, reached]] = True
            reached = parents[trees, reached]
        self._members: Floats = np.array(uses[..., :-1].any(axis=1), dtype=np.float64)
        self._gains = _gain_rows(shape, uses[..., :-1], self._members)
        self._position = {tree.tobytes(): at for at, tree in enumerate(self._members)}

    def ratio(self, weights: Floats) -> float:
        lightest = float((self._members @ weights).min())
        # Near a free optimum, the tolerance for ties would decide the ratio.
        return self.best_value(weights) / lightest if lightest > 0.01 else 1.0

    def best_value(self, weights: Floats) -> float:
        return float((self.stable_configurations(weights) @ weights).min(initial=np.inf))

    def costs(self, weights: Floats) -> Floats:
        lightest: Floats = self._members[(self._members @ weights).argmin()]
        return lightest

    def deviation(self, configuration: Floats, weights: Floats) -> Floats:
        rows = self._gains[self._position[configuration.tobytes()]]
        rows = rows[(rows > 0).any(axis=1)]
        return np.asarray(rows[np.argsort(-(rows @ weights), kind="stable")[:1]])

    def stable_configurations(self, weights: Floats) -> Floats:
        gains = self._gains.reshape(-1, len(weights)) @ weights
        return self._members[~(gains > TIE).reshape(len(self._members), -1).any(axis=1)]
