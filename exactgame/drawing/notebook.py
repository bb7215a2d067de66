"""How games and results show themselves in Jupyter."""

from html import escape

from exactgame.drawing.graph import svg_text
from exactgame.drawing.label_text import short_amount, short_name, short_number
from exactgame.drawing.plots.frontier import frontier_scene
from exactgame.drawing.renderers import svg
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import counted
from exactgame.solvers.network_design.frontier import FrontierResult
from exactgame.solvers.result import Result

# Showing a value must stay quick, and the notebook small.
MOST_EDGES_SHOWN = 5000
_MOST_NODES_LABELLED = 60


def game_html(game: Game) -> str:
    """A line about the game, and its drawing. Nothing is solved just to show it."""
    network = state_of(game).network
    kind = "game" if game.root is None else f"broadcast game rooted at {short_name(game.root)}"
    players = sum(network.demand(player).size for player in network.players)
    weighted = "weighted " if network.player_weights else ""
    rule = " under priority sharing" if network.priority else ""
    summary = (
        f"A {'directed ' if game.directed else ''}{kind}: {counted(len(network.names), 'node')}, "
        f"{counted(len(network.tails), 'edge')}, "
        f"{short_number(players)} {weighted}player{'' if players == 1 else 's'}{rule}. "
        f"The state weighs {short_amount(game.weight)}."
    )
    return _html(summary, _drawing(game, game))


def result_html(result: Result) -> str:
    """The result as text, and its drawing or plot."""
    if isinstance(result, FrontierResult) and result.points:
        return _html(str(result), svg.render(frontier_scene(result)))
    return _html(str(result), _drawing(result, result.game))


def _drawing(shown: Game | Result, game: Game) -> str:
    network = state_of(game).network
    if len(network.tails) > MOST_EDGES_SHOWN:
        return "<p>Too large to show here; <code>exactgame.draw</code> draws it to a file.</p>"
    labels = len(network.names) <= _MOST_NODES_LABELLED
    return svg_text(shown, labels=labels, deviation=isinstance(shown, Result))


def _html(text: str, picture: str) -> str:
    # These classes stop MathJax from reading a name such as $x$ as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f'<pre style="white-space:pre-wrap">{escape(text)}</pre>{picture}</div>'
    )
