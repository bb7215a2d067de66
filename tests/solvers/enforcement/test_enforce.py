import json
import random
from fractions import Fraction
from unittest import mock

import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, NEAR_TIES, TIES, game_files

from exactgame import Game, InputError, check, enforce, verify
from exactgame.model.game import state_of
from exactgame.solvers.enforcement import fractional
from exactgame.solvers.enforcement.warm_start import WarmStart


def formulations(game):
    return ["auto", "path", "compact", *(["broadcast"] if game.root is not None else [])]


def assert_optimal_in_every_formulation(document):
    truth, game = Definitions(document), Game.from_json(document)
    least = truth.least_subsidy(truth.state)
    for formulation in formulations(game):
        result = enforce(game, formulation=formulation)
        assert (result.status, result.total, result.lower_bound) == ("optimal", least, least)
        assert sum(result.subsidies.values()) == least
        assert truth.is_equilibrium(truth.state, result.subsidies)
        assert verify(result, game=game).valid


def with_floats(used):
    return mock.patch.object(fractional, "FEWEST_EDGES_FOR_FLOATS", 1 if used else 10**9)


@settings(max_examples=150)
@given(game_files(subsidised=True), st.booleans())
def test_every_formulation_matches_the_definitions(document, floats):
    with with_floats(floats):
        assert_optimal_in_every_formulation(document)


@settings(max_examples=60)
@given(game_files(weights=NEAR_TIES, counts=HUGE_COUNTS, nodes=4), st.booleans())
def test_near_ties_and_huge_counts(document, floats):
    with with_floats(floats):
        assert_optimal_in_every_formulation(document)


@settings(max_examples=40)
@given(game_files(weights=TIES | st.sampled_from(["1e400", "1e-400"]), nodes=4), st.booleans())
def test_weights_that_floats_cannot_hold(document, floats):
    with with_floats(floats):
        assert_optimal_in_every_formulation(document)


def random_network(seed, size, nudge):
    chance = random.Random(seed)
    ends = [(node, chance.randrange(max(0, node - 4), node)) for node in range(1, size)]
    ends += [(chance.randrange(size), chance.randrange(size)) for _ in range(size)]
    return [(u, v, chance.randint(3, 5) + nudge * chance.randint(0, 2)) for u, v in ends]


@pytest.mark.parametrize("nudge", [0, Fraction(1, 10**9), Fraction(1, 10**400)], ids=list("012"))
@pytest.mark.parametrize("kind", ["broadcast", "directed", "general"])
def test_the_float_guess_never_changes_the_answer(kind, nudge):
    for seed in range(3):
        edges = random_network(seed, 70, nudge)
        pairs = [(node, node * 7 % 70, 1 + node % 3) for node in range(25)]
        keys = {"players": pairs} if kind == "general" else {"root": 0}
        game = Game(edges, directed=kind == "directed", tree=range(69), **keys)
        with with_floats(False):
            plain = enforce(game)
        with with_floats(True):
            guided = enforce(game)
        assert guided.total == plain.total > 0
        assert verify(guided).valid


@pytest.mark.parametrize("seed", range(12))
def test_a_senseless_warm_start_is_repaired(seed):
    game = Game(random_network(seed, 40, 0), root=0, tree=range(39))
    state = state_of(game)
    moves = [fractional.Move(state.network.tails[edge], edge) for edge in range(39, 60)]
    moves = [move for move in moves if move.player != state.root][seed % 3 * 9 :]
    warm_start = WarmStart(
        moves, dict.fromkeys(range(0, 39, 1 + seed % 4), fractional.Status.UPPER)
    )
    with (
        with_floats(True),
        mock.patch("exactgame.solvers.enforcement.warm_start.find_warm_start") as finder,
    ):
        finder.return_value = warm_start
        misled = enforce(game)
    assert finder.called
    assert misled.total == enforce(game, formulation="path").total
    assert verify(misled).valid


@pytest.mark.parametrize(
    ("budget", "enough"), [("1/2", True), (0.5, True), ("0.4999999999999999999999", False)]
)
def test_the_budget_is_compared_exactly(budget, enough):
    result = enforce(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r"), budget=budget)
    assert result.within_budget is enough
    assert verify(result).valid


@pytest.mark.parametrize("formulation", ["broadcast", "path", "compact"])
def test_the_time_limit_leaves_certified_bounds(formulation):
    game = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")
    result = enforce(game, formulation=formulation, time_limit=0, budget="1/3")
    assert (result.status, result.within_budget) == ("bounded", None)
    assert result.lower_bound <= Fraction(1, 2) <= result.total
    assert check(game.with_subsidies(result.subsidies))
    assert "between" in verify(result).claim and "optimal" not in str(result)


def test_a_long_cycle_passes_pythons_digit_limit():
    size = 12_000
    result = enforce(Game([(k, (k + 1) % (size + 1), 1) for k in range(size + 1)], root=0))
    paid, load = Fraction(0), size
    while paid + Fraction(1, load) <= 1:
        paid, load = paid + Fraction(1, load), load - 1
    assert result.total == load - (1 - paid) * load
    assert len(result.to_json()["total"]) > 2 * 4300 > 10 * len(str(result))
    assert verify(json.loads(json.dumps(result.certificate()))).valid


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"formulation": "broadcast"}, "needs a broadcast game"),
        ({"formulation": "ellipsoid"}, "not one of"),
        ({"budget": -1}, "budget: -1 is negative"),
        ({"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        enforce(Game([("a", "b", 1)], players=[("a", "b")]), **options)


def test_published_optima(shared_data, run, tmp_path):
    for name, expected in json.loads((shared_data / "expected.json").read_text()).items():
        certificate = tmp_path / "c.json"
        code, out, _ = run("enforce", shared_data / name, "--json", "--certificate", certificate)
        answer = json.loads(out)
        assert (code, answer["status"], answer["weight"]) == (0, "optimal", expected["weight"])
        assert answer["total"] == expected["min_subsidy"], name
        assert run("verify", certificate)[0] == 0, name
