"""A largest independent set, by branch and bound."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, combinations

from exactgame.clock import Clock
from exactgame.constructions.sources import within_limit
from exactgame.constructions.sources.cubic_graphs import CubicGraph


def solve_independent_set(graph: CubicGraph, *, time_limit: float | None = None) -> tuple[str, ...]:
    """A largest independent set. Raises TimeoutError at the limit.

    >>> len(solve_independent_set(CubicGraph([(a, b) for a in "abc" for b in "xyz"])))
    3
    """
    return within_limit(find_independent_set, graph, time_limit)


def find_independent_set(graph: CubicGraph, clock: Clock) -> tuple[str, ...]:
    index = {node: at for at, node in enumerate(graph.nodes)}
    neighbours: list[list[int]] = [[] for _ in index]
    for u, v in graph.edges:
        neighbours[index[u]].append(index[v])
        neighbours[index[v]].append(index[u])
    best: tuple[int, ...] = ()
    stack = [(set(index.values()), best)]
    while stack:
        clock.check()
        free, chosen = stack.pop()
        chosen += tuple(_take_safe_nodes(free, neighbours))
        if not free:
            best = max(best, chosen, key=len)
        elif len(chosen) + _upper_bound(free, neighbours) > len(best):
            node = max(free, key=lambda each: _branching_gain(each, free, neighbours))
            stack.append((free - {node}, chosen))
            stack.append((free - {node, *neighbours[node]}, (*chosen, node)))
    names = graph.nodes
    return tuple(names[node] for node in sorted(best))


def _take_safe_nodes(free: set[int], neighbours: list[list[int]]) -> Iterator[int]:
    """A node whose free neighbours are all adjacent lies in some largest set. Updates `free`."""
    waiting = list(free)
    while waiting:
        node = waiting.pop()
        around = free.intersection(neighbours[node])
        if node in free and all(u in neighbours[v] for u, v in combinations(around, 2)):
            free -= {node, *around}
            waiting += (far for near in around for far in neighbours[near])
            yield node


def _branching_gain(node: int, free: set[int], neighbours: list[list[int]]) -> tuple[int, int]:
    """Prefer a node of full degree whose neighbours are about to become safe."""
    around = free.intersection(neighbours[node])
    return len(around), -sum(len(free.intersection(neighbours[near])) for near in around)


def _upper_bound(free: set[int], neighbours: list[list[int]]) -> int:
    """No edge has both ends in the set, so the degrees of its nodes sum to at most the edges."""
    degrees = sorted(len(free.intersection(neighbours[node])) for node in free)
    return bisect_right(list(accumulate(degrees)), sum(degrees) // 2)
