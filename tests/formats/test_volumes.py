"""Demand volumes as the players' weights, and what reading options do to weights and priorities."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from exactgame import Game, convert

LINKS = [("a", "b"), ("b", "c"), ("c", "a"), ("x", "y")]
# Not in the order of the nodes, by which node-link JSON sorts its players.
DEMANDS = [("c", "a", "0.1"), ("a", "b", "0.00"), ("a", "c", "195.50"), ("b", "c", "1e-30")]


def sndlib(demands, links=LINKS[:3]):
    sections = {
        "NODES": sorted({node for link in links for node in link}),
        "LINKS": [f"L ( {u} {v} ) 0 0 0 1 ( )" for u, v in links],
        "DEMANDS": [f"D ( {s} {t} ) 1 {volume} UNLIMITED" for s, t, volume in demands],
    }
    return "".join(f"{name} (\n" + "\n".join(rows) + "\n)\n" for name, rows in sections.items())


def node_link(demands, links=LINKS[:3]):
    table = {}
    for source, target, volume in demands:
        table.setdefault(source, {})[target] = f"<{volume}>"
    document = {
        "graph": {"demands": table},
        "nodes": [{"id": node} for node in sorted({node for link in links for node in link})],
        "edges": [{"source": u, "target": v} for u, v in links],
    }
    return json.dumps(document).replace('"<', "").replace('>"', "")


def weight_of_each_demand(game):
    return {(s, t): w for (s, t, _), w in zip(game.players, game.player_weights, strict=True)}


@pytest.mark.parametrize("file", [sndlib, node_link])
class TestEachFormat:
    def test_volumes_are_exact_and_zeros_are_left_out(self, read, file):
        game = read(file(DEMANDS), weight="unit", volumes=True)
        expected = {(s, t): Fraction(volume) for s, t, volume in DEMANDS if Fraction(volume)}
        assert weight_of_each_demand(game) == expected
        assert "leaves out 1 demand of volume 0, the first from 'a' to 'b'" in read.notes
        assert "whatever its volume" not in read.notes

    def test_without_the_option_volumes_are_not_even_read(self, read, file):
        game = read(file([*DEMANDS, ("b", "a", "-1")]), weight="unit")
        assert (len(game.players), game.player_weights) == (5, None)
        assert "--volumes" in read.notes

    def test_a_component_keeps_each_volume_with_its_demand(self, read, file):
        content = file([("a", "x", 2), ("a", "b", 0), ("b", "a", 3), ("x", "y", 5)], LINKS)
        for root, kept in (("a", {("b", "a"): 3}), ("y", {("x", "y"): 5})):
            game = read(content, weight="unit", volumes=True, component=True, root=root)
            assert weight_of_each_demand(game) == kept

    @pytest.mark.parametrize(
        ("volume", "options", "message"),
        [
            ("-2", {}, "the demand from 'a' to 'b': volume: -2 is negative"),
            ("null", {}, "the demand from 'a' to 'b': volume: "),
            ("true", {}, "is not a number"),
            ("0", {}, "every demand has the volume 0"),
            ("2", {"root": "a"}, "--volumes does not go with --root"),
            ("2", {"players": "all"}, "--volumes does not go with --players all"),
        ],
    )
    def test_refusals(self, read, file, volume, options, message):
        content = file([("a", "b", volume)])
        assert message in read.error(content, weight="unit", volumes=True, **options)


def test_a_bad_volume_is_traced_to_its_line(read):
    content = sndlib([*DEMANDS, ("b", "a", "many")])
    line = content.splitlines().index("D ( b a ) 1 many UNLIMITED") + 1
    assert f"line {line}: " in read.error(content, weight="unit", volumes=True)


@pytest.mark.parametrize("content", ["a,b,1\n", '{"edges": [["a", "b", 1]], "root": "a"}'])
def test_files_without_demands_refuse_the_option(read, content):
    assert "--volumes does not apply" in read.error(content, volumes=True)


def test_germany50_has_its_volumes_on_the_command_line(run, tmp_path):
    path = Path(pytest.importorskip("topohub").__file__).parent / "data/sndlib/germany50.json"
    assert run("convert", path, "--weight", "dist", "--volumes", "-o", tmp_path / "g.json")[0] == 0
    source = json.loads(path.read_text(), parse_float=Fraction)
    names = {str(node["id"]): node["name"] for node in source["nodes"]}
    rows = source["graph"]["demands"].items()
    expected = {(names[s], names[t]): volume for s, row in rows for t, volume in row.items()}
    game = Game.from_json(json.loads((tmp_path / "g.json").read_text()))
    assert len(expected) == 662 and weight_of_each_demand(game) == expected


PATH = {"edges": [["a", "b", 6], ["b", "c", 12], ["c", "a", 60]], "root": "a"}


def test_another_root_or_tree_keeps_the_weights(read):
    content = json.dumps(PATH | {"player_weights": {"a": 2, "c": 5}})
    game = read(content, root="c")
    assert (game.cost("a"), game.cost("b")) == (6 + 8, 4)
    game = read(content, tree="c b\nc a\n")
    assert (game.cost("b"), game.cost("c")) == (12 + 10, 50)


def test_another_root_or_tree_keeps_the_order_of_the_games_edges(read):
    content = json.dumps(PATH | {"sharing": "priority"})
    game = read(content, root="c")
    assert (game.cost("a"), game.cost("b")) == (18, 0)
    game = read(content, tree="c a\nc b\n")
    assert (game.cost("b"), game.cost("c")) == (72, 0)


@pytest.mark.parametrize("key", ["player_weights", "sharing"])
def test_node_link_json_says_that_it_does_not_use_the_keys(read, tmp_path, key):
    convert(Game.from_json(PATH), path := tmp_path / "g.node-link.json")
    document = json.loads(path.read_text())
    for changed in ({key: "x"}, {"graph": {key: "x"}}):
        read(json.dumps(document | changed))
        assert f"{key!r} is not used" in read.notes


GRAPHML = """<graphml><key id="k" attr.name="KEY"/><graph edgedefault="undirected">{}
<node id="a">{}</node><node id="b"/><edge source="a" target="b"/></graph></graphml>"""
GML = "graph [ {} node [ id 0 {} ] node [ id 1 ] edge [ source 0 target 1 ] ]"


@pytest.mark.parametrize("key", ["player_weights", "sharing"])
@pytest.mark.parametrize(
    "content",
    [
        GRAPHML.format('<data key="k">2</data>', ""),
        GRAPHML.format("", '<data key="k">2</data>'),
        GML.format('KEY "priority"', ""),
        GML.format("KEY [ a 2 ]", ""),
        GML.format("", "KEY 2"),
        "graph { KEY=priority; a -- b }",
    ],
)
def test_other_graph_files_say_so_too(read, content, key):
    for spelling in (key, key.title(), "colour"):
        read(content.replace("KEY", spelling), weight="unit")
        assert (f"{key!r} is not used" in read.notes) == (spelling != "colour")
