"""Improving moves that keep the state a tree: a node swaps the edge to its parent for another."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, count

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import map_shared
from exactgame.model.state import TreeState
from exactgame.solvers.fair_broadcast.moving_tree import MovingTree
from exactgame.solvers.fair_broadcast.shortcuts import profitable_shortcuts
from exactgame.sums import exact_sum

_GUARD_BITS = 40
# Each swap walks its whole cycle, so a long line of followers would take quadratic time.
FOLLOWERS_BEFORE_LEAP = 8
# A leap needs a table of harmonic numbers, with an entry for each player.
_MOST_PLAYERS_FOR_EACH_NODE = 20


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
        for follower in count(1):
            clock.check()
            left, joined = tree.cycle(player, edge)
            if not tree.pays(left, edge, joined):
                break
            last = 0 if follower % FOLLOWERS_BEFORE_LEAP else tree.leap(left, edge, joined, clock)
            player, vacated = tree.parent[left[last]], tree.parent_edge[left[last]]
            tree.exchange(left, edge, joined, last)
            edge, moved = vacated, True
            if start.network.directed or player == start.root:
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

    def pays(self, left: list[int], edge: int, joined: list[int]) -> bool:
        """Integers decide, unless their rounding, of under one unit a term, could matter."""
        up, below, scaled, net = self.parent_edge, self.below, self.scaled, self.net
        price = self.outside[edge]
        gain = sum([scaled[up[node]] // below[node] for node in left]) - self._scale(price)
        gain -= sum([scaled[up[node]] // (below[node] + 1) for node in joined])
        if abs(gain) > len(left) + len(joined) + 1:
            return gain > 0
        saved = exact_sum([net[up[node]] / below[node] for node in left])
        return saved > price + exact_sum([net[up[node]] / (below[node] + 1) for node in joined])

    def leap(self, left: list[int], edge: int, joined: list[int], clock: Clock) -> int:
        """How many of her ancestors may follow at once; 0 if no such leap is sure to pay.

        Like a swap, a leap lowers the potential of `outside` by more than the edge's discount.
        """
        best, least = 0, -(self._scale(self.outside[edge] - self.net[edge]) + 1 << self.bits)
        last = FOLLOWERS_BEFORE_LEAP
        while last < len(left) and self._harmonic:
            clock.check()
            if (change := self._most_change(self.load_changes(left, edge, joined, last))) >= least:
                break
            best, least, last = last, change, 2 * last
        return best

    def _most_change(self, loads: list[tuple[int, int, int]]) -> int:
        """Rises of the potential are rounded up, and falls down."""
        scaled, harmonic = self._scaled_outside, self._harmonic
        return sum(
            (scaled[edge] + 1) * (harmonic[new] - harmonic[old] + new - old)
            if new > old
            else scaled[edge] * (harmonic[new] - harmonic[old])
            for edge, old, new in loads
        )

    @cached_property
    def _scaled_outside(self) -> list[int]:
        return map_shared(self._scale, self.outside)

    @cached_property
    def _harmonic(self) -> list[int]:
        """Scaled, with each term rounded down. Empty if there are too many players."""
        if (players := max(self.below)) > _MOST_PLAYERS_FOR_EACH_NODE * len(self.below):
            return []
        return list(accumulate(((1 << self.bits) // k for k in range(1, players + 1)), initial=0))
