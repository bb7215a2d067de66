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
    """A path from a player's node. One that leaves the gadget ends in OUTSIDE."""

    nodes: tuple[int, ...]
    edges: tuple[int, ...] = ()
    prices: tuple[Price, ...] = ()
    at_example: fmpq = fmpq(0)
    fingerprint: int = 0

    def then(self, edge: int, node: int, price: Price) -> Route:
        return Route(
            (*self.nodes, node),
            (*self.edges, edge),
            (*self.prices, price),
            self.at_example + price.at_example,
            self.fingerprint + price.fingerprint,
        )

    @property
    def leaves_gadget(self) -> bool:
        return self.nodes[-1] == OUTSIDE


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
        self.region, self._example, self._convert = domain
        self.state = gadget._state
        self._fingerprints: dict[Function, int] = {}
        self._margins: dict[int, Function] = {}
        self._free = self._price(sympy.S.Zero)
        edges = range(len(gadget.blueprint.edges))
        self._joining = [self._price(gadget._share(edge, own=False)) for edge in edges]
        self._staying = {e: self._price(gadget._share(e, own=True)) for e in self.state.edges}
        self._leaving = {node: self._price(cost) for node, cost in gadget._outside_costs.items()}

    def _price(self, expression: Expression) -> Price:
        function = self.gadget._function(expression)
        if self._convert is not None:
            function = self._convert(function)
        fresh = 0 if function.top.is_zero() else 1 << _BITS_FOR_A_PRICE * len(self._fingerprints)
        fingerprint = self._fingerprints.setdefault(function, fresh)
        return Price(expression, function, function.at(self._example), fingerprint)

    def own_route(self, player: int, paid: Collection[int]) -> Route:
        route = Route((player,))
        for edge in self.state.path(player):
            price = self._free if edge in paid else self._staying[edge]
            route = route.then(edge, self.state.parent[route.nodes[-1]], price)
        return route

    def margin(self, route: Route, own: Route) -> Function:
        """What `route` costs, less what `own` does."""
        if (key := route.fingerprint - own.fingerprint) not in self._margins:
            total = self.region.field.sum
            more, less = (total(price.function for price in r.prices) for r in (route, own))
            self._margins[key] = more - less
        return self._margins[key]

    def deviations(self, own: Route, paid: Collection[int]) -> list[Route]:
        """Whole routes. Wherever some route is cheaper than `own`, one of these is."""
        found, order = [], count(1)
        kept: defaultdict[int, list[Route]] = defaultdict(list)
        waiting = [(fmpq(0), 0, Route(own.nodes[:1]))]
        while waiting:
            self.clock.check()
            route = heappop(waiting)[-1]
            here = route.nodes[-1]
            if any(self._never_cheaper(route, other) for other in (own, *kept[here])):
                continue
            kept[here].append(route)
            if here in (self.state.root, OUTSIDE):
                found.append(route)
                continue
            for longer in self._extended(route, own, paid):
                heappush(waiting, (longer.at_example, next(order), longer))
        return found

    def _never_cheaper(self, route: Route, other: Route) -> bool:
        if route.at_example < other.at_example:
            return False
        if not self.region.axes or route.fingerprint == other.fingerprint:
            return True
        return signs(self.margin(route, other), self.region) <= NONNEGATIVE

    def _extended(self, route: Route, own: Route, paid: Collection[int]) -> Iterator[Route]:
        network, here = self.state.network, route.nodes[-1]
        for edge in network.leaving[here]:
            if (node := network.other_end(edge, here)) not in route.nodes:
                prices = self._staying if edge in own.edges else self._joining
                yield route.then(edge, node, self._free if edge in paid else prices[edge])
        if here in self._leaving:
            yield route.then(OUTSIDE, OUTSIDE, self._leaving[here])

    def closest(self, own: Route, paid: Collection[int], may_leave: bool) -> Route | None:
        """The cheapest other route at the example's values. It is shown, and decides nothing."""
        order = count(1)
        waiting = [(fmpq(0), 0, Route(own.nodes[:1]))]
        seen: set[tuple[int, int]] = set()
        while waiting:
            route = heappop(waiting)[-1]
            # Routes that part from her path at different nodes must avoid different nodes.
            pairs = enumerate(zip(route.edges, own.edges, strict=False))
            parting = next((at for at, (edge, its) in pairs if edge != its), -1)
            if route.edges == own.edges or (parting, route.nodes[-1]) in seen:
                continue
            seen.add((parting, route.nodes[-1]))
            if route.nodes[-1] == self.state.root or (route.leaves_gadget and may_leave):
                return route
            for longer in () if route.leaves_gadget else self._extended(route, own, paid):
                heappush(waiting, (longer.at_example, next(order), longer))
        return None

    def label(self, route: Route) -> str:
        names = self.state.network.names
        return route_label(["(outside)" if n == OUTSIDE else names[n] for n in route.nodes], most=6)


def margin_formula(route: Route, own: Route) -> str:
    more, less = ([price.expression for price in each.prices] for each in (route, own))
    return shown(sympy.Add(*more, *(-term for term in less)))
