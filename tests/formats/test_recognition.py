"""Matrices, tuples, arrows, DOT and other files that are no plain list of edges."""

import math
from pathlib import Path

import networkx
import pytest

from exactgame.formats.problems import read_cubic_graph
from exactgame.model import numbers, validation

SAMPLES = Path(__file__).parent / "samples"
TRIANGLE = "A B 4, A C 7, B C 2"
MARKET = "%%MatrixMarket matrix coordinate real general\n"


def sample(name):
    return (SAMPLES / name).read_text("utf-8")


def shown(game):
    return ", ".join(f"{u} {'> ' * game.directed}{v} {weight}" for u, v, weight in game.edges)


FAULTS = [
    ("matrix3.csv", {"input_format": "matrix"}, "0 1 1, 0 2 2, 1 2 1", "numbered from 0"),
    ("matrix4.csv", {}, "0 1 1, 0 3 1, 1 2 1, 2 3 1", "0 is no edge"),
    ("matrix_named.csv", {}, TRIANGLE, "read as a matrix"),
    (
        *("grid.txt", {"weight": "unit"}),
        *("(0, 0) (0, 1) 1, (0, 0) (1, 0) 1, (0, 1) (1, 1) 1, (1, 0) (1, 1) 1", ""),
    ),
    ("tuples.txt", {"weight": "unit"}, "0 1 1, 1 2 1, 0 2 1", ""),
    ("dashes.txt", {}, "a b 2, b c 3, c a 4", ""),
    ("fraction.txt", {}, "0 1 1/3, 1 2 2", ""),
    ("one_percent.mtx", {}, "2 1 4, 3 1 5, 3 2 6", ""),
    ("counts.txt", {}, "1 2 3, 2 3 4, 3 1 5, 1 2 6", "the numbers of nodes and edges"),
    ("hash.csv", {"root": "r"}, "r a 5, a #1 2", "line 3: skipped as a comment"),
    ("type_french.csv", {}, "a > b 1, b > a 2", ""),
    ("labels.graphml", {"root": 1}, "0 1 2, 0 2 5/2, 1 2 2", "label or id of the node '0'"),
    ("yed.graphml", {"weight": "label", "root": "r"}, "a > r 2, b > a 1/2, b > r 3", "as drawn"),
    ("open_section.stp", {}, "1 2 4", "has no 'END'"),
    ("two_way_count.stp", {}, "2 > 1 4, 1 > 2 4", "counted as two arcs"),
    ("root_counted.stp", {}, "2 > 1 4, 3 > 2 5", "the root is counted"),
    ("orlib.txt", {}, "1 2 3, 2 3 4, 3 4 5", ""),
    ("roads.tntp", {"root": 3}, "1 > 2 4, 2 > 3 5", "its column 'length'"),
    ("triangle.s6", {"weight": "unit"}, "0 1 1, 0 2 1, 1 2 1", ""),
]


@pytest.mark.parametrize(("name", "options", "edges", "note"), FAULTS, ids=[f[0] for f in FAULTS])
def test_samples_in_any_encoding_and_with_any_line_ends(read, name, options, edges, note):
    for encoding, end in (("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")):
        assert shown(read(sample(name).replace("\n", end).encode(encoding), **options)) == edges
        assert note in read.notes


@pytest.mark.parametrize("gap", [",", ";", "\t", "   ", "|"])
def test_other_separators(read, gap):
    for name, options, edges, _ in FAULTS:
        if name.startswith(("matrix", "counts", "orlib", "dashes")):
            assert shown(read(sample(name).replace(",", " ").replace(" ", gap), **options)) == edges


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("km,A,B,C\nA,-,4,7\nB,4,-,2\nC,7,2,-\n", TRIANGLE),
        ("Our towns\n\n;C;A;B\nA;7,0;x;4\nB;2;4;x\nC;x;7;2\n", TRIANGLE),
        ("3\nA 0 4 7\nB 4 0 2\nC 7 2 0\n", TRIANGLE),
        (",A,B,C\nA,,4,7\nB,,,2\nC,,,\n", TRIANGLE),
        ("A B C\nA 0 4 7\nB 0 2\nC 0\n", TRIANGLE),
        ("1 0 4 7\n2 4 0 2\n3 7 2 0\n", "1 2 4, 1 3 7, 2 3 2"),
        ("0\t1\t\t1\n1\t0\t2\t\n\t2\t0\t3\n1\t\t3\t0\n", "0 1 1, 0 3 1, 1 2 2, 2 3 3"),
        ("0\n4 0\n7 2 0\n", "1 0 4, 2 0 7, 2 1 2"),
        ("[  0 1/3]\n[1/3   0]\n", "0 1 1/3"),
        ("array([[False,  True],\n       [ True, False]], dtype=bool)", "0 1 1"),
        (",a,b\na,0,1\nb,2,5\n", "a > b 1, b > a 2, b > b 5"),
        (
            "E = [('A', 'B', 4),  # near\n ('A', 'C', Fraction(14, 2)), ('B', 'C', 2.0),\n]",
            TRIANGLE,
        ),
        ("Graph([(0, 1, 1/3), (1, 2, np.float64(0.1))], weighted=True)", "0 1 1/3, 1 2 1/10"),
        ("[(0, 1, 0, {'weight': Decimal('2.5')})]", "0 1 5/2"),
        ('[["K\\u00f6ln", "it\'s", "1/3"]]', "Köln it's 1/3"),
        ("Roads\nA--B:4\nA – C (7)\nB <-> C [weight=2];\n", TRIANGLE),
        (
            'St. Paul <- Ulm 1,5\n"Room 1" → Ulm 2\nSt. Paul => Ulm 1\n',
            "Ulm > St. Paul 3/2, Room 1 > Ulm 2, St. Paul > Ulm 1",
        ),
        ("u,v,weight,label\na,b,1,a->b\n", "a b 1"),
        (",1.5,2\n1.5,,5\n2,5,\n", "0 1 3/2, 0 2 2, 1 2 5"),
        (",4,7\n4,0,2\n7,2,0\n", "4 7 2"),
        (",a,b\na,０,１\nb,１,０\n", "a b 1"),
        ("4 4\n" + sample("matrix4.csv").replace(",", " "), "0 1 1, 0 3 1, 1 2 1, 2 3 1"),
        ("a b {'t': Timestamp('2020', tz='UTC'), 'c': [<Hue.RED: 1>], 'weight': 2}\n", "a b 2"),
        ("- 1 2\n1 - 5\n2 5 -\n", "0 1 1, 0 2 2, 1 2 5"),
        ("1 2 3\n2 3 4\n3 4 5\n", "1 2 3, 2 3 4, 3 4 5"),
        ("u,v,w\n0,1,2\n1,0,1\n2,1,0\n", "0 1 2, 1 0 1, 2 1 0"),
        ("source,target,weight,directed\na,b,1,true\nb,a,2,TRUE\n", "a > b 1, b > a 2"),
        ("Source,Target,Typ,Weight\na,b,Ungerichtet,1\n", "a b 1"),
        (
            "/* x */ graph\n{ edge [weight=4] A -- B; {A} -- C [weight=7] B:n -- C [weight=2] }",
            TRIANGLE,
        ),
        ('strict graph { A -- B [weight=1]; B -- A [weight="1/" + "3"] }', "A B 1/3"),
        (
            "digraph { edge [weight=1] a -> {b c} -> a; "
            "subgraph s { edge [weight=2] d -> a } e -> a }",
            "a > b 1, a > c 1, b > a 1, c > a 1, d > a 2, e > a 1",
        ),
        ('digraph { 0 [label="A"] 1 [label="\\N!"] 0 -> 1 [dir=none, weight=.5] }', "A 1! 1/2"),
        (MARKET + "2 2 2\n1 2 0\n2 1 0.0\n", "1 2 0"),
        ("a ---> b 3\na <--- b 4\n", "a > b 3, b > a 4"),
        ('a -- "a 1" 1\na -- "a 2" 2\n', "a a 1 1, a a 2 2"),
        ("Ulm -- Ulm Port 1\nUlm -- Bonn 2\n", "Ulm Ulm Port 1, Ulm Bonn 2"),
        ("Graph([(0, 1, 2), (1, 0, 3)], directed=True)", "0 > 1 2, 1 > 0 3"),
        ("digraph { a -> b [arrowhead=none, weight=1] }", "a b 1"),
        (
            "digraph { edge [weight=1] b -> a [dir=both, arrowtail=none] a -> b }",
            "b > a 1, a > b 1",
        ),
        (
            "digraph { edge [weight=1] a -> b [dir=both, arrowhead=none] a -> b }",
            "b > a 1, a > b 1",
        ),
        ("graph { a\xa0--\xa0b [weight=1]; a -- c [weight=2] }", "a b 1, a c 2"),
        # The next three are as Graphviz 2.42 reads them.
        ("graph { a -- b [key=1, weight=2]; a -- b [key=1, weight=3] }", "a b 3"),
        ("graph { edge [weight=1] subgraph s {a} edge [weight=2] subgraph s {a -- b} }", "a b 2"),
        ("graph { edge [weight=1] {subgraph s {a}} {subgraph s {b} -- c} a -- b }", "b c 1, a b 1"),
        (
            "<NUMBER OF LINKS> 2\n~ source target length toll\n1 2 6 9\n2 1 5 9\n",
            "1 > 2 6, 2 > 1 5",
        ),
        (MARKET + "2 2 1\n2 1 0.1000000000000000000001\n", f"2 > 1 {10**21 + 1}/{10**22}"),
    ],
)
def test_forms_as_people_type_them(read, content, edges):
    assert shown(read(content)) == edges


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (sample("matrix3.csv"), "--input-format matrix or --input-format table"),
        ("4 4\n1 2\n2 3\n3 4\n1 3\n", "--input-format or-library"),
        ("3 3 3\n2 1 4\n3 1 5\n3 2 6\n", "--input-format or-library"),
        ("3 5\n1 2 3\n2 3 4\n", "announces 5 edges, but 2 follow"),
        (sample("orlib.txt")[:-3], "expected 4 terminals, found 3"),
        (sample("matrix4.csv")[:-8], "3 rows and 4 columns"),
        (sample("matrix_named.csv").replace("\nC", "\nD"), "only for 'C', 'D'"),
        ("0 1 2 3\n1 0 4\n2 4 0 6\n3 5 6 0\n", "line 2: 3 entries"),
        ("0 0 1 inf\n0 0 1 1\n1 1 0 1\ninf 1 1 0\n", "is 0 a free edge"),
        ("1 1 0 0\n0 1 1 0\n0 0 1 1\n1 0 0 1\n1 0 1 0\n", "5 rows and 4 columns"),
        ("[[0 1 ... 1]\n [1 0 ... 0]]", "were not printed"),
        ("[(0, 1, 2),\n(1, 2, 3)", "line 2: the file ends before a ']'"),
        pytest.param(("0 " * 2502 + "\n") * 3, "limit of 2,500", id="wide"),
        (",4,7\n4,,2\n7,2,\n", "Write 0 on the diagonal"),
        (sample("matrix4.csv").replace("0\n0,1", "0\n0,#REF!"), "line 3: this looks like a matrix"),
        ("C,B,A,\n7,4,0,A\n2,0,4,B\n0,2,7,C\n", "looks like a matrix"),
        ("about 0,1.5,2\n1.5,0,5\n2,5,0\n", "Write 0 on the diagonal"),
        ("#REF!,1,0,1\n1,0,2,0\n0,2,0,3\n1,0,3,0\n", "looks like a matrix"),
        ("4\n7 2\n1 3 5\n", "needs its diagonal"),
        ("3\n0 1 2\n1 0 3\n2 3 0\n", "--input-format matrix"),
        ("0 & 1 & 2\n1 & 0 & 3\n2 & 3 & 0\n", "no list of edges"),
        ("{(0,1),(1,2)}", "no list of edges"),
        ("  (0, 1)\t2\n  (1, 2)\t3\n", "an edge and its weight"),
        ("a to b 3\nb to c 4\n", "is a sentence"),
        ("a -> b -> c\n", "no list of edges"),
        ("a -> b c\nb -> a\nc -> a\n", "names several nodes"),
        ("5 1 2\n1 7 3\n2 3 9\n", "--input-format matrix or"),
        ("0 1 2\n1 0 3\n2 3 4\n", "--input-format matrix or"),
        ("5 1 2\n4 7 3\n6 3 9\n", "--input-format matrix or"),
        ("0 1 2\n1 0 4\n2 4 0\n3 5 6\n", "4 rows and 3 columns"),
        ("0 2 3\n1 4 5\n2 0 6\n3 6 0\n", "4 rows and 3 columns"),
        ("[0 4 7\n 4 0 2\n 7 2 0]\n", "a bracket encloses"),
        ("[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]", "adjacency lists"),
        ("[((0, 1), 3), ((1, 2), 4)]", "an edge and its weight"),
        ("E = [(0, 1), (1, 2)]\nW = [3, 4]\n", "line 2: a second assignment"),
        ("a -> b cost=3\nb -> c cost=4\n", "is all of 'b cost' a name"),
        ("a -> b 3 km\nb -> c 4 km\n", "is all of 'b 3 km' a name"),
        ("1. a -> b 3\n2. b -> c 4\n", "is all of '2. b' a name"),
        ("a -> b 1 1/2\n", "a weight, or part of a name"),
        ("a -3-> b\nb -4-> c\n", "no list of edges"),
        ("a ⇒ b 3\nb ⇒ c 4\n", "no list of edges"),
        ("a b=3\nb c=4\n", "no list of edges"),
        ("a,b 3\nb,c 4\n", "a node and a weight in one cell"),
        ("graph { a -- b [weight=1,5] }", "such as weight=1.5"),
        ("graph { n-1 -- n-2 }", "quotation marks"),
        ("<NUMBER OF LINKS> 1\n~ from to length free flow time ;\n1 2 6 3 ;\n", "which name"),
        ("[" * 200, "nested past the limit"),
        ("a -- b 1\nb -> c 2\n", "line 2: some edges are directed"),
        ("Room 1 -- Room 2\n", "a weight, or part of a name"),
        ("graph { a -> b }", "expected '--' in a graph"),
        ("graph { a -- b [weight=1]", "ends too early"),
        (MARKET + "2 3 1\n1 2 1\n", "is square, not 2 by 3"),
        (MARKET + "2 2 2\n1 2 1\n", "cut short"),
        (MARKET + "2 2 2\n1 2 1\n1 2 1\n", "a second entry"),
        (":~~~~~~~~\n", "past the limit"),
        (sample("roads.tntp").replace("LINKS> 2", "LINKS> 3"), "cut short"),
        ("<NUMBER OF ZONES> 2\nOrigin 1\n2 : 5.0;\n", "not the trips"),
        (sample("open_section.stp").replace("EOF", ""), "the file ends before"),
        (sample("cytoscape.json"), "Cytoscape JSON"),
        ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("DL n=2\ndata:\n0 1\n1 0\n", "UCINET"),
        ("1 Hall\n2 Yard\n#\n1 2 5\n", "Trivial Graph Format"),
        ("graph TD\nA --> B\n", "Mermaid"),
        ("edges:\n- a b\n", "YAML"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "METIS"),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", "adjacency lists"),
        ("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", "adjacency lists"),
        ("a-b 3\nb-c 4\n", "no list of edges"),
        ("e 1 2\ne 2 3\n", "no list of edges"),
        ("Dear all of you\nplease find the graph attached\n", "no list of edges"),
        ("The download has failed, please try it again.\n", "reads as text"),
        ("Error: that file is gone; ask its owner for a link\n", "reads as text"),
        ("Dear all, here is the graph.\nI hope it helps, and do let me know.\n", "reads as text"),
    ],
)
def test_refusals_advise_nothing_that_would_misread(read, content, words):
    message = read.error(content)
    assert words in message and "--weight" not in message
    assert words in read.error(content, weight="unit")


def test_long_names_are_not_taken_for_prose(read):
    bridge, mill = "the bridge by the inn", "the mill on the hill"
    assert len(read(f"Hall,{bridge}\n{bridge},{mill}\n", weight="unit").edges) == 2
    assert len(read(f"Hall,{bridge},3\n").edges) == 1
    assert len(read("Hall,University of the West Indies\n", weight="unit").edges) == 1


@pytest.mark.parametrize(
    "row", ["the mill on hill x{},the mill on hill x{}", "Hall x{};Hall x{};a line that we lease"]
)
def test_names_may_recur_only_far_down_a_long_list(read, row):
    # A path, whose first 300 edges share no node.
    starts = [*range(0, 600, 2), *range(1, 600, 2)]
    content = "\n".join(row.format(at, at + 1) for at in starts)
    assert len(read(content, weight="unit").edges) == 600


def test_a_remark_after_two_plain_names_is_not_taken_for_prose(read):
    assert shown(read("r,a,the only road in town\n", weight="unit")) == "r a 1"


def test_a_matrix_obeys_the_options_of_direction(read):
    both = shown(read(",a,b\na,0,1\nb,1,0\n", directed=True))
    assert (both, read.notes.count("differs")) == ("a > b 1, b > a 1", 0)
    upper = ",a,b,c\na,0,1,0\nb,0,0,2\nc,0,0,0\n"
    assert "every node can reach 'c'" in read.error(upper)
    assert shown(read(upper, root="c")) == "a > b 1, b > c 2"
    assert "from 'a' to 'b' differs" in read.notes
    assert shown(read(upper, directed=False)) == "a b 1, b c 2"


def test_a_column_of_directions_that_is_not_understood_gets_a_note(read):
    read("u,v,weight,type\na,b,1,directed\nb,c,1,\n")
    assert "its column 'type' is not used" in read.notes


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("4 3 1\n1 2 3\n2 3 4\n3 4 5\n", "line 1: read as an edge"),
        ("# Directed graph: roads.txt\na b 1\n", "line 1: a comment calls the graph directed"),
        ("u,v,weight,bidirectional\na,b,1,false\n", "'bidirectional' is not used"),
        ("u,v,weight,Player_Weights\na,b,1,3\n", "'player_weights' is not used"),
        ("graph { a -- b [weight=1, sharing=priority] }", "'sharing' is not used"),
        ("graph { a -- b [weight=1, style=invis] }", "invisible edges count"),
    ],
)
def test_what_may_be_meant_otherwise_gets_a_note(read, content, note):
    read(content)
    assert note in read.notes


def test_sparse6_keeps_loops_and_parallel_edges(read):
    graph = networkx.MultiGraph([(0, 1), (0, 1), (1, 1)])
    content = networkx.to_sparse6_bytes(graph, header=False).replace(b"\n", b"  \n")
    assert shown(read(content, weight="unit")) == "0 1 1, 0 1 1, 1 1 1"


def test_or_library_terminals(read):
    assert read("3 2\n1 2 3\n2 3 4\n2\n3\n1\n", players="terminals").players == (("1", "3", 1),)


@pytest.mark.parametrize("tree", ["[(0, 1), (0, 2)]", "0 -- 1\n2 -- 0\n"])
def test_a_tree_may_be_written_like_its_graph(read, tree):
    assert sorted(read(sample("tuples.txt"), weight="unit", tree=tree).tree) == [0, 2]


def test_x_and_y_are_degrees_only_where_the_file_says_so(read):
    length = read(sample("osm.graphml"), weight="geo").edges[0].weight
    assert length == pytest.approx(
        6371 * math.radians(0.01) * math.cos(math.radians(37.9)), abs=1e-3
    )
    assert "no longitudes" in read.error(
        sample("osm.graphml").replace("4326", "2100"), weight="geo"
    )


def test_graphml_ports_and_a_default_root(read):
    game = read(
        '<graphml><key id="l" for="all" attr.name="label"/>'
        '<key id="r" for="graph" attr.name="root"><default>n1</default></key><graph>'
        '<node id="n0"><port name="p"><data key="l">north</data></port>'
        '<data key="l">a</data></node>'
        '<node id="n1"/><edge source="n0" target="n1"/></graph></graphml>',
        weight="unit",
    )
    assert (game.nodes, game.root) == (("a", "n1"), "n1")


@pytest.mark.parametrize(
    "content",
    [
        "0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n",
        "[[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, 1, 0]]",
        "[(0, 1, None), (0, 2, None), (0, 3, None), (1, 2, None), (1, 3, None), (2, 3, None)]",
        "graph { 0 -- {1 2 3}; 1 -- {2 3}; 2 -- 3 }",
    ],
)
@pytest.mark.filterwarnings("ignore:.*read as a matrix")
def test_cubic_graphs_have_the_same_readers(read, content):
    edges = read_cubic_graph(read.file(content)).edges
    assert ["".join(edge) for edge in edges] == ["01", "02", "03", "12", "13", "23"]


@pytest.mark.parametrize(
    ("start", "edge", "end"),
    [
        ("u,v,weight\n# remark\n\n", "a,b,1\n", ""),
        ("", "a -- b 1\n", ""),
        ('{"root": "a", "edges": [', '["a", "b", 1],', '["a", "b", 1]]}'),
        ("[", "(0, 1, 2),", "]"),
        ("graph {\n", "a -- b [weight=1]\n", "}"),
        ("p edge 2 9\n", "e 1 2 3\n", ""),
        ("graph [ node [ id 0 ] node [ id 1 ]", " edge [ source 0 target 1 weight 1 ]", "]"),
    ],
)
def test_too_many_edges_are_refused_before_they_are_parsed(read, monkeypatch, start, edge, end):
    monkeypatch.setattr(validation, "MAX_EDGES", 9)
    within = 9 - end.count("[")
    assert len(read(start + edge * within + end).edges) == 9
    assert "its edges are past the limit of 9" in read.error(start + edge * (within + 1) + end)


@pytest.mark.parametrize(
    "content",
    [
        "a b 1e900\nb c 2e900\n",
        '{"root": "a", "edges": [["a", "b", 1e900], ["b", "c", "2e-900"]]}',
        '{"root": "a", "edges": [["a", "b", 1]], "coordinates": {"a": [1e900, 1e900]}}',
        '{"root": "a", "edges": [["a", "b", 1]], "multiplicity": {"a": 1e900, "b": 1e900}}',
        '{"edges": [["a", "b", 1]], "players": [["a", "b", 1e900], ["b", "a", 1e900]]}',
    ],
)
def test_exponents_have_a_limit_in_sum(read, monkeypatch, content):
    monkeypatch.setattr(numbers, "MAX_EXPONENT_SUM", 1799)
    assert "add up to 1,800 digits" in read.error(content)
    assert len(read("a b 1e900\nb c 1e900\nc d 1e300\nd e 2e300\nd f 3e308\n").edges) == 5
