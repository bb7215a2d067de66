"""Cubic graphs in graph6, sparse6, DIMACS and edge list files."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TypeAlias

from exactgame.constructions.cubic import CubicGraph, not_cubic
from exactgame.errors import InputError
from exactgame.formats.files import PathLike
from exactgame.formats.problems.lines import Line, content_lines, pick, refuse_other_kinds
from exactgame.formats.text import naming, read_text

_CODE = re.compile(r"(?:>>(?:graph6|sparse6)<<)?(:?[?-~]+)")
_DIMACS_HEADER = re.compile(r"p [a-z]+ ([0-9]{1,9}) ([0-9]{1,9})", re.IGNORECASE)
_EDGE_DATA = re.compile(r"\s+\{.*\}$")
_WEIGHT = re.compile(r"[+-]?[0-9.][0-9./eE+-]*")
_COLUMN_NAME = re.compile(r"source|target|from|to|src|dst|tail|head|[uv]|(node|vertex)_?\w", re.I)

Pair: TypeAlias = tuple[str, str]


def read_cubic_graph(
    path: PathLike, *, instance: int | str | None = None, encoding: str | None = None
) -> CubicGraph:
    """The cubic graph in a file. `instance` picks one of several, by its number from 1."""
    text = read_text(path, encoding=encoding)
    with naming(path):
        refuse_other_kinds(text, "a graph", "reduce independent-set")
        lines = [line for line in content_lines(text) if line.text != ">>graph6<<"]
        if any(_DIMACS_HEADER.fullmatch(" ".join(line.fields)) for line in lines):
            edges = _dimacs_edges([line for line in lines if line.text[0] not in "cC"])
        elif lines and _CODE.fullmatch(lines[0].text):
            return _decoded(lines, instance)
        else:
            edges = _listed_edges(lines)
        pick([""], instance, "graph")
        return CubicGraph(_one_way(edges))


def _decoded(lines: Sequence[Line], instance: int | str | None) -> CubicGraph:
    import networkx

    codes = []
    for line in lines:
        if not (match := _CODE.fullmatch(line.text)):
            raise line.unexpected(f"graph6, since {lines[0].place} holds a single word")
        codes.append(match[1].encode())
    at = pick([""] * len(lines), instance, "graph")
    code, line = codes[at], lines[at]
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
    """DIMACS writes an edge as 'e 1 2', and PACE as '1 2'."""
    if not (header := _DIMACS_HEADER.fullmatch(" ".join(lines[0].fields))):
        raise lines[0].unexpected("the header 'p edge NODES EDGES'")
    nodes, announced = map(int, header.groups())
    edges = [_edge(line, skip=line.fields[:1] in (["e"], ["E"], ["a"])) for line in lines[1:]]
    touched = len({node for edge in edges for node in edge})
    if announced not in (len(edges), len(_one_way(edges))) or touched != nodes:
        raise InputError(
            f"{lines[0].place}: the header announces {nodes:,} nodes and {announced:,} edges, "
            f"but the file has {len(edges):,} edges that touch {touched:,} nodes"
        )
    return edges


def _listed_edges(lines: Sequence[Line]) -> list[Pair]:
    edges = [_edge(line) for line in lines[1:]]
    if lines and not _is_heading(lines[0].fields, edges):
        edges.insert(0, _edge(lines[0]))
    return edges


def _is_heading(fields: list[str], edges: list[Pair]) -> bool:
    """Column names, or the numbers of nodes and edges. No cubic graph has such a first edge."""
    nodes = {node for edge in edges for node in edge}
    named = [field for field in fields[:2] if _COLUMN_NAME.fullmatch(field) and field not in nodes]
    return len(named) == 2 or fields in ([str(len(nodes)), str(len(edges))], [str(len(nodes))])


def _edge(line: Line, *, skip: bool = False) -> Pair:
    """The two ends. A weight or networkx's data may follow, and independence ignores both."""
    fields = line._replace(text=_EDGE_DATA.sub("", line.text)).fields[skip:]
    if not (len(fields) == 2 or (len(fields) == 3 and _WEIGHT.fullmatch(fields[2]))):
        raise line.unexpected("an edge of a graph, as two node names without blanks")
    return fields[0], fields[1]


def _one_way(edges: list[Pair]) -> list[Pair]:
    """A file that lists every edge in both directions means each once."""
    position = {edge: at for at, edge in enumerate(edges)}
    if len(position) < len(edges) or any(u == v or (v, u) not in position for u, v in edges):
        return edges
    return [(u, v) for u, v in edges if position[u, v] < position[v, u]]
