"""Cubic graphs on which Theorem 5's graph is held against its definition."""

from functools import cache, partial

from exactgame.constructions import CubicGraph, IndependentSetReduction, reduce_independent_set
from exactgame.constructions.definitions.independent_set import incidence_graph
from proofs_check.paper.built_graphs import BuiltGraphs, Specimen
from proofs_check.paper.independent_set_reduction.branch_shapes import GRAPHS

_DELTAS = ("1/12", "1/13", "1/50", "1/1000", "1e-30")


@cache
def whole_graph_check(thorough: bool) -> BuiltGraphs:
    largest = 20_000 if thorough else 500
    sources: list[str | int] = [*GRAPHS, *range(8, 31, 2)]
    return BuiltGraphs(
        [*((source, delta) for source in sources for delta in _DELTAS), (largest, _DELTAS[0])],
        _reduced,
        scope=f"{', '.join(GRAPHS)} and the Moebius ladders of up to 30 nodes, with delta = "
        f"{', '.join(_DELTAS)}; the ladder of {largest:,} nodes",
        specimen=_specimen,
    )


def _reduced(case: tuple[str | int, str]) -> IndependentSetReduction:
    source, delta = case
    graph = GRAPHS[source] if isinstance(source, str) else _moebius_ladder(source)
    return reduce_independent_set(graph, delta=delta)


def _moebius_ladder(nodes: int) -> CubicGraph:
    ring = [(at, (at + 1) % nodes) for at in range(nodes)]
    return CubicGraph([*ring, *((at, at + nodes // 2) for at in range(nodes // 2))])


def _specimen() -> Specimen:
    reduction = reduce_independent_set(GRAPHS["K4"])
    defined = partial(incidence_graph, reduction.source.edges, reduction.delta)
    gadgets = {"node of U": ["u(0)"], "node of V": ["v(0,1)"]}
    return Specimen("Theorem 5's graph of K4", reduction.blueprint, defined, gadgets)
