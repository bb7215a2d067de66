"""Floors: lower bounds on the weight of a case's states, each with a light state of the case."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.arborescence import Units, minimum_arborescence
from exactgame.model.network import Network
from exactgame.model.numbers import common_denominator
from exactgame.model.state import PathState, State, TreeState
from exactgame.solvers.network_design.branch_and_bound.subproblem import Case, Layer


class Floor(NamedTuple):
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


def floor_of(case: Case, units: Sequence[Units], clock: Clock) -> Floor | None:
    """None for a case without states. If the clock runs out, `edges` may be left empty."""
    if not all(ways for layer in case.layers for ways in layer.tips.values()):
        return None
    if case.network.root is None:
        return _Ascent(case, units).run(clock)
    layer = case.layers[0]
    exits = minimum_arborescence(case.network, layer.tips, layer.tip_of, units, clock)
    if exits is None:
        return None
    price_of = units.__getitem__
    return Floor(sum(map(price_of, exits)) + sum(map(price_of, layer.fixed.values())), (), [exits])


def state_at(case: Case, floor: Floor) -> State:
    """The light state that came with the floor."""
    network = case.network
    if network.root is not None:
        return TreeState(network, [*case.layers[0].fixed.values(), *floor.edges[0]])
    return PathState(network, floor.edges)


# In a tree an edge is used in one direction only, so each direction can be charged in full.
def _account(case: Case, edge: int, tail: int) -> int:
    return ~edge if case.trees and tail != case.network.tails[edge] else edge


class _Ascent:
    """Wong's dual ascent: every state pays to cross each moat around a player."""

    def __init__(self, case: Case, units: Sequence[Units]) -> None:
        self.case, self.network = case, case.network
        # Indexed by account: the reverse direction of an edge counts from the end.
        self.unpaid = [*units, *reversed(units)]
        self.paid: Units = 0
        for layer in case.layers:
            for node, edge in layer.fixed.items():
                self.paid += self.unpaid[account := _account(case, edge, node)]
                self.unpaid[account] = 0

    def run(self, clock: Clock) -> Floor:
        case = self.case
        at_tip = {(id(case.layer_of(p)), case.tip_of(p)): p for p in self.network.players}
        waiting = sorted((1, player) for player in at_tip.values())
        moats: list[tuple[int, int]] = []
        while waiting:
            if clock.expired():
                return Floor(self.paid, moats, [])
            _, player = heappop(waiting)
            # Small moats go first, since they charge few edges.
            rival = waiting[0][0] if waiting else len(self.network.names)
            near, radius = self._explore(player, rival)
            if radius != 0:
                moats.append((player, len(near) + (radius is None)))
                if radius is None:
                    return Floor(None, moats, [])
                self._charge(case.layer_of(player), near, radius)
            if case.layer_of(player).target not in near:
                heappush(waiting, (len(near), player))
        return Floor(self.paid, moats, self._paid_paths(clock))

    def _explore(self, player: int, rival: int) -> tuple[dict[int, Units], Units]:
        """Unpaid distances to her nearest nodes, and the greatest; None if she cannot get home.

        It gives up, with a radius of 0, if paid edges alone take her to more nodes than `rival`.
        """
        case, unpaid = self.case, self.unpaid
        tails, heads, layer = self.network.tails, self.network.heads, case.layer_of(player)
        near: dict[int, Units] = {}
        heap, free = [(0, case.tip_of(player))], 0
        while heap:
            distance, node = heappop(heap)
            if node in near:
                continue
            if distance and free > rival:
                return near, 0
            near[node] = distance
            free += not distance
            if node == layer.target or (distance and len(near) > max(rival, free + free // 8)):
                return near, distance
            for edge in layer.exits(node):
                if (head := tails[edge] + heads[edge] - node) not in near:
                    heappush(heap, (distance + unpaid[_account(case, edge, node)], head))
        return near, None

    def _charge(self, layer: Layer, near: dict[int, Units], radius: Units) -> None:
        tails, heads = self.network.tails, self.network.heads
        self.paid += radius
        for node, distance in near.items():
            for edge in layer.exits(node):
                if (climb := near.get(tails[edge] + heads[edge] - node, radius) - distance) > 0:
                    self.unpaid[_account(self.case, edge, node)] -= climb

    def _paid_paths(self, clock: Clock) -> list[list[int]]:
        network, ways = self.network, []
        for layer in self.case.layers:
            if clock.expired():
                return []
            ways.append(self._paid_tree(layer))
        return [
            _follow(network, ways[0 if self.case.trees else player], source)
            for player, (source, _, _) in enumerate(network.entries)
        ]

    def _paid_tree(self, layer: Layer) -> dict[int, int]:
        way_out, queue = {}, [layer.target]
        for node in queue:
            for edge in self.network.entering[node]:
                tail = self.network.other_end(edge, node)
                usable = tail not in way_out and edge in layer.exits(tail)
                if usable and not self.unpaid[_account(self.case, edge, tail)]:
                    way_out[tail] = edge
                    queue.append(tail)
        return way_out


def _follow(network: Network, way_out: dict[int, int], node: int) -> list[int]:
    path = []
    while node in way_out:
        path.append(way_out[node])
        node = network.other_end(way_out[node], node)
    return path
