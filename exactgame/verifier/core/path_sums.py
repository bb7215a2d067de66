"""Exact sums along the paths of a tree, in few terms wherever they stay short."""

from collections.abc import Mapping
from math import gcd

from .arithmetic import Ratio
from .game import Edge, Node
from .state import Forest

_LONGEST_BITS = 256


class PathSums:
    """A node keeps the sum of the values up to an ancestor, its *top*.

    It shares its parent's top while that sum is short. Otherwise its top is the parent.
    """

    def __init__(self, tree: Forest, values: Mapping[Edge, Ratio]) -> None:
        self._tree, self._values = tree, values
        self._top_and_sum: dict[Node, tuple[Node, Ratio]] = {}

    def terms(self, node: Node, ancestor: Node) -> list[Ratio]:
        """Numbers that add up to the values from a node up to its ancestor."""
        depth, terms = self._tree.depth, []
        if node != ancestor:
            self._sum_down_to(node)
        while depth[node] > depth[ancestor]:
            node, term = self._top_and_sum[node]
            terms.append(term)
        if node != ancestor:  # The last sum went past the ancestor, which so has the same top.
            numerator, denominator = self._top_and_sum[ancestor][1]
            terms.append((-numerator, denominator))
        return terms

    def _sum_down_to(self, node: Node) -> None:
        tree, known, way = self._tree, self._top_and_sum, []
        while tree.depth[node] and node not in known:
            way.append(node)
            node = tree.parent[node]
        for node in reversed(way):
            parent, value = tree.parent[node], self._values[tree.parent_edge[node]]
            top, above = known.get(parent, (parent, (0, 1)))
            if max(map(int.bit_length, (*above, *value))) > _LONGEST_BITS:
                known[node] = parent, value
            else:
                (a, b), (c, d) = above, value
                common = gcd(numerator := a * d + c * b, b * d)
                known[node] = top, (numerator // common, b * d // common)
