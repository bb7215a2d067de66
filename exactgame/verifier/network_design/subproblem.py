"""Subproblems: sets of states, given by the edges that players may still take from each node."""

from collections import deque
from collections.abc import Collection, Iterator, Set
from dataclasses import replace

from ..core.game import Edge, Game, Node
from ..core.limits import allow_pass, spend
from ..core.rules import reject
from ..core.state import State, find, state_of_tree
from .journal import Journal, Table


class Commodity:
    """Players with one target, who all leave a node by the same edge.

    A node that some of them surely visit is `fixed`, if one way out is left, or else one of `tips`.
    """

    def __init__(
        self, game: Game, players: list[int], entering: list[list[Edge]], journal: Journal
    ) -> None:
        self.game, self.target, self.entering = game, game.players[players[0]][1], entering
        self.sizes: dict[Node, int] = {}
        for source, _, size in map(game.players.__getitem__, players):
            self.sizes[source] = self.sizes.get(source, 0) + size
        self.size = sum(self.sizes.values())
        self.fixed: Table[Edge] = Table(journal)
        self.ahead: Table[Node] = Table(journal)  # `find` in it gives where the fixed edges lead.
        self.tips: Table[dict[Edge, None]] = Table(journal)
        self._propagate([node for node in self.sizes if node != self.target])

    def exits(self, node: Node) -> Collection[Edge]:
        if node in self.fixed:
            return [self.fixed[node]]
        return [] if node == self.target else self.tips.get(node, self.game.leaving[node])

    def forbid(self, forbidden: Set[tuple[Node, Edge]]) -> None:
        changed = sorted({tip for tip, _ in forbidden if tip in self.tips})
        for tip in changed:
            self.tips[tip] = {edge: None for edge in self.tips[tip] if (tip, edge) not in forbidden}
        self._propagate(changed)

    def _propagate(self, changed: list[Node]) -> None:
        """No path returns to a node, and a single way out must be taken."""
        queue, queued, other_end = deque(changed), set(changed), self.game.other_end
        while queue:
            queued.remove(node := queue.popleft())
            spend(len(exits := self.exits(node)))
            ways = [e for e in exits if find(self.ahead, other_end(e, node)) != node]
            if len(ways) == 1:
                if node in self.tips:
                    del self.tips[node]
                self.fixed[node] = ways[0]
                self.ahead[node] = tip = find(self.ahead, other_end(ways[0], node))
                if tip != self.target and tip not in queued:
                    queued.add(tip)
                    queue.append(tip)
            elif node not in self.tips or len(ways) < len(exits):
                self.tips[node] = dict.fromkeys(ways)

    def known_path(self, node: Node) -> Iterator[tuple[Node, Edge]]:
        while node in self.fixed:
            yield node, self.fixed[node]
            node = self.game.other_end(self.fixed[node], node)

    def predecessors(self, node: Node) -> Iterator[Node]:
        """The nodes that may step to this one."""
        for edge in self.entering[node]:
            below = self.game.other_end(edge, node)
            exits = self.exits(below)
            if exits is self.game.leaving[below] or edge in exits:
                yield below


class Subproblem:
    """With `trees`, all players form one commodity; otherwise each entry forms its own."""

    def __init__(self, game: Game, trees: bool) -> None:
        self.game, self.trees = game, trees and bool(game.players)
        groups = [list(game.players)] if self.trees else [[player] for player in game.players]
        entering = replace(game, tails=game.heads, heads=game.tails).leaving
        self.journal = Journal()
        allow_pass(len(groups))
        self.commodities = [Commodity(game, group, entering, self.journal) for group in groups]

    def commodity(self, player: int) -> Commodity:
        return self.commodities[0 if self.trees else player]

    def tip(self, player: int) -> Node:
        return find(self.commodity(player).ahead, self.game.players[player][0])

    def only_state(self) -> State:
        if any(commodity.tips for commodity in self.commodities):
            reject("shape", "a step about one state is applied to a subproblem with open paths")
        if self.game.root is not None:
            edges = [edge for commodity in self.commodities for edge in commodity.fixed.values()]
            return state_of_tree(self.game, edges)
        known = {p: self.commodity(p).known_path(s) for p, (s, _, _) in self.game.players.items()}
        return State(self.game, paths={p: [edge for _, edge in known[p]] for p in known})
