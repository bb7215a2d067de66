"""Traced routes as on a metro map: side by side on the edges that they share."""

import math
from collections import defaultdict
from collections.abc import Iterator

from exactgame.drawing.colours import BLACK, PALE, WHITE
from exactgame.drawing.geometry import (
    Curve,
    Point,
    arrowhead,
    heading_at,
    length_of,
    offset_curve,
    point_at,
    trimmed,
)
from exactgame.drawing.graph import style
from exactgame.drawing.graph.game_view import GameView
from exactgame.drawing.graph.style import RouteStyle
from exactgame.drawing.graph.traced_routes import TracedRoute
from exactgame.drawing.scene import Discs, Pen, Polygons, Shape, Strokes

_MARKER_SPACING = 11.0
_LONGEST_UNMARKED = 45.0
_ARROW_SIZE = 7.5


def marker_shapes(look: RouteStyle, centres: list[Point]) -> list[Shape]:
    """A route's markers, each with a white rim that sets it off from the lines beneath."""

    def layer(colour: str, scale: float) -> Shape:
        return Polygons(colour, [tuple(at + scale * c for c in look.outline) for at in centres])

    layers = [layer(WHITE, 1.27), layer(look.pen.colour, 1)]
    return [*layers, layer(WHITE, 0.6)] if look.hollow else layers


class Lanes:
    """The lines and markers of the traced routes. `cramped` counts edges too short for theirs."""

    def __init__(
        self, view: GameView, places: list[Point], curves: list[Curve], zoom: float
    ) -> None:
        self._view, self._places, self._curves = view, places, curves
        self._scale = max(0.6, zoom)
        self._pointed = zoom > 0.3
        self.junctions: dict[int, float] = {}
        for edge, lanes in view.lanes.items():
            if len(lanes) > 1 and zoom > 0.6:  # Among close nodes the discs would hide the lines.
                for node in (view.network.tails[edge], view.network.heads[edge]):
                    radius = self.half_width(edge) + 2.5 * self._scale
                    self.junctions[node] = max(radius, self.junctions.get(node, 0))
        self.cramped = sum(
            length_of(self._course(edge)) < _MARKER_SPACING * (len(lanes) + 1.5)
            for edge, lanes in view.lanes.items()
        )
        self.markers = [list(self._marker_places(route)) for route in view.traced]

    def half_width(self, edge: int) -> float:
        return len(self._view.lanes.get(edge, ())) * style.LANE_PITCH * self._scale / 2

    def _course(self, edge: int) -> Curve:
        """The edge between its junctions, in the direction of its first route.

        Lanes counted from that route's left keep their order along a shared stretch.
        """
        network, first = self._view.network, self._view.lanes[edge][0]
        ends = network.tails[edge], network.heads[edge]
        course = trimmed(self._curves[edge], *(self._stop(node) for node in ends))
        return course if self._is_forward(first, edge) else course[::-1]

    def _is_forward(self, route: TracedRoute | None, edge: int) -> bool:
        return route is None or route.leaves[edge] == self._view.network.tails[edge]

    def _stop(self, node: int) -> float:
        own = style.SINK_RADIUS if node == self._view.sink else style.NODE_RADIUS * self._scale
        if node in self._view.deviating_nodes:
            own = style.RING_RADIUS
        return max(own, self.junctions.get(node, 0) - 1) if self._pointed else 0

    def _lane(self, edge: int, route: TracedRoute | None) -> Curve:
        """The route's part of the edge, in the direction of travel."""
        lanes = self._view.lanes[edge]
        offset = (lanes.index(route) - (len(lanes) - 1) / 2) * style.LANE_PITCH * self._scale
        lane = offset_curve(self._course(edge), offset)
        return lane if self._follows_first(route, edge) else lane[::-1]

    def _follows_first(self, route: TracedRoute | None, edge: int) -> bool:
        return self._is_forward(route, edge) == self._is_forward(self._view.lanes[edge][0], edge)

    def _marker_places(self, route: TracedRoute) -> Iterator[Point]:
        """One on each edge, staggered among its lanes; on tiny edges, one now and then."""
        unmarked = math.inf
        for edge in route.path:
            lanes, lane = self._view.lanes[edge], self._lane(edge, route)
            length = max(length_of(lane), 1e-9)
            unmarked += length
            if length > 2 * _MARKER_SPACING or unmarked > _LONGEST_UNMARKED:
                marked = len(lanes) - (None in lanes)
                step = min(1.2 * _MARKER_SPACING / length, 0.85 / marked)
                shift = (lanes.index(route) - (marked - 1) / 2) * step
                yield point_at(lane, 0.5 + (shift if self._follows_first(route, edge) else -shift))
                unmarked = 0

    def shapes(self) -> list[Shape]:
        shapes: list[Shape] = [
            Discs(PALE, radius, [self._places[node]]) for node, radius in self.junctions.items()
        ]
        lines: defaultdict[Pen, list[Curve]] = defaultdict(list)
        heads: defaultdict[str, list[tuple[Point, ...]]] = defaultdict(list)
        directed, size = self._view.network.directed, _ARROW_SIZE * self._scale
        for edge, lanes in self._view.lanes.items():
            for route in lanes:
                pen = Pen(BLACK, style.LANE_WIDTH) if route is None else route.style.pen
                lane = self._lane(edge, route)
                if self._pointed and (directed or (route and edge == route.path[-1])):
                    tip, lane = lane[-1], trimmed(lane, 0, 0.7 * size)
                    heading = heading_at((lane[-1], tip), 0.5)
                    heads[pen.colour].append(arrowhead(tip, heading, size))
                lines[pen._replace(width=pen.width * self._scale)].append(lane)
        shapes += [Strokes(pen, curves) for pen, curves in lines.items()]
        shapes += [Polygons(colour, outlines) for colour, outlines in heads.items()]
        for route, centres in zip(self._view.traced, self.markers, strict=True):
            shapes += marker_shapes(route.style, centres)
        return shapes
