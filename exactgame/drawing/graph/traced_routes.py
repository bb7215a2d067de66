"""Which players of a general game get a line of their own, and who is left over."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import dataclass

from exactgame.drawing.graph.style import ROUTE_STYLES, RouteStyle
from exactgame.model.state import State

# Where not all routes can be traced, a full set of lines would only bury the rest of the state.
_TRACED_AMONG_MANY = 5


@dataclass(frozen=True, eq=False)
class TracedRoute:
    """The `entries` of `players` that go the same way, with `size` players in all.

    `leaves` gives for each edge of `path` the node from which they take it.
    """

    style: RouteStyle
    entries: list[int]
    size: int
    path: tuple[int, ...]
    leaves: dict[int, int]


def traced_routes(state: State, deviators: Container[str | int]) -> list[TracedRoute]:
    """All routes if they are few; else the deviators', the busiest, and those on new ground."""
    network = state.network
    by_route: defaultdict[tuple[int, tuple[int, ...]], list[int]] = defaultdict(list)
    for player, entry in enumerate(network.entries):
        by_route[entry.source, state.path(player)].append(player)

    def size(entries: list[int]) -> int:
        return sum(network.entries[entry].size for entry in entries)

    def interest(entries: list[int]) -> tuple[bool, int, int]:
        new_edges = len(set(state.path(entries[0])) - covered)
        weight = sum(size([entry]) * network.whole_player_weights[entry] for entry in entries)
        return any(entry in deviators for entry in entries), weight, new_edges

    groups = list(by_route.values())
    covered: set[int] = set()
    if len(groups) > len(ROUTE_STYLES):
        others, groups = groups, []
        for _ in range(_TRACED_AMONG_MANY):
            groups.append(chosen := max(others, key=interest))
            others.remove(chosen)
            covered.update(state.path(chosen[0]))
    routes = []
    for style, entries in zip(ROUTE_STYLES, sorted(groups), strict=False):
        path = state.path(entries[0])
        nodes = network.nodes_along(network.entries[entries[0]].source, path)
        leaves = dict(zip(path, nodes, strict=False))
        routes.append(TracedRoute(style, entries, size(entries), path, leaves))
    return routes
