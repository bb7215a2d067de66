"""The graph of Theorem 12. A literal is a signed integer, and clauses count from 1."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from exactgame.constructions.definitions.graph import (
    IN_TREE,
    OFF_TREE,
    ROOT,
    Edge,
    Graph,
    Value,
    expect,
)

# A clause's number, and one of its literals.
Appearance = tuple[int, int]


def n_of_label(j: int) -> int:
    """The paper's n_j, by its recurrence."""
    return 7 if j == 9 else 4 * n_of_label(j + 1) ** 2


def formula_graph(
    clauses: Sequence[Sequence[int]],
    labels: Mapping[int, int],
    k: Value,
    symbols: Mapping[int, Value] | None = None,
) -> Graph:
    """The graph of a 3SAT-4 formula with these labels and K. `symbols` stand for n_j, by label."""
    n_j = {j: Fraction(n_of_label(j)) for j in range(1, 10)} | dict(symbols or {})
    appearances = _appearances(clauses, labels)
    edges: list[Edge] = []
    for variable, places in appearances.items():
        for first, second in pairwise(places):
            edges += _consistency_gadget(first, second, n_j[labels[variable]], k)
    # The paper's t: the consistency players that the tree hangs on each node.
    t = Counter(node for _, node, _, tree in edges if tree)
    players = {}
    for c, clause in enumerate(clauses, 1):
        literals = sorted(clause, key=lambda literal: labels[abs(literal)])
        n1, n2, n3 = loads = [n_j[labels[abs(literal)]] for literal in literals]
        edges += _clause_gadget(c, literals, loads, k)
        for literal, auxiliary in zip(literals, (n1 - n2 - 7, n2 - n3 - 7, n3 - 6), strict=True):
            for node, most in ((_node("u", c, -literal), 2), (_node("u", c, literal), auxiliary)):
                players[node] = 1 + most - t[node]
    return Graph(edges, players)


def _appearances(
    clauses: Sequence[Sequence[int]], labels: Mapping[int, int]
) -> dict[int, list[Appearance]]:
    """Each variable's appearances in order, if the formula and the labels are as required."""
    found = defaultdict(list)
    for c, clause in enumerate(clauses, 1):
        its_labels = {labels.get(abs(literal)) for literal in clause}
        expect(len(clause) == 3, f"clause {c} does not have three literals")
        expect(its_labels <= set(range(1, 10)), f"a variable of clause {c} has no label in 1 to 9")
        expect(len(its_labels) == 3, f"two literals of clause {c} have the same label")
        for literal in clause:
            found[abs(literal)].append((c, literal))
    for variable, places in found.items():
        expect(len(places) <= 4, f"x{variable} appears in more than four clauses")
    return found


def _node(kind: str, c: int, literal: int, other_clause: int | None = None) -> str:
    clauses = f"c{c}" if other_clause is None else f"c{c},c{other_clause}"
    return f"{kind}({clauses},{'~' * (literal < 0)}x{abs(literal)})"


def _clause_gadget(c: int, literals: list[int], loads: list[Value], k: Value) -> Iterator[Edge]:
    top = ROOT
    for literal, n in zip(literals, loads, strict=True):
        yield from _literal_gadget(c, literal, top, n, k)
        top = _node("u", c, literal)
    n1, n2, n3 = loads
    yield f"v(c{c})", top, k, IN_TREE
    yield f"v(c{c})", ROOT, k + 1 / n1 + 1 / (n2 - 3) + 1 / (n3 - 3), OFF_TREE


def _literal_gadget(c: int, literal: int, top: str, n: Value, k: Value) -> Iterator[Edge]:
    """`top` is the paper's l(c, ℓ)."""
    negated = _node("u", c, -literal)
    u, v1, v2, v3 = (_node(kind, c, literal) for kind in ("u", "v1", "v2", "v3"))
    yield top, negated, 1, IN_TREE
    yield negated, u, 1, IN_TREE
    yield top, v1, k, IN_TREE
    yield v1, v2, k, IN_TREE
    yield v3, u, k, IN_TREE
    yield top, v3, k + 1 / (n - 3), OFF_TREE
    yield v2, u, k * Fraction(3, 2) - 1 / (n + 1), OFF_TREE


def _consistency_gadget(
    first: Appearance, second: Appearance, n: Value, k: Value
) -> Iterator[Edge]:
    """Each edge starts at one of the gadget's two players."""
    (c, literal), (d, other) = first, second
    if other == literal:
        here, there = _node("u", c, -literal), _node("u", d, -literal)
        forth = back = k + 1 / (2 * n)
    else:
        here, there = _node("u", c, literal), _node("u", d, literal)
        forth, back = k + 1 / n + 1 / (2 * n**2), k
    u1, u2 = _node("u1", c, literal, d), _node("u2", c, literal, d)
    yield u1, here, k, IN_TREE
    yield u1, there, forth, OFF_TREE
    yield u2, there, k, IN_TREE
    yield u2, here, back, OFF_TREE
