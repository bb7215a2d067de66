"""Tidy trees: each parent centred on its children, and subtrees as close as their outlines let."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, permutations

_SORTING_ROUNDS = 6
_MOVING_WORK = 12_000
_MOST_NODES_SORTED = 3000


@dataclass
class _Outline:
    """A subtree's extent at each level, deepest first, to be read with `shift` added."""

    low: list[float]
    high: list[float]
    shift: float = 0.0


class TidyTree:
    """A forest, given by each node's parent (-1 for a top node), ready to be laid out.

    Children are ordered to keep the ends of `links`, the other edges, close together.
    """

    def __init__(self, parent: Sequence[int], links: Sequence[tuple[int, int]]) -> None:
        self.parent = parent
        # The extra last entry, which -1 also reaches, is an unseen node above all top nodes.
        self.children: list[list[int]] = [[] for _ in range(len(parent) + 1)]
        for node, above in enumerate(parent):
            self.children[above].append(node)
        self.downwards = list(self.children[-1])
        self.depth = [0] * len(parent)
        for node in self.downwards:
            for child in self.children[node]:
                self.depth[child] = self.depth[node] + 1
                self.downwards.append(child)
        if links and len(parent) <= _MOST_NODES_SORTED:
            self._sort_children(links)
            self._move_children(links)

    def offsets(self, breadths: Sequence[float]) -> list[float]:
        """Each node's place along its level, where it takes up its breadth."""
        # Packing from one side crowds small subtrees there; the mean of both sides spreads them.
        forwards, backwards = self._packed(breadths, 1), self._packed(breadths, -1)
        return [(one - other) / 2 for one, other in zip(forwards, backwards, strict=True)]

    def _packed(self, breadths: Sequence[float], direction: int) -> list[float]:
        offset = [0.0] * len(self.children)
        outlines: dict[int, _Outline] = {}
        for node in [*reversed(self.downwards), -1]:
            children = self.children[node][::direction]
            outline = outlines.pop(children[0]) if children else _Outline([], [])
            for child in children[1:]:
                offset[child], outline = _joined(outline, outlines.pop(child))
            middle = offset[children[-1]] / 2 if children else 0.0
            for child in children:
                offset[child] -= middle
            outline.shift -= middle
            outline.low.append(-breadths[node] / 2 - outline.shift)
            outline.high.append(breadths[node] / 2 - outline.shift)
            outlines[node] = outline
        for node in self.downwards:
            offset[node] += offset[self.parent[node]]
        return offset[:-1]

    def _span(self, links: Sequence[tuple[int, int]]) -> float:
        place = self.offsets([1.0] * len(self.parent))
        return sum(abs(place[u] - place[v]) for u, v in links)

    def _sort_children(self, links: Sequence[tuple[int, int]]) -> None:
        best_span, best = self._span(links), self.children
        for _ in range(_SORTING_ROUNDS):
            pull = self._pulls(self.offsets([1.0] * len(self.parent)), links)
            self.children = [sorted(nodes, key=pull.__getitem__) for nodes in self.children]
            if (span := self._span(links)) < 0.95 * best_span:
                best_span, best = span, self.children
        self.children = best

    def _move_children(self, links: Sequence[tuple[int, int]]) -> None:
        """Try each child in other places among its siblings, for a fixed amount of work."""
        best = self._span(links)
        moves = (
            (node, old, new)
            for _ in range(3)
            for node in self.downwards
            for old, new in permutations(range(len(self.children[node])), 2)
        )
        for node, old, new in islice(moves, _MOVING_WORK // (len(self.parent) + len(links) // 8)):
            before = self.children[node]
            self.children[node] = after = before[:old] + before[old + 1 :]
            after.insert(new, before[old])
            if (span := self._span(links)) < best - 0.01:
                best = span
            else:
                self.children[node] = before

    def _pulls(self, place: list[float], links: Sequence[tuple[int, int]]) -> list[float]:
        """For each subtree, the mean place of its own nodes and of the far ends of its links."""
        total, count = [*place, 0.0], [1.0] * len(self.children)
        for u, v in links:
            for near, far in ((u, v), (v, u)):
                total[near] += place[far]
                count[near] += 1
        for node in reversed(self.downwards):
            total[self.parent[node]] += total[node]
            count[self.parent[node]] += count[node]
        return [amount / weight for amount, weight in zip(total, count, strict=True)]


def _joined(first: _Outline, second: _Outline) -> tuple[float, _Outline]:
    """How far along the second must start to clear the first, and the outline of both."""
    levels = range(-min(len(first.low), len(second.low)), 0)
    distance = max(first.high[k] - second.low[k] for k in levels) + first.shift - second.shift
    second.shift += distance
    # The deeper outline is reused, which keeps the whole layout linear in the number of nodes.
    if len(first.low) >= len(second.low):
        for k in levels:
            first.high[k] = second.high[k] + second.shift - first.shift
        return distance, first
    for k in levels:
        second.low[k] = first.low[k] + first.shift - second.shift
    return distance, second
