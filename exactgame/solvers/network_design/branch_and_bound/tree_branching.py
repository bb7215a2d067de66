"""Branching in a broadcast game: the splits that make one deviation pay in a whole subproblem."""

from collections.abc import Sequence

from flint import fmpq

from exactgame.model.sharing import with_newcomer
from exactgame.model.state import TreeState
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import Deviation
from exactgame.solvers.network_design.branch_and_bound.subproblem import Commodity, Split
from exactgame.sums import exact_sum


def edges_needed(state: TreeState, deviation: Deviation, net: Sequence[fmpq], slack: fmpq) -> int:
    """How many of her first edges together cost more than the deviation and the slack."""
    loads = state.loads
    slack += exact_sum([net[edge] / with_newcomer(loads[edge]) for edge in deviation.route])
    for length, edge in enumerate(deviation.own, 1):
        if (slack := slack - net[edge] / loads[edge]) < 0:
            return length
    return len(deviation.own)


def splits_for(
    state: TreeState, commodity: Commodity, deviation: Deviation, length: int
) -> list[Split]:
    """Fix her first `length` edges and shut others out of their subtrees, from the leaves up."""
    network, fixed, parent_edge = state.network, commodity.fixed, state.parent_edge
    tails, heads, below = network.tails, network.heads, state.players_below
    level = _levels(state, deviation)
    ranked = [
        (entered, 0, -below[tip], tip, edge)
        for tip, ways in commodity.tips.items()
        for edge in ways
        if (entered := level[tails[edge] + heads[edge] - tip]) < level[tip]
        and entered < length
        and edge != parent_edge[tip]
    ]
    needed = deviation.nodes[: length if deviation.nodes[-1] == state.root else -1]
    for place, node in enumerate(needed):
        if node not in fixed:
            ranked.append((place - 1, 1, 0, node, parent_edge[node]))
    for node in deviation.route_nodes[1:-1]:
        if node not in fixed:
            ranked.append((len(deviation.own), 1, 0, node, parent_edge[node]))
    return [Split(node, edge, bool(taken)) for _, taken, _, node, edge in sorted(ranked)]


def _levels(state: TreeState, deviation: Deviation) -> list[int]:
    """For each node, the first of her edges that carries its players; past the last if none."""
    parent, outside = state.parent, len(deviation.own)
    level = [outside] * len(parent)
    for place, node in enumerate(deviation.nodes):
        level[node] = place
    for node in reversed(state.order):
        if level[node] == outside:
            level[node] = level[parent[node]]
    return level


def fixing_below(state: TreeState, commodity: Commodity, top: int) -> Split:
    """Fix the highest open edge of a subtree, which makes more of its load sure."""
    network, queue = state.network, [top]
    for node in queue:
        if node not in commodity.fixed:
            return Split(node, state.parent_edge[node], True)
        for edge in network.entering[node]:
            child = network.other_end(edge, node)
            if state.parent[child] == node and state.parent_edge[child] == edge:
                queue.append(child)
    raise AssertionError("a load that is not sure has an open node below it")
