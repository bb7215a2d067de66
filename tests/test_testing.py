import dataclasses

import pytest

from exactgame import Game, Rational, enforce, testing
from exactgame.verifier.core.limits import OverLimit

TRIANGLE = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")
STABLE = TRIANGLE.with_subsidies({1: "1/2"})


def test_a_failure_shows_the_deviation_and_a_game_that_runs():
    testing.assert_equilibrium(STABLE)
    with pytest.raises(AssertionError, match=r"(?s)pays 3/2.*b -> r.*would pay 1") as failure:
        testing.assert_equilibrium(TRIANGLE)
    assert eval(str(failure.value).partition("The game: ")[2]) == TRIANGLE


def test_not_equilibrium():
    assert testing.assert_not_equilibrium(TRIANGLE).nodes == ("b", "r")
    with pytest.raises(AssertionError, match="no player gains"):
        testing.assert_not_equilibrium(STABLE)


def test_enforceable():
    testing.assert_enforceable(TRIANGLE, "1/2")
    testing.assert_enforceable(TRIANGLE, 1, all_or_nothing=True)
    with pytest.raises(AssertionError, match=r"(?s)1/2 .* is not enough.*b -> r"):
        testing.assert_enforceable(STABLE, "1/2", all_or_nothing=True)


def test_an_open_question_is_no_counterexample():
    with pytest.raises(TimeoutError, match="undecided"):
        testing.assert_enforceable(TRIANGLE, "1/3", time_limit=0)


# The players at b and c pay 13/3 and 16/3. Together on edge 1 they would pay 4 and 5.
PAIR = Game([("r", "a", 4), ("r", "b", 8), ("a", "b", 6), ("b", "c", 1)], root="r")


def test_alpha():
    testing.assert_equilibrium(TRIANGLE, alpha="3/2")
    with pytest.raises(AssertionError, match=r"(?s)b -> r.*more than 7/5"):
        testing.assert_equilibrium(TRIANGLE, alpha="7/5")
    with pytest.raises(AssertionError, match="more than 3/2"):
        testing.assert_not_equilibrium(TRIANGLE, alpha="3/2")
    testing.assert_enforceable(TRIANGLE, "1/4", alpha="5/4")


def test_coalitions():
    testing.assert_equilibrium(PAIR)
    both = r"(?s)together.*from b to r pays 13/3.*from c to r pays 16/3"
    with pytest.raises(AssertionError, match=both):
        testing.assert_equilibrium(PAIR, coalitions=2)
    assert testing.assert_not_equilibrium(PAIR, coalitions="all").nodes == ("b", "r")
    testing.assert_enforceable(PAIR, "2/3", coalitions=2)
    with pytest.raises(AssertionError, match=both):
        testing.assert_enforceable(PAIR, "1/2", coalitions=2)
    with pytest.raises(TimeoutError):
        testing.assert_not_equilibrium(PAIR, coalitions=2, time_limit=0)


@pytest.mark.parametrize(
    ("keys", "cost"), [({"player_weights": {"b": 3}}, "7/4"), ({"sharing": "priority"}, "2")]
)
def test_a_failure_follows_the_sharing_rule_and_keeps_it(keys, cost):
    game = Game([("b", "a", 1), ("a", "r", 1), ("b", "r", 1)], root="r", **keys)
    with pytest.raises(AssertionError, match=f"from b to r pays {cost}") as failure:
        testing.assert_equilibrium(game)
    assert eval(str(failure.value).partition("The game: ")[2]) == game


def test_certified():
    result = enforce(TRIANGLE)
    testing.assert_certified(result)
    with pytest.raises(AssertionError, match="verifier rejects"):
        testing.assert_certified(dataclasses.replace(result, total=Rational(1, 3)))


def test_a_limit_of_the_verifier_is_no_rejection(monkeypatch):
    def too_costly(*_):
        raise OverLimit("10 steps")

    monkeypatch.setattr("exactgame.verifier.certificate._verified_claim", too_costly)
    with pytest.raises(TimeoutError, match="undecided: checking takes more than 10 steps"):
        testing.assert_certified(enforce(TRIANGLE))
