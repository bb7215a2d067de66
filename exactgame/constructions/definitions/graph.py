"""A graph as plain data, and the first way in which a built one departs from its definition."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

# A fraction, or a sympy expression.
Value: TypeAlias = Any
# The two ends, the weight, and whether the edge is in the tree.
Edge: TypeAlias = tuple[str, str, Value, bool]

ROOT = "r"
IN_TREE, OFF_TREE = True, False

_LONGEST_SHOWN = 10**30


class Graph(NamedTuple):
    """A node stands for itself and for its leaves on zero-weight edges; `players` counts them all.

    A node that it does not list has one player. All players go to the root; a game with others
    has None for it. With `equal_shares`, an edge's users pay equal parts of it.
    """

    edges: Iterable[Edge]
    players: Mapping[str, Value]
    root: str | None = ROOT
    directed: bool = False
    equal_shares: bool = True


class NotAsDefined(Exception):
    """The built graph, or the instance that it was built from, is not what the paper describes."""


def expect(condition: bool, otherwise: str) -> None:
    if not condition:
        raise NotAsDefined(otherwise)


def compare(built: Graph, defined: Graph) -> None:
    """Raise `NotAsDefined` unless they are the same graph. The order of the edges is free."""
    expect(built.root == defined.root, f"its root is {built.root!r}, not {defined.root!r}")
    expect(built.directed == defined.directed, "its edges have directions")
    expect(built.equal_shares == defined.equal_shares, "an edge's users do not pay equal parts")
    unmatched: dict[tuple[str, str, bool], Value] = {}
    for u, v, weight, tree in built.edges:
        key = (u, v, tree) if u < v else (v, u, tree)
        if key in unmatched:
            raise NotAsDefined(f"{_named(*key)} is there twice")
        unmatched[key] = weight
    for u, v, weight, tree in defined.edges:
        key = (u, v, tree) if u < v else (v, u, tree)
        if (found := unmatched.pop(key, None)) is None:
            raise NotAsDefined(f"{_named(u, v, tree)} is missing")
        if not equal(found, weight):
            raise NotAsDefined(f"the weight of {_named(u, v, tree)} is {mismatch(found, weight)}")
    for key in unmatched:
        raise NotAsDefined(f"{_named(*key)} belongs to no gadget")
    for node in {**defined.players, **built.players}:
        found, count = built.players.get(node, 1), defined.players.get(node, 1)
        if not equal(found, count):
            raise NotAsDefined(f"the number of players at {node!r} is {mismatch(found, count)}")


def equal(first: Value, second: Value) -> bool:
    if isinstance(first, int | Fraction) and isinstance(second, int | Fraction):
        return first.as_integer_ratio() == second.as_integer_ratio()
    return bool(first == second or (first - second).cancel() == 0)


def mismatch(found: Value, defined: Value) -> str:
    if not any(map(_is_long, (found, defined))):
        return f"{found}, not {defined}"
    excess = found - defined
    if not isinstance(excess, int | Fraction):
        return "another formula"
    verdict = f"too {'large' if excess > 0 else 'small'}"
    return verdict if _is_long(excess) else f"{verdict} by {abs(excess)}"


def _is_long(value: Value) -> bool:
    if not isinstance(value, int | Fraction):
        return False
    return max(abs(value.numerator), value.denominator) > _LONGEST_SHOWN


def _named(u: str, v: str, tree: bool) -> str:
    return f"the {'tree' if tree else 'non-tree'} edge {u!r} - {v!r}"
