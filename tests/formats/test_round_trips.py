"""Random graphs, written in every form and saved in many ways, come back as they were."""

import io
import json
from collections import Counter
from fractions import Fraction

import networkx
import numpy
import pytest
from hypothesis import given, settings, strategies as st

from exactgame.errors import InputError

NAMES = ["Köln", "b", "Ulm", "r", "x1", "Łódź", "u", "v"]
WEIGHTS = [1, 2, 3, 4, 7, 10, 1200, 0.1, 2.5, 1e-7]


@st.composite
def graphs(draw, directed):
    """Every node reaches node 0. A directed graph has an arc with none back."""
    size = draw(st.integers(2, len(NAMES)))
    graph = networkx.empty_graph(size, networkx.DiGraph if directed else networkx.Graph)
    pairs = [(node, draw(st.integers(0, node - 1))) for node in range(1, size)]
    nodes = st.integers(0, size - 1)
    pairs += draw(st.lists(st.tuples(nodes, nodes), max_size=8))
    weights = st.sampled_from(draw(st.sampled_from([WEIGHTS, WEIGHTS[:3], [1]])))
    for u, v in pairs:
        if u != v and (u, v) != (0, 1):
            graph.add_edge(u, v, weight=draw(weights))
    return graph


def saved(write, *arguments, **options):
    file = io.BytesIO()
    write(*(file if argument is ... else argument for argument in arguments), **options)
    return file.getvalue().decode()


def triples(graph):
    return list(graph.edges(data="weight"))


def lines(pattern, graph):
    return "".join(pattern.format(*edge) + "\n" for edge in triples(graph))


def array(graph):
    return networkx.to_numpy_array(graph)


def sheet(graph, gap, *, top=True, left=True, corner=True, missing="0", keep=lambda u, v: True):
    rows = [[""] * (left and corner) + list(map(str, graph))] * top
    for at, u in enumerate(graph):
        cells = [graph[u][v]["weight"] if v in graph[u] else missing for v in graph]
        cells[at] = 0
        rows.append([u] * left + [c if keep(at, to) else "" for to, c in enumerate(cells)])
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def market(graph, dense=False):
    scipy_io = pytest.importorskip("scipy.io")
    matrix = array(graph) if dense else networkx.to_scipy_sparse_array(graph, dtype=float)
    return saved(scipy_io.mmwrite, ..., matrix)


def dot(graph):
    kind, link = ("digraph", "->") if graph.is_directed() else ("graph", "--")
    return f"{kind} G {{\n" + lines(f'"{{}}" {link} "{{}}" [weight="{{}}"];', graph) + "}\n"


def counts(graph):
    return f"{len(graph)} {graph.size()}\n"


def steiner(graph):
    return f"SECTION Graph\nNodes {len(graph)}\nEdges {graph.size()}\n" + lines("E {} {} {}", graph)


def tsplib(graph):
    head = f"DIMENSION: {len(graph)}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    matrix = sheet(graph, " ", top=False, left=False)
    edges = "EDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n" + lines("{} {}", graph)
    return f"{head}EDGE_WEIGHT_SECTION\n{matrix}{edges}-1\nEOF\n"


def sndlib(graph):
    nodes = "".join(f"{node}\n" for node in graph)
    links = lines("L{0}{1} ( {0} {1} ) 0 0 0 {2} ( )", graph)
    return f"NODES (\n{nodes})\nLINKS (\n{links})\nDEMANDS (\n)\n"


NAMINGS = {
    "from 0": lambda node: node,
    "from 1": lambda node: node + 1,
    "words": NAMES.__getitem__,
    "pairs": lambda node: divmod(node, 3),
}
ZERO, ONE, PLAIN, ANY = ["from 0"], ["from 1"], ["from 0", "from 1", "words"], list(NAMINGS)
UNDIRECTED, DIRECTED, BOTH = [False], [True], [False, True]

# A form's format, the namings and directions that it can hold, and its writer.
FORMS = {
    "edge list": (
        "table",
        ANY,
        UNDIRECTED,
        lambda g: saved(networkx.write_weighted_edgelist, g, ...),
    ),
    "csv": (
        *("table", ANY, UNDIRECTED),
        lambda g: saved(networkx.write_weighted_edgelist, g, ..., delimiter=","),
    ),
    "dictionaries": ("table", ANY, UNDIRECTED, lambda g: saved(networkx.write_edgelist, g, ...)),
    "dictionaries in csv": (
        *("table", ANY, UNDIRECTED),
        lambda g: saved(networkx.write_edgelist, g, ..., delimiter=","),
    ),
    "bare pairs": (
        *("table", ANY, UNDIRECTED),
        lambda g: saved(networkx.write_edgelist, g, ..., data=False),
    ),
    "header": ("table", ANY, UNDIRECTED, lambda g: "u;v;weight\n" + lines("{};{};{}", g)),
    "list": ("tuples", ANY, UNDIRECTED, lambda g: str(triples(g))),
    "view": ("tuples", ANY, BOTH, lambda g: repr(g.edges(data=True))),
    "json list": ("tuples", ANY, UNDIRECTED, lambda g: json.dumps(triples(g), indent=1)),
    "a tuple a line": ("tuples", ANY, UNDIRECTED, lambda g: lines("({!r}, {!r}, {})", g)),
    "sage": ("tuples", ANY, DIRECTED, lambda g: f"G = DiGraph({triples(g)}, weighted=True)"),
    "dashes": ("arrows", ANY, UNDIRECTED, lambda g: lines("{} -- {} {}", g)),
    "arrows": ("arrows", ANY, DIRECTED, lambda g: lines("{}->{}: {}", g)),
    "savetxt": ("matrix", ZERO, BOTH, lambda g: saved(numpy.savetxt, ..., array(g), fmt="%.10e")),
    "savetxt csv": (
        *("matrix", ZERO, BOTH),
        lambda g: saved(numpy.savetxt, ..., array(g), fmt="%g", delimiter=","),
    ),
    "print": ("matrix", ZERO, BOTH, lambda g: str(array(g))),
    "repr": ("matrix", ZERO, BOTH, lambda g: repr(array(g))),
    "tolist": ("matrix", ZERO, BOTH, lambda g: str(array(g).tolist())),
    "sheet": ("matrix", PLAIN, BOTH, lambda g: sheet(g, ",")),
    "sheet with blanks": ("matrix", PLAIN, UNDIRECTED, lambda g: sheet(g, "\t", missing="")),
    "sheet with inf": ("matrix", PLAIN, BOTH, lambda g: sheet(g, ";", missing="inf")),
    "data frame": ("matrix", PLAIN, BOTH, lambda g: sheet(g, "  ", corner=False)),
    "names on top": ("matrix", ["words"], BOTH, lambda g: sheet(g, ",", left=False)),
    "names on the left": ("matrix", ["words"], BOTH, lambda g: sheet(g, " ", top=False)),
    "lower half": ("matrix", PLAIN, UNDIRECTED, lambda g: sheet(g, " ", keep=int.__ge__)),
    "upper half": ("matrix", PLAIN, UNDIRECTED, lambda g: sheet(g, ",", keep=int.__le__)),
    "sparse market": ("matrix-market", ONE, BOTH, market),
    "dense market": ("matrix-market", ONE, BOTH, lambda g: market(g, dense=True)),
    "dot": ("dot", ANY, BOTH, dot),
    "gml": ("gml", PLAIN, BOTH, lambda g: saved(networkx.write_gml, g, ...)),
    "graphml": ("graphml", ANY, BOTH, lambda g: "\n".join(networkx.generate_graphml(g))),
    "node-link": (
        *("node-link", ANY, BOTH),
        lambda g: json.dumps(networkx.node_link_data(g, edges="links")),
    ),
    "graph6": ("graph6", ZERO, UNDIRECTED, lambda g: networkx.to_graph6_bytes(g).decode()),
    "sparse6": (
        *("sparse6", ZERO, UNDIRECTED),
        lambda g: networkx.to_sparse6_bytes(g, header=False).decode(),
    ),
    "counts": ("or-library", PLAIN, UNDIRECTED, lambda g: counts(g) + lines("{} {} {}", g)),
    "counts and pairs": ("or-library", PLAIN, UNDIRECTED, lambda g: counts(g) + lines("{} {}", g)),
    "or-library": (
        *("or-library", ONE, UNDIRECTED),
        lambda g: counts(g) + lines(" {} {} {}", g) + " 2\n 1 2\n",
    ),
    "steiner": ("steiner", ONE, UNDIRECTED, lambda g: steiner(g) + "END\nEOF\n"),
    "dimacs": ("dimacs", ONE, DIRECTED, lambda g: "p sp " + counts(g) + lines("a {} {} {}", g)),
    "tsplib": ("tsplib", ONE, UNDIRECTED, tsplib),
    "sndlib": ("sndlib", PLAIN, UNDIRECTED, sndlib),
    "tntp": (
        *("tntp", ONE, DIRECTED),
        lambda g: f"<NUMBER OF LINKS> {g.size()}\n" + lines("\t{}\t{}\t900\t{}\t;", g),
    ),
}
CHOSEN_WEIGHT = {"sndlib": "setup_cost"} | dict.fromkeys(
    ["bare pairs", "counts and pairs", "graph6", "sparse6"], "unit"
)


def census(edges, directed):
    return Counter((*(ends if directed else sorted(ends)), weight) for *ends, weight in edges)


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=20)
@given(data=st.data())
def test_a_graph_comes_back_or_the_refusal_names_its_format(read, form, data):
    kind, namings, directions, write = FORMS[form]
    directed = data.draw(st.sampled_from(directions))
    name = NAMINGS[data.draw(st.sampled_from(namings))]
    graph = networkx.relabel_nodes(data.draw(graphs(directed)), name)
    text = write(graph).replace("\n", data.draw(st.sampled_from(["\n", "\r\n", "\r"])))
    content = text.encode(data.draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"])))
    options = {"root": str(name(0)), "weight": CHOSEN_WEIGHT.get(form)}
    try:
        game = read(content, **options)
    except InputError as refusal:
        assert f"--input-format {kind}" in str(refusal), text
        game = read(content, input_format=kind, **options)
    unit = options["weight"] == "unit"
    edges = [(str(u), str(v), 1 if unit else Fraction(str(w))) for u, v, w in triples(graph)]
    assert game.directed == directed, text
    assert census(game.edges, directed) == census(edges, directed), text


@pytest.mark.parametrize(
    "write",
    [
        networkx.write_adjlist,
        networkx.write_multiline_adjlist,
        networkx.write_pajek,
        networkx.write_gexf,
        lambda graph, file: file.write(json.dumps(networkx.adjacency_data(graph)).encode()),
        lambda graph, file: file.write(json.dumps(networkx.cytoscape_data(graph)).encode()),
        lambda graph, file: file.write(str(networkx.to_dict_of_lists(graph)).encode()),
    ],
)
@settings(max_examples=15)
@given(graph=graphs(directed=False))
def test_other_forms_of_networkx_are_refused_whatever_the_weights(read, write, graph):
    content = saved(write, graph, ...)
    assert "--weight" not in read.error(content)
    read.error(content, weight="unit")
