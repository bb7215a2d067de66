"""Subproblems: sets of states, given by the edges that players may still take from each node."""

from collections import deque
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace

from ..core.game import Edge, Game, Node
from ..core.rules import reject
from ..core.state import State, find, state_of_tree


class Commodity:
    """Players with one target, who all leave a node by the same edge.

    A node that some of them surely visit is `fixed`, if one way out is left, or else one of `tips`.
    """

    def __init__(self, game: Game, players: list[int], entering: list[list[Edge]]) -> None:
        self.game, self.target, self.entering = game, game.players[players[0]][1], entering
        self.sizes: dict[Node, int] = {}
        for source, _, size in map(game.players.__getitem__, players):
            self.sizes[source] = self.sizes.get(source, 0) + size
        self.size = sum(self.sizes.values())
        self.fixed: dict[Node, Edge] = {}
        self.ahead: dict[Node, Node] = {}  # `find` in it gives where the fixed edges lead.
        self.tips = {node: game.leaving[node] for node in self.sizes if node != self.target}
        self._propagate(list(self.tips))

    def exits(self, node: Node) -> Sequence[Edge]:
        if node in self.fixed:
            return [self.fixed[node]]
        return [] if node == self.target else self.tips.get(node, self.game.leaving[node])

    def without(self, forbidden: set[tuple[Node, Edge]]) -> "Commodity":
        child = copy(self)
        child.fixed, child.ahead, child.tips = dict(self.fixed), dict(self.ahead), dict(self.tips)
        changed = sorted({tip for tip, _ in forbidden}.intersection(self.tips))
        for tip in changed:
            child.tips[tip] = [edge for edge in self.tips[tip] if (tip, edge) not in forbidden]
        child._propagate(changed)
        return child

    def _propagate(self, changed: list[Node]) -> None:
        """No path returns to a node, and a single way out must be taken."""
        queue, queued, other_end = deque(changed), set(changed), self.game.other_end
        while queue:
            queued.remove(node := queue.popleft())
            exits = self.exits(node)
            self.tips[node] = [e for e in exits if find(self.ahead, other_end(e, node)) != node]
            if len(self.tips[node]) == 1:
                self.fixed[node] = edge = self.tips.pop(node)[0]
                self.ahead[node] = tip = find(self.ahead, other_end(edge, node))
                if tip != self.target and tip not in queued:
                    queued.add(tip)
                    queue.append(tip)

    def known_path(self, node: Node) -> Iterator[tuple[Node, Edge]]:
        while node in self.fixed:
            yield node, self.fixed[node]
            node = self.game.other_end(self.fixed[node], node)

    def predecessors(self, node: Node) -> Iterator[Node]:
        """The nodes that may step to this one."""
        for edge in self.entering[node]:
            if edge in self.exits(below := self.game.other_end(edge, node)):
                yield below


class Subproblem:
    """With `trees`, all players form one commodity; otherwise each entry forms its own."""

    def __init__(self, game: Game, trees: bool) -> None:
        self.game, self.trees = game, trees and bool(game.players)
        groups = [list(game.players)] if self.trees else [[player] for player in game.players]
        entering = replace(game, tails=game.heads, heads=game.tails).leaving
        self.commodities = [Commodity(game, group, entering) for group in groups]

    def commodity(self, player: int) -> Commodity:
        return self.commodities[0 if self.trees else player]

    def tip(self, player: int) -> Node:
        return find(self.commodity(player).ahead, self.game.players[player][0])

    def without(self, player: int, forbidden: set[tuple[Node, Edge]]) -> "Subproblem":
        """The states in which her commodity leaves these tips by none of these edges."""
        child, own = copy(self), self.commodity(player)
        child.commodities = [own.without(forbidden) if c is own else c for c in self.commodities]
        return child

    def only_state(self) -> State:
        if any(commodity.tips for commodity in self.commodities):
            reject("shape", "a step about one state is applied to a subproblem with open paths")
        if self.game.root is not None:
            edges = [edge for commodity in self.commodities for edge in commodity.fixed.values()]
            return state_of_tree(self.game, edges)
        known = {p: self.commodity(p).known_path(s) for p, (s, _, _) in self.game.players.items()}
        return State(self.game, paths={p: [edge for _, edge in known[p]] for p in known})
