"""Forgeries of designs in games that are not plain, and of the least alpha and budget."""

import pytest
from forgery import assert_only_rule_rejects

from exactgame import Game, design, equilibria, frontier, read_game, verifier


@pytest.fixture
def no_equilibrium(examples):
    return equilibria(read_game(examples / "weighted.json")).certificate()


@pytest.mark.parametrize(
    ("rule", "key", "value"),
    [
        ("equilibrium", "least_alpha", "353/352"),
        ("case-unstable", "least_alpha", "351/350"),
        ("budget-attained", "least_budget", "2"),
    ],
)
def test_a_wrong_remedy(no_equilibrium, rule, key, value):
    no_equilibrium["claim"][key] = value
    assert_only_rule_rejects(rule, no_equilibrium)


def test_a_budget_that_is_not_the_least(no_equilibrium):
    no_equilibrium["claim"]["least_budget"] = "4"
    proof = no_equilibrium["proof"]["least_budget"]
    proof["subsidies"] = dict.fromkeys(proof["subsidies"], "4")
    assert_only_rule_rejects("case-unstable", no_equilibrium)


def test_a_least_alpha_below_the_claims(no_equilibrium):
    no_equilibrium["claim"]["least_alpha"] = "1"
    assert verifier.verify(no_equilibrium).reason.endswith("[rule: shape]")


def test_a_symmetry_that_ignores_the_order_of_players():
    game = Game([("r", "a", 4), ("r", "b", 4), ("a", "b", 3)], root="r", sharing="priority")
    certificate = design(game).certificate()
    swap = ["symmetry", [["a", "b"], ["b", "a"]], [[0, 1], [1, 0]]]
    certificate["proof"]["cases"].insert(0, swap)
    assert_only_rule_rejects("symmetry-sharing", certificate)


def test_a_restricted_answer_passed_off_as_one_about_the_full_game(examples):
    certificate = design(read_game(examples / "coalition.json"), alpha=2).certificate()
    assert "spanning trees only" in verifier.verify(certificate).claim
    certificate["claim"]["restricted"] = False
    assert_only_rule_rejects("derived-key", certificate)


def test_a_frontier_without_its_cheapest_point(examples):
    certificate = frontier(read_game(examples / "weighted.json")).certificate()
    claim = certificate["claim"]
    claim |= {"points": claim["points"][1:], "lower_bound": claim["points"][1]["weight"]}
    assert_only_rule_rejects("case-unstable", certificate)
