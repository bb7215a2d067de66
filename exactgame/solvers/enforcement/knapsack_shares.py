"""Enforcing a minimum spanning tree with less than 1/e of its weight, in near-linear time.

Put the edges of a path from the root in a knapsack of capacity 1, heaviest first: an edge of
weight w and load n has the size 1/n and the value w/n. Each player pays for an edge what it adds
to the value of the fractional knapsack. docs/enforce.md gives the argument.
"""

from flint import fmpq

from exactgame.model.numbers import common_denominator
from exactgame.model.state import TreeState

_BITS = 64


def knapsack_subsidies(state: TreeState) -> dict[int, fmpq]:
    """The caller vouches for a minimum spanning tree of an undirected game with equal shares.

    Sizes are rounded up, and weights and payments down, which only makes the players pay less.
    """
    nodes = sorted(state.order, key=state.preorder_spans[0].__getitem__)
    weights = [state.network.weights[state.parent_edge[node]] for node in nodes]
    loads = [state.players_below[node] for node in nodes]
    if not any(weights):
        return {}
    capacity = _short_denominator([fmpq(1, n) for n in set(loads)]) << _BITS
    capacity <<= max(loads).bit_length()
    heaviest = max(weights)
    scale = _short_denominator(weights) * capacity
    scale <<= max(0, heaviest.q.bit_length() - heaviest.p.bit_length())
    whole_weights = [int(weight.p) * scale // int(weight.q) for weight in weights]
    knapsack, subsidies = _Knapsack(whole_weights, capacity), {}
    above: list[tuple[int, int, int]] = []  # The weight, size and value so far of each ancestor.
    for node, weight, whole, load in zip(nodes, weights, whole_weights, loads, strict=True):
        while len(above) >= state.depth[node]:
            left, size, _ = above.pop()
            knapsack.add(left, -size)
        before, size = above[-1][2] if above else 0, -(-capacity // load)
        knapsack.add(whole, size)
        above.append((whole, size, value := knapsack.value()))
        if subsidy := weight - fmpq((value - before) // size, scale):
            subsidies[state.parent_edge[node]] = subsidy
    return subsidies


def _short_denominator(values: list[fmpq]) -> int:
    """With it as a factor of the unit, a small game needs no rounding."""
    common = common_denominator(values) or 1
    return common if common.bit_length() <= _BITS else 1


class _Knapsack:
    """Fenwick trees of sizes and values over the ranks of the weights, heaviest first."""

    def __init__(self, weights: list[int], capacity: int) -> None:
        self._capacity = capacity
        self._weights = [*sorted(set(weights), reverse=True), 0]
        self._rank = {weight: rank for rank, weight in enumerate(self._weights[:-1], 1)}
        self._sizes, self._values = [0] * len(self._weights), [0] * len(self._weights)

    def add(self, weight: int, size: int) -> None:
        sizes, values, rank, value = self._sizes, self._values, self._rank[weight], weight * size
        while rank < len(sizes):
            sizes[rank] += size
            values[rank] += value
            rank += rank & -rank

    def value(self) -> int:
        """That of the ranks which fit whole, and of the part of the next one that fills it."""
        sizes, room, value, rank = self._sizes, self._capacity, 0, 0
        step = 1 << len(sizes).bit_length()
        while step := step >> 1:
            if rank + step < len(sizes) and sizes[rank + step] <= room:
                rank += step
                room -= sizes[rank]
                value += self._values[rank]
        return value + room * self._weights[rank]
