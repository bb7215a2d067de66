"""Finding a place for each label: never on a node or another label, and off lines if possible."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from exactgame.drawing.geometry import Box, Curve, Point, heading_at, point_at, points_along
from exactgame.drawing.scene import LINE_HEIGHT

_LINE_CELL = 3.0
_BOX_CELL = 48.0
_NODE_REACH = 16.0
_LINE_REACH = 8.0
_COST_OF_A_CROSSING = 10.0
_COST_OF_A_NEIGHBOUR = 2.5
_POSITIONS_ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.11, 0.89)


class Slot(NamedTuple):
    """A candidate position for a label."""

    box: Box
    cost: float
    on_own_line: bool = False
    crossed: bool = False
    ambiguous: bool = False
    align: int = 0


def _cells(box: Box, size: float) -> list[tuple[int, int]]:
    rows = range(int(box.top // size), int(box.bottom // size) + 1)
    return [(x, y) for x in range(int(box.left // size), int(box.right // size) + 1) for y in rows]


class LabelPlacer:
    """Places labels one by one, clear of what has been drawn so far."""

    def __init__(self) -> None:
        self._boxes: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)
        self._nodes: defaultdict[tuple[int, int], list[Point]] = defaultdict(list)
        self._bold: set[int] = set()
        self._lines: defaultdict[tuple[int, int], set[int]] = defaultdict(set)

    def add_node(self, place: Point, radius: float) -> None:
        box = Box.around(place, 0, 0)
        self.reserve(box.grown(radius + 1))
        for cell in _cells(box.grown(_NODE_REACH), _BOX_CELL):
            self._nodes[cell].append(place)

    def reserve(self, box: Box) -> None:
        for cell in _cells(box, _BOX_CELL):
            self._boxes[cell].append(box)

    def add_line(self, line: int, curve: Curve, *, bold: bool = False) -> None:
        if bold:
            self._bold.add(line)
        for point in points_along(curve, _LINE_CELL):
            self._lines[int(point.real // _LINE_CELL), int(point.imag // _LINE_CELL)].add(line)

    def _is_taken(self, box: Box) -> bool:
        near = (self._boxes.get(cell, ()) for cell in _cells(box, _BOX_CELL))
        return any(box.meets(other) for boxes in near for other in boxes)

    def _lines_in(self, box: Box) -> set[int]:
        return set().union(*filter(None, map(self._lines.get, _cells(box, _LINE_CELL))))

    def claim(
        self,
        slots: Iterable[Slot],
        *,
        own_line: int | None = None,
        own_place: Point | None = None,
    ) -> Slot | None:
        """Take the best free one of the slots."""
        best = None
        for slot in sorted(slots, key=lambda slot: slot.cost):
            if best and slot.cost >= best.cost:
                break
            if not self._is_taken(slot.box):
                scored = self._scored(slot, own_line, own_place)
                best = scored if best is None or scored.cost < best.cost else best
        if best:
            self.reserve(best.box.grown(1.5))
        return best

    def _scored(self, slot: Slot, own_line: int | None, own_place: Point | None) -> Slot:
        box, rivals = slot.box, 0
        crossing = self._lines_in(box.grown(-1)) - {own_line if slot.on_own_line else None}
        # Close to two nodes, or beside two lines, a label could belong to either.
        if own_place is not None:
            near = {at for cell in _cells(box, _BOX_CELL) for at in self._nodes.get(cell, ())}
            reach = box.grown(_NODE_REACH)
            rivals = sum(reach.meets(Box.around(at, 0, 0)) for at in near - {own_place})
        elif not slot.on_own_line:
            rivals = len(self._lines_in(box.grown(_LINE_REACH)) - {own_line})
        crossings = len(crossing) + len(crossing & self._bold)
        cost = slot.cost + _COST_OF_A_CROSSING * crossings + _COST_OF_A_NEIGHBOUR * rivals
        if slot.on_own_line and not crossing:
            # On a line where it meets another, a label is as ambiguous as one beside both.
            rivals = len(self._lines_in(box.grown(3)) - {own_line})
            cost += _COST_OF_A_NEIGHBOUR * rivals
        if own_place is None and self._is_taken(box.grown(4)):
            cost += 1
        return slot._replace(cost=cost, crossed=bool(crossing), ambiguous=bool(rivals))


def _box_off_line(point: Point, direction: Point, width: float, gap: float) -> Box:
    """A label's box, `gap` clear of the line through the point that `direction` is normal to."""
    reach = abs(direction.real) * width / 2 + abs(direction.imag) * LINE_HEIGHT / 2
    centre = direction * (reach + gap)
    # Only a corner comes near a slanting line, so slide that corner towards the point.
    corner = centre - complex(
        math.copysign(width / 2, direction.real), math.copysign(LINE_HEIGHT / 2, direction.imag)
    )
    along = (corner / direction).imag
    slide = min(abs(along), max(0.0, 1.5 * width * abs(direction.real * direction.imag) - 18))
    return Box.around(
        point + centre - 1j * direction * math.copysign(slide, along), width, LINE_HEIGHT
    )


def slots_around(centre: Point, radius: float, width: float, open_angle: float) -> Iterator[Slot]:
    """Places round a node. Those towards `open_angle`, and those square to the page, are best."""
    for extra, gap in enumerate((radius + 2.5, radius + 8, radius + 14)):
        for sixteenths in range(-4, 12):
            angle, square = sixteenths * math.pi / 8, sixteenths % 4 == 0
            direction = cmath.rect(1, angle)
            corner = centre + direction * (gap if square else gap + 0.42 * radius)
            x, y = (max(-1, min(1, 1.5 * part)) for part in (direction.real, direction.imag))
            box = Box.around(corner + complex(x * width, y * LINE_HEIGHT) / 2, width, LINE_HEIGHT)
            cost = 0.6 * (1 - math.cos(angle - open_angle)) + 0.3 * (not square) + 0.05 * y
            yield Slot(box, cost + 0.3 * (sixteenths % 2) + 3 * extra, align=-round(x))


def slots_along(
    curve: Curve, clearance: float, width: float, cover_cost: float, outwards: Point
) -> Iterator[Slot]:
    """Places beside a line, best on its outward side, and at `cover_cost` on the line itself."""
    for t in _POSITIONS_ALONG:
        point, normal, cost = point_at(curve, t), 1j * heading_at(curve, t), 5 * abs(t - 0.5)
        for side in (normal, -normal):
            inwards = (side * outwards.conjugate()).real < 0
            box = _box_off_line(point, side, width, clearance + 2.5)
            align = -round(side.real) if abs(side.real) > 0.6 else 0
            yield Slot(box, cost + 1.2 * inwards, align=align)
            if t == 0.5:  # The nodes of a short edge may leave no room nearer.
                yield Slot(_box_off_line(point, side, width, clearance + 10), 7, align=align)
        yield Slot(Box.around(point, width + 2, LINE_HEIGHT), cost + cover_cost, on_own_line=True)
