"""A sample of the public collections, from the file to a verified certificate."""

import json
from pathlib import Path

import pytest


def enforced_and_verified(run, certificate, *arguments):
    code, out, err = run("enforce", *arguments, "--json", "--certificate", certificate)
    assert code == 0, err
    assert run("verify", certificate, "--game", *arguments)[0] == 0
    return json.loads(out)


@pytest.mark.parametrize(
    ("name", "needed"),
    [
        ("steinlib/gene42.stp", []),
        ("pace/track2_instance027.gr", []),
        ("tsplib/bayg29.tsp", []),
        ("zoo/Abilene.gml", ["--weight geo"]),
        ("zoo/Interoute.graphml", ["--weight unit"]),
        ("zoo/Ntt.gml", ["--weight geo", "--component"]),
        ("zoo/sndlib_polska.txt", ["--weight setup_cost"]),
        ("zoo/topohub_polska.json", ["--weight dist"]),
        ("cubic/cubic04.g6", ["--weight unit"]),
    ],
)
def test_a_file_runs_or_says_what_it_needs(run, shared_data, tmp_path, name, needed):
    if needed:
        code, _, err = run("enforce", shared_data / name)
        assert code == 2 and all(option in err for option in needed)
    enforced_and_verified(run, tmp_path / "c.json", shared_data / name, *" ".join(needed).split())


@pytest.mark.parametrize("name", ["steinlib/b18.stp", "steinlib/es100fst01.stp"])
def test_steiner_files_give_the_values_of_an_exact_peer(run, shared_data, tmp_path, name):
    expected = json.loads((shared_data / "expected.json").read_text())[name]
    answer = enforced_and_verified(run, tmp_path / "c.json", shared_data / name)
    assert (answer["weight"], answer["total"]) == (expected["weight"], expected["min_subsidy"])


def test_two_formats_of_one_network_give_one_game(read, shared_data):
    gml, graphml = ((shared_data / "zoo" / f"Abilene.{e}").read_bytes() for e in ("gml", "graphml"))
    assert read(gml, weight="geo") == read(graphml, weight="geo")


@pytest.fixture
def topohub_data():
    return Path(pytest.importorskip("topohub").__file__).parent / "data"


@pytest.mark.parametrize("name", ["sndlib/abilene", "topozoo/Arpanet19728", "gabriel/25/0"])
def test_topohub(run, topohub_data, tmp_path, name):
    path = topohub_data / f"{name}.json"
    assert "--weight dist" in run("enforce", path)[2]
    answer = enforced_and_verified(run, tmp_path / "c.json", path, "--weight", "dist")
    assert answer["status"] == "optimal"


def test_germany50_has_a_player_for_each_demand(read, topohub_data):
    game = read((topohub_data / "sndlib" / "germany50.json").read_bytes(), weight="dist")
    assert [player.size for player in game.players] == [1] * 662
