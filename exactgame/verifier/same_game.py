"""Whether a certificate is about the game of a given game file."""

from typing import Any

from .core.arithmetic import quick
from .core.equilibrium import has_better_path
from .core.game import Subsidies, read_game
from .core.rules import Rejected, require
from .core.state import State, read_state


class UnusableGame(ValueError):
    """The game file is at fault, which says nothing of the certificate."""


def require_same_game(state: State, subsidies: Subsidies, document: Any) -> str:
    """Give a sentence to add, if the file leaves a choice of state."""
    try:
        game = read_game(document)
        net = game.net_weights(game.subsidies(document.get("subsidies", {})))
        unstated = game.directed and not document.keys() & {"tree", "paths"}
        expected = None if unstated else read_state(game, document)
    except Rejected as rejection:
        raise UnusableGame(str(rejection)) from None
    same = state.game == game and state.game.net_weights(subsidies) == net
    if expected is None:
        same = same and _is_lightest(state)
    else:
        same = same and (state.loads, state.paths) == (expected.loads, expected.paths)
    require(same, "same-game", "the certificate is about another game, state or subsidies")
    kind = "a shortest path for each player" if game.root is None else "a minimum arborescence"
    return f" The game file gives no state; the certificate's is {kind}." if unstated else ""


def _is_lightest(state: State) -> bool:
    """Whether a directed game's state is its default, however ties are broken."""
    game = state.game
    if game.root is None:
        weights = list(map(quick, game.weights))
        return not any(has_better_path(state, lambda e, _: weights[e], p) for p in game.players)
    from .network_design.lower_bounds import WeightBounds
    from .network_design.subproblem import Subproblem

    return WeightBounds(game).lower_bound(Subproblem(game, trees=True), []) == state.weight()
