from fractions import Fraction

import pytest
from brute_force import Definitions
from hypothesis import given, settings
from hypothesis import strategies as st
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import Game, enforce, verify

GAMES = {
    "ties": game_files(nodes=6),
    "near ties": game_files(weights=NEAR_TIES),
    "huge counts": game_files(counts=HUGE_COUNTS),
    "broadcast": game_files(kinds=["broadcast"], directed=False, nodes=7),
}


def solved(game, **options):
    result = enforce(game, all_or_nothing=True, **options)
    verdict = verify(result)
    assert verdict.valid, verdict.reason
    return result


@pytest.mark.parametrize("kind", GAMES)
@settings(max_examples=100)
@given(data=st.data())
def test_optimum_and_budget_match_brute_force(kind, data):
    document = data.draw(GAMES[kind])
    truth = Definitions(document)
    least = truth.least_all_or_nothing(truth.state)
    budget = data.draw(st.sampled_from([None, least, least * Fraction(99, 100), least + 1]))
    result = solved(Game.from_json(document), budget=budget)
    assert (result.status, result.total) == ("optimal", least)
    assert result.within_budget is (None if budget is None else least <= budget)
