"""States and their weights, as the results of network design and dynamics show them."""

from typing import TypeAlias

from exactgame.model.game import Game, Json, state_of
from exactgame.model.numbers import Rational, describe
from exactgame.model.state import PathState, State, TreeState

Tree: TypeAlias = tuple[int, ...]
Paths: TypeAlias = tuple[tuple[int, ...], ...]


def tree_and_paths(state: State | None) -> tuple[Tree | None, Paths | None]:
    if isinstance(state, TreeState):
        return state.edges, None
    return None, None if state is None else tuple(map(state.path, state.network.players))


def state_json(state: State) -> Json:
    if isinstance(state, TreeState):
        return {"tree": list(state.edges)}
    return {"paths": list(map(list, state.paths))}


def state_key(game: Game) -> str:
    return "paths" if game.root is None else "tree"


def state_from(game: Game, tree: Tree | None, paths: Paths | None) -> State:
    """The inverse of `tree_and_paths`."""
    network = state_of(game).network
    if tree is not None:
        return TreeState(network, tree)
    listed = list(paths or ())
    if network.root is not None:
        listed.insert(network.root, ())
    return PathState(network, listed)


def weight_ratio(weight: Rational | None, optimum: Rational | None) -> Rational | None:
    """The ratio of two proved weights. 0/0 counts as 1; an infinite ratio has no value."""
    if weight is None or optimum is None or (weight and not optimum):
        return None
    return Rational(weight / optimum) if optimum else Rational(1)


def optimum_line(bounds: tuple[Rational, Rational]) -> str:
    lower, upper = bounds
    if lower == upper:
        return f"The lightest state of all weighs {describe(lower)}."
    return (
        f"The lightest state of all was not proved: it weighs at least {describe(lower)} "
        f"and at most {describe(upper)}."
    )
