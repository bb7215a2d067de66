"""The finitely many situations in Theorem 5's trees, cut from the game of the Petersen graph.

A shape is the tuple of its children's shapes, deepest first.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, combinations_with_replacement
from typing import Any, NamedTuple, TypeAlias

from sympy import symbols

from exactgame.constructions import Blueprint, CubicGraph, add_cubic_graph
from exactgame.constructions.definitions.independent_set import incidence_graph
from exactgame.constructions.inspection import building, inspect_blueprint
from exactgame.constructions.reductions.independent_set import GraphGadgets
from exactgame.model.game import Game
from proofs_check.paper.subgraphs import induced_subgraph, with_tree

Shape: TypeAlias = tuple[Any, ...]

delta = symbols("delta")

_RING = [(at, (at + 1) % 5) for at in range(5)]
GRAPHS = {
    "K4": CubicGraph(list(combinations(range(4), 2))),
    "K3,3": CubicGraph([(a, b) for a in range(3) for b in range(3, 6)]),
    "prism": CubicGraph([(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (0, 3), (1, 4), (2, 5)]),
    "cube": CubicGraph([(a, a | bit) for a in range(8) for bit in (1, 2, 4) if not a & bit]),
    "Petersen": CubicGraph(
        [*_RING, *((a, a + 5) for a, _ in _RING), *((a + 5, (a + 2) % 5 + 5) for a, _ in _RING)]
    ),
}


def independent_sets(graph: CubicGraph) -> list[tuple[str, ...]]:
    sizes = range(len(graph.nodes) // 2 + 1)
    return [s for size in sizes for s in combinations(graph.nodes, size) if graph.is_independent(s)]


def shapes(degree: int, slots: int, height: int) -> list[Shape]:
    """All trees up to this height below a node of U (degree 3) or V (degree 2)."""
    if height == 0:
        return [()]
    children = sorted(shapes(5 - degree, 4 - degree, height - 1), reverse=True)
    return [s for size in range(slots + 1) for s in combinations_with_replacement(children, size)]


def height_of(shape: Shape) -> int:
    return 1 + height_of(shape[0]) if shape else 0


class EmbeddedBranch(NamedTuple):
    """A branch in a whole graph. `nodes` starts at its top, and `leaf` is a deepest one."""

    nodes: list[str]
    leaf: str
    tree: list[int]


class CubicGame:
    """The game of a cubic graph, with δ as a symbol. It must be the paper's for all δ."""

    def __init__(self, graph: CubicGraph) -> None:
        self.blueprint = Blueprint()
        with building():
            self.gadgets: GraphGadgets = add_cubic_graph(self.blueprint, graph, delta=delta)
            inspect_blueprint(self.blueprint, incidence_graph(graph.edges, delta), {delta: "1/12"})
        self.edges_at: dict[str, dict[str, int]] = {node: {} for node in self.gadgets.direct}
        for u, edges in self.gadgets.incident.items():
            for v, edge in edges.items():
                self.edges_at[u][v] = self.edges_at[v][u] = edge

    def first(self, degree: int) -> str:
        return next(node for node, edges in self.edges_at.items() if len(edges) == degree)

    def embed(self, degree: int, shape: Shape) -> EmbeddedBranch:
        """This branch, and type A everywhere else."""
        top = leaf = self.first(degree)
        parent_edge, placed = dict(self.gadgets.direct), [(top, shape)]
        for node, below in placed:
            free = [
                (v, edge) for v, edge in self.edges_at[node].items() if edge != parent_edge[node]
            ]
            for (child, edge), its_shape in zip(free[: len(below)], below, strict=True):
                parent_edge[child] = edge
                placed.append((child, its_shape))
                leaf = child if leaf == node else leaf
        return EmbeddedBranch([node for node, _ in placed], leaf, list(parent_edge.values()))

    def ball(self, centre: str) -> tuple[list[str], list[str]]:
        """The centre with its neighbours, and the rim: the nodes at distance 2."""
        near = [centre, *self.edges_at[centre]]
        return near, [far for node in near[1:] for far in self.edges_at[node] if far != centre]

    def ball_loads(self, loads: Sequence[int], centre: str) -> Shape:
        """The loads on the edges of a ball, less the rim's edges to the root, up to symmetry."""
        direct, arms = self.gadgets.direct, []
        for node, edge in self.edges_at[centre].items():
            onward = sorted(loads[far] for far in self.edges_at[node].values() if far != edge)
            arms.append((loads[edge], loads[direct[node]], *onward))
        return (loads[direct[centre]], *sorted(arms))

    def cut(self, tree: Sequence[int], nodes: Sequence[str]) -> Blueprint:
        return induced_subgraph(with_tree(self.blueprint, tree), nodes)


@cache
def petersen() -> CubicGame:
    return CubicGame(GRAPHS["Petersen"])


def shallow_shapes() -> Iterator[tuple[int, Shape]]:
    """The degree of the top and the shape, for every branch of depth at most 3."""
    return ((degree, shape) for degree in (3, 2) for shape in shapes(degree, degree, 2))


def deep_bottoms() -> Iterator[tuple[int, Shape]]:
    """For every deeper branch: a deepest leaf's third ancestor, with that one child's subtree."""
    for degree in (3, 2):
        below = shapes(5 - degree, 4 - degree, 2)
        yield from ((degree, (shape,)) for shape in below if height_of(shape) == 2)


def neighbourhoods() -> Iterator[tuple[int, tuple[str, ...]]]:
    """The degree of a centre and the tops of type B, for each way its ball can lie in A and B."""
    graph, source = petersen(), GRAPHS["Petersen"]
    for degree in (3, 2):
        near, rim = graph.ball(graph.first(degree))
        inside = {node for node, u in graph.gadgets.node_of.items() if u in near + rim}
        yield from ((degree, tops) for tops in independent_sets(source) if inside.issuperset(tops))


def shape_below(game: Game, top: str, height: int = 2) -> Shape:
    """The shape that hangs on a node in a game's tree, cut off at a height."""
    depth = {p.source: len(path) for p, path in zip(game.players, game.paths, strict=True)}
    ends = (game.edges[edge][:2] for edge in game.tree or ())
    neighbours = [v if u == top else u for u, v in ends if top in (u, v)]
    children = [node for node in neighbours if depth.get(node, 0) > depth[top]] if height else []
    return tuple(sorted((shape_below(game, node, height - 1) for node in children), reverse=True))
