"""The course of each edge: straight where it can be, else bent round nodes and other edges."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from exactgame.drawing.geometry import Curve, Point, heading_at, points_along, unit
from exactgame.model.network import Network

_CELL = 6.0
_CLEARANCE = 16.0
_BENDS = (0.0, *(side * bend for bend in (0.1, 0.2, 0.32, 0.46, 0.62) for side in (1, -1)))
_COST_OF_HITTING_A_NODE = 40.0
_MOST_PARALLEL_EDGES_APART = 25


def route_edges(
    network: Network,
    places: list[Point],
    straight: Iterable[int],
    steered: Iterable[int],
    widest_swerve: float,
    widths: Mapping[int, float],
) -> list[Curve]:
    """A curve from tail to head for each edge. Only the `steered` ones look for a clear way.

    `widths` has the edges that are drawn broad, from which parallel ones must keep further off.
    """
    router = _Router(network, places, widths)
    by_length = sorted(steered, key=lambda edge: abs(router.chord(edge)))
    for edge in straight:
        router.lay(edge, penalty=2.5 if by_length else 0)
    for edge in by_length:
        router.steer(edge, widest_swerve)
    for edge in range(len(network.tails)):
        router.lay(edge, penalty=0)
    router.add_loops()
    return [router.curves[edge] for edge in range(len(network.tails))]


def _cell(point: Point) -> tuple[int, int]:
    return int(point.real // _CELL), int(point.imag // _CELL)


class _Router:
    def __init__(self, network: Network, places: list[Point], widths: Mapping[int, float]) -> None:
        self.network, self.places = network, places
        self.widest: defaultdict[tuple[int, int], float] = defaultdict(float)
        for edge, width in widths.items():
            self.widest[self.ends(edge)] = max(width, self.widest[self.ends(edge)])
        self.centre = sum(places) / len(places)
        self.curves: dict[int, Curve] = {}
        self.bends: defaultdict[tuple[int, int], set[float]] = defaultdict(set)
        self.penalty: dict[tuple[int, int], float] = {}
        self.nodes_near: defaultdict[tuple[int, int], list[int]] = defaultdict(list)

    def ends(self, edge: int) -> tuple[int, int]:
        tail, head = self.network.tails[edge], self.network.heads[edge]
        return (tail, head) if tail < head else (head, tail)

    def chord(self, edge: int) -> Point:
        return self.places[self.network.heads[edge]] - self.places[self.network.tails[edge]]

    def _is_unrouted(self, edge: int) -> bool:
        return edge not in self.curves and self.network.tails[edge] != self.network.heads[edge]

    def _free_bends(self, edge: int) -> list[float]:
        """Parallel edges get bends of their own, far enough apart to tell."""
        taken = self.bends[self.ends(edge)]
        if not taken:
            return list(_BENDS)
        if len(taken) >= _MOST_PARALLEL_EDGES_APART:
            return [0.0]
        gap = 22 + 2 * self.widest.get(self.ends(edge), 0)
        apart = min(0.6, gap / max(abs(self.chord(edge)), 1))
        free = [bend for bend in _BENDS if all(abs(bend - other) >= apart for other in taken)]
        return free or [min(max(taken) + apart, min(taken) - apart, key=abs)]

    def _bent(self, edge: int, bend: float) -> Curve:
        first, last = self.ends(edge)
        start, end = self.places[first], self.places[last]
        curve: Curve = (start, end)
        if bend:
            chord, pull = end - start, max(0.12, 0.33 - abs(bend) / 3)
            curve = (
                start,
                start + chord * (pull + 1j * bend),
                end - chord * (pull - 1j * bend),
                end,
            )
        return curve if first == self.network.tails[edge] else curve[::-1]

    def _keep(self, edge: int, bend: float, penalty: float) -> None:
        """Later edges pay `penalty` for each step that they take on this one."""
        self.bends[self.ends(edge)].add(bend)
        self.curves[edge] = curve = self._bent(edge, bend)
        if penalty:
            for point in points_along(curve, _CELL / 2):
                for nudge in (3, -3, 3j, -3j):
                    self.penalty.setdefault(_cell(point + nudge), penalty)

    def lay(self, edge: int, penalty: float) -> None:
        if self._is_unrouted(edge):
            self._keep(edge, self._free_bends(edge)[0], penalty)

    def steer(self, edge: int, widest_swerve: float) -> None:
        if not self._is_unrouted(edge):
            return
        if not self.nodes_near:
            self._index_nodes()
        best, least = 0.0, math.inf
        length, bends = abs(self.chord(edge)), self._free_bends(edge)
        for bend in [bend for bend in bends if abs(bend) * length <= widest_swerve] or bends[:1]:
            cost = abs(bend) * (10 + length / 8) + (3 if bend else 0)
            if self._bends_inwards(edge, bend):
                cost *= 3
            if cost < least and (cost := cost + self._collision_cost(edge, bend)) < least - 0.01:
                best, least = bend, cost
        self._keep(edge, best, penalty=0.6)

    def _bends_inwards(self, edge: int, bend: float) -> bool:
        """The middle of a picture is where its labels need the room."""
        start, end = (self.places[node] for node in self.ends(edge))
        return bend * ((self.centre - start) * unit(end - start).conjugate()).imag > 0.5

    def _index_nodes(self) -> None:
        reach = range(-3, 4)
        for node, place in enumerate(self.places):
            x, y = _cell(place)
            for cell in ((x + i, y + j) for i in reach for j in reach):
                self.nodes_near[cell].append(node)

    def _collision_cost(self, edge: int, bend: float) -> float:
        """Grazing other nodes costs much, and running along other edges a little."""
        ends, cost = self.ends(edge), 0.0
        for point in points_along(self._bent(edge, bend), _CELL):
            cell = _cell(point)
            near = self.nodes_near.get(cell, ())
            if ends[0] not in near and ends[1] not in near:
                cost += self.penalty.get(cell, 0)
            for node in near:
                if node not in ends:
                    closeness = 1 - abs(point - self.places[node]) / _CLEARANCE
                    cost += _COST_OF_HITTING_A_NODE * max(0, closeness)
        return cost

    def add_loops(self) -> None:
        """Each loop goes into the widest gap between its node's edges."""
        tails, heads = self.network.tails, self.network.heads
        loops = [edge for edge, tail in enumerate(tails) if tail == heads[edge]]
        angles = angles_at(self.network, self.curves.items() if loops else ())
        earlier: Counter[int] = Counter()
        for edge in loops:
            node = tails[edge]
            angle = widest_gap(angles[node][:12])
            angles[node].append(angle)
            reach = cmath.rect(50 + 12 * min(earlier[node], 20), angle)
            earlier[node] += 1
            place, side = self.places[node], 24j * unit(reach)
            self.curves[edge] = (place, place + reach + side, place + reach - side, place)


def angles_at(network: Network, curves: Iterable[tuple[int, Curve]]) -> dict[int, list[float]]:
    """For each node, the directions in which these edges leave it."""
    angles = defaultdict(list)
    for edge, curve in curves:
        for node, outwards in ((network.tails[edge], curve), (network.heads[edge], curve[::-1])):
            angles[node].append(cmath.phase(heading_at(outwards, 0.05)))
    return angles


def widest_gap(angles: list[float]) -> float:
    ordered = sorted(angle % math.tau for angle in angles) or [math.pi / 2]
    gaps = zip(ordered, [*ordered[1:], ordered[0] + math.tau], strict=True)
    return sum(max(gaps, key=lambda gap: gap[1] - gap[0])) / 2
