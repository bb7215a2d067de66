"""The paper's two lower-bound families, solved, with the limits that they approach."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock, Progress
from exactgame.constructions import all_or_nothing_path, cycle
from exactgame.constructions.size_limits import size_within
from exactgame.drawing.colours import BLUE, RED, SLATE
from exactgame.drawing.label_text import short_number
from exactgame.drawing.plots.chart import HEIGHT, WIDTH, Axis, Chart, linear_axis
from exactgame.drawing.scene import Discs, Pen, Polygons, Scene, square
from exactgame.model.game import Game
from exactgame.model.numbers import approximate, exact, to_float
from exactgame.model.over_e import inverse_e_between
from exactgame.solvers.enforcement.enforce import enforce

DEFAULT_PLAYERS = 200
MOST_PLAYERS = 10_000
_SIZES_A_DOUBLING = 3
_INVERSE_E = inverse_e_between(12)[0]


class Family(NamedTuple):
    title: str
    game: Callable[[int], Game]
    all_or_nothing: bool
    limit_name: str
    limit: fmpq


FAMILIES = (
    Family("the cycle, fractional subsidies", cycle, False, "1/e", _INVERSE_E),
    Family("the path, all-or-nothing", all_or_nothing_path, True, "e/(2e−1)", 1 / (2 - _INVERSE_E)),
)


def sizes_up_to(players: int) -> list[int]:
    """From 2 to `players`, about evenly spaced on a logarithmic axis."""
    steps = math.ceil(_SIZES_A_DOUBLING * math.log2(players / 2))
    return sorted({round(2 * (players / 2) ** (step / steps)) for step in range(steps + 1)})


def solved_ratios(family: Family, sizes: list[int], clock: Clock) -> list[fmpq]:
    """The least subsidy of each game as a share of its tree's weight, each proved optimal."""
    ratios = []
    for size in sizes:
        clock.report(f"{family.title}, n = {size:,}")
        game, limit = family.game(size), clock.remaining()
        result = enforce(game, all_or_nothing=family.all_or_nothing, time_limit=limit)
        if result.status != "optimal":
            raise TimeoutError(f"stopped at n = {size:,} of {family.title}; nothing was plotted")
        ratios.append(exact(result.total) / exact(result.weight))
    return ratios


def lower_bounds_scene(
    players: int, time_limit: float, progress: Callable[[Progress], None] | None
) -> Scene:
    sizes = sizes_up_to(size_within(players, "n", 3, MOST_PLAYERS))
    clock = Clock(time_limit, progress)
    ratios = [solved_ratios(family, sizes, clock) for family in FAMILIES]
    values = [*ratios[0], *ratios[1], *(family.limit for family in FAMILIES)]
    y_axis = linear_axis("least subsidy / weight of the tree", min(values), max(values))
    chart = Chart("The lower-bound families", _logarithmic_axis(sizes[-1]), y_axis)
    for family, shares in zip(FAMILIES, ratios, strict=True):
        _add_family(chart, family, sizes, shares)
    return chart.scene


def _logarithmic_axis(largest: int) -> Axis:
    def share(size: fmpq) -> float:
        return math.log(to_float(size) / 2) / math.log(largest / 2)

    rounds = (size * 10**power for power in range(5) for size in (1, 2, 5))
    ticks = [(share(fmpq(size)), f"{size:,}") for size in rounds if 2 <= size <= largest]
    return Axis("players, n", share, ticks)


def _add_family(chart: Chart, family: Family, sizes: list[int], shares: list[fmpq]) -> None:
    colour = RED if family.all_or_nothing else BLUE
    places = [chart.place(fmpq(size), share) for size, share in zip(sizes, shares, strict=True)]
    level = -HEIGHT * chart.y_axis.share(family.limit)
    chart.add_lines(Pen(SLATE, 0.9, (5, 3)), [(complex(0, level), complex(WIDTH, level))])
    chart.add_lines(Pen(colour, 1.3), list(pairwise(places)))
    chart.scene.shapes.append(
        Polygons(colour, [square(place, 2.7) for place in places])
        if family.all_or_nothing
        else Discs(colour, 3, places)
    )
    limit = f"{family.limit_name} ≈ {approximate(family.limit, 4)}"
    chart.write(limit, complex(WIDTH + 10, level), -1)
    label = f"{family.title}: {short_number(shares[-1])} at n = {sizes[-1]:,}"
    top = min(level, *(place.imag for place in places if place.real > WIDTH / 4))
    chart.write(label, complex(WIDTH, top - 13), 1, colour)
