"""Improving moves that keep the state a tree: a node swaps the edge to its parent for another."""

from collections.abc import Sequence

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import map_shared
from exactgame.model.state import TreeState
from exactgame.solvers.fair_broadcast.moving_tree import MovingTree
from exactgame.solvers.fair_broadcast.shortcuts import profitable_shortcuts
from exactgame.sums import exact_sum

_GUARD_BITS = 40


def round_of_swaps(
    start: TreeState, net: Sequence[fmpq], clock: Clock, outside: Sequence[fmpq] | None = None
) -> TreeState | None:
    """Where a shortcut pays for a player, it pays even more for each who follows from below.

    With `outside`, an edge costs that until it enters the tree, and `net` from then on.
    """
    tree, moved, prices = None, False, net
    if outside:
        prices = [(net if load else outside)[edge] for edge, load in enumerate(start.loads)]
    for player, edge in profitable_shortcuts(start, prices, clock=clock):
        assert isinstance(edge, int)
        tree = tree or _Swaps(start, net, outside or net)
        # The parent whom she leaves often follows her, and on a long path so do many more.
        while player != start.root:
            clock.check()
            parent, parent_edge = tree.parent[player], tree.parent_edge[player]
            if not tree.swap_if_better(player, edge):
                break
            player, edge, moved = parent, parent_edge, True
            if start.network.directed:
                break
    return tree.state() if tree and moved else None


class _Swaps(MovingTree):
    def __init__(self, state: TreeState, net: Sequence[fmpq], outside: Sequence[fmpq]) -> None:
        super().__init__(state)
        self.net, self.outside = net, outside
        self.bits = _GUARD_BITS + self.below[state.root].bit_length()
        self.scaled = map_shared(self._scale, net)

    def _scale(self, weight: fmpq) -> int:
        return (int(weight.p) << self.bits) // int(weight.q)

    def swap_if_better(self, player: int, edge: int) -> bool:
        left, joined = self.cycle(player, edge)
        if pays := self._pays(left, self.outside[edge], joined):
            self.exchange(left, edge, joined)
        return pays

    def _pays(self, left: list[int], price: fmpq, joined: list[int]) -> bool:
        """Integers decide, unless their rounding, of under one unit a term, could matter."""
        up, below, scaled, net = self.parent_edge, self.below, self.scaled, self.net
        gain = sum([scaled[up[node]] // below[node] for node in left]) - self._scale(price)
        gain -= sum([scaled[up[node]] // (below[node] + 1) for node in joined])
        if abs(gain) > len(left) + len(joined) + 1:
            return gain > 0
        saved = exact_sum([net[up[node]] / below[node] for node in left])
        return saved > price + exact_sum([net[up[node]] / (below[node] + 1) for node in joined])
