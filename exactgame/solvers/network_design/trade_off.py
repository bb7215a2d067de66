"""Proposals for a large broadcast game: trees that trade weight against the need for subsidies.

A tree at a local minimum of Rosenthal's potential needs no subsidy, and a minimum spanning tree is
lightest. Between them lie the local minima of `emphasis` times the weight plus the potential.
Floats find these. They only propose: the caller prices each tree exactly.
"""

from collections.abc import Callable, Iterator
from math import log, sqrt

from flint import fmpq

from exactgame.clock import Clock, TimeSlice
from exactgame.model.numbers import ONE, to_float
from exactgame.model.state import TreeState, weight_of
from exactgame.solvers.fair_broadcast.moving_tree import MovingTree

_LEAST_EMPHASIS, _MOST_EMPHASIS, _BISECTIONS = 1 / 64, 256.0, 11
# An exchange turns round at most this many edges.
_LONGEST_TURN = 5
# Rounding could make exchanges go in circles.
_MOST_PASSES, _LEAST_GAIN = 12, 1e-9
_EULER, _SHORT_SUM = 0.5772156649015329, 100


def proposals(
    lightest: TreeState, affordable_weight: Callable[[], fmpq | None], clock: Clock
) -> Iterator[TreeState]:
    """Trees that close in, by bisection, on the lightest that the budget enforces.

    The caller prices each. One that is still lighter than `affordable_weight` was too dear.
    """
    low, high, dear = _LEAST_EMPHASIS, _MOST_EMPHASIS, lightest
    seen = {lightest.edges}
    for _ in range(_BISECTIONS):
        if clock.expired():
            return
        emphasis = sqrt(low * high)
        tree = local_minimum(dear, emphasis, TimeSlice(clock, 1 / 3))
        if tree.edges not in seen:
            seen.add(tree.edges)
            yield tree
        if (best := affordable_weight()) is None or weight_of(tree) < best:
            high, dear = emphasis, tree
        else:
            low = emphasis


def local_minimum(start: TreeState, emphasis: float, clock: Clock) -> TreeState:
    """Exchange edges while that lowers the sum of w (emphasis + H(load)), or until time is up."""
    tree, leaving = _Exchanges(start, emphasis), start.network.leaving
    for _ in range(_MOST_PASSES):
        moved = False
        for node in reversed(start.order):
            if clock.expired():
                return tree.state()
            for edge in leaving[node]:
                moved |= tree.improve(node, edge)
        clock.report("trading weight for subsidies")
        if not moved:
            break
    return tree.state()


class _Factors(dict[int, float]):
    """For each load n > 0, about emphasis + H(n). Loads may be too large for a float."""

    def __init__(self, emphasis: float) -> None:
        super().__init__({0: 0.0})
        self.emphasis = emphasis

    def __missing__(self, load: int) -> float:
        if load < _SHORT_SUM:
            harmonic = sum(1 / sharers for sharers in range(1, load + 1))
        else:
            harmonic = log(load) + _EULER + 1 / (2 * load) - 1 / (12 * load * load)
        self[load] = factor = self.emphasis + harmonic
        return factor


class _Exchanges(MovingTree):
    def __init__(self, state: TreeState, emphasis: float) -> None:
        super().__init__(state)
        weights = state.network.weights
        spread = state.edges[:: 1 + len(state.edges) // 99]
        sample = sorted(filter(None, map(weights.__getitem__, spread)))
        unit = sample[len(sample) // 2] if sample else ONE
        self.weights = state.network.map_weights(lambda weight: to_float(weight / unit))
        self.factors = _Factors(emphasis)
        self.reach = 1 if state.network.directed else _LONGEST_TURN + 1

    def improve(self, node: int, edge: int) -> bool:
        """Make the best exchange by which the node leaves on this edge, if one gains."""
        weights, up, factor = self.weights, self.parent_edge, self.factors
        if up[node] == edge:
            return False
        left, joined = self.cycle(node, edge)
        best, least, heaviest = None, -_LEAST_GAIN, -1.0
        for dropped, top in enumerate(left[: self.reach]):
            # Turning more edges round seldom pays, unless a heavier one is dropped.
            if weights[up[top]] > heaviest:
                heaviest = weights[up[top]]
                loads = self.load_changes(left, edge, joined, dropped)
                change = sum([weights[e] * (factor[new] - factor[old]) for e, old, new in loads])
                if change < least:
                    best, least = dropped, change
        if best is not None:
            self.exchange(left, edge, joined, best)
        return best is not None
