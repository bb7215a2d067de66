"""Best responses while players move, by searches that stay near the mover's own path.

Prices are scaled integers, each rounded down by less than one unit. They only rule paths out:
exact costs decide among the rest, so the responses are those of `better_response`.
"""

from collections.abc import Collection, Iterable, Sequence
from heapq import heappop, heappush
from itertools import accumulate

from flint import fmpq

from exactgame.model.costs import prices_for
from exactgame.model.numbers import ZERO, map_shared
from exactgame.model.sharing import Profile, with_newcomer
from exactgame.model.shortest_paths import cheapest_path
from exactgame.solvers.fair_broadcast.shortcuts import precision
from exactgame.sums import exact_sum

Path = tuple[int, ...]

# Bounds are worked out afresh once the searches have taken this many steps for each node.
_STEPS_BETWEEN_RENEWALS = 2
_MOST_EDGES_REMEMBERED = 10_000_000


class Responses:
    """`_onwards` bounds from below what anyone pays from each node to the target."""

    def __init__(self, profile: Profile, net: Sequence[fmpq], target: int) -> None:
        self._profile, self._net, self._target = profile, net, target
        self._network = network = profile.network
        bits = precision(sum(network.demand(player).size for player in network.players), net)
        self._scaled = map_shared(lambda weight: (int(weight.p) << bits) // int(weight.q), net)
        self._staying, self._joining = self._scaled.copy(), self._scaled.copy()
        self._leaving, self._entering = (
            [[(e, network.other_end(e, node)) for e in edges] for node, edges in enumerate(lists)]
            for lists in (network.leaving, network.entering)
        )
        self._routes: dict[int, tuple[Path, list[int]]] = {}
        self._remembered = self._steps = 0
        # For a node, the path of a player who passes it and has nothing to gain at these loads.
        self._content: dict[int, Path] = {}
        self._reprice(range(len(net)))
        self._renew_bounds()

    def moved(self, player: int, changed: Collection[int]) -> None:
        """Take note of her new path, and of the edges whose loads it has changed."""
        self._routes.pop(player, None)
        self._content.clear()
        self._reprice(changed)
        network, onwards = self._network, self._onwards
        lower: list[tuple[int, int]] = []
        for edge in changed:
            ends = network.tails[edge], network.heads[edge]
            for tail, head in [ends] if network.directed else [ends, ends[::-1]]:
                if (cost := self._joining[edge] + onwards[head]) < onwards[tail]:
                    onwards[tail] = cost
                    heappush(lower, (cost, tail))
        self._lower_bounds(lower)

    def _reprice(self, edges: Iterable[int]) -> None:
        loads = self._profile.loads
        for edge in edges:
            self._staying[edge] = self._scaled[edge] // (loads[edge] or 1)
            self._joining[edge] = self._scaled[edge] // with_newcomer(loads[edge])

    def _renew_bounds(self) -> None:
        """Bounds stay true when a price rises, but they rule out less and less."""
        self._onwards = [sum(self._scaled) + 1] * len(self._leaving)
        self._onwards[self._target] = self._steps = 0
        self._lower_bounds([(0, self._target)])

    def _lower_bounds(self, heap: list[tuple[int, int]]) -> None:
        onwards, joining, entering = self._onwards, self._joining, self._entering
        while heap:
            cost, node = heappop(heap)
            if cost == onwards[node]:
                for edge, tail in entering[node]:
                    if (reach := cost + joining[edge]) < onwards[tail]:
                        onwards[tail] = reach
                        heappush(heap, (reach, tail))

    def better_response(self, player: int) -> tuple[fmpq, fmpq, Path] | None:
        """Her cost, and the cost and edges of her cheapest path if that is cheaper."""
        if self._steps > _STEPS_BETWEEN_RENEWALS * len(self._leaving):
            self._renew_bounds()
        own, nodes = self._route(player)
        if not self._may_gain(own, nodes):
            return None
        cost = exact_sum([self._net[edge] / self._profile.loads[edge] for edge in own])
        edges = self._nearly_cheapest(own, nodes[0])
        price_of = prices_for(self._profile, self._net, player)
        path = self._only_path(nodes[0], edges)
        if path is None:
            among = {edge for arcs in edges.values() for edge, _ in arcs}
            found = cheapest_path(
                self._network,
                nodes[0],
                self._target,
                lambda edge: price_of(edge) if edge in among else cost,
                ZERO,
                cost,
            )
            return (cost, *found) if found else None
        gain = exact_sum(map(price_of, set(own).difference(path)))
        gain -= exact_sum(map(price_of, set(path).difference(own)))
        return (cost, cost - gain, path) if gain > 0 else None

    def _route(self, player: int) -> tuple[Path, list[int]]:
        if player not in self._routes:
            if self._remembered > _MOST_EDGES_REMEMBERED:
                self._routes, self._remembered = {}, 0
            own, source = self._profile.path(player), self._network.demand(player).source
            self._routes[player] = own, self._network.nodes_along(source, own)
            self._remembered += len(own)
        return self._routes[player]

    def _may_gain(self, own: Path, nodes: list[int]) -> bool:
        """False only if no detour from her path back to it costs less than the part passed by.

        None does that starts where her path goes on like that of a content player.
        """
        leaving, joining, onwards = self._leaving, self._joining, self._onwards
        paid = [0, *accumulate(map(self._staying.__getitem__, own))]
        bound, content = paid[-1] + len(own), self._content
        heap: list[tuple[int, int]] = []
        starts, previous = len(own), -1
        for at, onward in enumerate(own):
            if (other := content.get(node := nodes[at])) and other[at - len(own) :] == own[at:]:
                starts = at
                break
            room = bound - paid[at]
            for edge, head in leaving[node]:
                if edge != onward and edge != previous and joining[edge] + onwards[head] < room:
                    heappush(heap, (paid[at] + joining[edge], head))
            previous = onward
        paid_at, seen = dict(zip(nodes, paid, strict=True)) if heap else {}, set()
        while heap:
            cost, node = heappop(heap)
            if node in paid_at:
                if cost < paid_at[node] + len(own):
                    return True
            elif node not in seen:
                seen.add(node)
                self._steps += 1
                for edge, head in leaving[node]:
                    if (reach := cost + joining[edge]) + onwards[head] < bound:
                        heappush(heap, (reach, head))
        content.update(dict.fromkeys(nodes[:starts], own))
        return False

    def _nearly_cheapest(self, own: Path, source: int) -> dict[int, list[tuple[int, int]]]:
        """The edges of all her cheapest walks, and perhaps more, by A* on the rounded prices.

        The keys are nodes, and the values the edges into them with their tails.
        """
        leaving, onwards, error = self._leaving, self._onwards, len(self._leaving)
        staying, joining, mine = self._staying, self._joining, set(own)
        bound = sum(map(staying.__getitem__, own)) + error
        distance: dict[int, int] = {}
        arriving: dict[int, list[tuple[int, int, int]]] = {source: []}
        heap = [(onwards[source], source)]
        while heap and heap[0][0] < bound:
            estimate, node = heappop(heap)
            if node in distance:
                continue
            distance[node] = cost = estimate - onwards[node]
            if node == self._target:
                bound = cost + error
                continue
            for edge, head in leaving[node]:
                reach = cost + (staying if edge in mine else joining)[edge]
                if reach + onwards[head] < bound:
                    arriving.setdefault(head, []).append((reach, edge, node))
                    if head not in distance:
                        heappush(heap, (reach + onwards[head], head))
        self._steps += max(0, len(distance) - len(own))
        edges, queue = {}, [self._target]
        for node in queue:
            if node not in edges:
                most = distance[node] + error
                edges[node] = [(edge, tail) for reach, edge, tail in arriving[node] if reach < most]
                queue += [tail for _, tail in edges[node]]
        return edges

    def _only_path(self, source: int, edges: dict[int, list[tuple[int, int]]]) -> Path | None:
        if sum(map(len, edges.values())) >= len(edges):
            return None
        node, backwards = self._target, []
        while node != source:
            ((edge, node),) = edges[node]
            backwards.append(edge)
        return tuple(reversed(backwards))
