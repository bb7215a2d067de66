"""A likely optimal basis for the exact simplex, by row and column generation with HiGHS."""

from typing import NamedTuple, cast

import numpy as np
from flint import fmpq

from exactgame.clock import Clock
from exactgame.lp.program import Status
from exactgame.model.moves import Move
from exactgame.model.numbers import ONE, to_float
from exactgame.model.state import State, TreeState
from exactgame.solvers.enforcement.path_row_generation import PathProgram
from exactgame.solvers.fair_broadcast.row_generation import ShortcutProgram
from exactgame.solvers.fair_multicast.row_generation import MulticastProgram
from exactgame.solvers.fair_multicast.shortcut_search import ShortcutSearch
from exactgame.solvers.fair_multicast.tree import Shortcut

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
    if (floats := _float_weights(state)) is None:
        return None
    weights, _ = floats
    growing = ShortcutProgram(tree, weights) if tree else PathProgram(state, weights, clock)
    return _grown(growing, clock)


def find_multicast_start(
    search: ShortcutSearch, clock: Clock
) -> tuple[list[Shortcut], WarmStart] | None:
    """The shortcuts that look tight, and a warm start of the broadcast game that has only them."""
    if (floats := _float_weights(search.tree.state)) is None:
        return None
    growing, first = MulticastProgram(search, *floats, clock), len(search.tree.state.edges)
    moves, statuses = _grown(growing, clock)
    tight = [growing.shortcuts[cast(int, move.route) - first] for move in moves]
    moves = [Move(shortcut.start, edge) for edge, shortcut in enumerate(tight, first)]
    return tight, WarmStart(moves, statuses)


def _grown(growing: ShortcutProgram | PathProgram, clock: Clock) -> WarmStart:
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


def _float_weights(state: State) -> tuple[np.ndarray, fmpq] | None:
    """The weights in a unit near a typical one, since HiGHS's tolerances are absolute."""
    weights = state.network.weights
    sample = sorted(
        filter(None, map(weights.__getitem__, state.edges[:: 1 + len(state.edges) // 99]))
    )
    if not sample or _widest_ratio(state) > _LARGEST_LOAD:
        return None
    unit = sample[len(sample) // 2] / 64
    scaled = np.array(state.network.map_weights(lambda weight: to_float(weight / unit)))
    if scaled[list(state.edges)].max() > _WIDEST_WEIGHT:
        return None
    return np.asarray(np.minimum(scaled, 100 * _WIDEST_WEIGHT)), unit
