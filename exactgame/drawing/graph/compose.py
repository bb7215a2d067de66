"""From a game or a result to its scene."""

import math

from exactgame.drawing.geometry import Box, Point
from exactgame.drawing.graph import node_layout
from exactgame.drawing.graph.edge_routing import route_edges
from exactgame.drawing.graph.figure import Figure
from exactgame.drawing.graph.game_view import GameView
from exactgame.drawing.graph.legend import add_legend, game_entries
from exactgame.drawing.graph.style import LANE_PITCH
from exactgame.drawing.label_text import Measure, text_width
from exactgame.drawing.scene import Scene
from exactgame.errors import InputError, quoted
from exactgame.model.game import Game
from exactgame.solvers.result import Result

LAYOUTS = ("auto", "tree", "coordinates")
MOST_NODES_LABELLED_UNASKED = 400
MOST_NODES_LABELLED = 2000
MOST_EDGES_LABELLED = 20_000
_MOST_EDGES_STEERED = 800
_ENLARGEMENTS = [(factor, factor) for factor in (1.0, 1.2, 1.45, 1.8, 2.3)]
_ONE_AXIS_SCALES = [(1.0, 1.35), (1.35, 1.0), (1.0, 1.9), (1.9, 1.0), (1.3, 1.9), (1.9, 1.3)]
_MOST_NODES_TRIED_EVERY_WAY = 30
_MOST_PAGES = 4
_WIDEST_SWERVE_ON_A_MAP = 45.0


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
    view = GameView(shown, deviation)
    on_map = layout != "tree" and node_layout.has_coordinates(view)
    if layout == "coordinates" and not on_map:
        raise InputError("layout: it needs coordinates, not all equal, for at least half the nodes")
    labelled = _wants_labels(view, labels)
    figure = _Composer(view, on_map, labelled, measure).best_figure(layout == "tree")
    if legend:
        add_legend(figure.scene, list(game_entries(figure, labelled)), measure)
    return figure.scene


def _wants_labels(view: GameView, labels: bool | None) -> bool:
    nodes, edges = len(view.network.names), len(view.loads)
    if labels is None:
        return nodes <= MOST_NODES_LABELLED_UNASKED and edges <= MOST_EDGES_LABELLED
    if labels and (nodes > MOST_NODES_LABELLED or edges > MOST_EDGES_LABELLED):
        raise InputError(
            f"labels: at most {MOST_NODES_LABELLED:,} nodes and {MOST_EDGES_LABELLED:,} edges can "
            f"be labelled, and this game has {nodes:,} and {edges:,}"
        )
    return labels


class _Composer:
    def __init__(self, view: GameView, on_map: bool, labelled: bool, measure: Measure) -> None:
        self.view, self.on_map, self.labelled = view, on_map, labelled
        self.forest = node_layout.spanning_forest(view)
        nodes = range(len(view.network.names) if labelled else 0)
        edges = view.labelled_edges() if labelled else []
        self.node_widths = {node: measure(view.node_text(node)) for node in nodes}
        self.edge_widths = {edge: measure(view.edge_text(edge)) for edge in edges}

    def best_figure(self, straight_paths: bool) -> Figure:
        """Try ever larger layouts, with text of one size, while one could still be better."""
        first, *others = sorted(self._layouts(straight_paths), key=self._size_cost)
        best = self._figure(first)
        for places in others:
            # A map's close nodes stay close at any sensible size, but a tree can always make room.
            needed = bool(best.left_out) and not self.on_map
            too_large = node_layout.page_share(places) > _MOST_PAGES * (3 if needed else 1)
            if too_large or (not needed and self._size_cost(places) >= self._score(best)):
                break
            best = min(best, self._figure(places), key=self._rank)
        return best

    def _layouts(self, straight_paths: bool) -> list[list[Point]]:
        network, scales = self.view.network, _ENLARGEMENTS if self.labelled else [(1.0, 1.0)]
        if self.on_map:
            bases = [node_layout.coordinate_positions(self.view, self.forest, self.labelled)]
        else:
            tree = node_layout.TreeLayout(network, self.forest, self.node_widths, self.edge_widths)
            arc = None if straight_paths else tree.on_an_arc()
            bases = [arc] if arc else tree.in_levels()
            if len(network.names) > _MOST_NODES_TRIED_EVERY_WAY:
                del bases[1:]
            elif self.labelled and not arc:
                scales = scales + _ONE_AXIS_SCALES
        return [
            [complex(x * place.real, y * place.imag) for place in places]
            for places in bases
            for x, y in scales
        ]

    def _size_cost(self, places: list[Point]) -> float:
        """The cost of a size, in flaws. It rises steeply beyond the width of a paper's text."""
        share, box = node_layout.page_share(places), Box.holding(places)
        cost = share + (box.width + box.height) / 1500 + 9 * max(0.0, share - 0.7)
        return cost * (1 + len(self.node_widths) / 25)

    def _score(self, figure: Figure) -> float:
        flaws = 5 * len(figure.left_out) + 4 * figure.crossed + 0.8 * figure.ambiguous
        return flaws + 3 * figure.lanes.cramped + self._size_cost(figure.places)

    def _rank(self, figure: Figure) -> tuple[int, float]:
        return 0 if self.on_map else len(figure.left_out), self._score(figure)

    def _figure(self, places: list[Point]) -> Figure:
        view, forest = self.view, self.forest
        if self.on_map and self.labelled:
            places = node_layout.spread(places)
        steered = view.labelled_edges() if view.crowded else range(len(view.loads))
        if len(steered) > _MOST_EDGES_STEERED:
            steered = []
        straight = [] if self.on_map else [forest.parent_edge[node] for node in forest.order]
        swerve = _WIDEST_SWERVE_ON_A_MAP if self.on_map else math.inf
        widths = {edge: LANE_PITCH * len(lanes) for edge, lanes in view.lanes.items()}
        curves = route_edges(view.network, places, straight, steered, swerve, widths)
        figure = Figure(view, places, curves)
        if self.labelled:
            figure.add_labels(self.node_widths, self.edge_widths)
        return figure
