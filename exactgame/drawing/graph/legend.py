"""The legend under a drawing or a plot. It explains only the symbols that are used."""

from collections.abc import Iterator
from typing import NamedTuple

from exactgame.drawing.colours import BLACK, BLUE, SLATE, WHITE
from exactgame.drawing.geometry import Box, Point
from exactgame.drawing.graph import style
from exactgame.drawing.graph.figure import Figure
from exactgame.drawing.graph.game_view import GameView
from exactgame.drawing.graph.lanes import marker_shapes
from exactgame.drawing.graph.style import RouteStyle
from exactgame.drawing.label_text import (
    Measure,
    entries_text,
    short_amount,
    short_number,
)
from exactgame.drawing.scene import (
    LINE_HEIGHT,
    Discs,
    Label,
    Pen,
    Polygons,
    Scene,
    Shape,
    Strokes,
    square,
)
from exactgame.model.numbers import approximate, counted
from exactgame.solvers.stability.check import Deviation
from exactgame.sums import exact_sum

_NARROWEST = 400.0
_SAMPLE_WIDTH = 28.0
_MOST_MEMBERS_NAMED = 8


class Entry(NamedTuple):
    """Text, after a sample: a stroke, a route, a "square", a "disc", a "circle", or none."""

    sample: Pen | RouteStyle | str | None
    text: str
    starts_line: bool = False


def add_legend(scene: Scene, entries: list[Entry], measure: Measure) -> None:
    """Set the entries in lines under what the scene holds."""
    above = scene.extent()
    left = above.left
    x, y = left, above.bottom + 24
    for sample, text, starts_line in entries:
        indent = 0 if sample is None else 16 if isinstance(sample, str) else _SAMPLE_WIDTH
        width = measure(text)
        overflows = x + indent + width > left + max(above.width, _NARROWEST)
        if x > left and (starts_line or overflows):
            x, y = left, y + 19
        scene.shapes += _sample(sample, complex(x, y))
        box = Box.around(complex(x + indent + width / 2, y), width, LINE_HEIGHT)
        scene.labels.append(Label(text, box, SLATE, align=-1))
        x += indent + width + 12


def _sample(sample: Pen | RouteStyle | str | None, start: Point) -> list[Shape]:
    if isinstance(sample, RouteStyle):
        middle = start + (_SAMPLE_WIDTH - 6) / 2
        return [*_sample(sample.pen, start), *marker_shapes(sample, [middle])]
    if isinstance(sample, Pen):
        return [Strokes(sample, [(start, start + _SAMPLE_WIDTH - 6)])]
    if sample == "square":
        return [Polygons(BLUE, [square(start + 5, 5)])]
    disc = Discs(BLACK, style.NODE_RADIUS, [start + 5])
    hole = Discs(WHITE, 0.7 * style.NODE_RADIUS, [start + 5])
    return [] if sample is None else [disc] if sample == "disc" else [disc, hole]


def game_entries(figure: Figure, labelled: bool) -> Iterator[Entry]:
    view = figure.view
    if view.sink is not None:
        yield Entry("square", "target" if view.network.root is None else "root")
    if labelled and view.game.multiplicity:
        yield Entry("disc", "×k: k players")
    if rule := view.shares.rule_text(explained=labelled or bool(view.traced)):
        yield Entry(None, rule)
    if view.steiner_nodes and figure.zoom > 0.25:
        yield Entry("circle", "no player")
    if view.state.edges and not view.traced:
        yield Entry(style.STATE_PEN, f"state: {_used(figure)}" if labelled else "state")
    elif view.state.edges and labelled:
        yield Entry(None, f"in use: {_used(figure)}")
    if not all(view.loads):
        yield Entry(
            style.FADED_PEN if figure.faded else style.UNUSED_PEN, _unused(figure, labelled)
        )
    if view.subsidies:
        total = short_amount(exact_sum(view.subsidies.values()))
        reading = ": weight − subsidy" if labelled else ""
        yield Entry(style.SUBSIDY_PEN, f"subsidised part{reading} ({total} in all)")
    if view.notion:
        yield Entry(None, view.notion, starts_line=True)
    yield from _deviations(view)
    if not labelled:
        sizes = counted(len(figure.places), "node"), counted(len(figure.curves), "edge")
        yield Entry(None, ", ".join(sizes))
    for caveat in view.caveats:
        yield Entry(None, caveat, starts_line=True)
    if figure.left_out:
        yield Entry(None, f"no room for {counted(len(figure.left_out), 'label')}")
    yield from _routes(view)


def _used(figure: Figure) -> str:
    view, text = figure.view, f"weight [{figure.view.shares.edge_key()}]"
    if not (usual := view.usual_state_edges):
        return text
    if any(edge is not None and view.loads[edge] for edge in figure.left_out):
        return f"{text}, mostly {view.edge_text(usual[0])}"
    return f"{text}, {view.edge_text(usual[0])} unless labelled"


def _unused(figure: Figure, labelled: bool) -> str:
    view = figure.view
    if not labelled or view.usual_weight is None:
        return "unused"
    weight, edges = view.usual_weight
    shown = set(view.labelled_edges()).difference(figure.left_out)
    if sum(not load and edge not in shown for edge, load in enumerate(view.loads)) > len(edges):
        return f"unused ({len(edges):,} of weight {short_amount(weight)})"
    return f"unused (weight {short_amount(weight)} unless labelled)"


def _deviations(view: GameView) -> Iterator[Entry]:
    together = sum(detour.size for detour in view.detours) > 1
    for member, detour in enumerate(view.detours[:_MOST_MEMBERS_NAMED]):
        text = "coalition" if together else "deviation"
        if detour.deviation:
            text += f": {_gain(view, detour.deviation, detour.size)}"
        yield Entry(style.deviation_pen(member), text, starts_line=together and not member)
    if rest := sum(detour.size for detour in view.detours[_MOST_MEMBERS_NAMED:]):
        yield Entry(None, f"and {short_number(rest)} more in the coalition")


def _gain(view: GameView, found: Deviation, size: int) -> str:
    broadcast = view.network.root is not None
    name = view.names[view.network.index[found.source]] if broadcast else f"player {found.player}"
    who = name if size == 1 else f"{name} ×{short_number(size, 2)}, each"
    start = f"{who} pays {short_amount(found.cost)}"
    if approximate(found.cost, 4) == approximate(found.better_cost, 4):
        return f"{start}, would save {short_amount(found.gain)}"
    return f"{start}, would pay {short_amount(found.better_cost)}"


def _routes(view: GameView) -> Iterator[Entry]:
    """Who is who."""
    network = view.network
    for route in view.traced:
        source, target, _ = network.entries[route.entries[0]]
        ends = f"{view.names[source]} → {view.names[target]}"
        size = f" ×{short_number(route.size, 2)}" if route.size > 1 else ""
        text = f"{entries_text(route.entries, 3)}: {ends}{size}"
        text += view.shares.players_text(route.entries)
        yield Entry(route.style, text, starts_line=route is view.traced[0])
    if others := sum(each.size for each in network.entries) - sum(r.size for r in view.traced):
        yield Entry(style.STATE_PEN, f"{short_number(others)} other players")
