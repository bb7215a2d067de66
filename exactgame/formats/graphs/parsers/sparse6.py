"""nauty's sparse6: like graph6, but with loops and parallel edges."""

from exactgame.errors import InputError
from exactgame.formats.graphs.graph import MAX_COUNT, Graph
from exactgame.formats.graphs.parsers.graph6 import chosen_line, declared_size
from exactgame.formats.graphs.parsers.keyed_lines import MAX_UNTOUCHED_NODES


def parse(text: str, index: int | None = None) -> Graph:
    import networkx

    line, place = chosen_line(text, index, ">>sparse6<<")
    size, _ = declared_size(line[1:] if line[0] == ":" else "", place, "sparse6")
    # networkx creates every node before it reads an edge.
    most_edges = 6 * len(line) // (max(size - 1, 1).bit_length() + 1)
    if size > 2 * most_edges + MAX_UNTOUCHED_NODES or most_edges > 2 * MAX_COUNT:
        raise InputError(f"{place}: {size:,} nodes in {len(line):,} characters are past the limit")
    try:
        graph = networkx.from_sparse6_bytes(line.encode())
    except (networkx.NetworkXError, IndexError):
        raise InputError(f"{place}: not a graph in sparse6 form") from None
    nodes = list(map(str, graph))
    edges = sorted((max(ends), min(ends)) for ends in graph.edges())  # The order of graph6.
    tails, heads = [nodes[u] for _, u in edges], [nodes[v] for v, _ in edges]
    return Graph(tails, heads, {}, lambda _: place, nodes, directed=False)
