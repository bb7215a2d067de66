"""All the paths that might pay, for all values of a gadget's symbols at once.

This is Dijkstra's algorithm with a partial order. A partial path is dropped only when, on the
whole region, it costs at least the player's own path or another partial path to the same node.
Prices are never negative, so wherever some path pays, one of those that are kept pays too.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

import sympy
from flint import fmpq

from exactgame.clock import Clock
from exactgame.solvers.result import route_label
from proofs_check.algebra.functions import Expression, Function, Point, shown
from proofs_check.algebra.regions import Region
from proofs_check.algebra.signs import NONNEGATIVE, signs
from proofs_check.engine.gadget import Gadget

OUTSIDE = -1
_BITS_FOR_A_PRICE = 32


class Price(NamedTuple):
    """`fingerprint` is equal for equal prices, and their sums identify sums of prices."""

    expression: Expression
    function: Function
    at_example: fmpq
    fingerprint: int


class Route(NamedTuple):
    """A path from a player's source. One that leaves the gadget ends in OUTSIDE."""

    player: int
    nodes: tuple[int, ...]
    edges: tuple[int, ...] = ()
    prices: tuple[Price, ...] = ()
    at_example: fmpq = fmpq(0)
    fingerprint: int = 0

    def then(self, edge: int, node: int, price: Price) -> Route:
        return Route(
            self.player,
            (*self.nodes, node),
            (*self.edges, edge),
            (*self.prices, price),
            self.at_example + price.at_example,
            self.fingerprint + price.fingerprint,
        )

    @property
    def leaves_gadget(self) -> bool:
        return self.nodes[-1] == OUTSIDE


class Explored(NamedTuple):
    """Wherever some route is cheaper than her own, one of `deviations` is.

    `steps` show it. [r, e, s] says that the r-th route kept, and then edge e, is the s-th or
    costs at least that. A way without a step costs at least her own path, or is a deviation.
    """

    deviations: list[Route]
    steps: list[list[int]]


class Domain(NamedTuple):
    """The region in which to compare paths, a point of it, and how prices look there."""

    region: Region
    example: Point
    convert: Callable[[Function], Function] | None = None


class PathSearch:
    """Finds routes in one gadget, and remembers the comparisons that it has made."""

    def __init__(self, gadget: Gadget, clock: Clock, domain: Domain | None = None) -> None:
        self.gadget, self.clock = gadget, clock
        domain = domain or Domain(gadget._region, gadget._example)
        self.region, self.example, self._convert = domain
        self.state = gadget._state
        self._fingerprints: dict[Function, int] = {}
        self._margins: dict[int, Function] = {}
        self._free = self._price(sympy.S.Zero)
        self._prices: dict[Expression, Price] = {}
        self._leaving = {node: self._price(cost) for node, cost in gadget._outside_costs.items()}

    def _price(self, expression: Expression) -> Price:
        function = self.gadget._function(expression)
        if self._convert is not None:
            function = self._convert(function)
        fresh = 0 if function.top.is_zero() else 1 << _BITS_FOR_A_PRICE * len(self._fingerprints)
        fingerprint = self._fingerprints.setdefault(function, fresh)
        return Price(expression, function, function.at(self.example), fingerprint)

    def _edge_price(self, player: int, edge: int, paid: Collection[int]) -> Price:
        if edge in paid:
            return self._free
        if (share := self.gadget._shares.price(player, edge)) not in self._prices:
            self._prices[share] = self._price(share)
        return self._prices[share]

    def own_route(self, player: int, paid: Collection[int]) -> Route:
        network = self.state.network
        route = Route(player, (network.demand(player).source,))
        for edge in self.state.path(player):
            node = network.other_end(edge, route.nodes[-1])
            route = route.then(edge, node, self._edge_price(player, edge, paid))
        return route

    def margin(self, route: Route, own: Route) -> Function:
        """What `route` costs, less what `own` does."""
        if (key := route.fingerprint - own.fingerprint) not in self._margins:
            total = self.region.field.sum
            more, less = (total(price.function for price in r.prices) for r in (route, own))
            self._margins[key] = more - less
        return self._margins[key]

    def explore(self, own: Route, paid: Collection[int]) -> Explored:
        found, order, numbers = Explored([], []), count(1), count()
        kept: defaultdict[int, list[tuple[int, Route]]] = defaultdict(list)
        waiting = [(fmpq(0), 0, -1, Route(own.player, own.nodes[:1]))]
        while waiting:
            self.clock.check()
            *_, before, route = heappop(waiting)
            here = route.nodes[-1]
            if self._never_cheaper(route, own):
                continue
            covering = (at for at, other in kept[here] if self._never_cheaper(route, other))
            if (number := next(covering, None)) is None:
                number = OUTSIDE if route.leaves_gadget else next(numbers)
                kept[here].append((number, route))
                if here in (own.nodes[-1], OUTSIDE):
                    found.deviations.append(route)
                else:
                    for longer in self._extended(route, paid):
                        heappush(waiting, (longer.at_example, next(order), number, longer))
            if route.edges and not route.leaves_gadget:
                found.steps.append([before, route.edges[-1], number])
        return found

    def _never_cheaper(self, route: Route, other: Route) -> bool:
        if route.at_example < other.at_example:
            return False
        if not self.region.axes or route.fingerprint == other.fingerprint:
            return True
        return signs(self.margin(route, other), self.region) <= NONNEGATIVE

    def _extended(self, route: Route, paid: Collection[int]) -> Iterator[Route]:
        network, here = self.state.network, route.nodes[-1]
        for edge in network.leaving[here]:
            if (node := network.other_end(edge, here)) not in route.nodes:
                yield route.then(edge, node, self._edge_price(route.player, edge, paid))
        if here in self._leaving:
            yield route.then(OUTSIDE, OUTSIDE, self._leaving[here])

    def closest(self, own: Route, paid: Collection[int], may_leave: bool) -> Route | None:
        """The cheapest other route at the example's values. It is shown, and decides nothing."""
        order = count(1)
        waiting = [(fmpq(0), 0, Route(own.player, own.nodes[:1]))]
        seen: set[tuple[int, int]] = set()
        while waiting:
            route = heappop(waiting)[-1]
            # Routes that part from her path at different nodes must avoid different nodes.
            pairs = enumerate(zip(route.edges, own.edges, strict=False))
            parting = next((at for at, (edge, its) in pairs if edge != its), -1)
            if route.edges == own.edges or (parting, route.nodes[-1]) in seen:
                continue
            seen.add((parting, route.nodes[-1]))
            if route.nodes[-1] == own.nodes[-1] or (route.leaves_gadget and may_leave):
                return route
            for longer in () if route.leaves_gadget else self._extended(route, paid):
                heappush(waiting, (longer.at_example, next(order), longer))
        return None

    def label(self, route: Route) -> str:
        names = self.state.network.names
        return route_label(["(outside)" if n == OUTSIDE else names[n] for n in route.nodes], most=6)


def margin_formula(route: Route, own: Route) -> str:
    more, less = ([price.expression for price in each.prices] for each in (route, own))
    return shown(sympy.Add(*more, *(-term for term in less)))
