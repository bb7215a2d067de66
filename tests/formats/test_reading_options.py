"""The options of `read_game`, game files, and the files given beside a graph."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest

from exactgame.errors import InputError
from exactgame.formats.reading import read_game

SQUARE = "r a 1\na b 2\nb c 3\nc r 4\n"
PARALLEL = "r a 2\na r 1\nr a 1\n"
GAME = '{"root": "r",\n"edges": [["r", "a", 0.1],\n["a", "b", "1/3"],\n["b", "r", 1]]}'


def test_the_default_root_is_announced(read):
    assert read(SQUARE).root == "r"
    assert "the root is its first node, 'r'; --root" in read.notes
    assert "did you mean 'Paris'?" in read.error("Paris Lyon 1", root="paris")


@pytest.mark.parametrize("typed", ["Cafe\u0301", "Caf\udcc3\udca9"])
def test_a_root_with_accents_as_any_system_passes_it(read, typed):
    assert read("Hall,Café,1", root=typed).root == "Café"


def test_a_disconnected_graph_names_the_nodes_and_offers_the_component(read):
    content = "x y 7\n" + SQUARE
    message = read.error(content, root="r")
    assert "'x', 'y' cannot reach the root 'r'; --component keeps" in message
    assert read.edges(content, root="r", component=True) == read.edges(SQUARE)
    read(content, root="r", component=True)
    assert "leaves out 'x', 'y', and 1 of 5 edges" in read.notes
    assert "line 4" in read.error(content.replace("3", "-3"), root="r", component=True)
    both = read.error("a b\nc d\n")
    assert "--weight unit" in both and "--component" in both


def test_the_component_of_a_directed_graph_is_what_reaches_the_root(read):
    content = "a r 1\nr b 1\n"
    assert "--undirected" in read.error(content, root="r", directed=True)
    assert read.edges(content, root="r", directed=True, component=True) == [("a", "r", "1")]


@pytest.mark.parametrize(
    ("content", "options", "flag"),
    [
        (GAME, {"weight": "unit"}, "--weight"),
        (GAME, {"directed": False}, "--undirected"),
        (GAME, {"component": True}, "--component"),
        (GAME, {"players": "terminals"}, "--players terminals"),
        (GAME, {"decimal": "comma"}, "--decimal"),
        (GAME.replace('"root": "r"', '"players": [["a", "b"]]'), {"root": "a"}, "--root"),
        (SQUARE, {"players": "terminals"}, "--players terminals"),
        (SQUARE, {"players": "demands"}, "--players demands"),
        (SQUARE, {"index": 1}, "--index"),
        ("p edge 2 1\ne 1 2 1\n", {"columns": (1, 2)}, "--columns"),
        ("p edge 2 1\ne 1 2 1\n", {"directed": True}, "--directed"),
    ],
)
def test_an_option_that_does_not_apply_is_an_error(read, content, options, flag):
    assert f"{flag} does not apply" in read.error(content, **options)


@pytest.mark.parametrize(
    "options",
    [
        *({"players": "some"}, {"weight": 3}, {"root": 1.5}, {"columns": ["a"]}, {"index": "1"}),
        *({"tree": [0, 1]}, {"input_format": "pajek"}, {"encoding": 8}, {"directed": "yes"}),
    ],
)
def test_arguments_of_the_wrong_kind(examples, options):
    with pytest.raises(InputError):
        read_game(examples / "campus.csv", **{"root": "Library"} | options)


def test_a_game_file_is_exact_and_can_get_another_root(read):
    assert read.edges(GAME)[:2] == [("r", "a", "1/10"), ("a", "b", "1/3")]
    assert read(GAME, root="b").root == "b"
    assert "--root" in read.error(GAME.replace('"root": "r",', ""))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (GAME.replace('"1/3"', "-1"), "line 3: edges[1]: weight: -1 is negative"),
        (GAME.replace('"edges"', '"egdes"'), "line 2: unknown key 'egdes'; did you mean 'edges'?"),
        (GAME[:-4], "line 4, column 12: not valid JSON: the file ends too early"),
        (GAME.replace("1]]", "1],]"), "a comma may not come before ']'"),
        ("// mine\n" + GAME, "JSON has no comments"),
        (GAME.replace('"', "'"), "plain quotation marks"),
        (GAME.replace("0.1", "1e999999999"), "past the limit"),
        (GAME.replace("{", '{"root": "a", '), "the key 'root' is given twice"),
        ('{"format": "exactgame-certificate/1"}', "this is a certificate"),
    ],
)
def test_faults_of_a_game_file(read, content, words):
    assert words in read.error(content)


@pytest.mark.parametrize(
    "tree",
    [
        "a r\nc b\nr c\n",
        "target;source;weight\na;r;1,0\nc;b;3\nr;c;4\n",
        "VALUE 8\nr a\nb c\nc r\n",
        '[["a", "r"], ["b", "c"], ["c", "r"]]',
        "[0, 2, 3]",
        '{"status": "optimal", "tree": [0, 2, 3]}',
    ],
)
def test_a_tree_beside_a_graph(read, tree):
    assert sorted(read(SQUARE, tree=tree).tree) == [0, 2, 3]


@pytest.mark.parametrize(
    "subsidies",
    [
        "b a 1/2\n",
        "Subsidy;To;From;Weight\n0,5;a;b;2\n",
        '[["a", "b", 0.5]]',
        '{"1": "1/2"}',
        '{"total": "1/2", "subsidies": {"1": "1/2"}}',
    ],
)
def test_subsidies_beside_a_graph(read, subsidies):
    assert read(SQUARE, subsidies=subsidies).subsidies == {1: Fraction(1, 2)}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tree": "r a\nr b\n"}, "line 2: the game has no edge from 'r' to 'b'"),
        ({"tree": "r a\na z\n"}, "line 2: unknown node 'z'"),
        ({"tree": "r a\n\na b\nb c\nc r\n"}, "line 5: edge 3 ('c' - 'r') closes a cycle"),
        ({"tree": "r a\n"}, "does not join 'b', 'c' to the root"),
        ({"tree": "r a 5\n"}, "with the weight '5'"),
        ({"tree": '{"weight": "3"}'}, "no key 'tree'"),
        ({"subsidies": "r a 1\nb c 4\n"}, "line 2: 4 is outside [0, 3]"),
        ({"subsidies": "r a 1\na r 1\n"}, "line 2: this edge has a subsidy on line 1 too"),
        ({"subsidies": "r a 1\na b\n"}, "line 2: the subsidy is missing"),
        ({"subsidies": "r a\n"}, "expected two nodes and an amount"),
        ({"subsidies": ""}, "it is empty"),
    ],
)
def test_faults_beside_a_graph(read, options, words):
    assert words in read.error(SQUARE, **options)


def test_parallel_edges_are_told_apart_or_refused(read):
    assert "positions 0, 1, 2" in read.error(PARALLEL, tree="r a\n")
    assert read(PARALLEL, tree="r a 2\n").tree == (0,)
    assert read(PARALLEL, tree="r a 1\n").tree == (1,)
    assert read(PARALLEL, tree="u,v,edge\nr,a,2\n").tree == (2,)
    assert "headed 'edge'" in read.error(PARALLEL, subsidies="r a 1\n")
    assert read(PARALLEL, subsidies="u v subsidy edge\nr a 1 2\n").subsidies == {2: 1}


def test_a_directed_tree_may_be_written_in_either_direction(read):
    game = read("r a 1\na r 2\nb a 3\na b 4\n", directed=True, tree="r a\nb a\n")
    assert sorted(game.tree) == [1, 2]


def test_the_command_line_has_the_options_and_keeps_notes_off_standard_output(run, examples):
    beside = ["--tree", examples / "campus_tree.csv"]
    beside += ["--subsidies", examples / "campus_subsidies.csv"]
    code, out, err = run("check", examples / "campus.csv", *beside, "--json")
    assert (code, json.loads(out)["weight"]) == (0, "29/2")
    assert err.startswith("exactgame: note: ") and err.count("\n") == 1


def test_no_input_file_is_overwritten(run, read):
    graph, tree = read.file(SQUARE), read.file("r a\na b\nb c\n")
    assert run("check", graph, "--tree", tree, "--certificate", tree)[0] == 2
    assert run("convert", graph, "-o", graph)[0] == 2
    assert (graph.read_text(), tree.read_text()) == (SQUARE, "r a\na b\nb c\n")


def test_a_certificate_however_saved_and_cut_short(run, read, examples):
    saved = read.file("")
    run("enforce", examples / "triangle.json", "--certificate", saved)
    assert run("verify", read.file(saved.read_text().encode("utf-16")))[0] == 0
    code, _, err = run("verify", read.file(saved.read_text()[:-20]))
    assert code == 2 and "the file ends too early" in err


def test_a_game_file_imports_no_other_parser(examples):
    program = (
        "import sys; from exactgame.formats.reading import read_game; read_game(sys.argv[1]); "
        "print([m for m in sys.modules if m in ('numpy', 'networkx', 'csv', 'xml', 'gzip') "
        "or 'formats.graphs' in m])"
    )
    command = [sys.executable, "-c", program, examples / "triangle.json"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "[]\n"
