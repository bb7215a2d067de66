"""From a game or a result to its scene."""

from __future__ import annotations

from exactgame.errors import InputError, quoted
from exactgame.formats.draw import layout as layouts
from exactgame.formats.draw.figure import Figure
from exactgame.formats.draw.geometry import Box, Point
from exactgame.formats.draw.legend import add_legend, game_entries
from exactgame.formats.draw.routes import route_edges
from exactgame.formats.draw.scene import Scene
from exactgame.formats.draw.subject import Subject
from exactgame.formats.draw.words import Measure, text_width
from exactgame.model.game import Game
from exactgame.solvers.result import Result

LAYOUTS = ("auto", "tree", "coordinates")
MOST_NODES_LABELLED_UNASKED = 400
MOST_NODES_LABELLED = 2000
MOST_EDGES_LABELLED = 20_000
_MOST_EDGES_STEERED = 800
_MAGNIFICATIONS = (1.0, 1.2, 1.45, 1.8, 2.3)
_LARGEST_MAGNIFIED = 2600.0


def compose(
    shown: Game | Result,
    *,
    layout: str = "auto",
    labels: bool | None = None,
    legend: bool = True,
    deviation: bool = True,
    measure: Measure = text_width,
) -> Scene:
    if layout not in LAYOUTS:
        raise InputError(f"layout: {quoted(layout)} is not one of {', '.join(LAYOUTS)}")
    subject = Subject(shown, deviation)
    by_map = layout != "tree" and layouts.has_map(subject)
    if layout == "coordinates" and not by_map:
        raise InputError(
            "layout: the game lacks distinct coordinates for half of its nodes or more"
        )
    labelled = _wants_labels(subject, labels)
    figure = _Composer(subject, by_map, labelled, measure).best_figure()
    if legend:
        add_legend(figure.scene, list(game_entries(figure, labelled)), measure)
    return figure.scene


def _wants_labels(subject: Subject, labels: bool | None) -> bool:
    nodes, edges = len(subject.network.names), len(subject.loads)
    if labels is None:
        return nodes <= MOST_NODES_LABELLED_UNASKED and edges <= MOST_EDGES_LABELLED
    if labels and (nodes > MOST_NODES_LABELLED or edges > MOST_EDGES_LABELLED):
        raise InputError(
            f"labels: at most {MOST_NODES_LABELLED:,} nodes and {MOST_EDGES_LABELLED:,} edges can "
            f"be labelled, and this game has {nodes:,} and {edges:,}"
        )
    return labels


class _Composer:
    def __init__(self, subject: Subject, by_map: bool, labelled: bool, measure: Measure) -> None:
        self.subject, self.by_map, self.labelled = subject, by_map, labelled
        self.forest = layouts.backbone(subject)
        nodes = range(len(subject.network.names) if labelled else 0)
        edges = subject.labelled_edges() if labelled else []
        self.node_widths = {node: measure(subject.node_text(node)) for node in nodes}
        self.edge_widths = {edge: measure(subject.edge_text(edge)) for edge in edges}

    def best_figure(self) -> Figure:
        """Magnify the layout, but not the text, for as long as that clears the labels."""
        if self.by_map:
            places = layouts.map_places(self.subject, self.forest, self.labelled)
        else:
            widths = self.node_widths, self.edge_widths
            places = layouts.tree_places(self.subject, self.forest, *widths)
        box = Box.holding(places)
        best = self._figure(places)
        for factor in _MAGNIFICATIONS[1:]:
            if not _flaws(best) or factor * max(box.width, box.height) > _LARGEST_MAGNIFIED:
                break
            larger = self._figure([factor * place for place in places])
            if _flaws(larger) < _flaws(best) / factor:
                best = larger
        return best

    def _figure(self, places: list[Point]) -> Figure:
        subject, forest = self.subject, self.forest
        if self.by_map and self.labelled:
            places = layouts.spread(places)
        steered = subject.labelled_edges() if subject.crowded else range(len(subject.loads))
        if len(steered) > _MOST_EDGES_STEERED:
            steered = []
        straight = [] if self.by_map else [forest.parent_edge[node] for node in forest.order]
        figure = Figure(subject, places, route_edges(subject.network, places, straight, steered))
        if self.labelled:
            figure.add_labels(self.node_widths, self.edge_widths)
        return figure


def _flaws(figure: Figure) -> int:
    return 10 * len(figure.left_out) + figure.crossed
