"""A quick way down to an equilibrium. Under fair sharing each move lowers the potential."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.costs import better_response
from exactgame.model.state import PathState, State, TreeState
from exactgame.solvers.fair_broadcast.edge_swaps import round_of_swaps
from exactgame.solvers.stability.deviations import best_moves


def descent(state: State, net: Sequence[fmpq], clock: Clock) -> Iterator[State]:
    """The state itself and the state after each round of moves; the last is an equilibrium."""
    following: State | None = state
    while following is not None:
        yield following
        if isinstance(following, TreeState):
            following = round_of_swaps(following, net, clock)
        else:
            following = _round_of_responses(following, net, clock)


def _round_of_responses(start: PathState, net: Sequence[fmpq], clock: Clock) -> State | None:
    state = start
    for player, _ in best_moves(start, net, clock):
        if better := better_response(state, net, player):
            paths = state.paths
            state = PathState(start.network, [*paths[:player], better[1], *paths[player + 1 :]])
    return None if state is start else state
