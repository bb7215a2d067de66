"""A game whose weights and counts are formulas, drawn from its shape and the texts to put on it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from exactgame.drawing.colours import BLUE, RED
from exactgame.drawing.graph import style
from exactgame.drawing.graph.compose import _Composer
from exactgame.drawing.graph.figure import Figure
from exactgame.drawing.graph.game_view import GameView
from exactgame.drawing.graph.legend import Entry, add_legend
from exactgame.drawing.graph.style import RouteStyle
from exactgame.drawing.label_text import entries_text, text_width
from exactgame.drawing.renderers import svg
from exactgame.drawing.scene import Pen, Shape, Strokes
from exactgame.model.game import Game
from exactgame.model.numbers import counted
from exactgame.solvers.result import Result, printable


class Formulas(NamedTuple):
    """Texts by edge, and by player: a node's name in a broadcast game, otherwise a position.

    An edge without a load shows none, and a player without a count is alone. `detour` names the
    marked path in the legend; one that is `rejected` is blue, since red means a deviation. Without
    `in_state`, no edge is drawn as in use.
    """

    weights: Sequence[str]
    loads: Mapping[int, str]
    counts: Mapping[str | int, str]
    detour: str = ""
    in_state: bool = True
    rejected: bool = False


class _FormulaView(GameView):
    def __init__(self, shape: Game | Result, formulas: Formulas) -> None:
        super().__init__(shape, with_deviation=isinstance(shape, Result))
        self.formulas = formulas
        if not formulas.in_state:  # The shape's own state then serves only for the layout.
            self.loads = self.shares.traffic = [0] * len(self.loads)
            self.traced = []

    # The shape's numbers mean nothing, so no edges may share a label on their account.
    @cached_property
    def usual_weight(self) -> None:
        return None

    @cached_property
    def usual_state_edges(self) -> list[int]:
        return []

    @cached_property
    def crowded(self) -> bool:
        return False

    def node_text(self, node: int) -> str:
        return self.names[node] + _times(self.formulas.counts.get(self.network.names[node]))

    def edge_text(self, edge: int) -> str:
        load = self.formulas.loads.get(edge)
        return self.formulas.weights[edge] + (f" [{load}]" if load else "")

    def node_tooltip(self, node: int) -> str:
        return f"node {printable(self.network.names[node])}"

    def edge_tooltip(self, edge: int) -> str:
        return self.network.edge_label(edge)


def _times(count: str | None) -> str:
    return "" if count is None else f" ×{count}" if count.isalnum() else f" ×({count})"


def formula_svg(shape: Game | Result, formulas: Formulas) -> str:
    """`shape` gives the graph, the state, the fully subsidised edges and any path to mark.

    None of its numbers is shown.
    """
    view = _FormulaView(shape, formulas)
    figure = _Composer(view, False, True, text_width).best_figure(False)
    add_legend(figure.scene, list(_entries(figure, formulas)), text_width)
    if formulas.rejected:
        figure.scene.shapes = list(map(_blue_for_red, figure.scene.shapes))
    return svg.render(figure.scene)


def _blue_for_red(shape: Shape) -> Shape:
    if isinstance(shape, Strokes):
        red = shape.pen.colour == RED
        return shape._replace(pen=shape.pen._replace(colour=BLUE)) if red else shape
    return shape._replace(fill=BLUE) if shape.fill == RED else shape


def _entries(figure: Figure, formulas: Formulas) -> Iterator[Entry]:
    view, broadcast = figure.view, figure.view.network.root is not None
    if view.sink is not None:
        yield Entry("square", "root" if broadcast else "target")
    if broadcast and formulas.counts:
        yield Entry("disc", "×k: k players")
    if view.steiner_nodes:
        yield Entry("circle", "no player")
    if formulas.in_state:
        reading = "weight [load]" if formulas.loads else "weight"
        yield Entry(None if view.traced else style.STATE_PEN, f"in use: {reading}")
    if not all(view.loads):
        yield Entry(style.UNUSED_PEN, "unused" if formulas.in_state else "edge: weight")
    if view.subsidies:
        yield Entry(style.SUBSIDY_PEN, "fully subsidised")
    if formulas.detour:
        yield Entry(style.DEVIATION_PEN, formulas.detour)
    if figure.left_out:
        yield Entry(None, f"no room for {counted(len(figure.left_out), 'label')}")
    yield from _players(view, formulas)


def _players(view: GameView, formulas: Formulas) -> Iterator[Entry]:
    """Who is who in a game without a root: first those who have a line of their own."""
    network = view.network
    traced = {player for route in view.traced for player in route.entries}
    groups: list[tuple[Pen | RouteStyle | None, Sequence[int]]]
    groups = [(route.style, route.entries) for route in view.traced]
    pen = style.STATE_PEN if formulas.in_state else None
    groups += [(pen, [at]) for at in range(len(network.entries)) if at not in traced]
    for at, (sample, players) in enumerate(groups if network.root is None else ()):
        source, target, _ = network.entries[players[0]]
        ends = f"{view.names[source]} → {view.names[target]}"
        counts = [formulas.counts.get(player, "1") for player in players]
        size = "" if counts == ["1"] else _times(" + ".join(counts))
        yield Entry(sample, f"{entries_text(players, 3)}: {ends}{size}", starts_line=not at)
