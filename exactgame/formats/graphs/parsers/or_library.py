"""Edges under a line with the numbers of nodes and edges. OR-Library adds Steiner terminals."""

from functools import partial

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import Graph, graph_on_lines, listed, read_count, require_count
from exactgame.formats.graphs.parsers.keyed_lines import note_open_end, numbered_nodes
from exactgame.formats.graphs.tables.decimals import plain_numbers
from exactgame.formats.graphs.tables.header import note_title
from exactgame.formats.graphs.tables.rows import Row, Rows, split_rows


def parse(
    text: str, table: Rows | None = None, delimiter: str | None = None, decimal: str | None = None
) -> Graph:
    table = table or split_rows(text, delimiter)
    numeric = (at for at, row in enumerate(table.rows) if all(map(str.isdecimal, row.cells)))
    if (start := next(numeric, None)) is None or len(table.rows[start].cells) not in (2, 3):
        raise InputError("expected a first line with the numbers of nodes and edges")
    note_title(table.rows[:start])
    (line, counts), *rows = table.rows[start:]
    place = f"line {line}"
    size, count = read_count(counts[0], place, "nodes"), read_count(counts[-1], place, "edges")
    end = next((at for at, row in enumerate(rows) if len(row.cells) == 1), len(rows))
    edges = rows[:end]
    if len(edges) != count:
        raise InputError(
            f"{place}: {quoted(' '.join(counts))} announces {count:,} edges, but {end:,} follow; "
            "correct it, or if it is an edge itself, give it a weight like the others"
        )
    for number, cells in edges:
        if len(cells) != min(3, len(edges[0].cells)) or "" in cells:
            raise InputError(f"line {number}: expected 'u v weight', got {quoted(' '.join(cells))}")
    tails, heads = ([row.cells[at] for row in edges] for at in (0, 1))
    graph = graph_on_lines(tails, heads, [row.line for row in edges])
    if edges and len(edges[0].cells) == 3:
        graph.columns = {"weight": [row.cells[2] for row in edges]}
    graph.plain_numbers = partial(plain_numbers, delimiter=table.delimiter, decimal=decimal)
    graph.nodes = _all_nodes(graph, size, place)
    if rows[end:]:
        graph.terminals = _terminals(rows[end:], set(graph.nodes))
        graph.root = next(iter(graph.terminals), None)
    else:
        note(f"{place}: read as the numbers of nodes and edges")
    note_open_end(text)
    return graph


def _all_nodes(graph: Graph, size: int, place: str) -> list[str]:
    """Numbers run from 1 or from 0, and some of them may have no edge."""
    touched, from_one = set(graph.nodes), numbered_nodes(size, len(graph.tails), place)
    for nodes in (from_one, ["0", *from_one[:-1]]):
        if touched.issubset(nodes):
            return nodes
    if len(touched) != size:
        raise InputError(f"{place}: expected {size:,} nodes, found {listed(graph.nodes)}")
    return list(graph.nodes)


def _terminals(rows: list[Row], known: set[str]) -> list[str]:
    place = f"line {rows[0].line}"
    terminals = [(line, cell) for line, cells in rows[1:] for cell in cells]
    count = read_count(rows[0].cells[0], place, "terminals")
    require_count(count, len(terminals), place, "terminals")
    for line, node in terminals:
        if node not in known:
            raise InputError(f"line {line}: there is no node {quoted(node)}")
    return list(dict.fromkeys(node for _, node in terminals))
