"""`reduce --coq` as a user meets it."""

import json

import pytest

from exactgame import read_game
from exactgame.constructions.reductions import sat


@pytest.fixture
def formula(tmp_path):
    path = tmp_path / "f.cnf"
    path.write_text("p cnf 3 1\n1 2 -3 0\n")
    return path


def test_the_game_alone_goes_to_standard_output(ocaml, run, formula):
    code, out, err = run("reduce", "sat", formula, "--coq")
    assert (code, out) == run("reduce", "sat", formula)[:2]
    assert "meets the hypotheses of Theorem 12" in err and "all 23 edges and at all 17 nodes" in err


def test_a_conversion_is_named_since_coq_does_not_check_it(ocaml, run, formula, tmp_path):
    assert "Coq: the instance meets" in run("reduce", "sat", formula, "--coq")[2]
    for problem, source in (("sat", "p cnf 2 1\n1 2 0\n"), ("bin-packing", "2 3 1 2")):
        (tmp_path / "source").write_text(source)
        code, _, err = run("reduce", problem, tmp_path / "source", "--coq")
        assert code == 0 and "Coq: the converted instance meets" in err


def test_the_comparison_is_part_of_the_answer(ocaml, run, examples, tmp_path):
    items = ("bin-packing", examples / "six_items.txt", "--bins", 2)
    code, out, _ = run("reduce", *items, "--coq", "--json", "-o", tmp_path / "g.json")
    assert (code, json.loads(out)["coq"]["matches"]) == (0, True)
    code, out, _ = run(
        "reduce", "independent-set", examples / "k4.g6", "--coq", "--check", "--json"
    )
    answer = json.loads(out)
    assert (code, answer["agree"], answer["coq"]["theorem"]) == (0, True, "theorem-5")


def test_a_mismatch_is_no_answer_and_nothing_is_written(ocaml, run, formula, tmp_path, monkeypatch):
    load = sat.label_load
    monkeypatch.setattr(sat, "inspect_reduction", lambda *_: None)
    monkeypatch.setattr(sat, "label_load", lambda label: load(label) + 1)
    code, out, err = run("reduce", "sat", formula, "--coq", "-o", tmp_path / "g.json")
    assert (code, out) == (70, "") and "This is no answer" in err and "against Coq's" in err
    assert not (tmp_path / "g.json").exists()


def test_an_unfinished_comparison_still_gives_the_game(ocaml, run, formula, tmp_path):
    path = tmp_path / "g.json"
    code, out, _ = run("reduce", "sat", formula, "--coq", "--time-limit", 0, "-o", path)
    assert code == 3 and "Nothing is claimed" in out and len(read_game(path).edges) == 23


def test_without_coq_the_install_command_is_given(run, formula, monkeypatch):
    monkeypatch.setenv("PATH", "")
    code, out, err = run("reduce", "sat", formula, "--coq")
    assert (code, out) == (2, "") and "apt-get install coq" in err
