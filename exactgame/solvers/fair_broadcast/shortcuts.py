"""Lemma 2's test of a broadcast game: does one edge outside the tree, then the tree, pay?

The lemma is applied to net weights throughout, so it also holds with subsidies outside the tree.
Sums from the root have thousands of digits, so integers that enclose them decide first, and only
a near tie is summed exactly, along its one cycle.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import TypeGuard

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.moves import Move
from exactgame.model.numbers import map_shared
from exactgame.model.state import State, TreeState
from exactgame.sums import exact_sum

_GUARD_BITS = 48
# Ties along shorter cycles take little more time than reading the game.
_LONG_CYCLE = 32
# With this many edges, and numbers as long as Theorem 12's, even one pass must read the clock.
_MANY_EDGES, _MANY_BITS = 10_000, 1000


def is_fair_broadcast(state: State) -> TypeGuard[TreeState]:
    """Whether the fast paths of this package apply."""
    return isinstance(state, TreeState) and state.network.is_plain


class ShortcutTest:
    """Decides whether shortcuts pay. With `free_landing`, the tree edges joined cost nothing."""

    def __init__(
        self, state: TreeState, net: Sequence[fmpq], free_landing: bool, clock: Clock | None
    ) -> None:
        self.state, self.net, self.free_landing, self.clock = state, net, free_landing, clock
        below, parent, parent_edge = state.players_below, state.parent, state.parent_edge
        shift = _GUARD_BITS + 2 * below[state.root].bit_length() + _smallness(net)
        watch = clock if len(net) > _MANY_EDGES and shift > _MANY_BITS else None

        def scale(weight: fmpq) -> int:
            if watch:
                watch.check()
            return (int(weight.p) << shift) // int(weight.q)

        self.scaled = scaled = map_shared(scale, net)
        # Each term is rounded down by less than one unit, so a sum of k terms is within k of true.
        self.staying = staying = [0] * len(parent)
        self.joining = joining = [0] * len(parent)
        for node in watch.watching(reversed(state.order)) if watch else reversed(state.order):
            weight, above = scaled[parent_edge[node]], parent[node]
            staying[node] = staying[above] + weight // below[node]
            if not free_landing:
                joining[node] = joining[above] + weight // (below[node] + 1)

    def profitable(self, players: Iterable[int], settled: Container[object]) -> Iterator[Move]:
        state, scaled, staying, joining = self.state, self.scaled, self.staying, self.joining
        network, loads, depth = state.network, state.loads, state.depth
        tails, heads, leaving = network.tails, network.heads, network.leaving
        error, clock = len(staying) + 1, self.clock
        for player in players:
            for edge in leaving[player]:
                if loads[edge]:
                    continue
                landing = tails[edge] + heads[edge] - player
                gain = staying[player] - joining[landing] - scaled[edge]
                # Above the meeting point the true gain only shrinks, so most edges stop here.
                if gain <= -error or (player, edge) in settled:
                    continue
                meeting = state.meeting_point(player, landing)
                gain -= staying[meeting] - joining[meeting]
                if gain <= -error:
                    continue
                if clock and depth[player] + depth[landing] - 2 * depth[meeting] > _LONG_CYCLE:
                    clock.check()
                if gain >= error or self._pays(player, edge, landing, meeting):
                    yield Move(player, edge)

    def _pays(self, player: int, edge: int, landing: int, meeting: int) -> bool:
        state, net, loads = self.state, self.net, self.state.loads
        joined = [] if self.free_landing else state.climb(landing, meeting)
        price = net[edge] + exact_sum([net[step] / (loads[step] + 1) for step in joined])
        return price < exact_sum([net[step] / loads[step] for step in state.climb(player, meeting)])


def _smallness(net: Sequence[fmpq]) -> int:
    """Extra bits for a game of tiny weights. A poor estimate costs time, never correctness."""
    sample = net[:: 1 + len(net) // 16]
    return max([0, *(x.q.bit_length() - x.p.bit_length() for x in sample if x)])


def profitable_shortcuts(
    state: TreeState,
    net: Sequence[fmpq],
    *,
    free_landing: bool = False,
    settled: Container[object] = (),
    clock: Clock | None = None,
) -> Iterator[Move]:
    """Every player and edge whose shortcut pays, players nearest the root first.

    Those in `settled` are known not to pay, and are passed over.
    """
    players = sorted(state.order, key=state.depth.__getitem__)
    return ShortcutTest(state, net, free_landing, clock).profitable(players, settled)
