"""Each graph format on a small file, whole and cut short."""

import json
from fractions import Fraction

import networkx
import pytest

STEINER = """SECTION Graph
Nodes 3
Edges 3
E 1 2 0.1
E 2 3 2
E 3 1 4
END
SECTION Terminals
Terminals 2
T 3
T 1
END
EOF
"""
DIMACS = "c roads\np sp 3 3\na 1 2 0.1\na 2 3 2\na 3 1 4\n"
GML = """Creator "me" graph [
  node [ id 0 label "1" ] node [ id 1 label "2" ] node [ id 2 label "3" ]
  edge [ source 0 target 1 weight 0.1 ]
  edge [ source 1 target 2 weight 2 ]  # A remark.
  edge [ source 2 target 0 weight "4" ]
]
"""
GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d" for="edge" attr.name="Weight"><default>2</default></key>
<graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/>
<edge source="1" target="2"><data key="d"> 0.1 </data></edge>
<edge source="2" target="3"/>
<edge source="3" target="1"><data key="d">4.0</data></edge>
</graph></graphml>
"""
NODE_LINK = """{"nodes": [{"id": 1}, {"id": 2}, {"id": "3"}], "links": [
{"source": 1, "target": 2, "weight": 0.1},
{"source": 2, "target": 3, "weight": 2},
{"source": 3, "target": 1, "weight": "4"}]}
"""
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES (
  1 ( 18.60 54.20 )
  2
  3 (1 2)
)
LINKS (
  L1 ( 1 2 ) 0 0 0 0.1 ( 155.00 156.00 622.00 468.00 )
  L2 ( 2 3 ) 0 0 0 2 ( )
  L3 ( 3 1 ) 0 0 0 4 ()
)
DEMANDS (
  D1 ( 1 3 ) 1 195.00 UNLIMITED
  D2 ( 2 1 ) 1 7.00 UNLIMITED
)
"""
FILES = {
    "steiner": (STEINER, {}),
    "dimacs": (DIMACS, {}),
    "gml": (GML, {}),
    "graphml": (GRAPHML, {}),
    "node-link": (NODE_LINK, {}),
    "sndlib": (SNDLIB, {"weight": "setup_cost"}),
}
EDGES = [("1", "2", "1/10"), ("2", "3", "2"), ("3", "1", "4")]


@pytest.mark.parametrize("kind", FILES)
def test_edges_are_exact_and_in_file_order(read, kind):
    content, options = FILES[kind]
    assert read.edges(content, **options) == EDGES
    assert read.edges("\n" + content.replace("\n", " \r\n"), **options) == EDGES
    assert read.edges(content, input_format=kind, **options) == EDGES
    long = "0." + "1234567890" * 4
    assert read(content.replace("0.1", long), **options).edges[0].weight == Fraction(long)


@pytest.mark.parametrize("kind", FILES)
def test_a_file_cut_anywhere_is_refused(read, kind):
    content, options = FILES[kind]
    for length in range(len(content.rstrip())):
        read.error(content[:length], **options)


@pytest.mark.parametrize("kind", FILES)
def test_a_bad_weight_is_placed_on_its_line(read, kind):
    content, options = FILES[kind]
    line = content[: content.index("0.1")].count("\n") + 1
    message = read.error(content.replace("0.1", "-1"), **options)
    assert f"line {line}: edge '1' - '2': weight: -1 is negative" in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (STEINER.replace("E 2 3 2", "E 2 4 2"), "line 5: there is no node '4'"),
        (STEINER.replace("E 2 3 2\nE 3", "E 2 3\nE 2 3"), "line 5: expected 'E u v weight'"),
        (STEINER.replace("E 2 3 2\n", ""), "line 3: expected 3 edges, found 2"),
        (STEINER.replace("E 2 3", "F 2 3"), "line 5: unexpected 'F 2 3 2'"),
        (STEINER.replace("E 2 3", "A 2 3"), "line 5: an arc among edges"),
        (STEINER.replace("T 1\n", ""), "line 9: expected 2 terminals"),
        (STEINER.replace("Nodes 3", "Nodes 4"), "'4' cannot reach the root '3'; --component"),
        (STEINER.replace("Nodes 3", "Nodes 19999999"), "the limit is"),
        (STEINER.replace("Edges 3", "Edges " + "9" * 5000), "past the limit"),
        (STEINER + STEINER, "line 14: unexpected"),
        (DIMACS.replace("sp", "cnf"), "reduce sat"),
        (GML.replace("target 2", "target 7"), "line 4: the file declares no node '7'"),
        (GML.replace("id 1", "id 0"), "line 2: a second node with the id '0'"),
        (GML.replace("weight 2", "weight 2 weight 3"), "'2; 3' is not a number"),
        (GML.replace("weight 2", ""), "line 4: edge '2' - '3': no weight (1 of 3"),
        (GML + GML, "exactly one"),
        ("graph [ " + "a [ " * 101, "nested past the limit of 100"),
        (GRAPHML.replace('target="3"', 'target="3" directed="true"'), "line 6: some edges"),
        (GRAPHML.replace("</graph>", "<hyperedge/></graph>"), "line 8: a game cannot hold"),
        ("<graphml>" + "<a>" * 100_000, "nested past the limit of 100"),
        ("<graphml>" + "".join(f'<key id="{n}"/>' for n in range(1001)), "limit of 1,000"),
        (GML.replace("weight 2", "".join(f"a{n} 1 " for n in range(1001))), "limit of 1,000"),
        ("u,v" + ",x" * 1000 + "\na,b,1", "limit of 1,000"),
        ('<?xml version="1.0"?><gexf/>', "not GraphML"),
        (NODE_LINK.replace('"target": 3, ', ""), "line 3: expected a 'source' and a 'target'"),
        ('{"edges": ' + "[" * 200_000, "nested too deeply"),
        (SNDLIB.replace("( 2 3 ) 0", "( 2 3 )"), "line 9: expected 'name ( source target )"),
    ],
    ids=lambda value: value[:30],
)
def test_faults_are_named_with_their_line(read, content, words):
    assert words in read.error(content)


def test_xml_entities_are_never_expanded(read):
    other = read.file("2")
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    for declaration in (
        f'[<!ENTITY e0 "1">{laughs}]',
        f'[<!ENTITY e9 SYSTEM "{other.as_uri()}">]',
        f'SYSTEM "{other.as_uri()}"',
    ):
        content = GRAPHML.replace("?>", f"?><!DOCTYPE graphml {declaration}>")
        assert "entities are not expanded" in read.error(content.replace("4.0", "4&e9;"))
    assert "undefined entity" in read.error(GRAPHML.replace("4.0", "4&e9;"))
    plain = GRAPHML.replace("?>", '?><!DOCTYPE graphml SYSTEM "graphml.dtd">')
    assert read.edges(plain.replace('"1"', '"&lt;&#49;"'))[0][0] == "<1"


def test_a_steiner_file_is_rooted_at_its_root_line_else_its_first_terminal(read):
    assert (read(STEINER).root, read.notes) == ("3", "")
    assert read(STEINER.replace("T 3", "Root 2\nT 3")).root == "2"
    assert read(STEINER.lower(), root=1).root == "1"
    assert read(STEINER, players="terminals").players == (("1", "3", 1),)


def test_steiner_arcs_are_turned_so_that_the_arborescence_keeps_its_cost(read):
    arcs = STEINER.replace("\nE ", "\nA ").replace("Edges", "Arcs")
    game = read(arcs)
    assert game.directed and game.weight == Fraction("4.1")  # The arcs 3 -> 1 and 1 -> 2.
    both = arcs.replace("0.1", "1 9").replace("3 2\n", "3 2 8\n").replace("1 4", "1 4 7")
    assert read.edges(both)[:2] == [("2", "1", "1"), ("1", "2", "9")]


def test_what_a_game_cannot_use_is_mentioned(read):
    read(STEINER.replace("EOF", "SECTION MaximumDegrees\nMD 2\nEND\nEOF"))
    assert "line 13: the section 'maximumdegrees' is not used" in read.notes
    read(SNDLIB.replace("7.00 UNLIMITED", "7.00 3"), weight="unit")
    assert "line 14: limits on the demands' paths" in read.notes
    read(DIMACS.rstrip())
    assert "line 5: no line end" in read.notes


def test_each_demand_is_one_player_whatever_its_volume(read):
    assert read(SNDLIB, weight="unit").players == (("1", "3", 1), ("2", "1", 1))
    assert read(SNDLIB, weight="unit", root="2").root == "2"
    linked = NODE_LINK.replace("{", '{"graph": {"demands": {"2": {"1": 7}, "1": {"3": 195}}},', 1)
    assert read(linked).players == (("1", "3", 1), ("2", "1", 1))


def test_repeated_labels_parallel_edges_and_loops(read):
    nodes = "".join(f'node [ id {n} label "{label}" ]' for n, label in enumerate("AB&B"))
    pairs = [(0, 1), (1, 0), (1, 1), (1, 2), (2, 3)]
    content = f"graph [ {nodes} {''.join(f'edge [ source {u} target {v} ]' for u, v in pairs)} ]"
    game = read(content, weight="unit", root="3")
    assert (game.nodes, game.root, len(game.edges)) == (("A", "B#1", "&", "B#3"), "B#3", 5)
    assert "may mean 'B#1', 'B#3'" in read.error(content, weight="unit", root="B")


def test_labels_do_not_replace_ids_that_are_names(read):
    nodes = [{"id": "a", "label": "Alpha"}, {"id": "b", "label": "Beta"}]
    content = json.dumps({"nodes": nodes, "edges": [{"source": "a", "target": "b", "weight": 1}]})
    assert read(content, root="Beta").root == "b"


def test_coordinates_are_kept_with_y_upwards(read, examples):
    assert read((examples / "ring.stp").read_bytes()).coordinates["3"] == (6, -8)
    assert read(SNDLIB, weight="unit").coordinates["1"] == (Fraction("18.6"), Fraction("54.2"))
    drawn = GML.replace('label "1"', 'label "1" graphics [ x 1.5 y 2 ]')
    assert read(drawn).coordinates == {"1": (1.5, 2)}
    assert read(drawn.replace('"me"', '"yFiles"')).coordinates == {"1": (1.5, -2)}
    shape = '<y:ShapeNode><y:Geometry x="1" y="2"/><y:NodeLabel>Hub</y:NodeLabel></y:ShapeNode>'
    game = read(
        GRAPHML.replace('<node id="1"/>', f'<node id="1"><data key="g">{shape}</data></node>')
    )
    assert game.coordinates == {"Hub": (1, -2)}


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.MultiDiGraph])
@pytest.mark.parametrize(
    "write",
    [
        networkx.generate_gml,
        networkx.generate_graphml,
        lambda graph: [json.dumps(networkx.node_link_data(graph, edges="links"))],
    ],
)
def test_what_networkx_writes(read, write, kind):
    graph = kind()
    graph.add_weighted_edges_from([("é & co", 'say "b"', 0.1), ('say "b"', "7", 1e-7)])
    game = read("\n".join(write(graph)), root="7")
    assert game.directed == graph.is_directed()
    assert game.edges == (
        ("é & co", 'say "b"', Fraction(1, 10)),
        ('say "b"', "7", Fraction("1e-7")),
    )


@pytest.mark.parametrize("size", [2, 10, 70])
def test_graph6_agrees_with_networkx(read, size):
    graph = networkx.compose(
        networkx.path_graph(size), networkx.gnp_random_graph(size, 0.2, seed=1)
    )
    content = b"C~\n" + networkx.to_graph6_bytes(graph, header=False)
    game = read(content, weight="unit", index=2)
    assert {(int(u), int(v)) for u, v, _ in game.edges} == {tuple(sorted(e)) for e in graph.edges}
    assert "--index N, from 1 to 2" in read.error(content, weight="unit")
    assert "cut short" in read.error(content[:-2], index=2)


def test_graph6_edges_keep_the_order_of_the_file(read):
    # The bits 010010 1001 run through the pairs (0,1), (0,2), (1,2), (0,3) and so on.
    edges = read(b"DQc\n", weight="unit").edges
    assert [(u, v) for u, v, _ in edges] == [("0", "2"), ("1", "3"), ("0", "4"), ("3", "4")]
