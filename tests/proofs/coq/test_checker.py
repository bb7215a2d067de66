"""`verify --coq` as a user meets it."""

import gzip
import io
import json
from pathlib import Path

import pytest

from exactgame import Game, check, enforce, read_game
from exactgame.constructions import reduce_sat
from exactgame.formats.problems.cnf import read_cnf
from exactgame.formats.safe_writing import write_certificate
from proofs_check.coq import checker

FROZEN = Path(__file__).parents[2] / "frozen" / "v1"
KNOWN = ("check", "enforce", "enforce-all-or-nothing")
EDGES = [["r", "a", "1"], ["a", "b", "1"], ["b", "r", "1"]]
TRIANGLE = Game(EDGES, root="r")
HALF = (
    "Valid. The least subsidy that makes the state an equilibrium is 1/2 (about 0.5). Here the "
    "users of an edge pay equal parts, and in an equilibrium no single player gains by moving.\n"
)


@pytest.fixture
def verify(ocaml, run, tmp_path):
    """Run the command on a certificate, given as a document or as the bytes of a file."""

    def run_verify(content, *options):
        path = tmp_path / "c.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return run("verify", path, "--coq", *options)

    return run_verify


def changed(part, **changes):
    certificate = enforce(TRIANGLE).certificate()
    return certificate | {part: certificate[part] | changes}


@pytest.mark.parametrize("path", sorted(FROZEN.glob("*.certificate.json")), ids=lambda p: p.name)
def test_released_certificates_are_accepted_or_refused_by_name(ocaml, run, path):
    problem = json.loads(path.read_text())["claim"]["problem"]
    code, out, error = run("verify", path, "--coq")
    if problem in KNOWN:
        assert (code, out.replace('"', "'")) == run("verify", path)[:2]
    else:
        assert (code, out) == (2, "") and f'not "{problem}"' in error


def test_a_false_claim_exits_1_with_the_reason(verify):
    overpaid = changed("claim", subsidies={"1": "1"}, total="1", lower_bound="1")
    code, out, _ = verify(overpaid, "--json")
    reason = "the proof does not reach the lower bound"
    assert (code, json.loads(out)) == (1, {"valid": False, "claim": None, "reason": reason})


@pytest.mark.parametrize("part", ["game", "claim"])
@pytest.mark.parametrize("key", ["player_weights", "sharing", "alpha", "coalitions"])
def test_an_unknown_key_is_refused_by_name(verify, part, key):
    code, out, error = verify(changed(part, **{key: "1"}))
    assert (code, out) == (2, "") and f'the {part} has the key "{key}"' in error


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"root"', '"root": "a", "root"'),
        ('"root"', '"r\\u006fot": "a", "root"'),
        ('"root"', '/* "directed": true, */ "root"'),
        ('"root"', "root"),
        ('"proof"', '"proof": '),
    ],
)
def test_only_standard_json_is_read(verify, old, new):
    code, out, error = verify(json.dumps(changed("game")).replace(old, new).encode())
    assert (code, out) == (2, "") and "c.json: " in error


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_files_are_read_however_they_were_saved(verify, save):
    assert verify(save(json.dumps(changed("game"), indent=1)))[:2] == (0, HALF)


def test_standard_input(ocaml, run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(json.dumps(changed("game"))))
    assert run("verify", "-", "--coq")[:2] == (0, HALF)


def test_the_file_judged_is_the_one_that_the_path_leads_to(ocaml, run, tmp_path):
    (tmp_path / "far" / "inner").mkdir(parents=True)
    (tmp_path / "link").symlink_to(tmp_path / "far" / "inner")
    (tmp_path / "c.json").write_text(json.dumps(changed("claim")))
    (tmp_path / "far" / "c.json").write_text(json.dumps(changed("claim", weight="99")))
    code, out, _ = run("verify", tmp_path / "link" / ".." / "c.json", "--coq")
    assert (code, out) == (1, "Invalid: the state has another weight\n")


def test_a_file_named_by_its_descriptor(ocaml, run, tmp_path):
    (tmp_path / "c.json").write_text(json.dumps(changed("claim")))
    with (tmp_path / "c.json").open() as file:
        assert run("verify", f"/dev/fd/{file.fileno()}", "--coq")[:2] == (0, HALF)


def test_a_quoted_number_may_have_any_length(verify):
    assert verify(changed("claim", weight="0" * 2_000_000 + "2"))[:2] == (0, HALF)


def test_a_long_name_is_cut_between_characters(verify):
    name = "x" + "Ω" * 30
    game = Game([["r", "a", 1], ["a", name, 1], [name, "r", 1]], root="r")
    assert f'"x{"Ω" * 14}..."' in verify(check(game).certificate())[1]


def test_names_cannot_steer_the_terminal(verify):
    name = "\x1b[2J\u202e\x85é"
    game = Game([["r", "a", 1], ["a", name, 1], [name, "r", 1]], root="r")
    code, out, _ = verify(check(game).certificate())
    assert code == 0 and "é" in out and out.rstrip("\n").isprintable()


@pytest.mark.parametrize("names", [("\udc00", "\udc01"), ("\ud800", "\ud801"), ("a", "\ud800b")])
def test_half_a_surrogate_pair_is_refused_and_not_printed_as_another_name(verify, names):
    game = Game([["r", name, 1] for name in names], root="r")
    code, out, error = verify(check(game).certificate(), "--show-game")
    assert (code, out) == (2, "") and "half of a surrogate pair" in error


def test_the_characters_around_the_surrogates_are_printed_back(verify):
    edges = [["r", name, "1"] for name in ("\ud7ff", "\ue000", "\U00010000", "\\udc00")]
    code, out, _ = verify(check(Game(edges, root="r")).certificate(), "--show-game", "--json")
    assert (code, json.loads(out)["game"]["edges"]) == (0, edges)


def test_the_parsed_game_is_printed_back_with_its_default_state(verify):
    edges = [[7, "a", 0.1], ["a", "b", "1e-1"], ["b", "7", " 4 / 40"]]
    claim = {"problem": "check", "equilibrium": True, "weight": "1/5", "deviation": None}
    game = {"edges": edges, "players": [["b", 7, "2e1"]], "subsidies": {"0": ".05"}}
    certificate = {"format": "exactgame-certificate/1", "game": game, "claim": claim, "proof": {}}
    code, out, _ = verify(certificate, "--show-game", "--json")
    answer = json.loads(out)
    assert code == 0 and "Kruskal's tree" in answer["claim"]
    assert answer["game"] == {
        "format": "exactgame/1",
        "directed": False,
        "edges": [["7", "a", "1/10"], ["a", "b", "1/10"], ["b", "7", "1/10"]],
        "players": [["b", "7", "20"]],
        "paths": [[1, 0]],
        "subsidies": {"0": "1/20"},
    }
    assert json.loads(verify(certificate, "--show-game")[1].splitlines()[1]) == answer["game"]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({}, 0),
        ({"tree": [1, 0]}, 0),
        ({"tree": [0, 2]}, 1),
        ({"root": "a"}, 1),
        ({"multiplicity": {"a": 2}}, 1),
        ({"subsidies": {"2": "1"}}, 1),
        ({"edges": [*EDGES[:2], ["b", "r", "2"]]}, 1),
        ({"directed": True}, 1),
    ],
)
def test_the_certificate_must_be_about_the_given_game(verify, tmp_path, changes, code):
    path = tmp_path / "game.json"
    path.write_text(json.dumps({"edges": EDGES, "root": "r"} | changes))
    assert verify(changed("game"), "--game", path)[0] == code


def test_the_game_is_printed_back_when_it_is_not_the_given_one(verify, tmp_path):
    path = tmp_path / "game.json"
    path.write_text(json.dumps({"edges": EDGES, "root": "a"}))
    code, out, _ = verify(changed("game"), "--game", path, "--show-game", "--json")
    assert (code, json.loads(out)["game"]["root"]) == (1, "r")


def test_without_coq_the_command_says_how_to_install_it(run, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    code, _, error = run("verify", FROZEN / "check-yes.certificate.json", "--coq")
    assert code == 2 and "apt-get install coq libzarith-ocaml-dev libyojson-ocaml-dev" in error


def test_show_game_needs_coq(run):
    code, _, error = run("verify", FROZEN / "check-yes.certificate.json", "--show-game")
    assert code == 2 and "--show-game needs --coq" in error


@pytest.fixture
def accepts(ocaml, tmp_path):
    def is_accepted(result):
        write_certificate(result, tmp_path / "c.json")
        return checker.verify(tmp_path / "c.json").valid

    return is_accepted


@pytest.mark.parametrize("all_or_nothing", [False, True])
def test_a_public_instance(accepts, shared_data, all_or_nothing):
    path = shared_data / "steinlib" / "b18.stp"
    for players in ("all", "terminals"):
        assert accepts(enforce(read_game(path, players=players), all_or_nothing=all_or_nothing))


@pytest.mark.usefixtures("slow")
def test_the_published_optima(accepts, shared_data):
    for name, expected in json.loads((shared_data / "expected.json").read_text()).items():
        game = read_game(shared_data / name)
        for whole in {False, "min_all_or_nothing" in expected}:
            result = enforce(game, all_or_nothing=whole)
            assert result.status == "optimal" and accepts(result), name


@pytest.mark.usefixtures("slow")
@pytest.mark.parametrize("all_or_nothing", [False, True])
def test_the_grid_of_side_20(accepts, shared_data, all_or_nothing):
    game = read_game(shared_data / "games" / "grid20.json")
    result = enforce(game, all_or_nothing=all_or_nothing)
    assert result.status == "optimal" and accepts(result)


def test_the_game_of_an_unsatisfiable_formula(accepts, examples):
    formula = read_cnf(examples / "unsat_3sat4.cnf")
    budget = 3 * len(formula.clauses)
    result = enforce(reduce_sat(formula).game, all_or_nothing=True, budget=budget)
    assert result.within_budget is False and accepts(result)
