"""A largest independent set, as maximum satisfiability."""

from exactgame.clock import Clock
from exactgame.constructions.sources.cnf import Formula
from exactgame.constructions.sources.cubic_graphs import CubicGraph
from exactgame.constructions.sources.satisfiability import find_assignment
from exactgame.constructions.sources.time_limit import within_limit


def solve_independent_set(graph: CubicGraph, *, time_limit: float | None = None) -> tuple[str, ...]:
    """A largest independent set. Raises TimeoutError at the limit.

    >>> len(solve_independent_set(CubicGraph([(a, b) for a in "abc" for b in "xyz"])))
    3
    """
    return within_limit(find_independent_set, graph, time_limit)


def find_independent_set(graph: CubicGraph, clock: Clock) -> tuple[str, ...]:
    variable = {node: number for number, node in enumerate(graph.nodes, 1)}
    no_edge_inside = Formula([-variable[u], -variable[v]] for u, v in graph.edges)
    chosen = find_assignment(no_edge_inside, clock, most_true=True)
    assert chosen is not None, "the empty set is independent"
    return tuple(node for node in variable if chosen[variable[node]])
