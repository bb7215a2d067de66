"""What the verifier says of a valid certificate."""

from fractions import Fraction

import pytest

from exactgame import Game, check, design, dynamics, enforce, frontier, one_over_e, verifier, verify
from exactgame.verifier.core.rules import show

TRIANGLE = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")


@pytest.mark.parametrize("zeros", [40, 50, 500, 5000])
def test_the_digits_of_long_numbers_are_counted(zeros):
    assert show(10**zeros) == f"100000000000...00000000 ({zeros + 1:,} digits)"
    assert show(1 - 10 ** (zeros + 1)) == f"-999999999999...99999999 ({zeros + 1:,} digits)"
    assert show(Fraction(1, 3 * 10**zeros)).endswith(f"(about 3.33333e-{zeros + 1})")


@pytest.mark.parametrize(
    "solver",
    [enforce, lambda game: enforce(game, all_or_nothing=True), one_over_e, design, frontier],
)
def test_subsidies_that_are_ignored(solver):
    assert "ignores the game's own" in verify(solver(TRIANGLE.with_subsidies({1: 1}))).claim
    assert "ignores" not in verify(solver(TRIANGLE)).claim


@pytest.mark.parametrize("solver", [check, dynamics])
def test_subsidies_that_are_applied(solver):
    claim = verify(solver(TRIANGLE.with_subsidies({1: 1}))).claim
    assert "under the game's subsidies" in claim and "ignores" not in claim


@pytest.mark.parametrize("kind", [{"root": "r"}, {"players": [["a", "r"]]}])
def test_a_directed_game_file_without_a_state_means_a_lightest_one(kind):
    game_file = {"edges": [["a", "r", 1], ["a", "r", 1], ["a", "r", 2]], "directed": True, **kind}
    verdicts = []
    for edge in range(3):
        state = {"tree": [edge]} if "root" in kind else {"paths": [[edge]]}
        certificate = check(Game.from_json(game_file | state)).certificate()
        verdicts.append(verifier.verify(certificate, game=game_file))
    assert [verdict.valid for verdict in verdicts] == [True, True, False]
    assert "gives no state" in verdicts[1].claim
