"""Lists of edges: CSV, TSV, and cells between spaces."""

import re
import unicodedata
from collections.abc import Sequence
from functools import partial
from itertools import chain

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import MAX_ATTRIBUTES, Column, Graph
from exactgame.formats.graphs.parsers.attribute_records import columns_of
from exactgame.formats.graphs.tables.decimals import looks_numeric, plain_numbers
from exactgame.formats.graphs.tables.header import Layout, is_weight_name, layout_of, simplified
from exactgame.formats.graphs.tables.rows import Row, Rows, split_rows

# A spreadsheet would run a cell that starts like this, unless an apostrophe comes first.
FORMULA = re.compile(r"'*[=+\-@\t\r]")

_INVISIBLE = re.compile("[\\s\u00ad\u200b-\u200f\u2060\ufeff]")
_WITH_DICTIONARY = re.compile(r"(\S+)\s+(\S+)\s+\{((?:'.*)?)\}")
_ENTRY = re.compile(r"'([^']*)': (?:np\.\w+\(([^()]*)\)|'([^']*)'|([^,]*))")


def parse(
    text: str,
    columns: Sequence[str] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> Graph:
    if (columns, delimiter, decimal) == (None, None, None) and (graph := _with_dictionaries(text)):
        return graph
    table = split_rows(text, delimiter)
    layout = layout_of(table, columns)
    cells = _columns(layout)
    tails, heads = (_nodes(cells[end], layout.rows) for end in layout.ends)
    others = {
        name: column
        for at, (name, column) in enumerate(zip(layout.names, cells, strict=True))
        if at not in layout.ends and (any(column) or is_weight_name(name))
    }
    graph = _graph(tails, heads, [row.line for row in layout.rows])
    graph.columns = others
    graph.plain_numbers = partial(plain_numbers, delimiter=table.delimiter, decimal=decimal)
    _read_directions(graph)
    known = [name for name in others if is_weight_name(name)] or list(others)
    graph.weight = known[0] if len(known) == 1 else "weight"
    _note_commented_edges(table, layout, set(graph.nodes))
    _note_similar_names(graph)
    return graph


def _graph(tails: Sequence[str], heads: Sequence[str], lines: Sequence[int]) -> Graph:
    """The edges on these lines, with the nodes in the order of their first appearance."""
    nodes = list(dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True))))
    return Graph(tails, heads, {}, lambda edge: f"line {lines[edge]}", nodes)


def _columns(layout: Layout) -> list[Column]:
    width = len(layout.names)
    for line, cells in layout.rows:
        if len(cells) > width and not cells[width].startswith("#"):
            raise InputError(
                f"line {line}: {len(cells)} cells where {width} are expected; "
                "put quotation marks round a name or number that holds the delimiter"
            )
    if width > MAX_ATTRIBUTES:
        raise InputError(f"its {width:,} columns are past the limit of {MAX_ATTRIBUTES:,}")
    return [
        [cells[at] or None if at < len(cells) else None for _, cells in layout.rows]
        for at in range(width)
    ]


def _nodes(column: Column, rows: list[Row]) -> list[str]:
    if None in column:
        line, cells = rows[column.index(None)]
        raise InputError(
            f"line {line}: {quoted(' '.join(filter(None, cells)))} lacks a node; "
            "if the row is no edge, start it with #"
        )
    names = {cell: node_in_cell(cell) for cell in set(column) if cell}
    return [names[cell] for cell in column if cell]


def node_in_cell(cell: str) -> str:
    unguarded = cell[1:] if cell[0] == "'" and FORMULA.match(cell) else cell
    return unicodedata.normalize("NFC", unguarded)


def _read_directions(graph: Graph) -> None:
    """Gephi's column `Type` says of each edge whether it is directed."""
    for name, column in list(graph.columns.items()):
        if simplified(name) == "type":
            kinds = [(cell or "").lower() for cell in column]
            if set(kinds) <= {"directed", "undirected"}:
                del graph.columns[name]
                graph.directed = "directed" in kinds
                if len(set(kinds)) > 1:
                    graph.mixed = graph.place(max(map(kinds.index, set(kinds))))


def _note_commented_edges(table: Rows, layout: Layout, nodes: set[str]) -> None:
    """A node such as #1 turns its row into a comment."""
    for line, cells in table.comments:
        fits = len(cells) == len(layout.names) and (
            len(cells) == 2 or any(map(looks_numeric, cells))
        )
        if fits and cells[layout.ends[1]] in nodes:
            note(f"line {line}: skipped as a comment; if it is an edge, quote its first name")
            return


def _note_similar_names(graph: Graph) -> None:
    """In a table a typing slip makes a new node, where other formats would refuse it."""
    spellings: dict[str, str] = {}
    for name in graph.nodes:
        if len(name) > 1 and not name.isdecimal():
            key = _INVISIBLE.sub("", unicodedata.normalize("NFKC", name).casefold()).rstrip(".")
        else:
            key = name
        key = key.replace("’", "'").removesuffix(".0")
        if (first := spellings.setdefault(key, name)) != name:
            ends = zip(graph.tails, graph.heads, strict=True)
            place = graph.place(next(at for at, edge in enumerate(ends) if name in edge))
            note(f"{place}: {quoted(name)} and {quoted(first)} look alike, but are two nodes")
            return


def _with_dictionaries(text: str) -> Graph | None:
    """networkx's `write_edgelist` puts the attributes in braces: a b {'weight': 3}."""
    if "{" not in text:
        return None
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    lines = [(number, line) for number, line in stripped if line and not line.startswith("#")]
    if not lines or not _WITH_DICTIONARY.fullmatch(lines[0][1]):
        return None
    tails, heads, attributes = [], [], []
    for number, line in lines:
        if not (found := _WITH_DICTIONARY.fullmatch(line)):
            raise InputError(f"line {number}: expected 'u v {{attributes}}', got {quoted(line)}")
        tails.append(found[1])
        heads.append(found[2])
        attributes.append({key: "".join(value) for key, *value in _ENTRY.findall(found[3])})
    graph = _graph(tails, heads, [number for number, _ in lines])
    graph.columns = columns_of(attributes, graph.place)
    return graph
