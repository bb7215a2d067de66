"""A quick way down to an equilibrium. Every move lowers the potential, so the way ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.costs import better_response
from exactgame.model.state import PathState, State, TreeState
from exactgame.solvers.shortcuts import profitable_shortcuts
from exactgame.sums import exact_sum


def descent(state: State, net: Sequence[fmpq], clock: Clock) -> Iterator[State]:
    """The state itself and the state after each round of moves; the last is an equilibrium."""
    following: State | None = state
    while following is not None:
        yield following
        if isinstance(following, TreeState):
            following = _round_of_swaps(following, net, clock)
        else:
            following = _round_of_responses(following, net, clock)


def _round_of_responses(start: PathState, net: Sequence[fmpq], clock: Clock) -> State | None:
    state = start
    for player in start.network.players:
        clock.check()
        if better := better_response(state, net, player):
            paths = state.paths
            state = PathState(start.network, [*paths[:player], better[1], *paths[player + 1 :]])
    return None if state is start else state


def _round_of_swaps(start: TreeState, net: Sequence[fmpq], clock: Clock) -> State | None:
    """Where a shortcut pays for a player, it pays even more for each who follows from below."""
    tree, moved = _MovingTree(start, net), False
    for player, edge in profitable_shortcuts(start, net):
        clock.check()
        moved |= tree.swap_if_better(player, edge)
    edges = [tree.parent_edge[node] for node in start.order]
    return TreeState(start.network, edges) if moved else None


class _MovingTree:
    def __init__(self, state: TreeState, net: Sequence[fmpq]) -> None:
        self.network, self.net = state.network, net
        self.parent, self.parent_edge = state.parent.copy(), state.parent_edge.copy()
        self.below = state.players_below.copy()
        self.below[state.root] += 1

    def swap_if_better(self, player: int, edge: int) -> bool:
        parent, parent_edge, below, net = self.parent, self.parent_edge, self.below, self.net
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
        saved = exact_sum([net[parent_edge[node]] / below[node] for node in left])
        paid = exact_sum([net[parent_edge[node]] / (below[node] + 1) for node in joined])
        if saved <= paid + net[edge]:
            return False
        for node in left[1:]:
            below[node] -= below[player]
        for node in joined:
            below[node] += below[player]
        parent[player], parent_edge[player] = landing, edge
        return True
