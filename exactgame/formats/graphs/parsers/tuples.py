"""Python's and Sage's lists of edges: (u, v), (u, v, weight) or (u, v, {attributes})."""

import re

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.graph import Graph, graph_on_lines
from exactgame.formats.graphs.parsers.attribute_records import Attributes, columns_of
from exactgame.formats.graphs.tables.decimals import looks_numeric
from exactgame.formats.graphs.tables.literals import Group, attributes_of, name_of, read_entries


def parse(text: str) -> Graph:
    edges, call = read_entries(text)
    keyed = call.endswith("MultiEdgeView")  # There the third item tells parallel edges apart.
    attributes = [_attributes(edge, keyed) for edge in edges]
    if edges and all(_is_pair_and_weight(edge) for edge in edges):
        raise InputError(
            f"line {edges[0].line}: {quoted(name_of(edges[0]))} may be an edge and its weight; "
            "write the edges as tuples (u, v, weight)"
        )
    tails, heads = ([name_of(edge.items[end]) for edge in edges] for end in (0, 1))
    graph = graph_on_lines(tails, heads, [edge.line for edge in edges])
    graph.columns = columns_of(attributes, graph.place)
    as_in_igraph = re.match(r"[^#]*\bdirected *= *True", text.rpartition("]")[2])
    if call.endswith("DiGraph") or call.startswith(("Out", "In")) or (call and as_in_igraph):
        graph.directed = True
    return graph


def _is_pair_and_weight(edge: Group) -> bool:
    pairs = [item for item in edge.items if isinstance(item, Group) and len(item.items) == 2]
    numbers = [item for item in edge.items if isinstance(item, str) and looks_numeric(item)]
    return len(edge.items) == 2 and len(pairs) == len(numbers) == 1


def _attributes(edge: Group, keyed: bool) -> Attributes:
    if edge.bracket == "{":
        raise InputError(
            f"line {edge.line}: dictionaries of neighbours and lists of objects are not read; "
            "write the edges as tuples (u, v, weight)"
        )
    ends, rest = edge.items[:2], edge.items[2:]
    if len(ends) == 2 and None not in ends:
        last = rest[-1] if rest else None
        if isinstance(last, Group) and last.bracket == "{" and len(rest) <= 2:
            return attributes_of(last)
        if len(rest) <= 1:
            return {} if last is None or keyed else {"weight": name_of(last)}
    raise InputError(
        f"line {edge.line}: expected (u, v) or (u, v, weight), got {quoted(name_of(edge))}"
    )
