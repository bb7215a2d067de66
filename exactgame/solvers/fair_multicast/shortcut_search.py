"""Finding the shortcuts of a multicast tree that pay, with one short search for each leaf.

The tree is cut into chains, each going up from a leaf. At every landing, only the route that is
cheapest for the player at that leaf matters: if any shortcut from the chain pays there, that does.
"""

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.costs import better_response
from exactgame.model.moves import Move
from exactgame.model.numbers import ZERO, common_denominator, map_shared
from exactgame.model.state import State
from exactgame.solvers.fair_broadcast.shortcuts import ShortcutTest, precision
from exactgame.solvers.fair_multicast.tree import MulticastTree, Shortcut

Arcs = list[list[tuple[int, int, int]]]  # For each node: (neighbour, length, edge).
Found = tuple[int, int, int, int]  # A shortcut's estimated gain, start, landing and length.


class ShortcutSearch:
    """Lengths of unused edges are exact, in whole units of 1/`scale`. The tree's may change.

    Nodes have the network's numbers while searching, and the tree's in a `Shortcut`.
    """

    def __init__(self, tree: MulticastTree, net: Sequence[fmpq], denominator: int) -> None:
        self.tree, network = tree, tree.state.network
        self.scale = scale = denominator << precision(tree.bare.players_below[0], net)
        lengths = map_shared(lambda weight: int(weight.p) * scale // int(weight.q), net)
        self._leaving: Arcs = [[] for _ in network.names]
        self._entering = [[] for _ in network.names] if network.directed else self._leaving
        for edge, load in enumerate(tree.state.loads):
            if not load:
                tail, head, length = network.tails[edge], network.heads[edge], lengths[edge]
                self._leaving[tail].append((head, length, edge))
                self._entering[head].append((tail, length, edge))
        self._chains = _chains(tree)

    @staticmethod
    def of(state: State, net: Sequence[fmpq]) -> "ShortcutSearch | None":
        """None without a `MulticastTree`, or a short common denominator of the unused edges."""
        if (tree := MulticastTree.of(state)) is None:
            return None
        unused = (weight for weight, load in zip(net, state.loads, strict=True) if not load)
        denominator = common_denominator(unused)
        return ShortcutSearch(tree, net, denominator) if denominator else None

    def profitable_moves(self, net: Sequence[fmpq], clock: Clock | None) -> Iterator[Move]:
        """At most one for each chain, and none only if the state is an equilibrium."""
        test = self._test([net[edge] for edge in self.tree.state.edges])
        for foot, found, arrival in self._searches(test, -test.error, clock):
            terms = 0
            for gain, start, landing, length in found:
                if gain >= test.error or test.pays(start, fmpq(length, self.scale), landing):
                    yield self.tree.move(self._shortcut(start, landing, arrival))
                    break
                terms += self._cycle_length(start, landing)
                if terms > len(net):  # So many ties take longer than one plain search.
                    player = self.tree.nearest_player[foot]
                    if better := better_response(self.tree.state, net, player):
                        yield Move(player, better[1])
                    break

    def gaining(self, tree_net: list[fmpq], least: fmpq, clock: Clock) -> Iterator[Shortcut]:
        """Some shortcuts that gain over `least` at these net weights of the tree's edges."""
        test = self._test(tree_net)
        least_estimate = test.error + int((least * self.scale).ceil())
        for _, found, arrival in self._searches(test, least_estimate, clock):
            edges = 0
            for _, start, landing, _ in found:
                yield (shortcut := self._shortcut(start, landing, arrival))
                if (edges := edges + len(shortcut.edges)) > len(self._leaving):
                    break

    def _test(self, tree_net: list[fmpq]) -> ShortcutTest:
        return ShortcutTest(self.tree.bare, tree_net, False, None, self.scale)

    def _cycle_length(self, start: int, landing: int) -> int:
        depth, meeting = self.tree.bare.depth, self.tree.bare.meeting_point(start, landing)
        return depth[start] + depth[landing] - 2 * depth[meeting]

    def _searches(
        self, test: ShortcutTest, least: int, clock: Clock | None
    ) -> Iterator[tuple[int, list[Found], dict[int, int]]]:
        """For each chain: its foot, the gains over `least`, best first, and its search's edges."""
        onwards = self._least_costs_onwards(test)
        for chain in clock.watching(self._chains) if clock else self._chains:
            arrival: dict[int, int] = {}
            found = self._from_chain(chain, test, onwards, least, arrival)
            yield chain[0], sorted(found, reverse=True), arrival

    def _least_costs_onwards(self, test: ShortcutTest) -> list[int]:
        """What a newcomer pays from each node at least, capped where nobody could gain."""
        inside, entering = self.tree.number, self._entering
        onwards = [max(test.staying) + 3 * test.error] * len(entering)
        heap = list(zip(test.joining, self.tree.nodes, strict=True))
        for cost, node in heap:
            onwards[node] = cost
        heapify(heap)
        while heap:
            cost, node = heappop(heap)
            if cost == onwards[node]:
                for tail, length, _ in entering[node]:
                    if cost + length < onwards[tail] and tail not in inside:
                        onwards[tail] = cost + length
                        heappush(heap, (cost + length, tail))
        return onwards

    def _from_chain(
        self,
        chain: list[int],
        test: ShortcutTest,
        onwards: list[int],
        least: int,
        arrival: dict[int, int],
    ) -> Iterator[Found]:
        """Dijkstra's algorithm for the leaf's player, from all of the chain at once.

        Her cost up to a start is a whole number and a remainder, so the order is exact.
        """
        tree, bare, leaving = self.tree, self.tree.bare, self._leaving
        bound = test.staying[chain[0]] + 2 * test.error - max(least, 0)
        heap, paid, paid_at = [], ZERO, {}
        for start in chain:
            whole = paid_at[start] = int(paid.floor())
            for head, length, edge in leaving[tree.nodes[start]]:
                if whole + length + onwards[head] < bound:
                    heap.append((whole + length, paid - whole, head, edge, start))
            paid += test.net[bare.parent_edge[start]] * self.scale / bare.players_below[start]
        heapify(heap)
        while heap:
            cost, remainder, node, edge, start = heappop(heap)
            if node in arrival:
                continue
            arrival[node] = edge
            if (landing := tree.number.get(node)) is None:
                for head, length, edge in leaving[node]:
                    if cost + length + onwards[head] < bound and head not in arrival:
                        heappush(heap, (cost + length, remainder, head, edge, start))
            elif (gain := test.estimate(start, cost - paid_at[start], landing)) > least:
                yield gain, start, landing, cost - paid_at[start]

    def _shortcut(self, start: int, landing: int, arrival: dict[int, int]) -> Shortcut:
        node = self.tree.nodes[landing]
        edges, other_end = [arrival[node]], self.tree.state.network.other_end
        while (node := other_end(edges[-1], node)) not in self.tree.number:
            edges.append(arrival[node])
        return Shortcut(start, landing, tuple(reversed(edges)))


def _chains(tree: MulticastTree) -> list[list[int]]:
    """Every node but the target, in runs that go up from the leaves, deepest first."""
    bare, taken, chains = tree.bare, {0}, []
    for node in sorted(bare.order, key=bare.depth.__getitem__, reverse=True):
        chain = []
        while node not in taken:
            taken.add(node)
            chain.append(node)
            node = bare.parent[node]
        chains += [chain] if chain else []
    return chains
