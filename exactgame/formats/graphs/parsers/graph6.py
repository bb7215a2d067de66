"""nauty's graph6: a graph on each line, without weights, its nodes numbered from 0."""

import re
from math import isqrt

from exactgame.errors import InputError
from exactgame.formats.graphs.graph import MAX_COUNT, Graph, require_count

_BITS = {63 + value: f"{value:06b}" for value in range(64)}


def parse(text: str, index: int | None = None) -> Graph:
    """networkx visits every pair of nodes in Python, which is slow on a sparse graph."""
    line, place = chosen_line(text, index, ">>graph6<<")
    size, length = declared_size(line, place, "graph6")
    pairs = size * (size - 1) // 2
    require_count(length + (pairs + 5) // 6, len(line), place, "characters")
    if pairs > MAX_COUNT:
        raise InputError(f"{place}: {pairs:,} pairs of nodes are past the limit of {MAX_COUNT:,}")
    nodes = list(map(str, range(size)))
    tails, heads = [], []
    for bit in re.finditer("1", line[length:].translate(_BITS)[:pairs]):
        # The bits run through the pairs (0,1), (0,2), (1,2), (0,3) and so on.
        later = (1 + isqrt(1 + 8 * bit.start())) // 2
        tails.append(nodes[bit.start() - later * (later - 1) // 2])
        heads.append(nodes[later])
    return Graph(tails, heads, {}, lambda _: place, nodes, directed=False)


def chosen_line(text: str, index: int | None, header: str) -> tuple[str, str]:
    stripped = (line.strip().removeprefix(header) for line in text.split("\n"))
    lines = [(number, line) for number, line in enumerate(stripped, 1) if line]
    if not lines:
        raise InputError("it holds no graph")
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
    return int("0" + code[start:end].translate(_BITS), 2), end
