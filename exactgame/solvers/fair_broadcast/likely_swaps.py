"""Shortcuts that seem to pay in a moving tree, found with arrays of floats. They only propose."""

from collections.abc import Sequence

import numpy as np
from flint import fmpq

from exactgame.model.network import Network
from exactgame.model.numbers import ONE, map_shared, to_float
from exactgame.solvers.fair_broadcast.moving_tree import MovingTree

# A gain below this part of her cost may be a tie, which the caller would have to sum exactly.
_TOLERANCE = 1e-11


class LikelySwaps:
    """Edges cost `net` in the tree, and `outside` elsewhere. Loads must fit a float."""

    def __init__(self, network: Network, net: Sequence[fmpq], outside: Sequence[fmpq]) -> None:
        unit = max(network.distinct_weights) or ONE
        self._net, self._outside = (
            np.array(map_shared(lambda weight: to_float(weight / unit), weights))
            for weights in (net, outside)
        )
        tails, heads = np.array(network.tails), np.array(network.heads)
        edges = np.flatnonzero(tails != heads)
        self._arcs = np.stack([tails[edges], heads[edges], edges])
        if not network.directed:
            self._arcs = np.hstack([self._arcs, self._arcs[[1, 0, 2]]])
        self._root = network.root

    def among(self, tree: MovingTree) -> list[list[int]]:
        """Players with their edges, greatest gain first, which leaves the fewest swaps to come."""
        parent, up = np.array(tree.parent), np.array(tree.parent_edge)
        loads, weights = np.array(tree.below, float), self._net[up]
        staying, joining, depth = weights / loads, weights / (loads + 1), np.ones_like(parent)
        parent[self._root], up[self._root] = self._root, -1
        staying[self._root] = joining[self._root] = depth[self._root] = 0
        # Entry k has each node's ancestor 2^k levels up, and each step doubles the sums' reach.
        jumps = [parent]
        while ((above := jumps[-1]) != self._root).any():
            for sums in (staying, joining, depth):
                sums += sums[above]
            jumps.append(above[above])
        players, landings, edges = self._arcs
        gains = staying[players] * (1 - _TOLERANCE) - joining[landings] - self._outside[edges]
        # Above the meeting point the gain only shrinks, so most edges stop here.
        rest = np.flatnonzero((gains > 0) & (up[players] != edges) & (up[landings] != edges))
        meetings = _meeting_points(players[rest], landings[rest], depth, jumps)
        gains[rest] -= staying[meetings] - joining[meetings]
        rest = rest[gains[rest] > 0]
        rest = rest[np.argsort(-gains[rest], kind="stable")]
        return list(np.column_stack([players[rest], edges[rest]]).tolist())


def _meeting_points(
    first: np.ndarray, second: np.ndarray, depth: np.ndarray, jumps: list[np.ndarray]
) -> np.ndarray:
    rise = depth[first] - depth[second]
    low, high = np.where(rise > 0, first, second), np.where(rise > 0, second, first)
    for level, above in enumerate(jumps):
        low = np.where(abs(rise) >> level & 1, above[low], low)
    for above in reversed(jumps):
        apart = above[low] != above[high]
        low, high = np.where(apart, above[low], low), np.where(apart, above[high], high)
    return np.where(low == high, low, jumps[0][low])
