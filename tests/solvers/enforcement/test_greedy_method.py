import json
from fractions import Fraction

import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from small_games import (
    HUGE_COUNTS,
    NEAR_TIES,
    SMALL_COUNTS,
    TIES,
    game_files,
    unstable_minimum_trees,
)

from exactgame import Game, InputError, verify
from exactgame.clock import Clock
from exactgame.model.game import state_of
from exactgame.solvers.enforcement.greedy import greedy_all_or_nothing, greedy_set

ANY_TREES = game_files(["broadcast"], False, TIES | NEAR_TIES, SMALL_COUNTS | HUGE_COUNTS, nodes=7)


@pytest.mark.parametrize("games", [ANY_TREES, unstable_minimum_trees()], ids=["any", "unstable"])
@settings(max_examples=50)
@given(data=st.data())
def test_whole_edges_of_at_most_15_23_enforce_a_minimum_tree(games, data):
    game = Game.from_json(data.draw(games)).with_state()
    truth, result = Definitions(game.to_json()), greedy_all_or_nothing(game)
    assert all(amount == truth.weights[edge] for edge, amount in result.subsidies.items())
    assert truth.is_equilibrium(truth.state, result.subsidies)
    assert result.weight == truth.weight(truth.state)
    assert result.total == sum(result.subsidies.values()) <= Fraction(15, 23) * result.weight
    assert verify(result).valid


def plain_greedy_set(game):
    weights, kept = [Fraction(edge.weight) for edge in game.edges], set()
    for edge, *above in sorted(game.paths, key=len):
        paid = [min(weights[g], weights[edge]) / game.loads[g] for g in (edge, *kept & {*above})]
        if game.loads[edge] > 1 and weights[edge] > 0 and sum(paid) <= weights[edge]:
            kept.add(edge)
    return kept


@st.composite
def deep_trees(draw):
    weight = draw(st.sampled_from([TIES, NEAR_TIES, st.sampled_from(["1", "1e-30", "7e40"])]))
    steps = draw(st.lists(st.tuples(st.sampled_from([1, 1, 1, 2, 5]), weight), min_size=1))
    edges = [(node, max(0, node - back), w) for node, (back, w) in enumerate(steps, 1)]
    counts = st.dictionaries(st.integers(1, len(edges)), SMALL_COUNTS | HUGE_COUNTS, max_size=2)
    return Game(edges, root=0, multiplicity=draw(counts))


@settings(max_examples=150)
@given(deep_trees())
def test_the_enclosures_keep_what_the_plain_rule_keeps(game):
    assert set(greedy_set(state_of(game), Clock())) == plain_greedy_set(game)


@pytest.mark.parametrize("scale", [1, Fraction(1, 10**50), 10**50])
@pytest.mark.parametrize(("nudge", "kept"), [(-1, [0, 1]), (0, [0, 1, 2]), (1, [0, 1, 2])])
def test_a_tie_is_kept_and_a_near_tie_is_decided_exactly(scale, nudge, kept):
    # The loads are 4, 3 and 2, so the third edge's player pays 7/12 + w/2: a tie at w = 7/6.
    weights = [1, 1, Fraction(7, 6) + Fraction(nudge, 10**400), 1]
    game = Game([(at, at + 1, w * scale) for at, w in enumerate(weights)], root=0)
    assert greedy_set(state_of(game), Clock()) == kept


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"root": "r", "tree": [1]}, "edge 0 .* of weight 1 could replace edge 1 .* of weight 2"),
        ({"root": "r", "directed": True}, "is directed"),
        ({"players": [("a", "r")]}, "has no root"),
        ({"root": "r", "player_weights": {"a": 2}}, "player_weights"),
        ({"root": "r", "sharing": "priority"}, "priority"),
    ],
)
def test_other_games_are_refused_with_the_reason(keys, message):
    with pytest.raises(InputError, match=f"greedy .*{message}"):
        greedy_all_or_nothing(Game([("a", "r", 1), ("a", "r", 2)], **keys))


def test_the_command(run, examples, tmp_path):
    command = "enforce", examples / "triangle.json", "--all-or-nothing", "--method=greedy"
    code, out, _ = run(*command, "--json", "--certificate", tmp_path / "c.json")
    expected = {"status": "feasible", "total": "1", "weight": "2", "subsidies": {"1": "1"}}
    assert (code, json.loads(out)) == (0, expected)
    assert run("verify", tmp_path / "c.json")[0] == 0
    code, out, err = run(*command, "--time-limit=0")
    assert (code, out) == (3, "") and "time limit" in err
    for option in ("--budget=1", "--formulation=path", "--alpha=2", "--coalitions=2"):
        code, _, err = run(*command, option)
        assert code == 2 and option.split("=")[0] in err
    code, _, err = run(*command[:2], "--method=greedy")
    assert code == 2 and "needs --all-or-nothing" in err
