"""The key under a drawing. It explains only the marks that the drawing uses."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from exactgame.drawing import scene as ink
from exactgame.drawing.geometry import Box, Point
from exactgame.drawing.graph import figure as marks
from exactgame.drawing.graph.figure import Figure
from exactgame.drawing.graph.subject import Subject
from exactgame.drawing.labels import Measure, counted, short_name, short_number, short_weight
from exactgame.drawing.scene import Discs, Label, Pen, Polygons, Scene, Strokes, square
from exactgame.sums import exact_sum

_NARROWEST = 400.0
_SAMPLE_WIDTH = 28.0
_MOST_PLAYERS_LISTED = 8


class Entry(NamedTuple):
    """Words, after a sample: a stroke of a pen, a "square", a "disc", a "circle", or none."""

    sample: Pen | str | None
    words: str


def add_legend(scene: Scene, entries: list[Entry], measure: Measure) -> None:
    """Set the entries in lines under what the scene holds."""
    above = scene.extent()
    left = above.left
    x, y = left, above.bottom + 24
    for sample, words in entries:
        indent = 0 if sample is None else _SAMPLE_WIDTH if isinstance(sample, Pen) else 16
        width = measure(words)
        if x > left and x + indent + width > left + max(above.width, _NARROWEST):
            x, y = left, y + 19
        scene.shapes += _sample(sample, complex(x, y))
        box = Box.around(complex(x + indent + width / 2, y), width, ink.LINE_HEIGHT)
        scene.labels.append(Label(words, box, ink.SLATE, align=-1))
        x += indent + width + 12


def _sample(sample: Pen | str | None, start: Point) -> list[Strokes | Polygons | Discs]:
    if isinstance(sample, Pen):
        return [Strokes(sample, [(start, start + _SAMPLE_WIDTH - 6)])]
    if sample == "square":
        return [Polygons(ink.BLUE, [square(start + 5, 5)])]
    disc = Discs(ink.BLACK, marks.NODE_RADIUS, [start + 5])
    hole = Discs(ink.WHITE, 0.7 * marks.NODE_RADIUS, [start + 5])
    return [] if sample is None else [disc] if sample == "disc" else [disc, hole]


def game_entries(figure: Figure, labelled: bool) -> Iterator[Entry]:
    subject = figure.subject
    if subject.hub is not None:
        yield Entry("square", "target" if subject.network.root is None else "root")
    if labelled and subject.game.multiplicity:
        yield Entry("disc", "×k: k players")
    if subject.bare_nodes and figure.zoom > 0.25:
        yield Entry("circle", "no player")
    if subject.state.edges:
        yield Entry(marks.STATE_PEN, _used(figure) if labelled else "state")
    if not all(subject.loads):
        yield Entry(
            marks.CROWD_PEN if figure.faded else marks.UNUSED_PEN, _unused(figure, labelled)
        )
    if subject.subsidies:
        total = short_number(exact_sum(subject.subsidies.values()))
        reading = ": weight − subsidy" if labelled else ""
        yield Entry(marks.SUBSIDY_PEN, f"subsidised part{reading} ({total} in all)")
    if subject.route:
        yield Entry(marks.DEVIATION_PEN, _deviation(subject))
    if labelled:
        yield from _players(subject)
    else:
        sizes = counted(len(figure.places), "node"), counted(len(figure.curves), "edge")
        yield Entry(None, ", ".join(sizes))
    if subject.unproved:
        yield Entry(None, "not proved optimal")
    if figure.left_out:
        yield Entry(None, f"no room for {counted(len(figure.left_out), 'label')}")


def _used(figure: Figure) -> str:
    subject, words = figure.subject, "state: weight [load]"
    if not (usual := subject.usual_state_edges):
        return words
    if any(edge is not None and subject.loads[edge] for edge in figure.left_out):
        return f"{words}, mostly {subject.edge_text(usual[0])}"
    return f"{words}, {subject.edge_text(usual[0])} unless labelled"


def _unused(figure: Figure, labelled: bool) -> str:
    subject = figure.subject
    if not labelled or subject.usual_weight is None:
        return "unused"
    weight, edges = subject.usual_weight
    shown = set(subject.labelled_edges()).difference(figure.left_out)
    if sum(not load and edge not in shown for edge, load in enumerate(subject.loads)) > len(edges):
        return f"unused ({len(edges):,} of weight {short_weight(weight)})"
    return f"unused (weight {short_weight(weight)} unless labelled)"


def _deviation(subject: Subject) -> str:
    found = subject.deviation
    if found is None:
        return "deviation"
    name = short_name(found.source)
    cost, better = short_number(found.cost), short_number(found.better_cost)
    if cost.lstrip("≈") == better.lstrip("≈"):
        return f"deviation: {name} pays {cost}, would save {short_number(found.gain)}"
    return f"deviation: {name} pays {cost}, would pay {better}"


def _players(subject: Subject) -> Iterator[Entry]:
    if subject.network.root is not None:
        return
    players = subject.game.players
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
