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
from exactgame.model.sharing import FairSharing, Profile
from exactgame.model.state import State, TreeState
from exactgame.sums import exact_sum

_GUARD_BITS = 48
# Ties along shorter cycles take little more time than reading the game.
_LONG_CYCLE = 32
# With this many edges, and numbers as long as Theorem 12's, even one pass must read the clock.
_MANY_EDGES, _MANY_BITS = 10_000, 1000


def is_plain_fair(profile: Profile) -> bool:
    """The rule itself is asked too, so that a new one takes no fast path unawares."""
    return profile.network.is_plain and isinstance(profile.sharing, FairSharing)


def is_fair_broadcast(state: State) -> TypeGuard[TreeState]:
    """Whether the fast paths of this package apply."""
    return isinstance(state, TreeState) and is_plain_fair(state)


class ShortcutTest:
    """Decides whether shortcuts pay. With `free_landing`, the tree edges joined cost nothing.

    Estimates are in units of 1/`scale`, and miss by less than `error`.
    """

    def __init__(
        self,
        state: TreeState,
        net: Sequence[fmpq],
        free_landing: bool,
        clock: Clock | None,
        scale: int | None = None,
    ) -> None:
        self.state, self.net, self.free_landing, self.clock = state, net, free_landing, clock
        below, parent, parent_edge = state.players_below, state.parent, state.parent_edge
        factor = scale or 1 << precision(below[state.root], net)
        watch = clock if len(net) > _MANY_EDGES and factor.bit_length() > _MANY_BITS else None
        self.error = len(parent) + 1

        def rounded(weight: fmpq) -> int:
            if watch:
                watch.check()
            return int(weight.p) * factor // int(weight.q)

        self.scaled = scaled = map_shared(rounded, net)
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
        error, clock = self.error, self.clock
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
                if gain >= error or self.pays(player, self.net[edge], landing):
                    yield Move(player, edge)

    def estimate(self, player: int, scaled_price: int, landing: int) -> int:
        """Her gain if she can get to `landing` at this price."""
        staying, joining = self.staying, self.joining
        meeting = self.state.meeting_point(player, landing)
        saved, paid = staying[player] - staying[meeting], joining[landing] - joining[meeting]
        return saved - paid - scaled_price

    def pays(self, player: int, price: fmpq, landing: int) -> bool:
        """Whether that gain is positive, exactly."""
        state, net, loads = self.state, self.net, self.state.loads
        meeting = state.meeting_point(player, landing)
        joined = [] if self.free_landing else state.climb(landing, meeting)
        price = price + exact_sum([net[step] / (loads[step] + 1) for step in joined])
        return price < exact_sum([net[step] / loads[step] for step in state.climb(player, meeting)])


def precision(players: int, net: Sequence[fmpq]) -> int:
    """The bits to keep after the point. Too few cost time, never correctness."""
    sample = net[:: 1 + len(net) // 16]
    smallness = max([0, *(x.q.bit_length() - x.p.bit_length() for x in sample if x)])
    return _GUARD_BITS + 2 * players.bit_length() + smallness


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
