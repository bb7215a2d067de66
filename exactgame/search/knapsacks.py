"""The heaviest set of tree edges that fits into every knapsack, in floats.

An edge's size is its weight over its load in the knapsacks that it belongs to. Edges are decided
from the leaves up, for all partial sets at once. A partial set is a row of numbers: the room in
each knapsack, the lead of each knapsack's Lagrangian bound over a known set, and the choices made.
It lives while none is negative and no other row dominates it.
"""

from typing import NamedTuple

import numpy as np

from exactgame.search.landscape import Floats

_FEW, _MOST = 96, 800


class Packings(NamedTuple):
    """Sets that fit, as 0/1 rows, and a weight that no set exceeds.

    The ceiling is the heaviest set's weight, unless there were too many partial sets to keep.
    """

    sets: Floats
    ceiling: float


def heavy_sets(
    weights: Floats, loads: Floats, sizes: Floats, capacities: Floats, least: float
) -> Packings:
    """Sets of weight up to `least` need not be found. Every edge must come after its parent."""
    known = np.array([_greedy_set(loads, sizes, capacities), loads == 1])
    count, ceiling = len(sizes), float((known @ weights).max())
    if not count:
        return Packings(known, ceiling)
    to_beat = max(least, ceiling)
    partial, choices = _start(weights, loads, sizes, capacities, to_beat)
    for edge in np.flatnonzero(weights)[::-1]:
        partial = (partial + choices[edge]).reshape(-1, partial.shape[1])
        partial = partial[partial[:, : 2 * count].min(axis=1) >= 0]
        if len(partial) > _FEW:
            partial = partial[np.argsort(-(partial[:, 2 * count :] @ weights), kind="stable")]
            partial = partial[_undominated(partial[:, :count], sizes[:, :edge])]
        if len(partial) > _MOST:
            leads = partial[:, count : 2 * count].min(axis=1)
            order = np.argsort(-leads, kind="stable")
            ceiling = max(ceiling, to_beat + float(leads[order[_MOST]]))
            partial = partial[order[:_MOST]]
    sets = np.vstack([known, partial[:, 2 * count :]])
    return Packings(sets, max(ceiling, float((sets @ weights).max())))


def _greedy_set(loads: Floats, sizes: Floats, capacities: Floats) -> Floats:
    chosen, room, columns = np.zeros(len(loads)), capacities.tolist(), sizes.T.tolist()
    for edge in np.argsort(-loads, kind="stable"):
        left = [free - size for free, size in zip(room, columns[edge], strict=True)]
        if min(left, default=0) >= 0:
            chosen[edge], room = 1, left
    return chosen


def _start(
    weights: Floats, loads: Floats, sizes: Floats, capacities: Floats, to_beat: float
) -> tuple[Floats, Floats]:
    """The row of the empty set, and for each edge what taking it and leaving it add to a row."""
    count, size = sizes.shape
    busiest_first = np.argsort(-loads, kind="stable")
    overflows = np.cumsum(sizes[:, busiest_first], axis=1) > capacities[:, np.newaxis]
    prices = (overflows * loads[busiest_first]).max(axis=1)
    profits = weights - prices[:, np.newaxis] * sizes
    leads = np.maximum(profits, 0).sum(axis=1) + prices * capacities - to_beat
    choices = np.zeros((size, 2, 1, 2 * count + size))
    choices[:, 0, 0] = np.vstack([-sizes, np.minimum(profits, 0), np.eye(size)]).T
    choices[:, 1, 0, count : 2 * count] = -np.maximum(profits, 0).T
    return np.concatenate([capacities, leads, np.zeros(size)])[np.newaxis], choices


def _undominated(rooms: Floats, undecided: Floats) -> list[int]:
    """Of partial sets in falling weight, those with more room somewhere than each earlier one."""
    demands = undecided.sum(axis=1)
    # Knapsacks that wait for the same edges act as one, which leaves one on most paths.
    merged: dict[bytes, Floats] = {}
    for at in np.flatnonzero(rooms.min(axis=0) < demands):
        key = undecided[at].tobytes()
        merged[key] = np.minimum(rooms[:, at], merged.get(key, demands[at]))
    columns = [column for column in merged.values() if np.ptp(column)] or [np.zeros(len(rooms))]
    if len(columns) == 1:
        dominated = np.append(False, columns[0][1:] <= np.maximum.accumulate(columns[0])[:-1])
    else:
        dominates = np.tri(len(rooms), k=-1, dtype=np.bool_)
        for column in columns:
            dominates &= column[:, np.newaxis] <= column
        dominated = np.asarray(dominates.any(axis=1))
    return list(np.flatnonzero(~dominated).tolist())
