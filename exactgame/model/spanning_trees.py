"""Minimum spanning forests, with ties broken by edge position."""

from collections.abc import Iterable

from exactgame.model.network import Network
from exactgame.model.numbers import sort_key

# Below this, arrays save less time than loading numpy takes.
_FEWEST_EDGES_FOR_ARRAYS = 60_000


def find_leader(leader: list[int], member: int) -> int:
    """Union-find's search, which halves the path as it goes."""
    while (above := leader[member]) != member:
        leader[member] = member = leader[above]
    return member


class DisjointSets:
    def __init__(self, size: int) -> None:
        self._leader = list(range(size))

    def find(self, member: int) -> int:
        return find_leader(self._leader, member)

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
