"""The graph and its players, by index: the form that solvers work on."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm
from typing import NamedTuple

from flint import fmpq

from exactgame.errors import quoted
from exactgame.model.numbers import ONE, Value


class Demand(NamedTuple):
    """`size` players who each travel from `source` to `target`."""

    source: int
    target: int
    size: int


@dataclass(frozen=True, eq=False)
class Network:
    """A weighted multigraph with its players. Nodes and edges are positions in its lists.

    A broadcast game has a `root` and `counts`, the players at each node, and there a player is
    known by her node. Any other game has `entries`, and a player is known by her place in them.

    `player_weights` is empty if all are 1. Under `priority` the lowest-numbered user pays. `alpha`
    and `coalitions` say what counts as a deviation; a `Game` leaves both at 1.
    """

    names: Sequence[str]
    index: dict[str, int]
    tails: list[int]
    heads: list[int]
    distinct_weights: list[fmpq]
    weight_ids: Sequence[int]
    directed: bool
    root: int | None
    counts: Sequence[int]
    entries: Sequence[Demand]
    player_weights: Sequence[fmpq] = ()
    priority: bool = False
    alpha: fmpq = ONE
    coalitions: int = 1

    @cached_property
    def shares_equally(self) -> bool:
        return not (self.player_weights or self.priority)

    @cached_property
    def is_plain(self) -> bool:
        """Whether the paper's theory applies: equal shares, and one player moves for any gain."""
        return self.shares_equally and self.alpha == 1 and self.coalitions == 1

    @cached_property
    def whole_player_weights(self) -> list[int]:
        """The players' weights in a unit that makes them whole. Only their ratios matter."""
        if not self.player_weights:
            return [1] * len(self.counts or self.entries)
        unit = lcm(*{int(weight.q) for weight in self.player_weights})
        return [int((weight * unit).p) for weight in self.player_weights]

    @cached_property
    def weights(self) -> list[fmpq]:
        return self.map_weights(lambda weight: weight)

    def map_weights(self, function: Callable[[fmpq], Value]) -> list[Value]:
        """The function of each edge's weight. Large games repeat few, so it is called seldom."""
        return list(map(list(map(function, self.distinct_weights)).__getitem__, self.weight_ids))

    @property
    def players(self) -> Sequence[int]:
        if self.root is None:
            return range(len(self.entries))
        return [node for node in range(len(self.names)) if node != self.root]

    def demand(self, player: int) -> Demand:
        if self.root is None:
            return self.entries[player]
        return Demand(player, self.root, self.counts[player])

    def other_end(self, edge: int, node: int) -> int:
        return self.tails[edge] + self.heads[edge] - node

    @cached_property
    def leaving(self) -> list[list[int]]:
        """For each node, the edges by which a player can leave it. Loops lead nowhere."""
        return self._edges_at(self.tails, self.heads)

    @cached_property
    def entering(self) -> list[list[int]]:
        return self._edges_at(self.heads, self.tails) if self.directed else self.leaving

    def _edges_at(self, near_ends: list[int], far_ends: list[int]) -> list[list[int]]:
        edges_at: list[list[int]] = [[] for _ in self.names]
        both_ways = not self.directed
        for edge, (near, far) in enumerate(zip(near_ends, far_ends, strict=True)):
            if near != far:
                edges_at[near].append(edge)
                if both_ways:
                    edges_at[far].append(edge)
        return edges_at

    def nodes_along(self, source: int, path: Iterable[int]) -> list[int]:
        nodes = [source]
        for edge in path:
            nodes.append(self.other_end(edge, nodes[-1]))
        return nodes

    def ways_to(self, target: int, usable: Callable[[int, int], bool]) -> dict[int, int]:
        """An edge onwards for each node that reaches `target` by `usable(edge, tail)` edges."""
        way_out, queue = {}, [target]
        for node in queue:
            for edge in self.entering[node]:
                tail = self.other_end(edge, node)
                if tail not in way_out and tail != target and usable(edge, tail):
                    way_out[tail] = edge
                    queue.append(tail)
        return way_out

    def follow(self, way_out: dict[int, int], node: int) -> list[int]:
        """The edges from a node to the first one that has no way out."""
        path = []
        while node in way_out:
            path.append(way_out[node])
            node = self.other_end(way_out[node], node)
        return path

    def reaching(self, target: int) -> set[int]:
        """The nodes from which a path leads to `target`."""
        return {target, *self.ways_to(target, lambda edge, tail: True)}

    def edge_label(self, edge: int) -> str:
        """The edge as messages name it."""
        tail, head = self.names[self.tails[edge]], self.names[self.heads[edge]]
        return f"edge {edge} ({quoted(tail)} {'->' if self.directed else '-'} {quoted(head)})"

    def nodes_label(self, nodes: Sequence[int], most: int = 8) -> str:
        listed = ", ".join(quoted(self.names[node]) for node in nodes[:most])
        return listed if len(nodes) <= most else f"{listed} and {len(nodes) - most:,} more"
