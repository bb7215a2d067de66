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
    """`tally` is the same for equal prices, and sums of tallies identify sums of prices."""

    written: Expression
    function: Function
    at_example: fmpq
    tally: int


class Route(NamedTuple):
    """A path from a player's node. One that leaves the gadget ends in OUTSIDE."""

    nodes: tuple[int, ...]
    edges: tuple[int, ...] = ()
    prices: tuple[Price, ...] = ()
    at_example: fmpq = fmpq(0)
    tally: int = 0

    def then(self, edge: int, node: int, price: Price) -> Route:
        return Route(
            (*self.nodes, node),
            (*self.edges, edge),
            (*self.prices, price),
            self.at_example + price.at_example,
            self.tally + price.tally,
        )

    @property
    def leaves_gadget(self) -> bool:
        return self.nodes[-1] == OUTSIDE


class View(NamedTuple):
    """The region in which to compare paths, a point of it, and how prices look there."""

    region: Region
    example: Point
    convert: Callable[[Function], Function] | None = None


class Router:
    """Finds routes in one gadget, and remembers the comparisons that it has made."""

    def __init__(self, gadget: Gadget, clock: Clock, view: View | None = None) -> None:
        self.gadget, self.clock = gadget, clock
        self.region, self._example, self._convert = view or View(gadget._region, gadget._example)
        self.state = gadget._state
        self._tallies: dict[Function, int] = {}
        self._margins: dict[int, Function] = {}
        self._free = self._price(sympy.S.Zero)
        edges = range(len(gadget.blueprint.edges))
        self._joining = [self._price(gadget._share(edge, own=False)) for edge in edges]
        self._staying = {e: self._price(gadget._share(e, own=True)) for e in self.state.edges}
        self._tolls = {node: self._price(toll) for node, toll in gadget._tolls.items()}

    def _price(self, written: Expression) -> Price:
        function = self.gadget._function(written)
        if self._convert is not None:
            function = self._convert(function)
        fresh = 0 if function.top.is_zero() else 1 << _BITS_FOR_A_PRICE * len(self._tallies)
        tally = self._tallies.setdefault(function, fresh)
        return Price(written, function, function.at(self._example), tally)

    def own_route(self, player: int, paid: Collection[int]) -> Route:
        route = Route((player,))
        for edge in self.state.path(player):
            price = self._free if edge in paid else self._staying[edge]
            route = route.then(edge, self.state.parent[route.nodes[-1]], price)
        return route

    def margin(self, route: Route, own: Route) -> Function:
        """What `route` costs, less what `own` does."""
        if (key := route.tally - own.tally) not in self._margins:
            total = self.region.field.sum
            more, less = (total(price.function for price in r.prices) for r in (route, own))
            self._margins[key] = more - less
        return self._margins[key]

    def rivals(self, own: Route, paid: Collection[int]) -> list[Route]:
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
        if not self.region.axes or route.tally == other.tally:
            return True
        return signs(self.margin(route, other), self.region) <= NONNEGATIVE

    def _extended(self, route: Route, own: Route, paid: Collection[int]) -> Iterator[Route]:
        network, here = self.state.network, route.nodes[-1]
        for edge in network.leaving[here]:
            if (node := network.other_end(edge, here)) not in route.nodes:
                prices = self._staying if edge in own.edges else self._joining
                yield route.then(edge, node, self._free if edge in paid else prices[edge])
        if here in self._tolls:
            yield route.then(OUTSIDE, OUTSIDE, self._tolls[here])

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


def written_margin(route: Route, own: Route) -> str:
    terms = [price.written for price in route.prices] + [-price.written for price in own.prices]
    return shown(sympy.Add(*terms))
