import dataclasses

import pytest

from exactgame import Game, Rational, enforce, testing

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
        testing.assert_enforceable(TRIANGLE, "1/2", time_limit=0)


def test_certified():
    result = enforce(TRIANGLE)
    testing.assert_certified(result)
    with pytest.raises(AssertionError, match="verifier rejects"):
        testing.assert_certified(dataclasses.replace(result, total=Rational(1, 3)))
