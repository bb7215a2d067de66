"""DIMACS files: shortest-path graphs (`p sp`), and the undirected ones (`p edge`)."""

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.graph import Graph, read_count, require_count
from exactgame.formats.graphs.parsers.keyed_lines import (
    KeyedLines,
    LineRange,
    note_open_end,
    numbered_nodes,
)

_EDGE_KEYWORDS = {"sp": "a", "edge": "e", "col": "e"}


def parse(text: str) -> Graph:
    whole = LineRange.of(text)
    problem = KeyedLines(whole, "p")
    if len(problem) != 1:
        where = f"{problem.place(1)}: " if problem else ""
        raise InputError(f"{where}a DIMACS file has one line 'p sp nodes arcs'")
    place = problem.place(0)
    (kind,), (size,), (count,) = problem.columns("sp nodes arcs")
    if (keyword := _EDGE_KEYWORDS.get(kind.lower())) is None:
        hint = "; 'exactgame reduce sat' makes a game of a formula" if kind == "cnf" else ""
        raise InputError(f"{place}: DIMACS graphs are 'sp' or 'edge', not {quoted(kind)}{hint}")
    whole.allow_only(f"p|{keyword}", f"in a DIMACS {kind!r} file")
    lines = KeyedLines(whole, keyword)
    tails, heads, *weights = lines.columns("u v weight", "u v")
    require_count(read_count(count, place, "edges"), len(lines), place, "edges")
    nodes = numbered_nodes(read_count(size, place, "nodes"), len(lines), place)
    note_open_end(text)
    known = set(nodes)
    return Graph(
        lines.nodes(tails, known),
        lines.nodes(heads, known),
        {"weight": weights[0]} if weights else {},
        lines.place,
        nodes,
        directed=keyword == "a",
    )
