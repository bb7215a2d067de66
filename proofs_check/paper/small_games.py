"""Finite families of games, and plain definitions to test the paper's statements against."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement
from typing import Any, TypeAlias

from flint import fmpq

from exactgame.model.game import Game, net_of, state_of
from exactgame.model.numbers import ZERO, Number

# For nodes 1, 2, ... in turn: the parent, and the label of the edge to it. The root is 0.
Tree: TypeAlias = tuple[tuple[int, Any], ...]


def rooted_trees(most_players: int, labels: Sequence[Any]) -> Iterator[Tree]:
    """Every rooted tree with labelled edges once, up to isomorphism, smallest first."""
    trees: Iterable[Tree] = [()]
    for size in range(most_players):
        grown = (
            (*tree, (parent, label))
            for tree in trees
            for parent in range(size + 1)
            for label in labels
        )
        trees = {_canonical(tree): tree for tree in grown}.values()
        yield from trees


def _canonical(tree: Tree) -> str:
    below: list[list[str]] = [[] for _ in range(len(tree) + 1)]
    for node, (parent, label) in reversed(list(enumerate(tree, 1))):
        below[parent].append(f"({label}:{''.join(sorted(below[node]))})")
    return "".join(sorted(below[0]))


def extra_edges(nodes: int, most: int, labels: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
    """Every choice of up to `most` further edges (u, v, label), parallel ones included."""
    choices = [(u, v, label) for u, v in combinations(range(nodes), 2) for label in labels]
    for count in range(most + 1):
        yield from combinations_with_replacement(choices, count)


def tree_edges(tree: Tree) -> list[tuple[int, int, Any]]:
    return [(parent, node, label) for node, (parent, label) in enumerate(tree, 1)]


def hardest_game(tree: Tree) -> Game:
    """The tree with an edge between any two nodes, as light as keeps the tree minimum.

    Subsidies that enforce the tree here do so in every graph where it is a minimum spanning tree.
    """
    heaviest: dict[tuple[int, int], Number] = {}
    for parent, node, weight in tree_edges(tree):
        for other in range(node):
            pair = min(other, parent), max(other, parent)
            heaviest[other, node] = max(weight, heaviest.get(pair, 0))
    extra = [(u, v, weight) for (u, v), weight in heaviest.items()]
    return Game(tree_edges(tree) + extra, root=0, tree=range(len(tree)))


def simple_paths(game: Game, source: str, target: str) -> Iterator[tuple[int, ...]]:
    network = state_of(game).network
    waiting: list[tuple[list[int], tuple[int, ...]]] = [([network.index[source]], ())]
    while waiting:
        nodes, edges = waiting.pop()
        if nodes[-1] == network.index[target]:
            yield edges
            continue
        for edge in network.leaving[nodes[-1]]:
            if (node := network.other_end(edge, nodes[-1])) not in nodes:
                waiting.append(([*nodes, node], (*edges, edge)))


def path_cost(game: Game, own: Sequence[int], edges: Iterable[int]) -> fmpq:
    """What a player now on `own` would pay for `edges`.

    This restates the paper's definition on purpose, so that the solvers are tested against it.
    """
    net, loads = net_of(game), game.loads
    return sum((net[edge] / (loads[edge] + (edge not in own)) for edge in edges), ZERO)


def deviators(game: Game, among: Iterable[str] | None = None) -> list[str]:
    """The players of a broadcast game with a better path, by Dijkstra and not by Lemma 2."""
    names = [player.source for player in game.players] if among is None else among
    return [name for name in names if game.best_response(name).cost < game.cost(name)]


def is_minimum(game: Game) -> bool:
    return game.weight == game.with_state().weight
