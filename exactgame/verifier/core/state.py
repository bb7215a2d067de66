"""States: every player's path, and the number of players on each edge."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from .arithmetic import total
from .blocks import Blocks
from .game import Edge, Game, Node
from .limits import allow_pass, hold, spend
from .long_numbers import product
from .rules import as_list, reject, require


class Forest:
    """Edges hung from `tops`. `order` lists the nodes that have a parent, parents first."""

    def __init__(self, game: Game, edges: list[Edge], tops: Iterable[Node]) -> None:
        touching: list[list[Edge]] = [[] for _ in game.index]
        for edge in edges:
            touching[game.tails[edge]].append(edge)
            touching[game.heads[edge]].append(edge)
        self.parent, self.parent_edge = [-1] * len(touching), [-1] * len(touching)
        self.depth = depth = [-1] * len(touching)
        self.order: list[Node] = []
        for top in (top for top in tops if depth[top] < 0):
            depth[top], queue = 0, [top]
            for node in queue:
                for edge in touching[node]:
                    if depth[child := game.tails[edge] + game.heads[edge] - node] < 0:
                        depth[child] = depth[node] + 1
                        self.parent[child], self.parent_edge[child] = node, edge
                        queue.append(child)
            self.order += queue[1:]
        require(len(self.order) == len(edges), "tree-acyclic", "the state's edges are not a tree")

    def sides(self, first: Node, second: Node) -> tuple[list[Edge], list[Edge]]:
        """The edges from each of two nodes up to where their ways meet."""
        parent, parent_edge, depth = self.parent, self.parent_edge, self.depth
        from_first, from_second = [], []
        while first != second:
            if depth[first] > depth[second]:
                from_first.append(parent_edge[first])
                first = parent[first]
            elif depth[second]:
                from_second.append(parent_edge[second])
                second = parent[second]
            else:
                reject("shape", "the tree does not join a player to her target")
        return from_first, from_second

    @cached_property
    def _chain_top(self) -> list[Node]:
        """A chain follows the child that holds most of a subtree, so a path crosses few chains."""
        size, top = [1] * len(self.parent), list(range(len(self.parent)))
        for node in reversed(self.order):
            size[self.parent[node]] += size[node]
        for node in self.order:
            if 2 * size[node] >= size[self.parent[node]]:
                top[node] = top[self.parent[node]]
        return top

    def meeting_point(self, first: Node, second: Node) -> Node:
        """Where the ways of two nodes of one tree meet, without walking them."""
        top, depth = self._chain_top, self.depth
        while top[first] != top[second]:
            if depth[top[first]] < depth[top[second]]:
                first, second = second, first
            first = self.parent[top[first]]
        return first if depth[first] < depth[second] else second


class State:
    """A broadcast game's spanning `tree`, or any game's `paths`."""

    def __init__(
        self, game: Game, tree: Forest | None = None, paths: dict[int, list[Edge]] | None = None
    ) -> None:
        self.game, self.tree, self.paths = game, tree, paths or {}
        self.loads = loads = [0] * len(game.weights)
        for player, path in self.paths.items():
            count = game.players[player][2]
            spend(len(path) * count.bit_length() >> 14)
            for edge in path:
                loads[edge] += count
        if tree:
            below = [0] * len(game.index)
            for node in reversed(tree.order):
                loads[tree.parent_edge[node]] = below[node] + game.players[node][2]
                below[tree.parent[node]] += loads[tree.parent_edge[node]]

    def path(self, player: int) -> list[Edge]:
        if self.tree is None:
            return self.paths[player]
        return self.tree.sides(player, self.game.players[player][1])[0]

    @cached_property
    def usage(self) -> list[int]:
        allow_pass(len(self.game.players))
        return usage_of(self.game, {player: self.path(player) for player in self.game.players})

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self.game)

    def weight(self) -> Fraction:
        return total(w for w, load in zip(self.game.weights, self.loads, strict=True) if load)


def usage_of(game: Game, edges_used: Mapping[int, Iterable[Edge]]) -> list[int]:
    """For each edge, what its users' shares depend on: the first of them, or their weight."""
    usage = [max(game.players, default=0) if game.priority else 0] * len(game.weights)
    for player, edges in edges_used.items():
        weight = product(game.players[player][2], game.whole_player_weights[player])
        for edge in edges:
            usage[edge] = min(usage[edge], player) if game.priority else usage[edge] + weight
    return usage


def find(leader: dict[Node, Node], node: Node) -> Node:
    """Union-find: follow `leader` to its end, halving the way for the next time."""
    while node in leader:
        if (above := leader[node]) in leader:
            leader[node] = above = leader[above]
        node = above
    return node


def kruskal(game: Game) -> list[Edge]:
    """The minimum spanning forest, ignoring directions, with ties broken by position."""
    leader: dict[Node, Node] = {}
    forest = []
    for edge in sorted(range(len(game.weights)), key=game.weights.__getitem__):
        tail, head = find(leader, game.tails[edge]), find(leader, game.heads[edge])
        if tail != head:
            leader[tail] = head
            forest.append(edge)
    return forest


def read_state(game: Game, fields: dict[str, Any]) -> State:
    """The state under the key `tree` or `paths` of a game or a claim; else Kruskal's tree."""
    if "paths" in fields:
        alone = game.root is None and "tree" not in fields
        require(alone, "one-state", "paths go with players, and not with a tree")
        if len(paths := as_list(fields["paths"], "paths")) != len(game.players):
            reject("shape", "{} paths for {} players", len(paths), len(game.players))
        listed = zip(game.players, paths, strict=True)
        return State(game, paths={player: game.path(player, path) for player, path in listed})
    if "tree" in fields:
        return state_of_tree(game, game.edge_list(fields["tree"], "the tree"))
    if game.directed:
        reject("shape", "a directed game must give its state")
    return state_of_tree(game, kruskal(game))


def state_of_tree(game: Game, edges: list[Edge]) -> State:
    if game.root is None:
        forest, paths = Forest(game, edges, range(len(game.index))), {}
        for player, (source, target, _) in game.players.items():
            up, down = forest.sides(source, target)
            spend(6 * (len(up) + len(down)))  # The file does not write these paths out.
            hold(8 * (len(up) + len(down)))
            paths[player] = game.path(player, up + down[::-1])
        return State(game, paths=paths)
    tree = Forest(game, edges, [game.root])
    require(len(tree.order) == len(game.players), "tree-spans", "the tree misses a node")
    upward = not game.directed or all(game.leaves(tree.parent_edge[v], v) for v in tree.order)
    require(upward, "tree-direction", "an edge of the tree points away from the root")
    return State(game, tree=tree)
