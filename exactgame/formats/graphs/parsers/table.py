"""Lists of edges: CSV, TSV, and cells between spaces."""

import re
import unicodedata
from collections.abc import Sequence
from functools import partial

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import line_at, note
from exactgame.formats.graphs.graph import MAX_ATTRIBUTES, Column, Graph, graph_on_lines
from exactgame.formats.graphs.parsers.attribute_records import columns_of
from exactgame.formats.graphs.tables.decimals import looks_numeric, plain_numbers
from exactgame.formats.graphs.tables.directions import read_directions
from exactgame.formats.graphs.tables.header import Layout, is_weight_name, layout_of
from exactgame.formats.graphs.tables.literals import Group, attributes_of, read_values
from exactgame.formats.graphs.tables.rows import Row, Rows, is_comment, split_rows

# A spreadsheet would run a cell that starts like this, unless an apostrophe comes first.
FORMULA = re.compile(r"'*[=+\-@\t\r]")

_INVISIBLE = re.compile("[\\s\u00ad\u200b-\u200f\u2060\ufeff]")
_SAYS_DIRECTED = re.compile(r"^(?:# Directed graph|% asym)\b", re.MULTILINE)  # SNAP and KONECT.
_NODE = r"(\((?:[^()]|\([^()]*+\))*+\)|[^%s]++)"
_WITH_DICTIONARY = [
    re.compile(f"{_NODE % gap}[{gap}]++" * 2 + r"(\{(?:'.*)?\})") for gap in (r"\s", r",;|\t")
]


def parse(
    text: str,
    table: Rows | None = None,
    columns: Sequence[str] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> Graph:
    if (table, columns, delimiter, decimal) == (None,) * 4 and (graph := _with_dictionaries(text)):
        return graph
    table = table or split_rows(text, delimiter)
    layout = layout_of(table, columns)
    cells = _columns(layout)
    tails, heads = (_nodes(cells[end], layout.rows) for end in layout.ends)
    others = {
        name: column
        for at, (name, column) in enumerate(zip(layout.names, cells, strict=True))
        if at not in layout.ends and (any(column) or is_weight_name(name))
    }
    graph = graph_on_lines(tails, heads, [row.line for row in layout.rows])
    graph.columns = others
    graph.plain_numbers = partial(plain_numbers, delimiter=table.delimiter, decimal=decimal)
    read_directions(graph)
    if graph.directed is None and (said := _SAYS_DIRECTED.search(text, 0, 1000)):
        place = line_at(text, said.start())
        note(f"{place}: a comment calls the graph directed, which it is only with --directed")
    known = [name for name in others if is_weight_name(name)] or list(others)
    graph.weight = known[0] if len(known) == 1 else "weight"
    _note_commented_edges(table, layout, set(graph.nodes))
    _note_similar_names(graph)
    return graph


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


def _note_commented_edges(table: Rows, layout: Layout, nodes: set[str]) -> None:
    """A node such as #1 turns its row into a comment."""
    marked = {node.lstrip("#%/") for node in nodes if node[0] in "#%/"} if table.comments else ()
    for line, cells in table.comments:
        fits = len(cells) == len(layout.names) and (
            len(cells) == 2 or any(map(looks_numeric, cells))
        )
        if not fits:
            continue
        head = cells[layout.ends[1]]
        if head in nodes or cells[0] in marked or is_comment(head):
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


def _dictionary(written: str, line: int) -> dict[str, str]:
    # Objects print as <POINT (1 2)> and the like, which is no literal.
    values = read_values(re.sub(r"(?<=[ \[(])<[^<>]*+>(?=[,}\])])", "None", written), line)
    return attributes_of(values[0]) if isinstance(values[0], Group) else {}


def _dictionary_form(text: str) -> re.Pattern[str] | None:
    """networkx's `write_edgelist` puts the attributes in braces: a b {'weight': 3}."""
    first = re.search(r"^[^\S\n]*+([^\s#].*)", text, re.MULTILINE)
    line = first[1].rstrip() if first else ""
    return next((form for form in _WITH_DICTIONARY if form.fullmatch(line)), None)


def has_dictionaries(text: str) -> bool:
    return _dictionary_form(text) is not None


def _with_dictionaries(text: str) -> Graph | None:
    if (form := _dictionary_form(text)) is None:
        return None
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    lines = [(number, line) for number, line in stripped if line and not line.startswith("#")]
    tails, heads, attributes = [], [], []
    for number, line in lines:
        if not (found := form.fullmatch(line)):
            raise InputError(f"line {number}: expected 'u v {{attributes}}', got {quoted(line)}")
        tails.append(found[1].strip())
        heads.append(found[2].strip())
        attributes.append(_dictionary(found[3], number))
    graph = graph_on_lines(tails, heads, [number for number, _ in lines])
    graph.columns = columns_of(attributes, graph.place)
    return graph
