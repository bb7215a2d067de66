"""The weight of the best design, as a falling staircase over the budget."""

import math
from itertools import pairwise

from flint import fmpq

from exactgame.drawing.colours import BLACK, BLUE, GREY, RED
from exactgame.drawing.geometry import Curve
from exactgame.drawing.graph.legend import Entry, add_legend
from exactgame.drawing.graph.shares import Shares
from exactgame.drawing.label_text import notion_text, short_amount, text_width
from exactgame.drawing.plots.chart import WIDTH, Chart, linear_axis
from exactgame.drawing.scene import Discs, Pen, Scene
from exactgame.errors import InputError, quoted
from exactgame.model.game import state_of
from exactgame.model.numbers import ZERO, exact
from exactgame.solvers.network_design.frontier import FrontierResult

_PROVED = Pen(BLUE, 2)
_FOUND = Pen(RED, 2, (2.6, 2.2))
_DROP = Pen(GREY, 0.8, (2, 2))
_MOST_POINTS_NAMED = 12


def frontier_scene(result: FrontierResult) -> Scene:
    if not isinstance(result, FrontierResult):
        raise InputError(f"expected the result of frontier to plot, got {quoted(result)}")
    if not result.points:
        raise InputError("the search stopped before it found any design; give it more time")
    points = [(exact(point.budget), exact(point.weight)) for point in result.points]
    chart = _axes(points, "all-or-nothing budget" if result.all_or_nothing else "budget")
    places = [chart.place(*point) for point in points]
    proved = [result.status == "optimal" or p.weight < result.lower_bound for p in result.points]
    ends = [*(place.real for place in places[1:]), WIDTH]
    steps: list[Curve] = [(at, complex(end, at.imag)) for at, end in zip(places, ends, strict=True)]
    chart.add_lines(_DROP, [(complex(b.real, a.imag), b) for a, b in pairwise(places)])
    for pen, wanted in ((_PROVED, True), (_FOUND, False)):
        chosen = [step for step, known in zip(steps, proved, strict=True) if known == wanted]
        chart.add_lines(pen, chosen)
        chart.scene.shapes.append(Discs(pen.colour, 3.6, [step[0] for step in chosen]))
    if len(points) <= _MOST_POINTS_NAMED:
        names = [
            f"({short_amount(budget)}, {short_amount(weight, 6)})" for budget, weight in points
        ]
        chart.add_notes(list(zip(places, names, strict=True)), -math.pi / 4, BLACK)
    rule = Shares(state_of(result.game)).rule_text(explained=False)
    entries = [Entry(None, text) for text in (rule, notion_text(result)) if text]
    if not all(proved):
        entries += [Entry(_PROVED, "proved")] * any(proved)
        entries.append(Entry(_FOUND, "best found, not proved"))
    add_legend(chart.scene, entries, text_width)
    return chart.scene


def _axes(points: list[tuple[fmpq, fmpq]], budget: str) -> Chart:
    (_, heaviest), (largest, lightest) = points[0], points[-1]
    # The lightest design's step would otherwise lie on the axis.
    bottom = max(ZERO, lightest - (heaviest - lightest) / 10)
    x_axis = linear_axis(budget, ZERO, largest * 9 / 8)
    return Chart(
        "The budget frontier", x_axis, linear_axis("weight of the design", bottom, heaviest)
    )
