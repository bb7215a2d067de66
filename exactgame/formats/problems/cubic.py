"""Cubic graphs in graph6, sparse6 and DIMACS files, and in the graph formats of games."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from exactgame.constructions.sources.cubic_graphs import CubicGraph, not_cubic
from exactgame.errors import InputError
from exactgame.formats.edge_limit import refuse_too_many_edges
from exactgame.formats.graphs.detection import detect_format
from exactgame.formats.graphs.tables.shapes import Ambiguous
from exactgame.formats.problems.problem_files import Line, content_lines, open_problem, pick
from exactgame.formats.reading import parse_graph
from exactgame.formats.safe_writing import PathLike

_GRAPH6 = re.compile(r"(?:>>(?:graph6|sparse6)<<)?:?[?-~]+")
_DIMACS_HEADER = re.compile(r"p [a-z]+ ([0-9]{1,9}) ([0-9]{1,9})", re.IGNORECASE)
_DIMACS_EDGE = re.compile(r"(?:[ea] )?([0-9]+) ([0-9]+)(?: [0-9.]+)?", re.IGNORECASE)
_ADVICE = re.compile(r"; [^;]*--(input-format|delimiter|columns).*")

Pair: TypeAlias = tuple[str, str]


def read_cubic_graph(
    path: PathLike, *, instance: int | str | None = None, encoding: str | None = None
) -> CubicGraph:
    """The cubic graph in a file. `instance` picks one of several, by its number from 1."""
    with open_problem(path, encoding, "a graph", "reduce independent-set") as text:
        lines = [line for line in content_lines(text) if line.text != ">>graph6<<"]
        if any(_DIMACS_HEADER.fullmatch(" ".join(line.fields)) for line in lines):
            edges = _dimacs_edges([line for line in lines if line.text[0] not in "cC"])
        elif lines and all(_GRAPH6.fullmatch(line.text) for line in lines):
            return _from_graph6(lines, instance)
        else:
            edges = _listed_edges(text)
        pick([""], instance, "graph")
        return CubicGraph(_one_way(edges))


def _from_graph6(lines: Sequence[Line], instance: int | str | None) -> CubicGraph:
    import networkx

    at = pick([""] * len(lines), instance, "graph")
    line = lines[at]
    code = line.text.rpartition("<<")[2].encode()
    if code.startswith(b":~~"):  # networkx would create each of these nodes before reading an edge.
        raise InputError(f"{line.place}: the graph has more nodes than the reduction takes")
    decode = networkx.from_sparse6_bytes if code.startswith(b":") else networkx.from_graph6_bytes
    try:
        graph = decode(code)
    except (networkx.NetworkXError, ValueError, IndexError):
        raise line.unexpected("a whole graph in graph6 or sparse6") from None
    try:
        for node in networkx.isolates(graph):
            raise not_cubic(str(node), 0)
        return CubicGraph(list(graph.edges()))
    except InputError as error:
        raise InputError(f"{line.place}: {error}") from None


def _dimacs_edges(lines: Sequence[Line]) -> list[Pair]:
    if not (header := _DIMACS_HEADER.fullmatch(" ".join(lines[0].fields))):
        raise lines[0].unexpected("the header 'p edge NODES EDGES'")
    nodes, announced = map(int, header.groups())
    edges = list(map(_dimacs_edge, lines[1:]))
    touched = len({node for edge in edges for node in edge})
    if announced not in (len(edges), len(_one_way(edges))) or touched != nodes:
        raise InputError(
            f"{lines[0].place}: the header announces {nodes:,} nodes and {announced:,} edges, "
            f"but the file has {len(edges):,} edges that touch {touched:,} nodes"
        )
    return edges


def _listed_edges(text: str) -> list[Pair]:
    """The edges of any graph file. Independence ignores their weights."""
    refuse_too_many_edges(text)
    try:
        try:
            kind, rows = detect_format(text)
        except Ambiguous as doubt:  # Read as edges, those rows could not be a cubic graph.
            kind, rows = doubt.other, None
        graph = parse_graph(kind, text, rows, {})
    except InputError as error:  # Its advice names options that only the readers of games have.
        cause = _ADVICE.sub("", str(error))
        raise InputError(f"{cause}; expected a graph, such as one edge 'a b' a line") from None
    edges = list(zip(graph.tails, graph.heads, strict=True))
    touched = {node for edge in edges for node in edge}
    for node in graph.nodes:
        if node not in touched:
            raise not_cubic(node, 0)
    return edges


def _dimacs_edge(line: Line) -> Pair:
    """DIMACS writes an edge as 'e 1 2', and PACE as '1 2'."""
    if not (edge := _DIMACS_EDGE.fullmatch(" ".join(line.fields))):
        raise line.unexpected("an edge, such as 'e 1 2'")
    return edge[1], edge[2]


def _one_way(edges: list[Pair]) -> list[Pair]:
    """A file that lists every edge in both directions means each once."""
    position = {edge: at for at, edge in enumerate(edges)}
    if len(position) < len(edges) or any(u == v or (v, u) not in position for u, v in edges):
        return edges
    return [(u, v) for u, v in edges if position[u, v] < position[v, u]]
