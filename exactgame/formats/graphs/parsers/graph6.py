"""nauty's graph6: a graph on each line, without weights, its nodes numbered from 0."""

import re

from exactgame.errors import InputError
from exactgame.formats.graphs.graph import MAX_COUNT, Graph, require_count


def parse(text: str, index: int | None = None) -> Graph:
    import networkx

    stripped = (line.strip().removeprefix(">>graph6<<") for line in text.split("\n"))
    lines = [(number, line) for number, line in enumerate(stripped, 1) if line]
    if index is None and len(lines) == 1:
        index = 1
    if index is None or not 1 <= index <= len(lines):
        raise InputError(f"choose one of its graphs with --index N, from 1 to {len(lines)}")
    number, line = lines[index - 1]
    place = f"line {number}"
    _require_well_formed(line, place)
    graph = networkx.from_graph6_bytes(line.encode())
    nodes = list(map(str, graph))
    # The file's order of edges: (0,1), (0,2), (1,2), (0,3) and so on.
    edges = [(u, v) for v in graph for u in sorted(graph[v]) if u < v]
    tails, heads = [nodes[u] for u, _ in edges], [nodes[v] for _, v in edges]
    return Graph(tails, heads, {}, lambda _: place, nodes, directed=False)


def _require_well_formed(line: str, place: str) -> None:
    """networkx names no line in its errors, and has no limit on the size."""
    if not re.fullmatch(r"[?-~]+", line):
        raise InputError(f"{place}: not a graph in graph6 form")
    start, end = (2, 8) if line.startswith("~~") else (1, 4) if line[0] == "~" else (0, 1)
    size = sum((ord(digit) - 63) * 64**at for at, digit in enumerate(reversed(line[start:end])))
    pairs = size * (size - 1) // 2
    require_count(end + (pairs + 5) // 6, len(line), place, "characters")
    if pairs > MAX_COUNT:
        raise InputError(f"{place}: {pairs:,} pairs of nodes are past the limit of {MAX_COUNT:,}")
