"""The lightest spanning tree of a case of a broadcast game, by Edmonds' algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Any, TypeAlias

from exactgame.clock import Clock
from exactgame.solvers.network_design.branch_and_bound.subproblem import Layer

# An int, or an fmpq in a game whose weights have no short common denominator.
Units: TypeAlias = Any
# The price, the edge, and the groups that it leaves and enters.
Exit: TypeAlias = tuple[Units, int, int, int]

_TARGET = -1
_ROUNDS_BETWEEN_CHECKS = 1024


def lightest_exits(layer: Layer, units: Sequence[Units], clock: Clock) -> list[int] | None:
    """The lightest edges, one for each tip, that lead all to the target; None if none do.

    A group, at first one tip, takes its cheapest exit, and a cycle of groups becomes a new group.
    """
    exits = _sorted_exits(layer, units)
    leader = [*range(2 * len(exits)), _TARGET]
    enclosing: dict[int, int] = {}
    chosen: dict[int, Exit] = {}
    for start in range(len(exits)):
        trail: list[int] = []
        group = _find(leader, start)
        while group != _TARGET:
            if group in chosen:
                group = _contract(group, trail, exits, chosen, leader, enclosing)
            heap = exits[group]
            while heap and (onward := _find(leader, heap[0][3])) == group:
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


def _sorted_exits(layer: Layer, units: Sequence[Units]) -> list[list[Exit]]:
    tails, heads, tip_of = layer.network.tails, layer.network.heads, layer.tip_of
    group_of = {tip: group for group, tip in enumerate(layer.tips)}
    group_of[layer.target] = _TARGET
    return [
        sorted([(units[e], e, group, group_of[tip_of(tails[e] + heads[e] - tip)]) for e in ways])
        for group, (tip, ways) in enumerate(layer.tips.items())
    ]


def _find(leader: list[int], group: int) -> int:
    while (above := leader[group]) != group:
        leader[group] = group = leader[above]
    return group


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
