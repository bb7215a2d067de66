"""The pens and sizes of a game's edges and nodes."""

import cmath
import math
from typing import NamedTuple

from exactgame.drawing.colours import AMBER, BLACK, GREY, PALE, RED, ROUTE_COLOURS
from exactgame.drawing.geometry import Point
from exactgame.drawing.scene import Pen

STATE_PEN = Pen(BLACK, 1.7)
UNUSED_PEN = Pen(GREY, 0.9, (4, 2.5))
FADED_PEN = Pen(PALE, 0.6)
SUBSIDY_PEN = Pen(AMBER, 10)
DEVIATION_PEN = Pen(RED, 2.6, (2.6, 2.2))
# A coalition's members take these in turn.
DEVIATION_PENS = (
    DEVIATION_PEN,
    Pen(RED, 2.2, (8, 3)),
    Pen(RED, 1.3),
    Pen(RED, 3.2, (1.4, 4.6)),
)
NODE_RADIUS = 4.2
SINK_RADIUS = 6.0
RING_RADIUS = 8.0
LANE_WIDTH = 2.2
LANE_PITCH = 3.8


class RouteStyle(NamedTuple):
    """A line and its marker, whose `outline` runs round the origin."""

    pen: Pen
    outline: tuple[Point, ...]
    hollow: bool


def _outline(radii: list[float], degrees: float) -> tuple[Point, ...]:
    """Evenly spread corners, the first in the direction of `degrees`."""
    start, step = math.radians(degrees), math.tau / len(radii)
    return tuple(cmath.rect(radius, start + at * step) for at, radius in enumerate(radii))


_UP, _DOWN = _outline([5.4] * 3, -90), _outline([5.4] * 3, 90)
_DIAMOND, _SQUARE = _outline([4.7] * 4, 0), _outline([4.7] * 4, 45)
_STAR = _outline([5.8, 2.6] * 5, -90)
# Markers that differ without colour. The solid square is the target's, and discs are nodes.
_MARKERS = (
    (_UP, False),
    (_DIAMOND, True),
    (_STAR, False),
    (_SQUARE, True),
    (_DIAMOND, False),
    (_UP, True),
    (_DOWN, False),
    (_DOWN, True),
)
ROUTE_STYLES = tuple(
    RouteStyle(Pen(colour, LANE_WIDTH), *marker)
    for colour, marker in zip(ROUTE_COLOURS, _MARKERS, strict=True)
)


def deviation_pen(member: int) -> Pen:
    return DEVIATION_PENS[member % len(DEVIATION_PENS)]
