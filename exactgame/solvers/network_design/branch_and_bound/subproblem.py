"""Subproblems: sets of states, given by the edges that players may still take from each node."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exactgame.model.network import Network


class Split(NamedTuple):
    """At the tip of her known path, the player takes this edge, or she does not.

    If she does not, then neither are its `images` taken, each from its own tip.
    """

    player: int
    edge: int
    taken: bool
    images: tuple[tuple[int, int], ...] = ()

    def opposite(self) -> Split:
        return Split(self.player, self.edge, not self.taken, self.images)


class Commodity:
    """Players with one target who go on together once they meet.

    A node that they are sure to visit is `fixed`, if one way out is left, or else one of the
    `tips`, which map to their ways out.
    """

    __slots__ = ("_ahead", "fixed", "network", "sizes", "target", "tips")

    def __init__(self, network: Network, target: int, sizes: dict[int, int]) -> None:
        self.network, self.target, self.sizes = network, target, sizes
        self.fixed: dict[int, int] = {}
        self._ahead: dict[int, int] = {}
        self.tips = {node: network.leaving[node] for node in sizes if node != target}
        self._propagate(list(self.tips))

    def copy(self) -> Commodity:
        twin = object.__new__(Commodity)
        twin.network, twin.target, twin.sizes = self.network, self.target, self.sizes
        twin.fixed, twin.tips, twin._ahead = self.fixed.copy(), self.tips.copy(), self._ahead.copy()
        return twin

    def tip_of(self, node: int) -> int:
        """Where the fixed edges lead from a node."""
        ahead, tip = self._ahead, node
        while tip in ahead:
            tip = ahead[tip]
        while node != tip:
            ahead[node], node = tip, ahead[node]
        return tip

    def exits(self, node: int) -> Sequence[int]:
        if node in self.fixed:
            return (self.fixed[node],)
        return () if node == self.target else self.tips.get(node, self.network.leaving[node])

    def is_open(self, tip: int, edge: int) -> bool:
        """Whether the node is a tip and the edge is still one of its ways out."""
        return edge in self.tips.get(tip, ())

    def restrict(self, tip: int, split: Split) -> None:
        shut = [] if split.taken else [(tip, split.edge), *split.images]
        if split.taken:
            self.tips[tip] = [split.edge]
        for node, edge in shut:
            self.tips[node] = [way for way in self.tips[node] if way != edge]
        self._propagate(list({tip, *(node for node, _ in shut)}))

    def _propagate(self, changed: list[int]) -> None:
        """Drop the edges that lead back to their own tip, and fix each tip with one edge left."""
        tails, heads, tips = self.network.tails, self.network.heads, self.tips
        queue, queued = deque(changed), set(changed)
        while queue:
            queued.remove(tip := queue.popleft())
            ways = [e for e in self.exits(tip) if self.tip_of(tails[e] + heads[e] - tip) != tip]
            tips[tip] = ways
            if len(ways) == 1:
                del tips[tip]
                self.fixed[tip] = edge = ways[0]
                self._ahead[tip] = onward = self.tip_of(tails[edge] + heads[edge] - tip)
                if onward != self.target and onward not in queued:
                    queued.add(onward)
                    queue.append(onward)

    def most_loads(self, nodes: Iterable[int]) -> list[int]:
        """For each node of a path of fixed edges, the players who may come to it."""
        network, fixed, tips, sizes = self.network, self.fixed, self.tips, self.sizes
        tails, heads, entering = network.tails, network.heads, network.entering
        seen, players, loads = {self.target}, 0, []
        for start in nodes:
            seen.add(start)
            stack = [start]
            while stack:
                players += sizes.get(node := stack.pop(), 0)
                for edge in entering[node]:
                    if (below := tails[edge] + heads[edge] - node) in seen:
                        continue
                    if fixed[below] == edge if below in fixed else edge in tips.get(below, (edge,)):
                        seen.add(below)
                        stack.append(below)
            loads.append(players)
        return loads

    def sure_load(self, start: int, known: dict[int, int]) -> int:
        """The players whom fixed edges bring to a node. `known` remembers earlier answers."""
        network, fixed = self.network, self.fixed
        order, links = [start], []
        for node in order:
            if node not in known:
                known[node] = self.sizes.get(node, 0)
                for edge in network.entering[node]:
                    if fixed.get(below := network.tails[edge] + network.heads[edge] - node) == edge:
                        order.append(below)
                        links.append((below, node))
        for below, node in reversed(links):
            known[node] += known[below]
        return known[start]


def common_target(network: Network) -> int | None:
    """The target of a broadcast or multicast game."""
    if network.root is not None:
        return network.root
    targets = {entry.target for entry in network.entries}
    return targets.pop() if len(targets) == 1 else None


def trees_suffice(network: Network) -> bool:
    """Whether a search for the best design need cover only trees. A broadcast game's states are."""
    if network.root is not None:
        return True
    return common_target(network) is not None and network.alpha == 1 and not network.priority


class Subproblem:
    """With `trees`, all players form one commodity; otherwise each entry is one."""

    __slots__ = ("commodities", "network", "trees")

    def __init__(self, network: Network, trees: bool) -> None:
        self.network, self.trees = network, trees
        demands = list(map(network.demand, network.players))
        if trees:
            sizes: dict[int, int] = {}
            for source, _, size in demands:
                sizes[source] = sizes.get(source, 0) + size
            target = common_target(network)
            assert target is not None
            self.commodities = [Commodity(network, target, sizes)]
        else:
            self.commodities = [Commodity(network, t, {s: size}) for s, t, size in demands]

    def commodity_of(self, player: int) -> Commodity:
        return self.commodities[0 if self.trees else player]

    def tip_of(self, player: int) -> int:
        return self.commodity_of(player).tip_of(self.network.demand(player).source)

    def is_single(self) -> bool:
        """Whether every player's path is known."""
        return not any(commodity.tips for commodity in self.commodities)

    def after(self, *splits: Split) -> Subproblem:
        narrower = object.__new__(Subproblem)
        narrower.network, narrower.trees = self.network, self.trees
        narrower.commodities = commodities = self.commodities.copy()
        for split in splits:
            if commodities[place := 0 if self.trees else split.player] is self.commodities[place]:
                commodities[place] = commodities[place].copy()
            commodities[place].restrict(narrower.tip_of(split.player), split)
        return narrower
