"""Theorem 5: from independent sets of cubic graphs to the price of stability."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from exactgame.constructions.blueprint import Blueprint, Quantity, quantity, unused_name
from exactgame.constructions.definitions.independent_set import incidence_graph
from exactgame.constructions.inspection import building
from exactgame.constructions.reductions.base import BaseReduction, inspect_reduction
from exactgame.constructions.size_limits import size_within
from exactgame.constructions.sources.cubic_graphs import CubicGraph, read_nodes
from exactgame.errors import InputError
from exactgame.model.frozen import FrozenMapping
from exactgame.model.game import Game, Node
from exactgame.model.numbers import Number, Rational, abbreviated, exact, rational

MAX_NODES = 200_000
LARGEST_DELTA = Rational(1, 12)

BranchType = Literal["A", "B", "C", "D", "E"]


class Branch(NamedTuple):
    """What hangs on one edge at the root. `nodes` starts at that edge; `depth` counts edges."""

    type: BranchType
    nodes: tuple[str, ...]
    depth: int


@dataclass(frozen=True)
class GraphGadgets:
    """Where a cubic graph lies in the blueprint.

    `node_of` gives the node of U for each node of the graph, `direct` the edge to the root for
    each node of U and V, and `incident[u][v]` the edge from a node of U to a node of V.
    """

    node_of: Mapping[str, str]
    direct: Mapping[str, int]
    incident: Mapping[str, Mapping[str, int]]

    def tree(self, independent: Iterable[str]) -> tuple[int, ...]:
        """A branch of type B for each of these nodes of the graph, and type A elsewhere."""
        parent_edge = dict(self.direct)
        for node in independent:
            parent_edge.update(self.incident[self.node_of[node]])
        return tuple(sorted(parent_edge.values()))

    def branches(self, tree: Iterable[int]) -> tuple[Branch, ...]:
        """Classify the branches of a tree that holds the root."""
        used = set(tree)
        neighbours = defaultdict(list)
        for u, edges in self.incident.items():
            for v in (v for v, edge in edges.items() if edge in used):
                neighbours[u].append(v)
                neighbours[v].append(u)
        tops = (node for node, edge in self.direct.items() if edge in used)
        return tuple(_branch(top, neighbours) for top in tops)


def _branch(top: str, neighbours: Mapping[str, list[str]]) -> Branch:
    depths, nodes = {top: 1}, [top]
    for node in nodes:
        for child in neighbours.get(node, ()):
            if child not in depths:
                depths[child] = depths[node] + 1
                nodes.append(child)
    depth = depths[nodes[-1]]
    kinds: dict[int, BranchType] = {1: "A", 2: "B" if len(nodes) == 4 else "C", 3: "D"}
    return Branch(kinds.get(depth, "E"), tuple(nodes), depth)


def add_cubic_graph(blueprint: Blueprint, graph: CubicGraph, *, delta: Quantity) -> GraphGadgets:
    """Add u(a) for each node a and v(a,b) for each edge, for any δ. The tree is the root's star."""
    weight = (2 + quantity(delta, "delta")) / 3
    taken = {blueprint.root}
    node_of = {node: unused_name(f"u({node})", taken) for node in graph.nodes}
    middles = [unused_name(f"v({a},{b})", taken) for a, b in graph.edges]
    direct = {
        node: blueprint.add_edge(node, blueprint.root, 1, tree=True, role=role)
        for nodes, role in ((list(node_of.values()), "cubic.u-r"), (middles, "cubic.v-r"))
        for node in nodes
    }
    incident: dict[str, dict[str, int]] = {u: {} for u in node_of.values()}
    for ends, v in zip(graph.edges, middles, strict=True):
        for u in (node_of[end] for end in ends):
            incident[u][v] = blueprint.add_edge(u, v, weight, role="cubic.u-v")
    frozen = FrozenMapping({u: FrozenMapping(edges) for u, edges in incident.items()})
    return GraphGadgets(FrozenMapping(node_of), FrozenMapping(direct), frozen)


@dataclass(frozen=True)
class IndependentSetReduction(BaseReduction):
    """`game` has an equilibrium of `weight(m)` exactly when `source` has m independent nodes."""

    source: CubicGraph = field(repr=False)
    delta: Rational
    gadgets: GraphGadgets = field(repr=False)

    def __str__(self) -> str:
        return (
            f"Theorem 5 on a cubic graph of {len(self.source.nodes):,} nodes, with delta = "
            f"{abbreviated(self.delta)}. An independent set of m nodes is an equilibrium of "
            f"weight {self.weight(0)} - {abbreviated(1 - self.delta)} m."
        )

    def weight(self, size: int) -> Rational:
        """5n/2 − (1 − δ)m, for m = `size`."""
        return Rational(len(self.gadgets.direct) - (1 - self.delta) * size)

    def branches(self, tree: Iterable[int]) -> tuple[Branch, ...]:
        """The branches of a spanning tree of the game, each with its type from A to E."""
        return self.gadgets.branches(self.game.with_state(tree=tree).tree or ())

    def to_game(self, nodes: Iterable[Node]) -> Game:
        """The game in the equilibrium that stands for an independent set."""
        chosen = read_nodes(self.source, nodes)
        if not self.source.is_independent(chosen):
            raise InputError("nodes: two of them are neighbours, so the set is not independent")
        return self.game.with_state(tree=self.gadgets.tree(chosen))

    def to_source(self, tree: Iterable[int]) -> tuple[str, ...]:
        """The independent set that an equilibrium stands for: the tops of its type B branches."""
        branches = self.branches(tree)
        for kind, nodes, _ in branches:
            if kind not in "AB":
                raise InputError(f"tree: its branch at {nodes[0]!r} has type {kind}, not A or B")
        tops = {branch.nodes[0] for branch in branches if branch.type == "B"}
        return tuple(node for node, u in self.gadgets.node_of.items() if u in tops)


def reduce_independent_set(
    graph: CubicGraph | Iterable[Sequence[Node]], *, delta: Number = LARGEST_DELTA
) -> IndependentSetReduction:
    """Build Theorem 5's game for a cubic graph or its edges, with δ in (0, 1/12].

    >>> reduction = reduce_independent_set([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)])
    >>> str(reduction.to_game([2]).weight)
    '109/12'
    """
    source = graph if isinstance(graph, CubicGraph) else CubicGraph(graph)
    size_within(len(source.nodes), "nodes of the graph", 4, MAX_NODES)
    value = rational(exact(delta, "delta"))
    if not 0 < value <= LARGEST_DELTA:
        raise InputError(f"delta: {abbreviated(value)} is outside the reduction's range (0, 1/12]")
    blueprint = Blueprint()
    with building():
        gadgets = add_cubic_graph(blueprint, source, delta=value)
        reduction = IndependentSetReduction(source, value, gadgets, blueprint=blueprint)
        inspect_reduction(reduction, incidence_graph(source.edges, value))
    return reduction
