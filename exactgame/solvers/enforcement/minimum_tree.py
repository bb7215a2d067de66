"""What the algorithms with a guarantee need: an undirected broadcast game, and a lightest tree."""

from exactgame.errors import InputError
from exactgame.model.game import Game, require_plain, state_of
from exactgame.model.numbers import abbreviated
from exactgame.model.spanning_trees import greedy_forest
from exactgame.model.state import TreeState


def lighter_edge(state: TreeState) -> int | None:
    """An edge that could replace a heavier one of an undirected tree; None if it is minimum."""
    weights, loads = state.network.weights, state.loads
    order = sorted(range(len(weights)), key=lambda edge: (weights[edge], not loads[edge]))
    return next((edge for edge in greedy_forest(state.network, order) if not loads[edge]), None)


def require_undirected_broadcast(
    game: Game, method: str, needs: str = "an undirected broadcast game"
) -> TreeState:
    require_plain(game, method)
    state = state_of(game)
    if game.directed or not isinstance(state, TreeState):
        fault = "is directed" if game.directed else "has no root"
        raise InputError(f"{method} needs {needs}, but this game {fault}")
    return state


def require_minimum_tree(game: Game, method: str) -> TreeState:
    needs = "a minimum spanning tree of an undirected broadcast game"
    state = require_undirected_broadcast(game, method, needs)
    if (edge := lighter_edge(state)) is None:
        return state
    network, weights = state.network, state.network.weights
    cycle = state.path_between(network.tails[edge], network.heads[edge])
    heaviest = max(cycle, key=weights.__getitem__)
    raise InputError(
        f"{method} needs {needs}, but {network.edge_label(edge)} "
        f"of weight {abbreviated(weights[edge])} could replace {network.edge_label(heaviest)} "
        f"of weight {abbreviated(weights[heaviest])}"
    )
