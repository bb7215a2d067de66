"""Floors: lower bounds on the weight of every state of a case."""

from fractions import Fraction
from heapq import heappop, heappush
from math import inf, lcm
from typing import Any

from ..core.game import Edge, Game, Node
from ..core.rules import as_list, reject
from .subproblem import Case, Layer

Amount = int | Fraction
# The only float is infinity, the floor of a case without states.
Floor = Fraction | float
_LONGEST_SCALE = 4096


class Floors:
    """Weights are multiplied by `scale`, which usually makes them whole and so quick to add."""

    def __init__(self, game: Game) -> None:
        self.game, self.scale = game, 1
        for denominator in {weight.denominator for weight in game.weights}:
            if (wider := lcm(self.scale, denominator)).bit_length() <= _LONGEST_SCALE:
                self.scale = wider
        scaled = (weight * self.scale for weight in game.weights)
        self.weights: list[Amount] = [w.numerator if w.denominator == 1 else w for w in scaled]

    def floor(self, case: Case, moats: object) -> Floor:
        listed = [self._read_moat(moat) for moat in as_list(moats, "the moats")]
        if not all(ways for layer in case.layers for ways in layer.tips.values()):
            return inf
        if self.game.root is None or not case.layers:
            amount = self._moat_bound(case, listed)
        else:
            amount = self._lightest_tree(case.layers[0])
        return inf if amount is None else Fraction(amount) / self.scale

    def _read_moat(self, moat: Any) -> tuple[int, int]:
        if len(as_list(moat, "a moat")) != 2 or type(moat[1]) is not int:
            reject("shape", "a moat must be [player, number of nodes]")
        return self.game.player(moat[0]), moat[1]

    def _moat_bound(self, case: Case, moats: list[tuple[int, int]]) -> Amount | None:
        """A player's path crosses a moat's whole width, and each edge is charged its part of it."""

        def account(edge: Edge, tail: Node) -> tuple[Edge, Node]:
            return edge, tail if case.trees else -1  # A tree uses an edge in one direction only.

        fixed = {account(e, node) for layer in case.layers for node, e in layer.fixed.items()}
        unpaid: dict[tuple[Edge, Node], Amount] = dict.fromkeys(fixed, 0)
        bound = sum(self.weights[edge] for edge, _ in fixed)
        for player, size in moats:
            layer, arcs = case.layer(player), []
            near: dict[Node, Amount] = {}
            heap: list[tuple[Amount, Node]] = [(0, case.tip(player))]
            while not near or (len(near) < size and layer.target not in near):
                if not heap:
                    return None
                distance, node = heappop(heap)
                if node not in near:
                    near[node] = width = distance
                    for edge in layer.exits(node):
                        key, head = account(edge, node), self.game.other_end(edge, node)
                        heappush(heap, (width + unpaid.setdefault(key, self.weights[edge]), head))
                        arcs.append((key, node, head))
            bound += width
            for key, tail, head in arcs:
                unpaid[key] -= max(0, near.get(head, width) - near[tail])
        return bound

    def _lightest_tree(self, layer: Layer) -> Amount | None:
        """Edmonds' bound: a group of tips pays for its cheapest exit; a cycle is a new group."""
        weights, other_end = self.weights, self.game.other_end
        bound = sum(map(weights.__getitem__, layer.fixed.values()))
        exits = {
            tip: sorted((weights[edge], layer.tip(other_end(edge, tip))) for edge in ways)
            for tip, ways in layer.tips.items()
        }
        # An exit's unpaid weight is its key less what its group has paid.
        paid: dict[Node, Amount] = dict.fromkeys(exits, 0)
        leader: dict[Node, Node] = {}
        for start in layer.tips:
            trail: dict[Node, None] = {}
            group = _find(leader, start)
            while group != layer.target:
                while group in trail:
                    if (member := trail.popitem()[0]) != group:
                        leader[member] = group
                        _merge(exits, paid, group, member)
                while exits[group] and _find(leader, exits[group][0][1]) == group:
                    heappop(exits[group])
                if not exits[group]:
                    return None
                price, head = exits[group][0]
                bound, paid[group], trail[group] = bound + price - paid[group], price, None
                group = _find(leader, head)
            leader.update(dict.fromkeys(trail, layer.target))
        return bound


def _find(leader: dict[Node, Node], node: Node) -> Node:
    while node in leader:
        leader[node] = node = leader.get(leader[node], leader[node])
    return node


def _merge(
    exits: dict[Node, list[tuple[Amount, Node]]], paid: dict[Node, Amount], kept: Node, gone: Node
) -> None:
    """Pour the smaller heap of exits into the larger."""
    small, large = sorted((kept, gone), key=lambda group: len(exits[group]))
    for price, head in exits[small]:
        heappush(exits[large], (price - paid[small] + paid[large], head))
    exits[kept], paid[kept] = exits[large], paid[large]
