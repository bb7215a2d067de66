"""Symmetries of a broadcast game, by which one subproblem can stand for its images."""

from collections.abc import Callable
from typing import NamedTuple

from ..core.game import Edge, Game, Node
from ..core.rules import as_list, reject, require
from .subproblem import Commodity


class Symmetry(NamedTuple):
    """Permutations that list only what they move, and the nodes whose edges they affect."""

    nodes: dict[Node, Node]
    edges: dict[Edge, Edge]
    touched: set[Node]

    def image(self, node: Node, edge: Edge) -> tuple[Node, Edge]:
        return self.nodes.get(node, node), self.edges.get(edge, edge)

    def require_keeping(self, commodity: Commodity) -> None:
        for node in self.touched:
            images = {self.edges.get(edge, edge) for edge in commodity.exits(node)}
            kept = images == set(commodity.exits(self.nodes.get(node, node)))
            require(kept, "symmetry-case", "a symmetry does not map its subproblem to itself")


def _permutation(pairs: object, read: Callable[[object], int]) -> dict[int, int]:
    if any(len(as_list(pair, "a pair")) != 2 for pair in as_list(pairs, "a permutation")):
        reject("shape", "a permutation must list pairs")
    table = {read(old): read(new) for old, new in as_list(pairs, "a permutation")}
    if set(table.values()) != set(table):
        reject("shape", "the pairs are not a permutation")
    return table


def read_symmetry(game: Game, node_pairs: object, edge_pairs: object) -> Symmetry:
    if game.root is None:
        reject("shape", "only a broadcast game has symmetries")
    nodes, edges = _permutation(node_pairs, game.player), _permutation(edge_pairs, game.edge)
    kept = all(game.players[node][2] == game.players[image][2] for node, image in nodes.items())
    for edge, ends in enumerate(zip(game.tails, game.heads, strict=True)):
        image, mapped = edges.get(edge, edge), [nodes.get(end, end) for end in ends]
        forwards = [game.tails[image], game.heads[image]]
        kept &= mapped == forwards or (mapped == forwards[::-1] and not game.directed)
        kept &= image == edge or game.weights[image] == game.weights[edge]
    require(kept, "symmetry-game", "a symmetry changes a count, a weight or the ends of an edge")
    ends_moved = {end for edge in edges for end in (game.tails[edge], game.heads[edge])}
    return Symmetry(nodes, edges, ends_moved | set(nodes))
