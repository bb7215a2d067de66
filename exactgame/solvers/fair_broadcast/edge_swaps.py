"""Improving moves that keep the state a tree: a node swaps the edge to its parent for another."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, chain, count
from typing import Any

from flint import fmpq

from exactgame.clock import Clock, OutOfTime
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
# Most rounds make few swaps. From this size on, the exact search for them takes most of the time.
FEWEST_NODES_FOR_FLOATS = 3000
_LARGEST_FLOAT_LOAD = 10**300


def round_of_swaps(
    start: TreeState, net: Sequence[fmpq], clock: Clock, outside: Sequence[fmpq] | None = None
) -> TreeState | None:
    """Where a shortcut pays for a player, it pays even more for each who follows from below.

    With `outside`, an edge costs that until it enters the tree, and `net` from then on.
    None if no shortcut pays. In a large game the round goes on while floats find more swaps.
    """
    prices = net
    if outside:
        prices = [(net if load else outside)[edge] for edge, load in enumerate(start.loads)]
    shortcuts = profitable_shortcuts(start, prices, clock=clock)
    if (first := next(shortcuts, None)) is None:
        return None
    clock.check()
    tree = _Swaps(start, net, outside or net)
    with suppress(OutOfTime):  # The swaps so far stand, and the next round will stop.
        tree.take(chain([first], shortcuts), clock)
        if len(tree.below) >= FEWEST_NODES_FOR_FLOATS and max(tree.below) < _LARGEST_FLOAT_LOAD:
            from exactgame.solvers.fair_broadcast.likely_swaps import LikelySwaps

            likely = LikelySwaps(start.network, net, outside or net)
            while tree.take(likely.among(tree), clock):
                clock.report("best responses")
    if not tree.swaps:
        raise OutOfTime
    return tree.state()


class _Swaps(MovingTree):
    def __init__(self, state: TreeState, net: Sequence[fmpq], outside: Sequence[fmpq]) -> None:
        super().__init__(state)
        self.net, self.outside, self.swaps = net, outside, 0
        self.bits = _GUARD_BITS + self.below[state.root].bit_length()
        self.scaled = map_shared(self._scale, net)

    def take(self, shortcuts: Iterable[Sequence[Any]], clock: Clock) -> bool:
        """Make those swaps that still pay when their turn comes; False if none does."""
        before, network = self.swaps, self.network
        for player, edge in shortcuts:
            # The parent whom she leaves often follows her, and on a long path so do many more.
            for follower in count(1):
                clock.check()
                left, joined = self.cycle(player, edge)
                if not self.pays(left, edge, joined):
                    break
                leaps = follower % FOLLOWERS_BEFORE_LEAP == 0
                last = self.leap(left, edge, joined, clock) if leaps else 0
                player, vacated = self.parent[left[last]], self.parent_edge[left[last]]
                self.exchange(left, edge, joined, last)
                edge, self.swaps = vacated, self.swaps + 1
                if network.directed or player == network.root:
                    break
        return self.swaps > before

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
