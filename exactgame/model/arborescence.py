"""Minimum arborescences by Edmonds' algorithm, with ties broken by edge position."""

from collections.abc import Callable, Mapping, Sequence
from heapq import heappop, heappush
from typing import Any, TypeAlias

from exactgame.clock import Clock
from exactgame.model.network import Network
from exactgame.model.spanning_trees import find_leader

# An int, or an fmpq in a game whose weights have no short common denominator.
Units: TypeAlias = Any
# The price, the edge, and the groups that it leaves and enters.
Exit: TypeAlias = tuple[Units, int, int, int]

_TARGET = -1
_ROUNDS_BETWEEN_CHECKS = 1024


def minimum_arborescence(
    network: Network,
    target: int,
    ways_out: Mapping[int, Sequence[int]],
    leads_to: Callable[[int], int],
    units: Sequence[Units],
    clock: Clock,
) -> list[int] | None:
    """One way out for each node, so that all reach the target most lightly; None if they cannot.

    An edge into v arrives at `leads_to(v)`, which is the target or a key of `ways_out`.
    A group, at first one node, takes its cheapest exit, and a cycle of groups becomes a new group.
    """
    tails, heads = network.tails, network.heads
    group_of = {node: group for group, node in enumerate(ways_out)}
    group_of[target] = _TARGET
    exits = [
        sorted([(units[e], e, group, group_of[leads_to(tails[e] + heads[e] - node)]) for e in ways])
        for group, (node, ways) in enumerate(ways_out.items())
    ]
    leader = [*range(2 * len(exits)), _TARGET]
    enclosing: dict[int, int] = {}
    chosen: dict[int, Exit] = {}
    for start in range(len(exits)):
        trail: list[int] = []
        group = find_leader(leader, start)
        while group != _TARGET:
            if group in chosen:
                group = _contract(group, trail, exits, chosen, leader, enclosing)
            heap = exits[group]
            while heap and (onward := find_leader(leader, heap[0][3])) == group:
                heappop(heap)
            if not heap:
                return None
            chosen[group] = heappop(heap)
            trail.append(group)
            group = onward
            if not len(chosen) % _ROUNDS_BETWEEN_CHECKS:
                clock.check()
        for group in trail:
            leader[group] = _TARGET
    return _expand(chosen, enclosing)


def _contract(
    first: int,
    trail: list[int],
    exits: list[list[Exit]],
    chosen: dict[int, Exit],
    leader: list[int],
    enclosing: dict[int, int],
) -> int:
    """Merge the trail from `first` on. An exit now costs what it adds to its member's choice."""
    cycle = [trail.pop()]
    while cycle[-1] != first:
        cycle.append(trail.pop())
    merged, largest = len(exits), max(cycle, key=lambda member: len(exits[member]))
    exits.append(heap := exits[largest])
    for member in cycle:
        leader[member] = enclosing[member] = merged
        if member != largest:
            shift = chosen[largest][0] - chosen[member][0]
            for price, edge, tail, head in exits[member]:
                heappush(heap, (price + shift, edge, tail, head))
            exits[member] = []
    return merged


def _expand(chosen: dict[int, Exit], enclosing: dict[int, int]) -> list[int]:
    edges = []
    overridden: set[int] = set()
    for group in sorted(chosen, reverse=True):
        if group not in overridden:
            _, edge, member, _ = chosen[group]
            edges.append(edge)
            while member != group:
                overridden.add(member)
                member = enclosing[member]
    return edges
