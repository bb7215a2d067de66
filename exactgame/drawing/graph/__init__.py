"""Drawings of games and results, as SVG, PNG or TikZ."""

from exactgame.drawing.graph.compose import compose
from exactgame.drawing.renderers import renderer_for, svg
from exactgame.formats.output_format import Written
from exactgame.formats.safe_writing import PathLike
from exactgame.model.game import Game
from exactgame.solvers.result import Result

__all__ = ["draw", "svg_text"]


def draw(
    game_or_result: Game | Result,
    path: PathLike,
    *,
    to: str | None = None,
    layout: str = "auto",
    labels: bool | None = None,
    legend: bool = True,
    deviation: bool = True,
) -> Written:
    """Draw a game with its profitable deviation, if it has one, or draw a solver's answer.

    For another notion of equilibrium, draw the result of `check(game, alpha=, coalitions=)`.

    `to` is "svg", "png", "tikz" (a picture to input) or "tex" (a whole document); by default the
    file's ending decides. `layout` is "tree", "coordinates", or "auto" for the game's coordinates
    where it has them. `labels=None` labels games of up to 400 nodes.
    """
    renderer = renderer_for(path, to)
    scene = compose(
        game_or_result,
        layout=layout,
        labels=labels,
        legend=legend,
        deviation=deviation,
        measure=renderer.measure,
    )
    return renderer.save(scene, path)


def svg_text(
    game_or_result: Game | Result,
    *,
    layout: str = "auto",
    labels: bool | None = None,
    legend: bool = True,
    deviation: bool = True,
) -> str:
    """The drawing as one <svg> element, which any HTML page can hold beside others.

    >>> from exactgame import Game
    >>> picture = svg_text(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r"))
    >>> "deviation: b pays 3/2, would pay 1" in picture
    True
    """
    scene = compose(
        game_or_result, layout=layout, labels=labels, legend=legend, deviation=deviation
    )
    return svg.render(scene)
