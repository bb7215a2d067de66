"""A likely optimal basis for the exact simplex, by row and column generation with HiGHS."""

from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactgame.clock import Clock
from exactgame.lp.program import Status
from exactgame.model.moves import Move
from exactgame.model.numbers import ONE, to_float
from exactgame.model.state import State, TreeState
from exactgame.solvers.enforcement.path_row_generation import PathProgram
from exactgame.solvers.fair_broadcast.row_generation import ShortcutProgram

_MOST_ROUNDS = 200
# HiGHS ignores coefficients that are 10^-9 of a row's largest.
_LARGEST_LOAD = 10**9
_WIDEST_WEIGHT = 1e12


class WarmStart(NamedTuple):
    """The moves whose rows look tight, and the subsidies that look basic or full."""

    moves: list[Move]
    statuses: dict[int, Status]


def find_warm_start(state: State, clock: Clock, tree: TreeState | None) -> WarmStart | None:
    """For the broadcast LP of `tree`, or else the path LP. None if floats cannot hold the game."""
    weights = _float_weights(state)
    if weights is None or _widest_ratio(state) > _LARGEST_LOAD:
        return None
    growing = ShortcutProgram(tree, weights) if tree else PathProgram(state, weights, clock)
    for round_number in range(1, _MOST_ROUNDS):
        solved = growing.grow() and growing.program.solve(clock)
        clock.check()
        if not solved:
            break
        clock.report(f"estimating, round {round_number}")
    columns, rows = growing.program.basis()
    tight = zip(growing.moves, rows, strict=False)
    moves = [Move(*move) for move, status in tight if status is not Status.BASIC]
    statuses = zip(growing.edges, columns, strict=False)
    return WarmStart(
        moves, {edge: status for edge, status in statuses if status is not Status.LOWER}
    )


def _widest_ratio(state: State) -> fmpq:
    """At least the ratio of any two shares in a row."""
    weights = state.network.player_weights or [ONE]
    return max(state.loads) * state.network.alpha * max(weights) / min(weights)


def _float_weights(state: State) -> np.ndarray | None:
    """The weights in units of a typical one, since HiGHS's tolerances are absolute."""
    weights = state.network.weights
    sample = sorted(
        filter(None, map(weights.__getitem__, state.edges[:: 1 + len(state.edges) // 99]))
    )
    if not sample:
        return None
    unit = sample[len(sample) // 2] / 64
    scaled = np.array(state.network.map_weights(lambda weight: to_float(weight / unit)))
    if scaled[list(state.edges)].max() > _WIDEST_WEIGHT:
        return None
    return np.asarray(np.minimum(scaled, 100 * _WIDEST_WEIGHT))
