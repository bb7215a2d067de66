"""nauty's graph6: a graph on each line, without weights, its nodes numbered from 0."""

import re
from typing import Any

from exactgame.errors import InputError
from exactgame.formats.graphs.graph import MAX_COUNT, Graph, require_count


def parse(text: str, index: int | None = None) -> Graph:
    import networkx

    line, place = chosen_line(text, index, ">>graph6<<")
    # networkx names no line in its errors, and has no limit on the size.
    size, length = declared_size(line, place, "graph6")
    pairs = size * (size - 1) // 2
    require_count(length + (pairs + 5) // 6, len(line), place, "characters")
    if pairs > MAX_COUNT:
        raise InputError(f"{place}: {pairs:,} pairs of nodes are past the limit of {MAX_COUNT:,}")
    return graph_of_networkx(networkx.from_graph6_bytes(line.encode()), place)


def chosen_line(text: str, index: int | None, header: str) -> tuple[str, str]:
    stripped = (line.strip().removeprefix(header) for line in text.split("\n"))
    lines = [(number, line) for number, line in enumerate(stripped, 1) if line]
    if index is None and len(lines) == 1:
        index = 1
    if index is None or not 1 <= index <= len(lines):
        raise InputError(f"choose one of its graphs with --index N, from 1 to {len(lines)}")
    number, line = lines[index - 1]
    return line, f"line {number}"


def declared_size(code: str, place: str, form: str) -> tuple[int, int]:
    """The number of nodes, and of the characters that state it."""
    if not re.fullmatch(r"[?-~]+", code):
        raise InputError(f"{place}: not a graph in {form} form")
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code[0] == "~" else (0, 1)
    digits = enumerate(reversed(code[start:end]))
    return sum((ord(digit) - 63) * 64**at for at, digit in digits), end


def graph_of_networkx(graph: Any, place: str) -> Graph:
    nodes = list(map(str, graph))
    # The file's order of edges: (0,1), (0,2), (1,2), (0,3) and so on.
    edges = sorted((max(ends), min(ends)) for ends in graph.edges())
    tails, heads = [nodes[u] for _, u in edges], [nodes[v] for v, _ in edges]
    return Graph(tails, heads, {}, lambda _: place, nodes, directed=False)
