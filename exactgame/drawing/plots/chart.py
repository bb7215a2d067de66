"""The axes, lines and labels of a plot, as a scene."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpz

from exactgame.drawing.colours import BLACK, PALE, SLATE
from exactgame.drawing.geometry import Box, Curve, Point
from exactgame.drawing.label_placement import LabelPlacer, slots_around
from exactgame.drawing.label_text import short_amount, short_decimal, text_width
from exactgame.drawing.scene import LINE_HEIGHT, Label, Pen, Scene, Strokes
from exactgame.model.numbers import to_float

WIDTH, HEIGHT = 460.0, 270.0


class Axis(NamedTuple):
    """`share` takes a value to its place from 0 to 1. Each tick is such a place, with its label."""

    title: str
    share: Callable[[fmpq], float]
    ticks: Sequence[tuple[float, str]]


def linear_axis(title: str, low: fmpq, high: fmpq) -> Axis:
    """Round ticks around the values, in exact numbers: they may differ in the 400th digit."""
    origin = fmpq(0)
    if high - low < high / 1000 and low != high:
        origin, title = low, f"{title}, above {short_amount(low, 6)}"
    step = _round_step((high - low) / 8 or high / 8 or fmpq(1))
    first, last = ((low - origin) / step).floor(), ((high - origin) / step).ceil()
    if first == last:
        first, last = max(fmpz(0), first - 1), last + 1
    count = int(last - first)
    ticks = [(k / count, short_decimal((first + k) * step)) for k in range(count + 1)]
    return Axis(title, lambda value: to_float(((value - origin) / step - first) / count), ticks)


def _round_step(least: fmpq) -> fmpq:
    power = fmpq(10) ** (len(str(least.p)) - len(str(least.q)) - 1)
    return next(power * size for size in (1, 2, 5, 10, 20, 50, 100) if power * size >= least)


class Chart:
    """A frame with its origin at the bottom left. Add all lines and text before any note."""

    def __init__(self, title: str, x_axis: Axis, y_axis: Axis) -> None:
        self.x_axis, self.y_axis = x_axis, y_axis
        self.scene, self._placer = Scene(title), LabelPlacer()
        xs, ys = [WIDTH * x for x, _ in x_axis.ticks], [-HEIGHT * y for y, _ in y_axis.ticks]
        grid: list[Curve] = [(complex(0, y), complex(WIDTH, y)) for y in ys]
        self.scene.shapes.append(Strokes(Pen(PALE, 0.6), grid))
        frame: list[Curve] = [(0j, complex(WIDTH)), (0j, complex(0, -HEIGHT))]
        frame += [(complex(x), complex(x, 4)) for x in xs]
        frame += [(complex(0, y), complex(-4, y)) for y in ys]
        self.add_lines(Pen(SLATE, 0.9), frame)
        for x, (_, text) in zip(xs, x_axis.ticks, strict=True):
            self.write(text, complex(x, 14), 0)
        for y, (_, text) in zip(ys, y_axis.ticks, strict=True):
            self.write(text, complex(-8, y), 1)
        self.write(x_axis.title, complex(WIDTH / 2, 34), 0)
        self.write(y_axis.title, complex(-24, -HEIGHT - 28), -1)

    def place(self, x: fmpq, y: fmpq) -> Point:
        return complex(WIDTH * self.x_axis.share(x), -HEIGHT * self.y_axis.share(y))

    def add_lines(self, pen: Pen, curves: list[Curve]) -> None:
        self.scene.shapes.append(Strokes(pen, curves))
        for curve in curves:
            self._placer.add_line(0, curve)

    def write(self, text: str, at: Point, align: int, colour: str = BLACK) -> None:
        width = text_width(text)
        box = Box.around(at - align * width / 2, width, LINE_HEIGHT)
        self._placer.reserve(box)
        self.scene.labels.append(Label(text, box, colour, align, backed=True))

    def add_notes(self, notes: Sequence[tuple[Point, str]], towards: float, colour: str) -> None:
        """Labels next to points, for those that have room."""
        for place, _ in notes:
            self._placer.add_node(place, 4)
        for place, text in notes:
            slots = slots_around(place, 4, text_width(text), towards)
            if slot := self._placer.claim(slots, own_place=place):
                self.scene.labels.append(Label(text, slot.box, colour, slot.align, backed=True))
