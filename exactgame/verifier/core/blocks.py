"""Blocks: two edges share one if some cycle holds both, whatever their directions.

All paths between two nodes use the same blocks, so a player's search can pass over the others.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from .game import Edge, Game, Node

_MANY_EDGES = 16  # At a node with fewer, it is quicker to look at all.


class Blocks:
    def __init__(self, game: Game) -> None:
        self._game = game
        self._leaving: dict[Node, dict[Edge, list[Edge]]] = {}
        hubs = [node for node, edges in enumerate(game.leaving) if len(edges) >= _MANY_EDGES]
        for hub in hubs:
            self._leaving[hub] = defaultdict(list)
            for edge in game.leaving[hub]:
                self._leaving[hub][self._block_of.get(edge, -1)].append(edge)

    @cached_property
    def _block_of(self) -> dict[Edge, Edge]:
        return block_of_edges(self._game)

    def usable(self, edges: set[Edge], path: set[Edge]) -> set[Edge]:
        """Those of the edges that share a block with the path."""
        if edges <= path:
            return edges
        blocks = {self._block_of[edge] for edge in path}
        return {edge for edge in edges if self._block_of.get(edge) in blocks}

    def beside(self, path: Iterable[Edge]) -> Callable[[Node], list[Edge]]:
        """For a node, its leaving edges, less some that no path with these two ends can use."""
        if not self._leaving:
            return self._game.leaving.__getitem__
        blocks = {self._block_of[edge] for edge in path}

        def leaving(node: Node) -> list[Edge]:
            if (by_block := self._leaving.get(node)) is None:
                return self._game.leaving[node]
            return [edge for block in by_block.keys() & blocks for edge in by_block[block]]

        return leaving


def block_of_edges(game: Game) -> dict[Edge, Edge]:
    """Hopcroft and Tarjan's depth-first search. A block is named by an edge; loops have none."""
    touching: list[list[Edge]] = [[] for _ in game.index]
    for edge, ends in enumerate(zip(game.tails, game.heads, strict=True)):
        for node in ends:
            touching[node].append(edge)
    depth, highest = [-1] * len(touching), [0] * len(touching)
    block_of: dict[Edge, Edge] = {}
    waiting: list[Edge] = []
    for top in (node for node in range(len(touching)) if depth[node] < 0):
        depth[top], way = 0, [(top, -1)]
        while way:
            node, arrival = way[-1]
            if touching[node]:
                other = game.other_end(edge := touching[node].pop(), node)
                if depth[other] < 0:
                    depth[other] = highest[other] = len(way)
                    waiting.append(edge)
                    way.append((other, edge))
                elif depth[other] < depth[node] and edge != arrival:
                    highest[node] = min(highest[node], depth[other])
                    waiting.append(edge)
                continue
            way.pop()
            if way and highest[node] < depth[parent := way[-1][0]]:
                highest[parent] = min(highest[parent], highest[node])
            while way and highest[node] >= depth[node] - 1 and arrival not in block_of:
                block_of[waiting.pop()] = arrival
    return block_of
