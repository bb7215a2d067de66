"""Minimum spanning forests and arborescences, with ties broken by edge position."""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from flint import fmpq

from exactgame.model.network import Network
from exactgame.model.numbers import ZERO, sort_key

# Below this, arrays save less time than loading numpy takes.
_FEWEST_EDGES_FOR_ARRAYS = 60_000


class DisjointSets:
    def __init__(self, size: int) -> None:
        self._leader = list(range(size))

    def find(self, member: int) -> int:
        leader = self._leader
        while leader[member] != member:
            leader[member] = member = leader[leader[member]]
        return member

    def join(self, kept: int, absorbed: int) -> bool:
        """Merge two members' sets under the first one's leader; False if they were one set."""
        kept, absorbed = self.find(kept), self.find(absorbed)
        self._leader[absorbed] = kept
        return kept != absorbed


def edges_by_weight(network: Network) -> list[int]:
    keys = network.map_weights(sort_key)
    return sorted(range(len(keys)), key=keys.__getitem__)


def greedy_forest(network: Network, edges: Iterable[int]) -> list[int]:
    """Those of the edges that close no cycle when taken in the order given."""
    # DisjointSets, inlined: this loop runs millions of times on large networks.
    leader = list(range(len(network.names)))
    tails, heads = network.tails, network.heads
    forest = []
    for edge in edges:
        tail, head = tails[edge], heads[edge]
        while (above := leader[tail]) != tail:
            leader[tail] = tail = leader[above]
        while (above := leader[head]) != head:
            leader[head] = head = leader[above]
        if tail != head:
            leader[max(tail, head)] = min(tail, head)
            forest.append(edge)
    return forest


def minimum_spanning_forest(network: Network) -> list[int]:
    """Kruskal's forest, ignoring directions, in order of position."""
    if len(network.tails) >= _FEWEST_EDGES_FOR_ARRAYS:
        from exactgame.model.boruvka import boruvka_forest

        return boruvka_forest(network)
    return sorted(greedy_forest(network, edges_by_weight(network)))


def minimum_arborescence(network: Network, root: int) -> list[int]:
    """The lightest edges that lead every node to `root`, which all nodes must be able to reach.

    Edmonds' algorithm: each group of nodes takes its cheapest way out, and a cycle of such
    choices becomes a new group.
    """
    size = len(network.names)
    groups = DisjointSets(2 * size)
    components = DisjointSets(size)
    exits = [[(network.weights[edge], edge) for edge in edges] for edges in network.leaving]
    for heap in exits:
        heapify(heap)
    discounts = [ZERO] * size
    choice: dict[int, int] = {}
    enclosing: dict[int, int] = {}
    waiting = [node for node in reversed(range(size)) if node != root]
    while waiting:
        group = waiting.pop()
        while groups.find(network.heads[exits[group][0][1]]) == group:
            heappop(exits[group])
        discounts[group], edge = heappop(exits[group])
        choice[group] = edge
        if components.join(network.heads[edge], network.tails[edge]):
            continue
        cycle = [group]
        while (member := groups.find(network.heads[choice[cycle[-1]]])) != group:
            cycle.append(member)
        merged = len(exits)
        for member in cycle:
            groups.join(merged, member)
            enclosing[member] = merged
        _merge_exits(cycle, exits, discounts)
        waiting.append(merged)
    return _expand_groups(network, choice, enclosing)


def _merge_exits(
    cycle: list[int], exits: list[list[tuple[fmpq, int]]], discounts: list[fmpq]
) -> None:
    """Append the cycle's heap of exits, each priced by what it adds over its member's choice."""
    largest = max(cycle, key=lambda member: len(exits[member]))
    heap = exits[largest]
    for member in cycle:
        if member != largest:
            shift = discounts[largest] - discounts[member]
            for price, edge in exits[member]:
                heappush(heap, (price + shift, edge))
        exits[member] = []
    exits.append(heap)
    discounts.append(ZERO)


def _expand_groups(
    network: Network, choice: dict[int, int], enclosing: dict[int, int]
) -> list[int]:
    """A group's exit overrides the choices of all the groups inside it that it starts from."""
    tree = []
    overridden: set[int] = set()
    for group in sorted(choice, reverse=True):
        if group not in overridden:
            tree.append(choice[group])
            member = network.tails[choice[group]]
            while member != group:
                overridden.add(member)
                member = enclosing[member]
    return sorted(tree)
