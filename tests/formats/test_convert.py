"""What `convert` writes comes back unchanged, here and in networkx."""

import csv
import json
from fractions import Fraction
from itertools import pairwise

import networkx
import pytest
from hypothesis import given, settings, strategies as st

from exactgame.errors import InputError
from exactgame.formats.converting import convert
from exactgame.formats.reading import read_game
from exactgame.model.game import Game

pytestmark = pytest.mark.filterwarnings("ignore::exactgame.formats.decoding.InputWarning")

ENDINGS = ["json", "csv", "tsv", "graphml", "gml", "node-link.json", "csv.gz"]
NAMES = [
    *("=1+1", "@SUM(A1)", "-3", "+x", "'=quoted", "'s-Hertogenbosch", "#1", "%", "//", "007"),
    *('say "hi"', "a,b;c", "<b>&amp;</b>", "line\n# break", "tab\tbed", "Zürich 東京", "source"),
    *("target", 'a" ,b', 'c" \nd', "graph [", "x\np sp 1 2\n", "\\", "0"),
]


def chain(names, weights=("1/3", "0.1", "1e-50", 0, 10**30), **keys):
    edges = [(v, u, weights[at % len(weights)]) for at, (u, v) in enumerate(pairwise(names))]
    return Game([*edges, edges[0]], root=names[0], **keys)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("ending", ENDINGS)
def test_round_trip(tmp_path, ending, directed):
    names = [name.strip() for name in NAMES]
    game = chain(names, directed=directed, coordinates={"007": ("-1.5", "1/3")})
    written = convert(game, tmp_path / f"g.{ending}")
    if "sv" in ending:
        assert written.lost == ("root", "coordinates")
        assert read_game(written.path, root=game.root) == chain(names, directed=directed)
    else:
        assert (written.lost, read_game(written.path)) == ((), game)


@settings(max_examples=150)
@given(
    names=st.lists(
        st.text(max_size=4) | st.sampled_from(NAMES), min_size=2, max_size=4, unique=True
    ),
    ending=st.sampled_from(ENDINGS),
)
def test_any_name_comes_back_or_is_refused(tmp_path, names, ending):
    game = chain(names)
    try:
        written = convert(game, tmp_path / f"g.{ending}")
    except InputError as error:
        assert "cannot hold the node name" in str(error) and "json" not in ending
    else:
        assert read_game(written.path, root=game.root) == game


def test_no_cell_is_a_formula(tmp_path):
    convert(chain([name.strip() for name in NAMES]), tmp_path / "g.csv")
    with (tmp_path / "g.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "'=1+1" in cells and not [cell for cell in cells if cell[0] in "=+-@"]


@pytest.mark.parametrize(
    ("ending", "load"),
    [
        ("gml", networkx.read_gml),
        ("graphml", networkx.read_graphml),
        (
            "node-link.json",
            lambda p: networkx.node_link_graph(json.loads(p.read_text()), edges="edges"),
        ),
    ],
)
def test_networkx_reads_what_is_written(tmp_path, ending, load):
    game = chain(NAMES, weights=("0.25", 3))
    convert(game, path := tmp_path / f"g.{ending}")
    theirs = [(sorted((u, v)), Fraction(w)) for u, v, w in load(path).edges(data="weight")]
    assert sorted(theirs) == sorted((sorted((u, v)), w) for u, v, w in game.edges)


def test_the_command_says_what_is_lost(run, read, tmp_path):
    game = chain(["r", "a", "b"], tree=[1, 2], subsidies={1: "0.1"}, multiplicity={"a": 2})
    source = read.file(json.dumps(game.to_json()))
    _, out, _ = run("convert", source, "-o", tmp_path / "g.gml", "--json")
    assert json.loads(out)["lost"] == ["multiplicity", "tree", "subsidies"]
    assert "Left out: root, multiplicity" in run("convert", source, "-o", tmp_path / "g.csv")[1]
    code, _, err = run("convert", source, "-o", tmp_path / "g.xlsx")
    assert code == 2 and "--to" in err and not (tmp_path / "g.xlsx").exists()
