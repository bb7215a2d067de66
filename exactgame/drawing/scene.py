"""What a picture is made of. SVG, TikZ and PNG are three renderings of one scene."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from exactgame.drawing.colours import BLACK
from exactgame.drawing.geometry import Box, Curve, Point, points_along

FONT_SIZE = 12.0
LINE_HEIGHT = 14.0
# From the middle of a line of text down to its baseline.
BASELINE = 0.34 * FONT_SIZE


class Pen(NamedTuple):
    colour: str
    width: float
    dashes: tuple[float, float] | None = None


class Strokes(NamedTuple):
    pen: Pen
    curves: list[Curve]


class Polygons(NamedTuple):
    fill: str
    outlines: list[tuple[Point, ...]]


class Discs(NamedTuple):
    fill: str
    radius: float
    centres: list[Point]


Shape: TypeAlias = Strokes | Polygons | Discs


class Label(NamedTuple):
    """One line of text with the room it may take. `align` is -1 (left), 0 or 1 (right)."""

    text: str
    box: Box
    colour: str = BLACK
    align: int = 0
    backed: bool = False
    tooltip: str = ""

    @property
    def anchor(self) -> Point:
        """The point of the baseline at which the text is aligned."""
        box = self.box
        x = box.left + box.width * (self.align + 1) / 2
        return complex(x, box.top + box.height / 2 + BASELINE)


@dataclass
class Scene:
    """Shapes from back to front, and labels over them all, on a white page."""

    title: str
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def extent(self) -> Box:
        return Box.holding(self._extremes())

    def page(self) -> Box:
        return self.extent().grown(10)

    def _extremes(self) -> Iterator[Point]:
        for label in self.labels:
            yield from label.box.corners
        for shape in self.shapes:
            if isinstance(shape, Strokes):
                for curve in shape.curves:
                    yield from curve if len(curve) == 2 else points_along(curve, 40)
            elif isinstance(shape, Polygons):
                for outline in shape.outlines:
                    yield from outline
            elif shape.centres:
                yield from Box.holding(shape.centres).grown(shape.radius).corners


def square(centre: Point, radius: float) -> tuple[Point, ...]:
    return tuple(centre + radius * corner for corner in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j))
