"""The legend under a drawing or a plot. It explains only the symbols that are used."""

from collections.abc import Iterator
from typing import NamedTuple

from exactgame.drawing.colours import BLACK, BLUE, SLATE, WHITE
from exactgame.drawing.geometry import Box, Point
from exactgame.drawing.graph import style
from exactgame.drawing.graph.figure import Figure
from exactgame.drawing.graph.game_view import GameView
from exactgame.drawing.label_text import Measure, short_name, short_number, short_weight
from exactgame.drawing.scene import LINE_HEIGHT, Discs, Label, Pen, Polygons, Scene, Strokes, square
from exactgame.model.numbers import counted
from exactgame.sums import exact_sum

_NARROWEST = 400.0
_SAMPLE_WIDTH = 28.0
_MOST_PLAYERS_LISTED = 8


class Entry(NamedTuple):
    """Text, after a sample: a stroke of a pen, a "square", a "disc", a "circle", or none."""

    sample: Pen | str | None
    text: str


def add_legend(scene: Scene, entries: list[Entry], measure: Measure) -> None:
    """Set the entries in lines under what the scene holds."""
    above = scene.extent()
    left = above.left
    x, y = left, above.bottom + 24
    for sample, text in entries:
        indent = 0 if sample is None else _SAMPLE_WIDTH if isinstance(sample, Pen) else 16
        width = measure(text)
        if x > left and x + indent + width > left + max(above.width, _NARROWEST):
            x, y = left, y + 19
        scene.shapes += _sample(sample, complex(x, y))
        box = Box.around(complex(x + indent + width / 2, y), width, LINE_HEIGHT)
        scene.labels.append(Label(text, box, SLATE, align=-1))
        x += indent + width + 12


def _sample(sample: Pen | str | None, start: Point) -> list[Strokes | Polygons | Discs]:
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
    if view.steiner_nodes and figure.zoom > 0.25:
        yield Entry("circle", "no player")
    if view.state.edges:
        yield Entry(style.STATE_PEN, _used(figure) if labelled else "state")
    if not all(view.loads):
        yield Entry(
            style.FADED_PEN if figure.faded else style.UNUSED_PEN, _unused(figure, labelled)
        )
    if view.subsidies:
        total = short_number(exact_sum(view.subsidies.values()))
        reading = ": weight − subsidy" if labelled else ""
        yield Entry(style.SUBSIDY_PEN, f"subsidised part{reading} ({total} in all)")
    if view.route:
        yield Entry(style.DEVIATION_PEN, _deviation(view))
    if labelled:
        yield from _players(view)
    else:
        sizes = counted(len(figure.places), "node"), counted(len(figure.curves), "edge")
        yield Entry(None, ", ".join(sizes))
    if view.unproved:
        yield Entry(None, "not proved optimal")
    if figure.left_out:
        yield Entry(None, f"no room for {counted(len(figure.left_out), 'label')}")


def _used(figure: Figure) -> str:
    view, text = figure.view, "state: weight [load]"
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
        return f"unused ({len(edges):,} of weight {short_weight(weight)})"
    return f"unused (weight {short_weight(weight)} unless labelled)"


def _deviation(view: GameView) -> str:
    found = view.deviation
    if found is None:
        return "deviation"
    name = short_name(found.source)
    cost, better = short_number(found.cost), short_number(found.better_cost)
    if cost.lstrip("≈") == better.lstrip("≈"):
        return f"deviation: {name} pays {cost}, would save {short_number(found.gain)}"
    return f"deviation: {name} pays {cost}, would pay {better}"


def _players(view: GameView) -> Iterator[Entry]:
    if view.network.root is not None:
        return
    players = view.game.players
    if len(players) > _MOST_PLAYERS_LISTED:
        yield Entry(None, f"{short_number(sum(player.size for player in players))} players")
        return
    listed = [
        f"{short_name(source)} → {short_name(target)}"
        + (f" ×{short_number(size, 2)}" if size > 1 else "")
        for source, target, size in players
    ]
    for start in range(0, len(listed), 4):
        yield Entry(None, ("" if start else "players: ") + ",  ".join(listed[start : start + 4]))
