"""Cheapest paths."""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import TypeVar

from flint import fmpq

from exactgame.model.network import Network

Price = TypeVar("Price", fmpq, int, float)


def cheapest_path(
    network: Network,
    source: int,
    target: int,
    price_of: Callable[[int], Price],
    zero: Price,
    below: Price | None = None,
) -> tuple[Price, tuple[int, ...]] | None:
    """Dijkstra's algorithm: a cheapest path's cost and edges, if it costs less than `below`."""
    if below is not None and not zero < below:
        return None
    tails, heads, leaving = network.tails, network.heads, network.leaving
    arrival: dict[int, int] = {}
    # Only the frontier keeps its distances: along a long path they have thousands of digits.
    frontier = {source: zero}
    heap = [(zero, source, -1)]
    while heap:
        distance, node, edge = heappop(heap)
        if node in arrival:
            continue
        arrival[node] = edge
        del frontier[node]
        if node == target:
            del arrival[source]
            return distance, tuple(reversed(network.follow(arrival, target)))
        for edge in leaving[node]:
            neighbour = tails[edge] + heads[edge] - node
            if neighbour not in arrival:
                reach = distance + price_of(edge)
                to_beat = frontier.get(neighbour, below)
                if to_beat is None or reach < to_beat:
                    frontier[neighbour] = reach
                    heappush(heap, (reach, neighbour, edge))
    return None
