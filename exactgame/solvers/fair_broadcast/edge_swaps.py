"""Improving moves that keep the state a tree: a node swaps the edge to its parent for another."""

from collections.abc import Sequence

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import map_shared
from exactgame.model.state import TreeState
from exactgame.solvers.fair_broadcast.shortcuts import profitable_shortcuts
from exactgame.sums import exact_sum

_GUARD_BITS = 40


def round_of_swaps(start: TreeState, net: Sequence[fmpq], clock: Clock) -> TreeState | None:
    """Where a shortcut pays for a player, it pays even more for each who follows from below."""
    tree, moved = None, False
    for player, edge in profitable_shortcuts(start, net, clock=clock):
        assert isinstance(edge, int)
        tree = tree or _MovingTree(start, net)
        # The parent whom she leaves often follows her, and on a long path so do many more.
        while player != start.root:
            clock.check()
            parent, parent_edge = tree.parent[player], tree.parent_edge[player]
            if not tree.swap_if_better(player, edge):
                break
            player, edge, moved = parent, parent_edge, True
            if start.network.directed:
                break
    if not (tree and moved):
        return None
    return TreeState(start.network, [tree.parent_edge[node] for node in start.order])


class _MovingTree:
    def __init__(self, state: TreeState, net: Sequence[fmpq]) -> None:
        self.network, self.net = state.network, net
        self.parent, self.parent_edge = state.parent.copy(), state.parent_edge.copy()
        self.below = state.players_below.copy()
        self.below[state.root] += 1
        bits = _GUARD_BITS + self.below[state.root].bit_length()
        self.scaled = map_shared(lambda weight: (int(weight.p) << bits) // int(weight.q), net)

    def swap_if_better(self, player: int, edge: int) -> bool:
        parent, below = self.parent, self.below
        landing = self.network.other_end(edge, player)
        left, joined, here, there = [], [], player, landing
        # Loads grow towards the root, so the side with the smaller one is not yet at the meeting.
        while here != there:
            if below[here] <= below[there]:
                left.append(here)
                here = parent[here]
            else:
                joined.append(there)
                there = parent[there]
        if not self._pays(left, edge, joined):
            return False
        moving = below[player]
        for node in left[1:]:
            below[node] -= moving
        for node in joined:
            below[node] += moving
        parent[player], self.parent_edge[player] = landing, edge
        return True

    def _pays(self, left: list[int], edge: int, joined: list[int]) -> bool:
        """Integers decide, unless their rounding, of under one unit a term, could matter."""
        up, below, scaled, net = self.parent_edge, self.below, self.scaled, self.net
        gain = sum([scaled[up[node]] // below[node] for node in left]) - scaled[edge]
        gain -= sum([scaled[up[node]] // (below[node] + 1) for node in joined])
        if abs(gain) > len(left) + len(joined) + 1:
            return gain > 0
        saved = exact_sum([net[up[node]] / below[node] for node in left])
        return saved > net[edge] + exact_sum([net[up[node]] / (below[node] + 1) for node in joined])
