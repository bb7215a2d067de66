import argparse
import json
import os
import shutil

import pytest

from exactgame import Game, InputError
from exactgame.cli import main, paths
from exactgame.formats import safe_writing
from exactgame.formats.decoding import InputWarning
from exactgame.search import search

full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
SEARCH = "search subsidy --players 2 --steps 2 --workers 1"


@pytest.fixture(autouse=True)
def folder(tmp_path, examples, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(examples / "triangle.json", "g.json")
    shutil.copy(examples / "k4.g6", "k4.g6")
    os.link("g.json", "link.json")


@pytest.mark.parametrize(
    "line",
    [
        "dynamics g.json --certificate link.json",
        "check k4.g6 --tree g.json --certificate ./g.json",
        "draw k4.g6 --subsidies g.json --to svg -o g.json",
        "plot frontier g.json --to svg -o g.json",
        "prove claim-8 g.json --report g.json",
        "prove claim-8 --report x --certificate ./x",
        "prove claim-8 --report x --certificates x",
        "search subsidy --start g.json --checkpoint link.json",
        f"{SEARCH} -o g.json --certificate link.json",
    ],
)
def test_no_output_replaces_an_input_or_another_output(run, tmp_path, line):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    code, out, err = run(*line.split())
    assert (code, out) == (2, "")
    assert "would replace" in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_file_in_the_folder_of_certificates_replaces_no_other_output(run, tmp_path):
    report = tmp_path / "lemma-2-off-tree.certificate.json"
    code, out, err = run("prove", "lemma-2-off-tree", "--report", report, "--certificates", ".")
    assert code == 2 and "refuted" in out and "would replace" in err
    assert "<html" in report.read_text()


def _arguments(parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for inner in action.choices.values():
                yield from _arguments(inner)
        else:
            yield action


@pytest.mark.parametrize("command", main.COMMANDS)
def test_every_file_argument_is_known_as_an_input_or_an_output(command):
    output_types = (paths.output_path, paths.output_path_or_screen, paths.output_folder)
    for action in _arguments(main._parser([command])):
        if any(word in str(action.metavar) for word in ("FILE", "GAME", "FOLDER", "CERTIFICATE")):
            assert (action.dest in paths.INPUT_ARGUMENTS) != (action.type in output_types), action


@full_device
@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("enforce g.json --certificate", "Least subsidy: 1/2"),
        ("reduce independent-set k4.g6 --check --certificate", "The answers agree"),
        ("prove lemma-2-off-tree --certificate c.json --report", "refuted"),
        ("draw g.json --enforce --to svg -o", "Least subsidy: 1/2"),
        ("plot frontier g.json --to svg -o", "budget 0: weight 2"),
        (f"{SEARCH} -o c.json --certificate", "1/4"),
        (f"{SEARCH} --certificate c.json -o", '"edges"'),
    ],
)
def test_a_failed_write_costs_neither_the_answer_nor_another_file(run, tmp_path, line, answer):
    code, out, err = run(*line.split(), "/dev/full")
    assert code == 2 and "No space left" in err
    assert answer in out
    assert "c.json" not in line or json.loads((tmp_path / "c.json").read_text())


def test_a_search_outlives_a_full_disk(tmp_path, monkeypatch):
    def refuse(_):
        raise OSError(28, "No space left on device")

    before = (tmp_path / "g.json").read_bytes()
    monkeypatch.setattr(safe_writing.os, "fsync", refuse)
    with pytest.warns(InputWarning, match="goes on"), pytest.raises(InputError) as failure:
        search("subsidy", players=2, steps=3, workers=1, output="g.json", checkpoint="run.json")
    assert failure.value.result.steps == 3
    assert isinstance(failure.value.result.game, Game)
    assert (tmp_path / "g.json").read_bytes() == before
    assert sorted(os.listdir()) == ["g.json", "k4.g6", "link.json"]
