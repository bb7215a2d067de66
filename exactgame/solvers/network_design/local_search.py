"""A quick way down to an equilibrium. In a plain game each move lowers the potential."""

from collections.abc import Iterator, Sequence
from itertools import count

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.costs import better_response
from exactgame.model.state import PathState, State, TreeState
from exactgame.solvers.fair_broadcast.edge_swaps import round_of_swaps
from exactgame.solvers.stability.deviations import best_moves

_MOST_ROUNDS_WITHOUT_POTENTIAL = 12


def descent(state: State, net: Sequence[fmpq], clock: Clock) -> Iterator[State]:
    """The state itself and the state after each round of moves; the last is an equilibrium.

    That holds for plain games. Any other gets a few rounds, and its last state is only a guess.
    """
    following: State | None = state
    plain = state.network.is_plain
    for _ in count() if plain else range(_MOST_ROUNDS_WITHOUT_POTENTIAL):
        if following is None:
            return
        yield following
        if plain and isinstance(following, TreeState):
            following = round_of_swaps(following, net, clock)
        else:
            following = _round_of_responses(following, net, clock)


def _round_of_responses(start: State, net: Sequence[fmpq], clock: Clock) -> State | None:
    state = start
    for player, _ in best_moves(start, net, clock):
        if better := better_response(state, net, player):
            state = _rerouted(state, player, better[1])
    return None if state is start else state


def _rerouted(state: State, player: int, path: tuple[int, ...]) -> State:
    """In a tree, all who meet her new path follow it."""
    network = state.network
    if isinstance(state, PathState):
        return PathState(network, [*state.paths[:player], path, *state.paths[player + 1 :]])
    way_out = {node: state.parent_edge[node] for node in state.order}
    way_out.update(zip(network.nodes_along(player, path), path, strict=False))
    return TreeState(network, way_out.values())
