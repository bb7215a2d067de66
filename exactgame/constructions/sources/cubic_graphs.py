"""Cubic graphs, the source of Theorem 5's reduction."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from exactgame.errors import InputError, quoted
from exactgame.model.game import Node
from exactgame.model.validation import as_list, node_name


@dataclass(frozen=True, init=False)
class CubicGraph:
    """A simple graph in which every node has three neighbours. It need not be connected."""

    edges: tuple[tuple[str, str], ...]

    def __init__(self, edges: Iterable[Sequence[Node]]) -> None:
        # networkx's edge views are sets, but also mappings, which as_list refuses.
        listed = enumerate(as_list(list(edges) if isinstance(edges, Set) else edges, "edges"))
        read = tuple(_read_edge(edge, f"edges[{at}]") for at, edge in listed)
        object.__setattr__(self, "edges", read)
        _require_cubic(read)

    @property
    def nodes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(node for edge in self.edges for node in edge))

    def is_independent(self, nodes: Iterable[Node]) -> bool:
        chosen = read_nodes(self, nodes)
        return not any(u in chosen and v in chosen for u, v in self.edges)


def _read_edge(edge: object, place: str) -> tuple[str, str]:
    if len(ends := as_list(edge, place)) != 2:
        raise InputError(f"{place}: expected two nodes, got {quoted(edge)}")
    return node_name(ends[0], place), node_name(ends[1], place)


def _require_cubic(edges: Sequence[tuple[str, str]]) -> None:
    if not edges:
        raise InputError("the graph has no edge")
    seen = set()
    for u, v in edges:
        if u == v:
            raise InputError(f"the graph is not simple: node {quoted(u)} has a loop")
        if (ends := frozenset((u, v))) in seen:
            raise InputError(f"the graph is not simple: {quoted(u)} - {quoted(v)} is given twice")
        seen.add(ends)
    for node, degree in Counter(node for edge in edges for node in edge).items():
        if degree != 3:
            raise not_cubic(node, degree)


def not_cubic(node: str, degree: int) -> InputError:
    return InputError(f"the graph is not cubic: node {quoted(node)} has degree {degree}, not 3")


def read_nodes(graph: CubicGraph, nodes: Iterable[Node]) -> set[str]:
    chosen = {node_name(node, "nodes") for node in as_list(nodes, "nodes")}
    if unknown := chosen.difference(graph.nodes):
        raise InputError(f"nodes: the graph has no node {quoted(min(unknown))}")
    return chosen
