"""Cases: sets of states, given by the edges that players may still take from each node."""

from collections import deque
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace

from ..core.game import Edge, Game, Node
from ..core.state import State, state_of_tree


class Layer:
    """Players with one target, who all leave a node by the same edge.

    A node that some of them surely visit is `fixed`, if one way out is left, or else one of `tips`.
    """

    def __init__(self, game: Game, players: list[int], entering: list[list[Edge]]) -> None:
        self.game, self.target, self.entering = game, game.players[players[0]][1], entering
        self.sizes: dict[Node, int] = {}
        for source, _, size in map(game.players.__getitem__, players):
            self.sizes[source] = self.sizes.get(source, 0) + size
        self.fixed: dict[Node, Edge] = {}
        self.ahead: dict[Node, Node] = {}
        self.tips = {node: game.leaving[node] for node in self.sizes if node != self.target}
        self._settle(list(self.tips))

    def tip(self, node: Node) -> Node:
        """Where the fixed edges lead from a node. `ahead` holds short cuts along them."""
        ahead = self.ahead
        while node in ahead:
            ahead[node] = node = ahead.get(ahead[node], ahead[node])
        return node

    def exits(self, node: Node) -> Sequence[Edge]:
        if node in self.fixed:
            return [self.fixed[node]]
        return [] if node == self.target else self.tips.get(node, self.game.leaving[node])

    def without(self, shut: set[tuple[Node, Edge]]) -> "Layer":
        layer = copy(self)
        layer.fixed, layer.ahead, layer.tips = dict(self.fixed), dict(self.ahead), dict(self.tips)
        changed = sorted({tip for tip, _ in shut}.intersection(self.tips))
        for tip in changed:
            layer.tips[tip] = [edge for edge in self.tips[tip] if (tip, edge) not in shut]
        layer._settle(changed)
        return layer

    def _settle(self, changed: list[Node]) -> None:
        """No path returns to a node, and a single way out must be taken."""
        queue, queued, other_end = deque(changed), set(changed), self.game.other_end
        while queue:
            queued.remove(node := queue.popleft())
            self.tips[node] = [e for e in self.exits(node) if self.tip(other_end(e, node)) != node]
            if len(self.tips[node]) == 1:
                self.fixed[node] = edge = self.tips.pop(node)[0]
                self.ahead[node] = tip = self.tip(other_end(edge, node))
                if tip != self.target and tip not in queued:
                    queued.add(tip)
                    queue.append(tip)

    def known_path(self, node: Node) -> Iterator[tuple[Node, Edge]]:
        while node in self.fixed:
            yield node, self.fixed[node]
            node = self.game.other_end(self.fixed[node], node)

    def feeders(self, node: Node) -> Iterator[Node]:
        """The nodes that may step to this one."""
        for edge in self.entering[node]:
            if edge in self.exits(below := self.game.other_end(edge, node)):
                yield below


class Case:
    """With `trees`, all players form one layer; otherwise each entry is a layer of its own."""

    def __init__(self, game: Game, trees: bool) -> None:
        self.game, self.trees = game, trees and bool(game.players)
        groups = [list(game.players)] if self.trees else [[player] for player in game.players]
        entering = replace(game, tails=game.heads, heads=game.tails).leaving
        self.layers = [Layer(game, group, entering) for group in groups]

    def layer(self, player: int) -> Layer:
        return self.layers[0 if self.trees else player]

    def tip(self, player: int) -> Node:
        return self.layer(player).tip(self.game.players[player][0])

    def without(self, player: int, shut: set[tuple[Node, Edge]]) -> "Case":
        """The states in which the player's layer leaves these tips by none of these edges."""
        case, layer = copy(self), self.layer(player)
        case.layers = [layer.without(shut) if other is layer else other for other in self.layers]
        return case

    def only_state(self) -> State | None:
        if any(layer.tips for layer in self.layers):
            return None
        if self.game.root is not None:
            edges = [edge for layer in self.layers for edge in layer.fixed.values()]
            return state_of_tree(self.game, edges)
        known = {p: self.layer(p).known_path(start) for p, (start, *_) in self.game.players.items()}
        return State(self.game, paths={p: [edge for _, edge in known[p]] for p in known})
