"""States: the path of every player, and the loads that follow."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import add, mul
from typing import TypeAlias

from flint import fmpq

from exactgame.model.network import Network
from exactgame.model.sharing import PrioritySharing, Profile, SharingRule, WeightedSharing
from exactgame.sums import exact_sum

Runs: TypeAlias = list[tuple[int, int]]


class Forest:
    """Edges without a cycle, hung from `root`; other components hang from a node of their own.

    `order` lists the nodes that have a parent, children first. A top node's parent is -1.
    """

    def __init__(self, network: Network, edges: Iterable[int], root: int) -> None:
        size = len(network.names)
        tails, heads = network.tails, network.heads
        degree = [0] * size
        # Peel leaves. The XOR of a leaf's remaining edges is its one edge, so no lists are needed.
        self.parent_edge = parent_edge = [0] * size
        for edge in edges:
            tail, head = tails[edge], heads[edge]
            degree[tail] += 1
            degree[head] += 1
            parent_edge[tail] ^= edge
            parent_edge[head] ^= edge
        degree[root] = -1
        self.parent = parent = [-1] * size
        self.order: list[int] = []
        peeled = self.order.append
        for node in range(size):
            while degree[node] == 1:
                edge = parent_edge[node]
                parent[node] = above = tails[edge] + heads[edge] - node
                peeled(node)
                degree[node] = 0
                degree[above] -= 1
                parent_edge[above] ^= edge
                node = above

    @cached_property
    def depth(self) -> list[int]:
        depth, parent = [0] * len(self.parent), self.parent
        for node in reversed(self.order):
            depth[node] = depth[parent[node]] + 1
        return depth

    def subtree_sums(self, values: Iterable[int]) -> list[int]:
        sums, parent = list(values), self.parent
        for node in self.order:
            sums[parent[node]] += sums[node]
        return sums

    @cached_property
    def sizes(self) -> list[int]:
        return self.subtree_sums([1] * len(self.parent))

    @cached_property
    def chain_top(self) -> list[int]:
        """The top of each node's heavy chain. A path to the root crosses O(log n) chains."""
        parent, sizes = self.parent, self.sizes
        top = list(range(len(parent)))
        for node in reversed(self.order):
            if 2 * sizes[node] >= sizes[parent[node]]:
                top[node] = top[parent[node]]
        return top

    def meeting_point(self, first: int, second: int) -> int:
        """The lowest common ancestor of two nodes of one component."""
        top, depth, parent = self.chain_top, self.depth, self.parent
        while top[first] != top[second]:
            if depth[top[first]] > depth[top[second]]:
                first = parent[top[first]]
            else:
                second = parent[top[second]]
        return first if depth[first] < depth[second] else second

    def climb(self, node: int, ancestor: int) -> list[int]:
        """The edges from a node up to its ancestor."""
        parent, parent_edge = self.parent, self.parent_edge
        edges = []
        while node != ancestor:
            edges.append(parent_edge[node])
            node = parent[node]
        return edges

    def path_between(self, source: int, target: int) -> tuple[int, ...]:
        meeting = self.meeting_point(source, target)
        return (*self.climb(source, meeting), *reversed(self.climb(target, meeting)))


class TreeState(Forest, Profile):
    """A spanning tree of a broadcast game. The caller vouches that it is one."""

    def __init__(self, network: Network, edges: Iterable[int]) -> None:
        assert network.root is not None
        self.network = network
        self.root = network.root
        self.edges = tuple(sorted(edges))
        super().__init__(network, self.edges, self.root)

    @cached_property
    def players_below(self) -> list[int]:
        """For each node, the load of the edge to its parent."""
        return self.subtree_sums(self.network.counts)

    @cached_property
    def loads(self) -> list[int]:
        loads = [0] * len(self.network.tails)
        parent_edge, below = self.parent_edge, self.players_below
        for node in self.order:
            loads[parent_edge[node]] = below[node]
        return loads

    @cached_property
    def sharing(self) -> SharingRule:
        """From the leaves up, since the paths of a deep tree have quadratic length in all."""
        network = self.network
        if network.shares_equally:
            return super().sharing
        if network.priority:
            below, unused = list(range(len(self.parent))), len(self.parent)
            for node in self.order:
                below[self.parent[node]] = min(below[self.parent[node]], below[node])
        else:
            weights = map(mul, network.counts, network.whole_player_weights)
            below, unused = self.subtree_sums(weights), 0
        usage = [unused] * len(network.tails)
        for node in self.order:
            usage[self.parent_edge[node]] = below[node]
        return (PrioritySharing if network.priority else WeightedSharing)(network, usage)

    @cached_property
    def preorder_spans(self) -> tuple[list[int], list[int]]:
        """Each node's place in a preorder, and the place after its subtree.

        The nodes of a heavy chain have consecutive places.
        """
        parent, sizes, top = self.parent, self.sizes, self.chain_top
        first, free_end = [0] * len(parent), list(sizes)
        for node in reversed(self.order):
            above = parent[node]
            if top[node] != node:
                first[node] = first[above] + 1
            else:
                first[node] = free_end[above] = free_end[above] - sizes[node]
            free_end[node] += first[node]
        return first, list(map(add, first, sizes))

    def runs_to_meeting(self, first: int, second: int) -> tuple[Runs, Runs]:
        """The ways from two nodes up to where they meet, as ranges of their preorder places."""
        place, top, parent = self.preorder_spans[0], self.chain_top, self.parent
        from_first, from_second = [], []
        while top[first] != top[second]:
            if place[first] > place[second]:
                from_first.append((place[top[first]], place[first] + 1))
                first = parent[top[first]]
            else:
                from_second.append((place[top[second]], place[second] + 1))
                second = parent[top[second]]
        if place[first] > place[second]:
            from_first.append((place[second] + 1, place[first] + 1))
        elif first != second:
            from_second.append((place[first] + 1, place[second] + 1))
        return from_first, from_second

    def path(self, player: int) -> tuple[int, ...]:
        return tuple(self.climb(player, self.root))


class PathState(Profile):
    """A path for each entry of a game's players. The caller vouches that they are paths."""

    def __init__(self, network: Network, paths: Iterable[Sequence[int]]) -> None:
        self.network = network
        self.paths = tuple(map(tuple, paths))

    @cached_property
    def edges(self) -> tuple[int, ...]:
        return tuple(edge for edge, load in enumerate(self.loads) if load)

    def path(self, player: int) -> tuple[int, ...]:
        return self.paths[player]


State: TypeAlias = TreeState | PathState


def weight_of(state: State) -> fmpq:
    """The weight of the edges that some player uses."""
    network = state.network
    uses = Counter(map(network.weight_ids.__getitem__, state.edges))
    return exact_sum(network.distinct_weights[weight] * times for weight, times in uses.items())


def moved_to(network: Network, state: State) -> State:
    """The same paths, on a network with the same edges and players."""
    if isinstance(state, TreeState):
        return TreeState(network, state.edges)
    return PathState(network, state.paths)
