"""TSPLIB's distance rules, on exact coordinates."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import isqrt, lcm
from operator import sub

from flint import fmpq

from exactgame.errors import InputError
from exactgame.formats.graphs.great_circle import rounded_distances
from exactgame.model.numbers import ONE

MAX_DIGITS = 100

Points = Mapping[str, Sequence[fmpq]]
# A rule takes the differences of two points' coordinates, as whole multiples of 1/unit.
Rule = Callable[[list[int], int], int]


def _nearest(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)


def _root_up(numerator: int, denominator: int) -> int:
    square = -(-numerator // denominator)
    return isqrt(square - 1) + 1 if square else 0


def _squared(gaps: list[int]) -> int:
    return sum([gap * gap for gap in gaps])


def _euclidean(gaps: list[int], unit: int) -> int:
    return (isqrt(4 * _squared(gaps)) + unit) // (2 * unit)


def _manhattan(gaps: list[int], unit: int) -> int:
    return _nearest(sum(map(abs, gaps)), unit)


def _maximum(gaps: list[int], unit: int) -> int:
    return _nearest(max(map(abs, gaps)), unit)


def _motors(*percent_speeds: int) -> Rule:
    """The slowest of three motors decides, and the first turns either way round."""

    def rule(gaps: list[int], unit: int) -> int:
        turn, *others = map(abs, gaps)
        ways = zip([min(turn, abs(turn - 360 * unit)), *others], percent_speeds, strict=True)
        return max(_nearest(100 * 100 * way, speed * unit) for way, speed in ways)

    return rule


_FLAT_RULES: dict[str, Rule] = {
    "EUC_2D": _euclidean,
    "EUC_3D": _euclidean,
    "MAN_2D": _manhattan,
    "MAN_3D": _manhattan,
    "MAX_2D": _maximum,
    "MAX_3D": _maximum,
    "CEIL_2D": lambda gaps, unit: _root_up(_squared(gaps), unit * unit),
    "ATT": lambda gaps, unit: _root_up(_squared(gaps), 10 * unit * unit),
    "XRAY1": _motors(100, 100, 100),
    "XRAY2": _motors(125, 150, 115),
}
SPHERICAL_RULES = ("GEO", "GEOM")
RULES = (*_FLAT_RULES, *SPHERICAL_RULES)


def dimensions_of(rule: str) -> int:
    return 3 if rule.endswith("3D") or rule.startswith("XRAY") else 2


def distances(rule: str, points: Points, pairs: Iterable[tuple[str, str]]) -> list[int]:
    unit, limit = 1, 10**MAX_DIGITS
    for point in points.values():
        unit = lcm(unit, *(int(x.q) for x in point))
        if unit > limit or any(abs(x) > limit for x in point):
            raise InputError(f"its coordinates are past the limit of {MAX_DIGITS} digits")
    if rule == "GEO":
        radius, pi = fmpq(6378388, 1000), fmpq(3141592, 1000000)
        return rounded_distances(on_globe(rule, points), pairs, radius, offset=ONE, pi=pi)
    if rule == "GEOM":
        return rounded_distances(on_globe(rule, points), pairs, fmpq(6378388), offset=ONE)
    whole = {name: [int((x * unit).p) for x in point] for name, point in points.items()}
    measure = _FLAT_RULES[rule]
    return [measure(list(map(sub, whole[u], whole[v])), unit) for u, v in pairs]


def on_globe(rule: str, points: Points) -> dict[str, tuple[fmpq, fmpq]]:
    """Longitude and latitude in degrees. The file has the latitude first."""
    if rule == "GEO":
        return {name: (_degrees(y), _degrees(x)) for name, (x, y) in points.items()}
    return {name: (y, x) for name, (x, y) in points.items()}


def _degrees(angle: fmpq) -> fmpq:
    """GEO's 38.24 means 38 degrees and 24 minutes."""
    whole = angle.floor() if angle >= 0 else angle.ceil()
    return whole + (angle - whole) * fmpq(5, 3)
