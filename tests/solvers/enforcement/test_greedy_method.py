import json
import random
import sys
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
from exactgame.solvers.enforcement import greedy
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


def tree_of_ties(seed):
    """Most edges weigh what their player would pay at a tie, give or take a hair."""
    chance = random.Random(seed)
    parents = [*range(28), *(chance.randint(24, min(node - 1, 31)) for node in range(29, 40))]
    counts = {node: chance.randint(2, 3) for node in range(29, 40)}
    shape = Game([(v, u, 1) for v, u in enumerate(parents, 1)], root=0, multiplicity=counts)
    weights, kept = {}, set()
    for edge, *above in sorted(shape.paths, key=len):
        load, tolls = shape.loads[edge], [(weights[g], shape.loads[g]) for g in kept & {*above}]
        weight = Fraction(chance.randint(5, 9))
        for least in sorted(w for w, _ in tolls) if edge > 24 else ():
            room = 1 - Fraction(1, load) - sum(Fraction(1, n) for w, n in tolls if w > least)
            if room > 0 and (tie := sum(w / n for w, n in tolls if w <= least) / room) >= least:
                weight = tie + Fraction(chance.randint(-1, 1), 10**40)
        weights[edge] = weight
        if load > 1 and weight / load + sum(min(w, weight) / n for w, n in tolls) <= weight:
            kept.add(edge)
    edges = [(v, u, weights[v - 1]) for v, u in enumerate(parents, 1)]
    return Game(edges, root=0, multiplicity=counts), kept


def test_the_exact_sums_follow_the_path_from_tie_to_tie(monkeypatch):
    verdicts, decide = [], greedy._KeptPath._admits_exactly

    def noting(path, edge):
        verdicts.append(decide(path, edge))
        return verdicts[-1]

    monkeypatch.setattr(greedy._KeptPath, "_admits_exactly", noting)
    for seed in range(40):
        game, kept = tree_of_ties(seed)
        assert set(greedy_set(state_of(game), Clock())) == kept
    assert min(verdicts.count(True), verdicts.count(False)) > 40


@settings(max_examples=60)
@given(deep_trees())
def test_the_exact_sums_alone_keep_what_the_plain_rule_keeps(game):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(greedy._KeptPath, "admits", greedy._KeptPath._admits_exactly)
        assert set(greedy_set(state_of(game), Clock())) == plain_greedy_set(game)


def test_a_deep_tree_full_of_ties_takes_near_linear_work_to_solve_and_verify():
    def calls_for(size):
        # Each path edge costs each user 1. Then every pendant edge ties, and so does its chord.
        edges = [(at, at + 1, 4 * size - at) for at in range(2 * size)]
        edges += [(f"p{at}", end, 4 * size) for end in (2 * size, 0) for at in range(size)]
        pairs = {f"p{at}": 2 for at in range(size)}
        game, calls = Game(edges, root=0, multiplicity=pairs, tree=range(3 * size)), []
        sys.setprofile(lambda *_: calls.append(None))
        try:
            verdict = verify(result := greedy_all_or_nothing(game))
        finally:
            sys.setprofile(None)
        assert verdict.valid and result.total == 0
        return len(calls)

    calls_for(5)  # Modules are imported on first use.
    assert calls_for(200) < 5 * calls_for(50)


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
