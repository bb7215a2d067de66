"""Axes, and the marks of a plot, as a scene."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpz

from exactgame.drawing import scene as ink
from exactgame.drawing.geometry import Box, Curve, Point
from exactgame.drawing.graph.label_placement import Page, spots_around
from exactgame.drawing.labels import short_number, text_width
from exactgame.drawing.scene import Label, Pen, Scene, Strokes
from exactgame.model.numbers import approximate, to_float

WIDTH, HEIGHT = 460.0, 270.0


class Axis(NamedTuple):
    """`share` takes a value to its place from 0 to 1. Each tick is such a place, with words."""

    title: str
    share: Callable[[fmpq], float]
    ticks: Sequence[tuple[float, str]]


def linear_axis(title: str, low: fmpq, high: fmpq) -> Axis:
    """Round ticks around the values, in exact numbers: they may differ in the 400th digit."""
    origin = fmpq(0)
    if high - low < high / 1000 and low != high:
        origin, title = low, f"{title}, above {short_number(low, 6)}"
    step = _round_step((high - low) / 8 or high / 8 or fmpq(1))
    first, last = ((low - origin) / step).floor(), ((high - origin) / step).ceil()
    if first == last:
        first, last = max(fmpz(0), first - 1), last + 1
    count = int(last - first)
    ticks = [(k / count, _tick_text((first + k) * step)) for k in range(count + 1)]
    return Axis(title, lambda value: to_float(((value - origin) / step - first) / count), ticks)


def _round_step(least: fmpq) -> fmpq:
    power = fmpq(10) ** (len(str(least.p)) - len(str(least.q)) - 1)
    return next(power * size for size in (1, 2, 5, 10, 20, 50, 100) if power * size >= least)


def _tick_text(value: fmpq) -> str:
    return approximate(value) if "/" in short_number(value) else short_number(value)


class Chart:
    """A frame with its origin at the bottom left. Add all marks before any note."""

    def __init__(self, title: str, across: Axis, up: Axis) -> None:
        self.across, self.up = across, up
        self.scene, self._page = Scene(title), Page()
        xs, ys = [WIDTH * x for x, _ in across.ticks], [-HEIGHT * y for y, _ in up.ticks]
        grid: list[Curve] = [(complex(0, y), complex(WIDTH, y)) for y in ys]
        self.scene.shapes.append(Strokes(Pen(ink.PALE, 0.6), grid))
        frame: list[Curve] = [(0j, complex(WIDTH)), (0j, complex(0, -HEIGHT))]
        frame += [(complex(x), complex(x, 4)) for x in xs]
        frame += [(complex(0, y), complex(-4, y)) for y in ys]
        self.add_lines(Pen(ink.SLATE, 0.9), frame)
        for x, (_, words) in zip(xs, across.ticks, strict=True):
            self.write(words, complex(x, 14), 0)
        for y, (_, words) in zip(ys, up.ticks, strict=True):
            self.write(words, complex(-8, y), 1)
        self.write(across.title, complex(WIDTH / 2, 34), 0)
        self.write(up.title, complex(-24, -HEIGHT - 28), -1)

    def place(self, x: fmpq, y: fmpq) -> Point:
        return complex(WIDTH * self.across.share(x), -HEIGHT * self.up.share(y))

    def add_lines(self, pen: Pen, curves: list[Curve]) -> None:
        self.scene.shapes.append(Strokes(pen, curves))
        for curve in curves:
            self._page.add_line(0, curve)

    def write(self, words: str, at: Point, align: int, colour: str = ink.BLACK) -> None:
        width = text_width(words)
        box = Box.around(at - align * width / 2, width, ink.LINE_HEIGHT)
        self._page.reserve(box)
        self.scene.labels.append(Label(words, box, colour, align, backed=True))

    def add_notes(self, notes: Sequence[tuple[Point, str]], towards: float, colour: str) -> None:
        """Words beside points, for those that have room."""
        for place, _ in notes:
            self._page.add_node(place, 4)
        for place, words in notes:
            spots = spots_around(place, 4, text_width(words), towards)
            if spot := self._page.claim(spots, own_place=place):
                self.scene.labels.append(Label(words, spot.box, colour, spot.align, backed=True))
