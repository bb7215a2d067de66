"""Points, boxes and curves on a page, in pixels, with y running down."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

Point: TypeAlias = complex
# A segment's two ends, or the four control points of a cubic Bézier curve.
Curve: TypeAlias = tuple[Point, ...]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(centre: Point, width: float, height: float) -> Box:
        x, y = centre.real, centre.imag
        return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @staticmethod
    def holding(points: Iterable[Point]) -> Box:
        xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> tuple[Point, Point]:
        return complex(self.left, self.top), complex(self.right, self.bottom)

    def grown(self, margin: float) -> Box:
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def meets(self, other: Box) -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def unit(vector: Point) -> Point:
    return vector / abs(vector) if vector else 1


def point_at(curve: Curve, t: float) -> Point:
    s = 1 - t
    if len(curve) == 2:
        return s * curve[0] + t * curve[1]
    return s * s * (s * curve[0] + 3 * t * curve[1]) + t * t * (3 * s * curve[2] + t * curve[3])


def heading_at(curve: Curve, t: float) -> Point:
    return unit(point_at(curve, t + 0.001) - point_at(curve, t - 0.001))


def length_of(curve: Curve) -> float:
    """Exact for a segment, and close enough for a curve."""
    chord = abs(curve[-1] - curve[0])
    if len(curve) == 2:
        return chord
    return (chord + sum(abs(curve[k + 1] - curve[k]) for k in range(3))) / 2


def points_along(curve: Curve, step: float) -> list[Point]:
    count = max(2, math.ceil(length_of(curve) / step))
    return [point_at(curve, k / count) for k in range(count + 1)]


def part_of(curve: Curve, start: float, end: float) -> Curve:
    """The piece between two parameters."""
    if len(curve) == 2:
        return point_at(curve, start), point_at(curve, end)

    def blossom(*parameters: float) -> Point:
        points = list(curve)
        for t in parameters:
            points = [points[k] + t * (points[k + 1] - points[k]) for k in range(len(points) - 1)]
        return points[0]

    return tuple(blossom(*[start] * (3 - k), *[end] * k) for k in range(4))


def trimmed(curve: Curve, at_start: float, at_end: float) -> Curve:
    """The curve less about that many pixels at each end."""

    def share(cut: float, handle: Point) -> float:
        return min(0.4, cut / max((len(curve) - 1) * abs(handle), 1e-9))

    start, end = share(at_start, curve[1] - curve[0]), share(at_end, curve[-1] - curve[-2])
    return part_of(curve, start, 1 - end)


def offset_curve(curve: Curve, distance: float) -> Curve:
    """A curve that runs on this one's right."""
    last = len(curve) - 1
    return tuple(
        point + 1j * distance * unit(curve[min(k + 1, last)] - curve[max(k - 1, 0)])
        for k, point in enumerate(curve)
    )


def arrowhead(tip: Point, heading: Point, size: float) -> tuple[Point, ...]:
    return tuple(tip + size * heading * corner for corner in (0, -1 + 0.4j, -0.78, -1 - 0.4j))


def rounded(value: float) -> str:
    """A length as a file holds it."""
    return f"{round(value, 2) + 0.0:.2f}".rstrip("0").rstrip(".")
