import json
from fractions import Fraction

import pytest
from brute_force import Definitions
from hypothesis import given, settings
from hypothesis import strategies as st
from small_games import HUGE_COUNTS, KINDS, NEAR_TIES, game_files

from exactgame import Game, design, equilibria, verify

BUDGETS = st.sampled_from(["0", "1/10", "1/2", "1", "2"]).map(Fraction)
EXTREME = game_files(weights=NEAR_TIES, counts=HUGE_COUNTS)


def verified(result):
    verdict = verify(json.loads(json.dumps(result.certificate())))
    assert verdict, verdict.reason
    assert str(result)
    return result


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=60)
@given(data=st.data())
def test_equilibria_and_price_of_stability_match_the_definitions(kind, data):
    document = data.draw(game_files([kind], nodes=6, subsidised=data.draw(st.booleans())))
    rules, game = Definitions(document), Game.from_json(document)
    states = rules.states()
    stable = [state for state in states if rules.is_equilibrium(state, rules.subsidies)]
    result = verified(equilibria(game))
    listed = [rules.state_of(each.to_json()) for each in result.equilibria]
    assert sorted(listed) == sorted(stable) and result.count == len(stable)
    weights = list(map(rules.weight, stable))
    assert (result.best, result.worst) == (min(weights), max(weights))
    assert result.optimum == min(map(rules.weight, states))
    best = min(rules.weight(state) for state in states if rules.is_equilibrium(state, {}))
    found = verified(design(game))
    assert (found.status, found.weight, found.optimum) == ("optimal", best, result.optimum)
    assert found.ratio == (best / result.optimum if best else 1)
