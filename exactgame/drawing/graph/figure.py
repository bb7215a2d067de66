"""The shapes and labels of a game whose nodes have their places."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cached_property
from itertools import chain, groupby
from typing import NamedTuple

from exactgame.drawing.colours import BLACK, BLUE, RED, SLATE, WHITE
from exactgame.drawing.geometry import (
    Box,
    Curve,
    Point,
    arrowhead,
    heading_at,
    offset_curve,
    part_of,
    point_at,
    trimmed,
)
from exactgame.drawing.graph import style
from exactgame.drawing.graph.detours import Detour
from exactgame.drawing.graph.edge_routing import angles_at, widest_gap
from exactgame.drawing.graph.game_view import GameView
from exactgame.drawing.graph.lanes import Lanes
from exactgame.drawing.label_placement import LabelPlacer, Slot, slots_along, slots_around
from exactgame.drawing.scene import Discs, Label, Pen, Polygons, Scene, Strokes, square
from exactgame.model.numbers import counted, to_float

_DEVIATION_OFFSET = 6.0
_MOST_DASHED = 700


class _Step(NamedTuple):
    """A detour along one edge: `curve` runs `offset` to the right of the edge's `course`."""

    member: int
    edge: int
    course: Curve
    offset: float
    curve: Curve


def _arrow_place(member: int) -> float:
    """Staggered, so that the arrowheads of neighbouring detours do not touch."""
    return (0.7, 0.45)[member % 2]


def _zoom(places: list[Point]) -> float:
    """Symbols shrink with the room that each node has, or a large network would be a blot."""
    box = Box.holding(places)
    width, height = box.width + 50, box.height + 50
    by_area = math.sqrt(width * height / len(places)) / 48
    by_outline = 0.25 + 0.4 * (width + height) / len(places)
    return max(0.1, min(1.0, by_area, by_outline))


class Figure:
    def __init__(self, view: GameView, places: list[Point], curves: list[Curve]) -> None:
        self.view, self.places, self.curves = view, places, curves
        self.scene = Scene(
            f"A network design game with {counted(len(places), 'node')} "
            f"and {counted(len(curves), 'edge')}"
        )
        self.left_out: list[int | None] = []
        self.crossed = self.ambiguous = 0
        self._centre = sum(places) / len(places)
        self.zoom = _zoom(places)
        self.faded = view.crowded or len(view.unused) > _MOST_DASHED
        self._heaviest = math.log(max(8, *view.shares.traffic))
        self.lanes = Lanes(view, places, curves, self.zoom)
        self._add_edges()
        self._add_deviation()
        self._add_nodes()

    def _pen(self, edge: int) -> Pen:
        load = self.view.shares.traffic[edge]
        if not load:
            faded = self.faded and edge not in self.view.on_route
            return style.FADED_PEN if faded else style.UNUSED_PEN
        share = round(4 * math.log(load) / self._heaviest) / 4
        return style.STATE_PEN._replace(width=max(0.5, 1.4 * self.zoom) + 1.5 * share)

    def _add_edges(self) -> None:
        view, shapes = self.view, self.scene.shapes
        strokes: defaultdict[Pen, list[Curve]] = defaultdict(list)
        heads: defaultdict[str, list[tuple[Point, ...]]] = defaultdict(list)
        for edge, curve in enumerate(self.curves):
            if edge in view.lanes:
                continue
            pen = self._pen(edge)
            if view.network.directed and self.zoom > 0.3:
                size = (6.5 + 1.5 * pen.width) * self.zoom
                curve = trimmed(curve, 0, self._reach(view.network.heads[edge]) + 1)
                tip, curve = curve[-1], trimmed(curve, 0, 0.7 * size)
                heads[pen.colour].append(arrowhead(tip, heading_at((curve[-1], tip), 0.5), size))
            strokes[pen].append(curve)
        layers = [Strokes(pen, curves) for pen, curves in strokes.items()]
        bands: defaultdict[Pen, list[Curve]] = defaultdict(list)
        for edge in view.subsidies:
            pen = style.SUBSIDY_PEN._replace(width=self._band_width(edge))
            bands[pen].append(self._subsidised_part(edge))
        shapes += [layer for layer in layers if layer.pen.colour != BLACK]
        shapes += [Strokes(pen, curves) for pen, curves in bands.items()]
        shapes += [layer for layer in layers if layer.pen.colour == BLACK]
        shapes += [Polygons(colour, outlines) for colour, outlines in heads.items()]
        shapes += self.lanes.shapes()

    def _band_width(self, edge: int) -> float:
        return max(3.0, style.SUBSIDY_PEN.width * self.zoom) + 2 * self.lanes.half_width(edge)

    def _subsidised_part(self, edge: int) -> Curve:
        """The middle of the edge, in the proportion that is paid for; never too short to see."""
        view, network = self.view, self.view.network
        share = max(0.04, to_float(view.subsidies[edge] / network.weights[edge]))
        ends = self._reach(network.tails[edge]), self._reach(network.heads[edge])
        return part_of(trimmed(self.curves[edge], *ends), 0.5 - share / 2, 0.5 + share / 2)

    def _outwards(self, curve: Curve) -> Point:
        """Away from the middle of the picture; for a level edge near that, upwards."""
        return point_at(curve, 0.5) - self._centre + (1 - 12j)

    @cached_property
    def _angles(self) -> dict[int, list[float]]:
        return angles_at(self.view.network, enumerate(self.curves))

    def _travelled(self, edge: int, start: int) -> Curve:
        curve = self.curves[edge]
        return curve if self.view.network.tails[edge] == start else curve[::-1]

    def _roomier_side(self, detour: Detour) -> int:
        """1 for the right of the way of travel, -1 for the left."""

        def room(side: int) -> float:
            nodes, total = detour.nodes, 0.0
            for edge, start, end in zip(detour.path, nodes, nodes[1:], strict=False):
                curve = self._travelled(edge, start)
                for node, outwards, turn in ((start, curve, side), (end, curve[::-1], -side)):
                    own = cmath.phase(heading_at(outwards, 0.05))
                    gaps = ((turn * (angle - own)) % math.tau for angle in self._angles[node])
                    total += min([2.0, *(gap for gap in gaps if gap > 1e-6)])
            return total

        return max((1, -1), key=room)

    @cached_property
    def _steps(self) -> list[_Step]:
        """Each edge of each detour. Those on the same side of an edge run next to each other."""
        steps, pitch = [], _DEVIATION_OFFSET * max(0.5, self.zoom)
        taken: Counter[tuple[int, bool]] = Counter()
        for member, detour in enumerate(self.view.detours):
            side = self._roomier_side(detour)
            for edge, start in zip(detour.path, detour.nodes, strict=False):
                bank = edge, (self.view.network.tails[edge] == start) == (side > 0)
                taken[bank] += 1
                offset = side * pitch * min(taken[bank], len(style.DEVIATION_PENS))
                course = self._travelled(edge, start)
                curve = offset_curve(course, offset + side * self._lane_clearance(edge))
                steps.append(_Step(member, edge, course, offset, curve))
        return steps

    def _lane_clearance(self, edge: int) -> float:
        """How far an edge's lanes and their markers reach from its middle."""
        return self.lanes.half_width(edge) + 2 if edge in self.view.lanes else 0

    def _add_deviation(self) -> None:
        size, heads = 10 * max(0.7, self.zoom), []
        for member, steps in groupby(self._steps, lambda step: step.member):
            curves = [trimmed(step.curve, 7 * self.zoom, 7 * self.zoom) for step in steps]
            self.scene.shapes.append(Strokes(style.deviation_pen(member), curves))
            for curve in curves if self.zoom > 0.6 else curves[:1]:
                along = _arrow_place(member)
                heading = heading_at(curve, along)
                heads.append(arrowhead(point_at(curve, along) + heading * size / 2, heading, size))
        self.scene.shapes.append(Polygons(RED, heads))

    def _radius(self, node: int) -> float:
        if node in self.view.deviating_nodes:
            return style.RING_RADIUS
        return style.SINK_RADIUS if node == self.view.sink else style.NODE_RADIUS * self.zoom

    def _reach(self, node: int) -> float:
        return max(self._radius(node), self.lanes.junctions.get(node, 0))

    def _add_nodes(self) -> None:
        view, places, radius = self.view, self.places, style.NODE_RADIUS * self.zoom
        ringed = [places[node] for node in view.deviating_nodes]
        # Among tiny nodes the ring may fall on the sink, and must still show.
        ring = style.RING_RADIUS if self.zoom > 0.3 else 2.1 * style.SINK_RADIUS
        sinks = [] if view.sink is None else [places[view.sink]]
        self.scene.shapes += [
            Discs(RED, ring, ringed),
            Discs(WHITE, ring - 2, ringed),
            Discs(BLACK, radius, places if self.zoom > 0.2 else ringed),
            Discs(WHITE, 0.7 * radius, [places[n] for n in view.steiner_nodes if radius > 1]),
            Polygons(
                WHITE,
                [square(at, style.SINK_RADIUS + 1) for at in sinks if self.zoom < 1],
            ),
            Polygons(BLUE, [square(at, style.SINK_RADIUS) for at in sinks]),
        ]

    def _label_placer(self) -> LabelPlacer:
        placer = LabelPlacer()
        for node, place in enumerate(self.places):
            placer.add_node(place, self._reach(node))
        for edge, curve in enumerate(self.curves):
            if self._pen(edge) != style.FADED_PEN:
                placer.add_line(edge, curve, bold=bool(self.view.loads[edge]))
        for step in self._steps:
            placer.add_line(step.edge, step.curve, bold=True)
            arrow = point_at(trimmed(step.curve, 7, 7), _arrow_place(step.member))
            placer.reserve(Box.around(arrow, 9, 9))
        for edge in self.view.subsidies:
            band = self._subsidised_part(edge)
            for side in (-0.4, 0.4):
                placer.add_line(edge, offset_curve(band, side * self._band_width(edge)))
        for edge in self.view.lanes:
            for side in (-1, 1):
                border = offset_curve(self.curves[edge], side * self.lanes.half_width(edge))
                placer.add_line(edge, border, bold=True)
        for centre in chain(*self.lanes.markers):
            placer.reserve(Box.around(centre, 8, 8))
        return placer

    def add_labels(
        self, node_widths: Mapping[int, float], edge_widths: Mapping[int, float]
    ) -> None:
        """Label these nodes and edges, noting in `left_out` those for which there is no room."""
        view, placer = self.view, self._label_placer()
        for node, width in node_widths.items():
            place, radius = self.places[node], self._reach(node)
            slots = slots_around(place, radius, width, widest_gap(self._angles[node]))
            slot = placer.claim(slots, own_place=place)
            self._add_label(slot, None, view.node_text(node), BLUE, view.node_tooltip(node))
        for edge, width in edge_widths.items():
            slot = placer.claim(self._edge_slots(edge, width), own_line=edge)
            colour = BLACK if view.loads[edge] else SLATE
            self._add_label(slot, edge, view.edge_text(edge), colour, view.edge_tooltip(edge))

    def _edge_slots(self, edge: int, width: float) -> list[Slot]:
        curve, view = self.curves[edge], self.view
        clearance = style.SUBSIDY_PEN.width / 2 if edge in view.subsidies else 1.5
        clearance += self._lane_clearance(edge)
        highlighted = edge in view.subsidies or edge in view.on_route or edge in view.lanes
        cover_cost = 25 if highlighted else 6 if view.loads[edge] else 2
        if edge in view.on_route:
            first, *others = steps = [step for step in self._steps if step.edge == edge]
            offsets = [0, *(s.offset if s.course == first.course else -s.offset for s in steps)]
            curve = offset_curve(first.course, (min(offsets) + max(offsets)) / 2)
            clearance += _DEVIATION_OFFSET / 2 * min(1 + len(others), len(style.DEVIATION_PENS))
        return list(slots_along(curve, clearance, width, cover_cost, self._outwards(curve)))

    def _add_label(
        self, slot: Slot | None, edge: int | None, text: str, colour: str, tooltip: str
    ) -> None:
        if slot is None:
            self.left_out.append(edge)
            return
        self.crossed += slot.crossed
        self.ambiguous += slot.ambiguous or (slot.on_own_line and colour == BLACK)
        backed = slot.crossed or slot.on_own_line or self.faded
        self.scene.labels.append(Label(text, slot.box, colour, slot.align, backed, tooltip))
