"""A forgery for each rule about weights, priorities, alpha and coalitions."""

from pathlib import Path

import pytest
from forgery import assert_only_rule_rejects

from exactgame import Game, check, dynamics, enforce, read_game, verifier

EXAMPLES = Path(__file__).parents[3] / "examples"
WEIGHTED, COALITION, PRIORITY = (
    read_game(EXAMPLES / f"{name}.json") for name in ("weighted", "coalition", "priority")
)
PAIR = Game([("s", "t", 4), ("s", "t", 3)], players=[("s", "t", 2)], paths=[[0]])
LONE = Game([("s", "t", 4), ("s", "t", 9)], players=[("s", "t")], paths=[[0]])


def forged(result, **parts):
    certificate = result.certificate()
    return certificate | {part: certificate[part] | keys for part, keys in parts.items()}


def test_unknown_sharing_rule():
    assert_only_rule_rejects("sharing-rule", forged(check(LONE), game={"sharing": "shapley"}))


def test_negative_player_weight():
    certificate = forged(dynamics(WEIGHTED, time_limit=0), game={"player_weights": [4, -1, 2]})
    assert_only_rule_rejects("player-weight-sign", certificate)


def test_alpha_below_one():
    assert_only_rule_rejects("alpha-range", forged(check(LONE), claim={"alpha": "1/2"}))


def test_an_equilibrium_passed_off_as_strong():
    assert_only_rule_rejects("no-coalition", forged(check(COALITION), claim={"coalitions": 2}))


def test_a_coalition_past_the_limit():
    certificate = forged(check(COALITION, coalitions=2), claim={"coalitions": 1})
    assert_only_rule_rejects("coalition-size", certificate)


def test_more_members_than_the_group_has():
    game = Game([("s", "t", 4), ("s", "t", 5)], players=[("s", "t", 2), ("t", "t")])
    move = {"player": 0, "source": "s", "target": "t", "path": [1], "nodes": ["s", "t"]}
    member = move | {"cost": "2", "better_cost": "5/3", "gain": "1/3", "count": "3"}
    claim = {"equilibrium": False, "coalition": [member]}
    assert_only_rule_rejects("coalition-members", forged(check(game, coalitions=3), claim=claim))


def test_a_gain_that_alpha_forgives():
    certificate = forged(check(PAIR, coalitions=2), claim={"alpha": "4/3"})
    assert_only_rule_rejects("deviation-pays", certificate)


def test_a_member_left_out_of_the_cases():
    result = enforce(COALITION, coalitions=2)
    cases = result.certificate()["proof"]["cases"]
    assert_only_rule_rejects("members-covered", forged(result, proof={"cases": cases[:-1]}))


def test_a_fractional_bound_that_splits_on_an_edge():
    result = enforce(PAIR, coalitions=2, all_or_nothing=True)
    assert (result.total, enforce(PAIR, coalitions=2).total) == (4, 1)
    assert_only_rule_rejects("edge-whole", forged(result, claim={"problem": "enforce"}))


def test_rosenthals_potential_under_priority():
    certificate = forged(dynamics(PRIORITY), claim={"initial_potential": "9"})
    assert_only_rule_rejects("potential-applies", certificate)


def test_a_cycle_that_does_not_close():
    result = dynamics(WEIGHTED)
    certificate = forged(result, claim={"steps": result.to_json()["steps"][:-1]})
    assert_only_rule_rejects("cycle-closes", certificate)


@pytest.mark.parametrize("game", [WEIGHTED, PRIORITY])
def test_the_new_keys_are_part_of_the_game(game):
    plain = {k: v for k, v in game.to_json().items() if k not in ("player_weights", "sharing")}
    assert_only_rule_rejects("same-game", check(game).certificate(), game=plain)


def test_the_sentence_names_the_notion():
    claim = verifier.verify(check(WEIGHTED, alpha=2, coalitions=3).certificate()).claim
    assert "proportion to their weights" in claim and "up to 3 players" in claim
    assert "a factor of more than 2" in claim
    assert "first user pays" in verifier.verify(enforce(PRIORITY).certificate()).claim


def test_the_search_for_a_coalition_is_counted(monkeypatch):
    monkeypatch.setattr("exactgame.verifier.core.limits.BASE_WORK", 0)
    edges = [(at, at + 1, 1) for at in range(14) for _ in range(2)]
    game = Game([(0, 15, 99), *edges, (14, 15, 80)], players=[(0, 15, 2)], paths=[[0]])
    assert verifier.verify(forged(check(game), claim={"coalitions": 2})).valid is None
