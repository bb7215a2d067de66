"""The shapes and labels of a game whose nodes have their places."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from exactgame.drawing import scene as ink
from exactgame.drawing.geometry import (
    Box,
    Curve,
    Point,
    alongside,
    arrowhead,
    heading_at,
    part_of,
    point_at,
    trimmed,
)
from exactgame.drawing.graph.edge_routing import angles_at, widest_gap
from exactgame.drawing.graph.label_placement import Page, Spot, spots_along, spots_around
from exactgame.drawing.graph.subject import Subject
from exactgame.drawing.labels import counted
from exactgame.drawing.scene import Discs, Label, Pen, Polygons, Scene, Strokes, square
from exactgame.model.numbers import to_float

STATE_PEN = Pen(ink.BLACK, 1.7)
UNUSED_PEN = Pen(ink.GREY, 0.9, (4, 2.5))
CROWD_PEN = Pen(ink.PALE, 0.6)
SUBSIDY_PEN = Pen(ink.AMBER, 10)
DEVIATION_PEN = Pen(ink.RED, 2.6, (2.6, 2.2))
NODE_RADIUS = 4.2
HUB_RADIUS = 6.0
RING_RADIUS = 8.0
_DEVIATION_OFFSET = 6.0
_MOST_DASHED = 700


def _zoom(places: list[Point]) -> float:
    """Marks shrink with the room that each node has, or a large network would be a blot."""
    box = Box.holding(places)
    width, height = box.width + 50, box.height + 50
    by_area = math.sqrt(width * height / len(places)) / 48
    by_outline = 0.25 + 0.4 * (width + height) / len(places)
    return max(0.1, min(1.0, by_area, by_outline))


class Figure:
    def __init__(self, subject: Subject, places: list[Point], curves: list[Curve]) -> None:
        self.subject, self.places, self.curves = subject, places, curves
        network = subject.network
        self.scene = Scene(
            f"A network design game with {counted(len(places), 'node')} "
            f"and {counted(len(curves), 'edge')}"
        )
        self.left_out: list[int | None] = []
        self.crossed = self.doubtful = 0
        self._centre = sum(places) / len(places)
        self.zoom = _zoom(places)
        self.faded = subject.crowded or len(subject.unused) > _MOST_DASHED
        self._heaviest = math.log(max(8, *subject.loads))
        self._route = [
            curves[edge] if network.tails[edge] == node else curves[edge][::-1]
            for edge, node in zip(subject.route, subject.route_nodes, strict=False)
        ]
        self._add_edges()
        self._add_deviation()
        self._add_nodes()

    def _pen(self, edge: int) -> Pen:
        load = self.subject.loads[edge]
        if not load:
            return CROWD_PEN if self.faded and edge not in self.subject.on_route else UNUSED_PEN
        share = round(4 * math.log(load) / self._heaviest) / 4
        return STATE_PEN._replace(width=max(0.5, 1.4 * self.zoom) + 1.5 * share)

    def _add_edges(self) -> None:
        subject, shapes = self.subject, self.scene.shapes
        strokes: defaultdict[Pen, list[Curve]] = defaultdict(list)
        heads: defaultdict[str, list[tuple[Point, ...]]] = defaultdict(list)
        for edge, curve in enumerate(self.curves):
            pen = self._pen(edge)
            if subject.network.directed and self.zoom > 0.3:
                size = (6.5 + 1.5 * pen.width) * self.zoom
                curve = trimmed(curve, 0, self._radius(subject.network.heads[edge]) + 1)
                tip, curve = curve[-1], trimmed(curve, 0, 0.7 * size)
                heads[pen.colour].append(arrowhead(tip, heading_at((curve[-1], tip), 0.5), size))
            strokes[pen].append(curve)
        layers = [Strokes(pen, curves) for pen, curves in strokes.items()]
        band = SUBSIDY_PEN._replace(width=max(3.0, SUBSIDY_PEN.width * self.zoom))
        shapes += [layer for layer in layers if layer.pen.colour != ink.BLACK]
        shapes.append(Strokes(band, list(map(self._subsidised_part, subject.subsidies))))
        shapes += [layer for layer in layers if layer.pen.colour == ink.BLACK]
        shapes += [Polygons(colour, outlines) for colour, outlines in heads.items()]

    def _subsidised_part(self, edge: int) -> Curve:
        """The middle of the edge, in the proportion that is paid for; never too short to see."""
        subject, network = self.subject, self.subject.network
        share = max(0.04, to_float(subject.subsidies[edge] / network.weights[edge]))
        ends = self._radius(network.tails[edge]), self._radius(network.heads[edge])
        return part_of(trimmed(self.curves[edge], *ends), 0.5 - share / 2, 0.5 + share / 2)

    def _outwards(self, curve: Curve) -> Point:
        """Away from the middle of the picture; for a level edge near that, upwards."""
        return point_at(curve, 0.5) - self._centre + (1 - 12j)

    @cached_property
    def _angles(self) -> dict[int, list[float]]:
        return angles_at(self.subject.network, enumerate(self.curves))

    @cached_property
    def _deviation_offset(self) -> float:
        """How far to the right of its edges the route runs: on the side with more room."""

        def room(side: int) -> float:
            nodes, total = self.subject.route_nodes, 0.0
            for curve, start, end in zip(self._route, nodes, nodes[1:], strict=False):
                for node, outwards, turn in ((start, curve, side), (end, curve[::-1], -side)):
                    own = cmath.phase(heading_at(outwards, 0.05))
                    gaps = ((turn * (angle - own)) % math.tau for angle in self._angles[node])
                    total += min([2.0, *(gap for gap in gaps if gap > 1e-6)])
            return total

        return max((1, -1), key=room) * _DEVIATION_OFFSET * max(0.5, self.zoom)

    def _deviation_curves(self) -> list[Curve]:
        return [alongside(curve, self._deviation_offset) for curve in self._route]

    def _add_deviation(self) -> None:
        curves = [trimmed(c, 7 * self.zoom, 7 * self.zoom) for c in self._deviation_curves()]
        pointed = curves if self.zoom > 0.6 else curves[:1]
        size = 10 * max(0.7, self.zoom)
        heads = []
        for curve in pointed:
            heading = heading_at(curve, 0.7)
            heads.append(arrowhead(point_at(curve, 0.7) + heading * size / 2, heading, size))
        self.scene.shapes += [Strokes(DEVIATION_PEN, curves), Polygons(ink.RED, heads)]

    def _radius(self, node: int) -> float:
        if self.subject.route_nodes[:1] == [node]:
            return RING_RADIUS
        return HUB_RADIUS if node == self.subject.hub else NODE_RADIUS * self.zoom

    def _add_nodes(self) -> None:
        subject, places, radius = self.subject, self.places, NODE_RADIUS * self.zoom
        ringed = [places[node] for node in subject.route_nodes[:1]]
        # Among tiny marks the ring may fall on the hub, and must still show.
        ring = RING_RADIUS if self.zoom > 0.3 else 2.1 * HUB_RADIUS
        hubs = [] if subject.hub is None else [places[subject.hub]]
        self.scene.shapes += [
            Discs(ink.RED, ring, ringed),
            Discs(ink.WHITE, ring - 2, ringed),
            Discs(ink.BLACK, radius, places if self.zoom > 0.2 else ringed),
            Discs(ink.WHITE, 0.7 * radius, [places[n] for n in subject.bare_nodes if radius > 1]),
            Polygons(ink.WHITE, [square(hub, HUB_RADIUS + 1) for hub in hubs if self.zoom < 1]),
            Polygons(ink.BLUE, [square(hub, HUB_RADIUS) for hub in hubs]),
        ]

    def _page(self) -> Page:
        page = Page()
        for node, place in enumerate(self.places):
            page.add_node(place, self._radius(node))
        for edge, curve in enumerate(self.curves):
            if self._pen(edge) != CROWD_PEN:
                page.add_line(edge, curve, bold=bool(self.subject.loads[edge]))
        for edge, curve in zip(self.subject.route, self._deviation_curves(), strict=True):
            page.add_line(edge, curve, bold=True)
            page.reserve(Box.around(point_at(trimmed(curve, 7, 7), 0.7), 9, 9))
        for edge in self.subject.subsidies:
            for side in (-0.4, 0.4):
                page.add_line(
                    edge, alongside(self._subsidised_part(edge), side * SUBSIDY_PEN.width)
                )
        return page

    def add_labels(
        self, node_widths: Mapping[int, float], edge_widths: Mapping[int, float]
    ) -> None:
        """Label these nodes and edges, noting in `left_out` those for which there is no room."""
        subject, page = self.subject, self._page()
        for node, width in node_widths.items():
            place, radius = self.places[node], self._radius(node)
            spot = page.claim(
                spots_around(place, radius, width, widest_gap(self._angles[node])), own_place=place
            )
            self._write(spot, None, subject.node_text(node), ink.BLUE, subject.node_tooltip(node))
        for edge, width in edge_widths.items():
            spot = page.claim(self._edge_spots(edge, width), own_line=edge)
            colour = ink.BLACK if subject.loads[edge] else ink.SLATE
            self._write(spot, edge, subject.edge_text(edge), colour, subject.edge_tooltip(edge))

    def _edge_spots(self, edge: int, width: float) -> list[Spot]:
        curve, subject = self.curves[edge], self.subject
        clearance = SUBSIDY_PEN.width / 2 if edge in subject.subsidies else 1.5
        marked = edge in subject.subsidies or edge in subject.on_route
        cover_cost = 25 if marked else 6 if subject.loads[edge] else 2
        if edge in subject.on_route:
            curve = alongside(self._route[subject.route.index(edge)], self._deviation_offset / 2)
            clearance += _DEVIATION_OFFSET / 2
        return list(spots_along(curve, clearance, width, cover_cost, self._outwards(curve)))

    def _write(
        self, spot: Spot | None, edge: int | None, text: str, colour: str, tooltip: str
    ) -> None:
        if spot is None:
            self.left_out.append(edge)
            return
        self.crossed += spot.crossed
        self.doubtful += spot.doubtful or (spot.on_own_line and colour == ink.BLACK)
        backed = spot.crossed or spot.on_own_line or self.faded
        self.scene.labels.append(Label(text, spot.box, colour, spot.align, backed, tooltip))
