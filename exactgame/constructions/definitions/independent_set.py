"""The graph of Theorem 5."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactgame.constructions.definitions.graph import (
    IN_TREE,
    OFF_TREE,
    ROOT,
    Edge,
    Graph,
    Value,
    expect,
)


def incidence_graph(source: Sequence[tuple[str, str]], delta: Value) -> Graph:
    """The graph for the cubic graph with these edges. Its state has type A branches only."""
    degrees = Counter(end for ends in source for end in ends)
    expect(set(degrees.values()) == {3}, "the source is not 3-regular")
    simple = len({frozenset(ends) for ends in source if ends[0] != ends[1]}) == len(source)
    expect(simple, "the source has a loop or a repeated edge")
    incidence = (2 + delta) * Fraction(1, 3)

    def edges() -> Iterator[Edge]:
        for node in degrees:
            yield f"u({node})", ROOT, 1, IN_TREE
        namesakes: Counter[str] = Counter()  # Commas in the source's names can make two alike.
        for a, b in source:
            name = f"v({a},{b})"
            node = name + "'" * namesakes[name]
            namesakes[name] += 1
            yield node, ROOT, 1, IN_TREE
            yield node, f"u({a})", incidence, OFF_TREE
            yield node, f"u({b})", incidence, OFF_TREE

    return Graph(edges(), {})
