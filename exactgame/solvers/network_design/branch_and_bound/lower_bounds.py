"""Lower bounds on the weight of a subproblem's states, each with a light one of those states."""

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.arborescence import Units, minimum_arborescence
from exactgame.model.network import Network
from exactgame.model.numbers import common_denominator
from exactgame.model.state import PathState, State, TreeState
from exactgame.solvers.network_design.branch_and_bound.subproblem import Commodity, Subproblem


class LowerBound(NamedTuple):
    """The `moats`, each a player and a number of nodes, prove `units`, which None makes infinite.

    `edges` describes the light state: a broadcast game's open edges, or another game's paths.
    """

    units: Units
    moats: Sequence[tuple[int, int]]
    edges: Sequence[Sequence[int]]


class Scale:
    """Weights as multiples of one unit, because Python's integers are the fastest exact numbers."""

    def __init__(self, network: Network) -> None:
        self.factor = common_denominator(network.distinct_weights) or 1
        self.units: list[Units] = network.map_weights(self.to_units)

    def to_units(self, weight: fmpq) -> Units:
        scaled = weight * self.factor
        return int(scaled.p) if scaled.q == 1 else scaled

    def to_weight(self, units: Units) -> fmpq:
        return fmpq(units) / self.factor


def lower_bound_of(
    subproblem: Subproblem, units: Sequence[Units], clock: Clock
) -> LowerBound | None:
    """None for a subproblem without states. If the clock runs out, `edges` may be left empty."""
    if not all(ways for commodity in subproblem.commodities for ways in commodity.tips.values()):
        return None
    if subproblem.network.root is None:
        return _DualAscent(subproblem, units).run(clock)
    commodity = subproblem.commodities[0]
    target, tips = commodity.target, commodity.tips
    exits = minimum_arborescence(subproblem.network, target, tips, commodity.tip_of, units, clock)
    if exits is None:
        return None
    price_of = units.__getitem__
    return LowerBound(
        sum(map(price_of, exits)) + sum(map(price_of, commodity.fixed.values())), (), [exits]
    )


def state_at(subproblem: Subproblem, bound: LowerBound) -> State:
    """The light state that came with the lower bound."""
    network = subproblem.network
    if network.root is not None:
        return TreeState(network, [*subproblem.commodities[0].fixed.values(), *bound.edges[0]])
    return PathState(network, bound.edges)


class _DualAscent:
    """Wong's dual ascent: every state pays to cross each moat around a player."""

    def __init__(self, subproblem: Subproblem, units: Sequence[Units]) -> None:
        self.subproblem, self.network = subproblem, subproblem.network
        # Indexed by account: the reverse direction of an edge counts from the end.
        self.unpaid = [*units, *reversed(units)]
        self.paid: Units = 0
        for commodity in subproblem.commodities:
            for node, edge in commodity.fixed.items():
                self.paid += self.unpaid[account := self._account(edge, node)]
                self.unpaid[account] = 0

    def _account(self, edge: int, tail: int) -> int:
        """A tree uses an edge in one direction only, so each direction can be charged in full."""
        return ~edge if self.subproblem.trees and tail != self.network.tails[edge] else edge

    def run(self, clock: Clock) -> LowerBound:
        subproblem = self.subproblem
        at_tip = {
            (id(subproblem.commodity_of(p)), subproblem.tip_of(p)): p for p in self.network.players
        }
        waiting = sorted((1, player) for player in at_tip.values())
        moats: list[tuple[int, int]] = []
        while waiting:
            if clock.expired():
                return LowerBound(self.paid, moats, [])
            _, player = heappop(waiting)
            # Small moats go first, since they charge few edges.
            rival = waiting[0][0] if waiting else len(self.network.names)
            near, radius = self._explore(player, rival)
            if radius != 0:
                moats.append((player, len(near) + (radius is None)))
                if radius is None:
                    return LowerBound(None, moats, [])
                self._charge(subproblem.commodity_of(player), near, radius)
            if subproblem.commodity_of(player).target not in near:
                heappush(waiting, (len(near), player))
        return LowerBound(self.paid, moats, self._paid_paths(clock))

    def _explore(self, player: int, rival: int) -> tuple[dict[int, Units], Units]:
        """Unpaid distances to her nearest nodes, and the greatest; None if she cannot get home.

        It gives up, with a radius of 0, if paid edges alone take her to more nodes than `rival`.
        """
        subproblem, unpaid = self.subproblem, self.unpaid
        tails, heads, commodity = (
            self.network.tails,
            self.network.heads,
            subproblem.commodity_of(player),
        )
        near: dict[int, Units] = {}
        heap, free = [(0, subproblem.tip_of(player))], 0
        while heap:
            distance, node = heappop(heap)
            if node in near:
                continue
            if distance and free > rival:
                return near, 0
            near[node] = distance
            free += not distance
            if node == commodity.target or (distance and len(near) > max(rival, free + free // 8)):
                return near, distance
            for edge in commodity.exits(node):
                if (head := tails[edge] + heads[edge] - node) not in near:
                    heappush(heap, (distance + unpaid[self._account(edge, node)], head))
        return near, None

    def _charge(self, commodity: Commodity, near: dict[int, Units], radius: Units) -> None:
        tails, heads = self.network.tails, self.network.heads
        self.paid += radius
        for node, distance in near.items():
            for edge in commodity.exits(node):
                if (climb := near.get(tails[edge] + heads[edge] - node, radius) - distance) > 0:
                    self.unpaid[self._account(edge, node)] -= climb

    def _paid_paths(self, clock: Clock) -> list[list[int]]:
        network, ways = self.network, []
        for commodity in self.subproblem.commodities:
            if clock.expired():
                return []
            ways.append(self._paid_tree(commodity))
        return [
            network.follow(ways[0 if self.subproblem.trees else player], source)
            for player, (source, _, _) in enumerate(network.entries)
        ]

    def _paid_tree(self, commodity: Commodity) -> dict[int, int]:
        def is_paid(edge: int, tail: int) -> bool:
            return edge in commodity.exits(tail) and not self.unpaid[self._account(edge, tail)]

        return self.network.ways_to(commodity.target, is_paid)
