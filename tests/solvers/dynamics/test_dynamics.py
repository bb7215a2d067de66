import json
from fractions import Fraction

import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, KINDS, NEAR_TIES, game_files

from exactgame import Game, dynamics, verify


def verified(result):
    verdict = verify(json.loads(json.dumps(result.certificate())))
    assert verdict, verdict.reason
    assert str(result)
    return result


def one_by_one(document):
    """The same game with an entry for each single player, and each entry's first position."""
    rules = Definitions(document)
    owners = [at for at, (*_, size) in enumerate(rules.players) for _ in range(size)]
    single = {key: document[key] for key in ("edges", "directed", "subsidies") if key in document}
    single["players"] = [rules.players[at][:2] for at in owners]
    single["paths"] = [rules.state[at] for at in owners]
    return Definitions(single), owners


def assert_replays(document):
    result = verified(dynamics(Game.from_json(document)))
    grouped, (rules, owners) = Definitions(document), one_by_one(document)
    state, paid = rules.state, rules.subsidies
    potential = rules.potential(state, paid)
    assert result.initial_potential == potential
    for step in result.steps:
        sources = [source for source, *_ in grouped.players]
        entry = sources.index(step.player) if grouped.root else step.player
        movers = [player for player, owner in enumerate(owners) if owner == entry]
        assert step.count == len(movers)
        assert step.cost == rules.cost(state, movers[0], state[movers[0]], paid)
        assert step.better_cost == rules.cost(state, movers[0], step.path, paid)
        for mover in movers:
            costs = {path: rules.cost(state, mover, path, paid) for path in rules.strategies[mover]}
            assert costs[step.path] == min(costs.values()) < costs[state[mover]]
            state[mover] = step.path
        assert potential > step.potential == rules.potential(state, paid)
        potential = step.potential
    final = grouped.state_of(result.to_json())
    assert rules.is_equilibrium(state, paid) and grouped.is_equilibrium(final, paid)
    assert (grouped.potential(final, paid), grouped.weight(final)) == (potential, result.weight)
    return result


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=50)
@given(data=st.data())
def test_every_single_move_is_a_best_response(kind, data):
    assert_replays(data.draw(game_files([kind], subsidised=data.draw(st.booleans()))))


def test_a_broadcast_state_that_stops_being_a_tree():
    edges = [["a", "r", 9], ["b", "a", 1], ["a", "r", 1]]
    result = assert_replays({"edges": edges, "root": "r", "tree": [0, 1]})
    assert [step.path for step in result.steps] == [(2,), (1, 2)]


def test_paths_that_end_apart_on_free_edges_become_a_tree():
    edges = [["a", "m", 0], ["a", "m", 0], ["m", "r", 1], ["b", "r", 9], ["b", "a", 1]]
    result = assert_replays({"edges": edges, "root": "r", "tree": [1, 2, 3]})
    assert result.steps[0].path == (4, 0, 2) and len(result.tree) == 3


@settings(max_examples=30)
@given(game_files(weights=NEAR_TIES, counts=HUGE_COUNTS))
def test_huge_counts_reach_an_equilibrium(document):
    rules, result = Definitions(document), verified(dynamics(Game.from_json(document)))
    assert rules.is_equilibrium(rules.state_of(result.to_json()), {})


def test_a_potential_that_is_too_long_is_left_out_with_the_reason():
    edges = [("s", "t", 10**371), ("s", "t", 1)]
    result = verified(dynamics(Game(edges, players=[("s", "t", 10**370)], paths=[[0]])))
    (step,) = result.steps
    assert (step.cost, step.better_cost, step.potential) == (Fraction(10), 1, None)
    assert "too long to write out" in str(result)


def test_at_the_time_limit_no_equilibrium_is_claimed():
    result = verified(dynamics(Game([(0, 1, 1), (1, 2, 1), (2, 0, 1)], root=0), time_limit=0))
    assert (result.equilibrium, result.tree, result.weight) == (None, None, None)
