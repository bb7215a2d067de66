"""The Bypass gadget of Lemma 4, and the graph of Theorem 3."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

from flint import fmpq

from exactgame.constructions.definitions.graph import (
    IN_TREE,
    OFF_TREE,
    ROOT,
    Edge,
    Graph,
    Value,
    equal,
    expect,
    mismatch,
)


@lru_cache(maxsize=8)
def least_length(kappa: int) -> tuple[int, Fraction]:
    """The least ℓ with H(κ + ℓ) − H(κ) > 1, and that difference. The float is only a start."""
    last = int(math.e * kappa) + 1
    difference = fmpq.harmonic(last) - fmpq.harmonic(kappa)
    while difference > 1:
        difference -= fmpq(1, last)
        last -= 1
    while not difference > 1:
        last += 1
        difference += fmpq(1, last)
    return last - kappa, Fraction(int(difference.p), int(difference.q))


def _gadget(connector: str, length: int, bypass_weight: Value) -> Iterator[Edge]:
    above = ROOT
    for depth in range(1, length + 1):
        node = connector if depth == length else f"{connector}.{depth}"
        yield above, node, 1, IN_TREE
        above = node
    yield connector, ROOT, bypass_weight, OFF_TREE


def bypass_graph(kappa: Value, beta: Value, length: int | None = None) -> Graph:
    """The gadget of capacity κ with β players attached. A symbolic κ needs a `length` for ℓ."""
    weight: Value
    if length is None:
        length, weight = least_length(kappa)
    else:
        weight = sum(Fraction(1) / (kappa + i) for i in range(1, length + 1))
    return Graph(list(_gadget("c", length, weight)), {"c": beta + 1})


def packing_graph(sizes: Sequence[Value], capacity: Value, bins: int, max_weight: Value) -> Graph:
    """The graph of a strict instance, whose K must be `max_weight`.

    Of the minimum spanning trees, the state is the one with every item in the first bin.
    """
    even = all(number > 0 and number % 2 == 0 for number in (capacity, *sizes))
    expect(even, "a size or the capacity is not a positive even number")
    expect(sum(sizes) == bins * capacity, "the sizes do not add up to the bins' total capacity")
    expect(max(sizes) <= capacity, "an item is larger than a bin")
    length, bypass_weight = least_length(int(capacity))
    across = 2 * bypass_weight
    k = bins * length + len(sizes) * across
    expect(equal(max_weight, k), f"K is {mismatch(max_weight, k)}")
    connectors = [f"c{j}" for j in range(1, bins + 1)]
    stars = {f"x{i}": size for i, size in enumerate(sizes, 1)}

    def edges() -> Iterator[Edge]:
        for connector in connectors:
            yield from _gadget(connector, length, bypass_weight)
            for centre in stars:
                yield centre, connector, across, connector == connectors[0]

    return Graph(edges(), stars)
