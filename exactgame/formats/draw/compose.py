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
# Factors for x and y, by rising area.
_STRETCHES = (
    *((1.0, 1.3), (1.3, 1.0), (1.2, 1.2), (1.0, 1.7), (1.7, 1.0)),
    *((1.45, 1.45), (1.8, 1.8), (2.3, 2.3)),
)
_MOST_NODES_STRETCHED_ONE_WAY = 80
_LARGEST_STRETCHED = 2600.0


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
        raise InputError("layout: it needs coordinates, not all equal, for at least half the nodes")
    labelled = _wants_labels(subject, labels)
    figure = _Composer(subject, by_map, labelled, measure).best_figure(layout == "tree")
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

    def best_figure(self, straight_paths: bool) -> Figure:
        """Stretch the layout, but not the text, where that clears enough labels."""
        places, keep_shape = self._places(straight_paths)
        box, best, best_area = Box.holding(places), self._figure(places), 1.0
        for x, y in _STRETCHES:
            if self._worth_stretching(best, box, x, y) and (x == y or not keep_shape):
                larger = self._figure([complex(x * at.real, y * at.imag) for at in places])
                completes = best.left_out and not larger.left_out
                better = _score(larger, x * y) < _score(best, best_area)
                if completes or (better and len(larger.left_out) <= len(best.left_out)):
                    best, best_area = larger, x * y
        return best

    def _worth_stretching(self, figure: Figure, box: Box, x: float, y: float) -> bool:
        # A map's close nodes stay close at any sensible size, but a tree can always make room.
        needed = figure.left_out and not self.by_map
        largest = _LARGEST_STRETCHED * (3 if needed else 1)
        return _flaws(figure) > 0 and max(x * box.width, y * box.height) <= largest

    def _places(self, straight_paths: bool) -> tuple[list[Point], bool]:
        """The nodes' places, and whether their proportions are to be kept."""
        if self.by_map:
            return layouts.map_places(self.subject, self.forest, self.labelled), True
        network = self.subject.network
        tree = layouts.TreeLayout(network, self.forest, self.node_widths, self.edge_widths)
        if not straight_paths and (places := tree.on_an_arc()):
            return places, True
        return tree.in_levels(), len(network.names) > _MOST_NODES_STRETCHED_ONE_WAY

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


def _flaws(figure: Figure) -> float:
    return 10 * len(figure.left_out) + figure.crossed + figure.doubtful / 2


def _score(figure: Figure, area: float) -> float:
    return (_flaws(figure) + 1 + len(figure.scene.labels) / 25) * area
