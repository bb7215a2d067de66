"""Bin packing, by filling one bin at a time. Items of one size are not told apart.

z3 does tell them apart, and so is far slower on triplets and on instances that do not pack.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate, chain, islice
from typing import NamedTuple, TypeAlias

from exactgame.clock import Clock
from exactgame.constructions.sources.bin_packing import BinPacking, common_denominator
from exactgame.constructions.sources.time_limit import within_limit

_MOST_LISTED_FILLS = 5000

# The sizes in one bin, largest first.
Fill: TypeAlias = tuple[int, ...]


class _Position(NamedTuple):
    """The items left, the room that may still be wasted, and all possible fills if they are few."""

    filled: tuple[Fill, ...]
    left: Counter[int]
    slack: int
    fills: list[Fill] | None


def solve_bin_packing(
    instance: BinPacking, *, time_limit: float | None = None
) -> tuple[int, ...] | None:
    """Each item's bin, or None if the items do not pack. Raises TimeoutError at the limit.

    >>> solve_bin_packing(BinPacking([3, 2, 2], capacity=4, bins=2))
    (0, 1, 1)
    """
    return within_limit(find_packing, instance, time_limit)


def find_packing(instance: BinPacking, clock: Clock) -> tuple[int, ...] | None:
    if instance.overfull:
        return None
    scale = common_denominator(instance)
    sizes = [int(size * scale) for size in instance.sizes]
    filled = _search(Counter(sizes), int(instance.capacity * scale), instance.bins, clock)
    if filled is None:
        return None
    places = defaultdict(list)
    for bin_, fill in enumerate(filled):
        for size in fill:
            places[size].append(bin_)
    return tuple(places[size].pop() for size in sizes)


def _search(items: Counter[int], capacity: int, bins: int, clock: Clock) -> tuple[Fill, ...] | None:
    slack = bins * capacity - sum(items.elements())
    every = chain.from_iterable(_fills(items, size, capacity, slack, clock) for size in items)
    listed = list(islice(every, _MOST_LISTED_FILLS + 1))
    start = _Position((), items, slack, listed if len(listed) <= _MOST_LISTED_FILLS else None)
    stack = [iter([start])]
    seen = set()
    while stack:
        if (position := next(stack[-1], None)) is None:
            stack.pop()
        elif not position.left:
            return position.filled
        elif (key := (position.slack, *position.left.elements())) not in seen:
            seen.add(key)
            stack.append(_next_positions(position, capacity, clock))
    return None


def _next_positions(position: _Position, capacity: int, clock: Clock) -> Iterator[_Position]:
    """Fill the bin of the size with the fewest fills or, if they are not listed, the largest."""
    filled, left, slack, fills = position
    if fills is None:
        choices = _fills(left, max(left), capacity, slack, clock)
    else:
        fills = [
            fill
            for fill in fills
            if capacity - sum(fill) <= slack and all(fill.count(s) <= left[s] for s in fill)
        ]
        uses = Counter(chain.from_iterable(map(set, fills)))
        scarcest = min(left, key=lambda size: (uses[size], -size))
        choices = iter(sorted((fill for fill in fills if scarcest in fill), key=sum, reverse=True))
    for fill in choices:
        clock.check()
        rest, room = left - Counter(fill), capacity - sum(fill)
        if room < min(rest, default=room + 1):  # Otherwise a fuller bin does at least as well.
            yield _Position((*filled, fill), rest, slack - room, fills)


def _fills(
    items: Counter[int], largest: int, capacity: int, slack: int, clock: Clock
) -> Iterator[Fill]:
    """The fills whose largest size is given and that waste at most `slack`, greediest first."""
    sizes = sorted(size for size in items if size <= largest)
    totals = list(accumulate(size * items[size] for size in sizes))
    stack: list[tuple[Fill, int, int]] = [((largest,), capacity - largest, len(sizes) - 1)]
    while stack:
        clock.check()
        fill, room, last = stack.pop()
        if last < 0:
            yield fill
            continue
        if room <= slack:
            stack.append((fill, room, -1))
        for at, size in enumerate(sizes[: min(last + 1, bisect_right(sizes, room))]):
            if fill.count(size) < items[size] and room - totals[at] <= slack:
                stack.append(((*fill, size), room - size, at))
