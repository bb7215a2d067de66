"""A tree in arrays, with its nodes renumbered in preorder, so that a path is a few ranges."""

import numpy as np

from exactgame.model.state import TreeState


class PreorderTree:
    """The root is 0. Any other number also stands for the edge from that node to its parent."""

    def __init__(self, state: TreeState) -> None:
        self.number, after = map(np.array, state.preorder_spans)
        self.node = node = np.argsort(self.number)
        self.size = len(node)
        self.edge = np.array(state.parent_edge)[node]
        self.load = np.array([1, *map(state.players_below.__getitem__, node[1:].tolist())], float)
        self._after = after[node]
        self._parent = self.number[np.array(state.parent)[node]]
        self._top = self.number[np.array(state.chain_top)[node]]

    def from_root(self, values: np.ndarray) -> np.ndarray:
        """For each node, the sum of the values on its way to the root."""
        return np.cumsum(values - np.bincount(self._after, values, self.size + 1)[:-1])

    def through(self, starts: np.ndarray, ends: np.ndarray, amounts: np.ndarray) -> np.ndarray:
        """For each edge, the sum of the amounts whose way from start up to end uses it."""
        steps = np.bincount(starts, amounts, self.size) - np.bincount(ends, amounts, self.size)
        before = np.append(0, np.cumsum(steps))
        return np.asarray(before[self._after] - before[:-1])

    def meeting_points(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        early, late = np.minimum(first, second), np.maximum(first, second)
        apart = np.arange(len(early))
        while len(apart := apart[self._top[early[apart]] != self._top[late[apart]]]):
            lifted, other = self._parent[self._top[late[apart]]], early[apart]
            early[apart], late[apart] = np.minimum(lifted, other), np.maximum(lifted, other)
        return np.asarray(early)

    def runs(self, node: np.ndarray, ancestor: np.ndarray) -> np.ndarray:
        """Columns (i, start, stop): the ranges of edges from `node[i]` up to `ancestor[i]`."""
        which = np.arange(len(node))
        runs = [np.zeros((3, 0), int)]
        while len(which):
            start = np.maximum(self._top[node], ancestor + 1)
            runs.append(np.stack([which, start, node + 1]))
            goes_on = self._top[node] > ancestor
            which, node, ancestor = which[goes_on], self._parent[start[goes_on]], ancestor[goes_on]
        return np.concatenate(runs, axis=1)


def members(runs: np.ndarray, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(i, edge) for each of the sorted `edges` that lies in a run of path i."""
    low, high = np.searchsorted(edges, runs[1:])
    counts = high - low
    offsets = np.repeat(low - (np.cumsum(counts) - counts), counts)
    return np.repeat(runs[0], counts), edges[offsets + np.arange(len(offsets))]
