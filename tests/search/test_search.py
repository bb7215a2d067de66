import json
import math
import os
import shutil
import signal
from fractions import Fraction
from pathlib import Path

import pytest
from brute_force import Definitions

import exactgame
from exactgame import Game, InputError
from exactgame.search import search, steps
from exactgame.search.objectives import OBJECTIVES

FROZEN = Path(__file__).parent.parent / "frozen" / "v1"
SMALL = {"players": 3, "seed": 5, "steps": 20}
TRIANGLE = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")


def alone(objective="price-of-stability", **options):
    return search(objective, workers=1, **options)


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    """The result and the saved search of an undisturbed run, which passes the end of a round."""
    saved = tmp_path_factory.mktemp("search") / "saved.json"
    return alone(**SMALL, checkpoint=saved), saved.read_text()


@pytest.fixture
def every_report(monkeypatch):
    monkeypatch.setattr("exactgame.clock._SECONDS_BETWEEN_REPORTS", 0)


@pytest.mark.parametrize(
    ("players", "count", "known"),
    [(2, 8, Fraction(4, 3)), (3, 8, Fraction(52, 35)), (4, 12, Fraction(596, 379))],
)
def test_known_prices_of_stability(players, count, known):
    result = alone(players=players, seed=1, steps=count)
    assert 0.99 * known < result.ratio <= known
    oracle = Definitions(result.game.to_json())
    states = oracle.states()
    best = min(oracle.weight(state) for state in states if oracle.is_equilibrium(state, {}))
    assert result.ratio == best / min(map(oracle.weight, states))


def test_twelve_players_beat_the_conjecture(run, tmp_path):
    game, proof = tmp_path / "game.json", tmp_path / "proof.json"
    options = "--players", 12, "--seed", 2, "--steps", 3, "--workers", 1, "--json"
    code, out, err = run("search", "all-or-nothing", *options, "-o", game, "--certificate", proof)
    answer, claim = json.loads(out), json.loads(proof.read_text())["claim"]
    assert (code, err) == (0, "")
    assert Fraction(answer["ratio"]) > math.e / (2 * math.e - 1) + 1e-3
    assert Fraction(answer["ratio"]) == Fraction(claim["lower_bound"]) / Fraction(claim["weight"])
    assert answer["game"] == json.loads(game.read_text())
    assert run("verify", proof, "--game", game)[0] == 0


def test_the_fractional_winner_is_the_cycle():
    # The last of five players pays H(5) - 1 = 77/60 too much: one edge, and 17/30 of the next.
    result = alone("subsidy", players=5, steps=8)
    assert result.ratio == (1 + Fraction(17, 30)) / 5
    assert [weight for *_, weight in result.game.edges] == [1] * 6


def test_workers_change_nothing(reference, tmp_path):
    saved = tmp_path / "saved.json"
    result = search("price-of-stability", **SMALL, workers=2, checkpoint=saved)
    assert (result, saved.read_text()) == reference


def test_pauses_change_nothing(reference, tmp_path):
    saved = tmp_path / "saved.json"
    alone(**SMALL | {"steps": 7}, checkpoint=saved)
    alone(steps=17, checkpoint=saved)
    assert (alone(steps=20, checkpoint=saved), saved.read_text()) == reference
    assert alone(steps=1, checkpoint=saved) == reference[0]


def test_the_seed_matters():
    assert len({alone(players=4, seed=seed, steps=1).game.edges for seed in range(3)}) > 1


@pytest.mark.usefixtures("every_report")
def test_a_dask_cluster_that_loses_a_worker_changes_nothing(reference, tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    # Without a dashboard the scheduler still serves its status, by default on a fixed port.
    status = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, scheduler_kwargs=status, **loopback
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        before = set(client.run(os.getpid).values())

        def lose_a_worker(progress):
            if progress.note == "step 4 of 20":
                os.kill(min(before), getattr(signal, "SIGKILL", signal.SIGTERM))

        saved = tmp_path / "saved.json"
        options = {"scheduler": cluster.scheduler_address, "progress": lose_a_worker}
        result = search("price-of-stability", **SMALL, **options, checkpoint=saved)
        assert before - set(client.run(os.getpid, on_error="ignore").values()) == {min(before)}
    assert (result, saved.read_text()) == reference


def test_ctrl_c_certifies_and_saves_the_best_so_far(run, tmp_path, monkeypatch):
    game, saved, honest = tmp_path / "game.json", tmp_path / "saved.json", steps.take_step

    def interrupted(task, clock):
        if task.step == 2:
            assert exactgame.read_game(game).root == "r" and saved.exists()
            signal.raise_signal(signal.SIGINT)
        return honest(task, clock)

    monkeypatch.setattr(steps, "take_step", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        options = "--players", 3, "--workers", 1, "-o", game, "--checkpoint", saved
        code, out, _ = run("search", "price-of-stability", *options)
    finally:
        signal.signal(signal.SIGINT, before)
    assert code == 130 and "certified" in out and "2 steps from seed 0, interrupted" in out
    assert json.loads(saved.read_text())["steps"] == 2


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_time_still_gives_a_certified_game(objective):
    result = search(objective, players=3, time_limit=0)
    assert (result.steps, result.stopped_by) == (0, "time-limit")
    assert result.ratio is not None and exactgame.verify(result.certificate()).valid


def test_an_unfinished_solver_gives_no_ratio(run, examples, monkeypatch):
    honest = OBJECTIVES["all-or-nothing"].certify
    monkeypatch.setattr(OBJECTIVES["all-or-nothing"], "certify", lambda game, _: honest(game, 0))
    options = "--start", examples / "fan12.json", "--steps", 0, "--json"
    code, out, _ = run("search", "all-or-nothing", *options)
    assert (code, json.loads(out)["ratio"]) == (3, None)


def test_a_false_estimate_decides_nothing(reference, tmp_path):
    saved = json.loads(reference[1])
    saved["best"].insert(0, {"estimate": 2.5, "edges": [[1, 0, "1"], [2, 1, "1"], [3, 2, "1"]]})
    (path := tmp_path / "saved.json").write_text(json.dumps(saved))
    assert alone(steps=0, checkpoint=path).ratio == reference[0].ratio


@pytest.mark.parametrize(
    ("objective", "start", "players", "ratio"),
    [
        ("all-or-nothing", "fan12.json", 14, Fraction(113, 183)),
        ("subsidy", "triangle.json", None, Fraction(1, 4)),
    ],
)
def test_a_starting_game_keeps_its_ratio(examples, objective, start, players, ratio):
    result = alone(objective, start=exactgame.read_game(examples / start), players=players, steps=0)
    assert (result.ratio, len(result.game.players)) == (ratio, players or 2)


def test_a_start_with_a_crowd_a_loop_and_a_gain_that_floats_miss():
    spoke = Fraction(8, 3) - Fraction(1, 10**400)
    edges = [("r", "a", 2), ("a", "b", 2), ("b", "r", spoke), ("b", "b", 1)]
    start = Game(edges, root="r", multiplicity={"a": 2})
    assert alone(start=start, steps=0).ratio == (2 + spoke) / 4
    assert alone(start=start, steps=2).ratio >= (2 + spoke) / 4


@pytest.mark.parametrize("path", sorted(FROZEN.glob("*.search.json")), ids=lambda path: path.name)
def test_a_frozen_search_resumes(path, tmp_path):
    saved = json.loads(path.read_text())
    copy = shutil.copy(path, tmp_path)
    result = alone(saved["objective"], steps=saved["steps"] + 1, checkpoint=copy)
    assert (result.steps, result.seed) == (saved["steps"] + 1, int(saved["seed"]))
    assert result.ratio >= saved["best"][0]["estimate"] - 1e-6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "anarchy", "players": 3}, "not one of"),
        ({}, "players: give their number"),
        ({"players": 1}, "at least 2"),
        ({"players": 11}, "the limit for price-of-stability is 10"),
        ({"players": 3, "seed": -1}, "seed"),
        ({"players": 3, "steps": -1}, "steps"),
        ({"players": 3, "output": 5}, "name of a file"),
        ({"players": 3, "output": "no/such/folder.json"}, "does not exist"),
        ({"players": 3, "output": "same.json", "checkpoint": "./same.json"}, "different files"),
        ({"start": Game([("a", "b", 1)], players=[("a", "b")])}, "broadcast"),
        ({"start": Game([("a", "b", 0), ("b", "c", 0)], root="a")}, "weighs 0"),
        ({"start": Game([("a", "b", 1)], root="a", multiplicity={"b": 10**370})}, "more than 10"),
        ({"start": Game([("a", "b", 1)] * 13, root="a"), "players": 2}, "12 edges"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        alone(**options)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({}, {"seed": 6}, "has 5, not 6"),
        ({}, {"players": 4}, "has 3, not 4"),
        ({}, {"objective": "subsidy"}, "not subsidy"),
        ({}, {"start": TRIANGLE}, "did not start from this game"),
        ({"format": "exactgame-search/2"}, {}, "not a saved search"),
        ({"extra": 1}, {}, "'extra' is unknown"),
        ({"best": []}, {}, "empty"),
        ({"best": [{"estimate": 1}]}, {}, "'edges' is missing"),
        ({"best": [{"estimate": "1", "edges": []}]}, {}, "estimate"),
        ({"parents": [{"estimate": 1, "edges": [[1, 0, "1"]]}]}, {}, "not a candidate"),
        ({"start": {"estimate": 1, "edges": [[1, 0]]}}, {}, "u, v, weight"),
    ],
)
def test_a_wrong_checkpoint_is_refused_and_kept(reference, tmp_path, change, options, message):
    content = json.dumps(json.loads(reference[1]) | change)
    (path := tmp_path / "saved.json").write_text(content)
    with pytest.raises(InputError, match=message):
        alone(**options, checkpoint=path)
    assert path.read_text() == content


def test_the_command_overwrites_neither_its_input_nor_its_own_output(run, tmp_path):
    exactgame.write_game(TRIANGLE, start := tmp_path / "start.json")
    assert "input file" in run("search", "subsidy", "--start", start, "-o", start)[2]
    twice = "-o", start, "--certificate", start
    assert "different files" in run("search", "subsidy", "--players", 2, *twice)[2]
    assert exactgame.read_game(start) == TRIANGLE


def test_without_a_file_the_game_is_printed(run):
    code, out, err = run("search", "subsidy", "--players", 2, "--steps", 1, "--workers", 1)
    assert (code, exactgame.enforce(Game.from_json(json.loads(out))).total) == (0, Fraction(1, 2))
    assert "1/4" in err
