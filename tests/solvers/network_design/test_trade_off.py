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

from exactgame import Game, design, enforce, verify
from exactgame.clock import Clock
from exactgame.constructions import grid
from exactgame.model.game import state_of
from exactgame.solvers.fair_broadcast.moving_tree import MovingTree
from exactgame.solvers.network_design import incumbents
from exactgame.solvers.network_design.trade_off import local_minimum


@settings(max_examples=50)
@given(game_files(["broadcast"], False, nodes=7), st.data())
def test_a_moving_tree_has_the_loads_of_a_fresh_one(document, data):
    truth, tree = Definitions(document), MovingTree(state_of(Game.from_json(document)))
    for node in tree.nodes:
        edge = data.draw(st.sampled_from(tree.network.leaving[node]))
        left, joined = tree.cycle(node, edge)
        if left and edge != tree.parent_edge[node]:
            tree.exchange(left, edge, joined, data.draw(st.integers(0, len(left) - 1)))
    fresh = tree.state()
    state = truth.state_in(fresh.edges)
    for node in tree.nodes:
        assert tree.parent[node] == fresh.parent[node]
        assert tree.below[node] == truth.load(state, tree.parent_edge[node])


@settings(max_examples=50)
@given(game_files(["broadcast"], nodes=6), st.sampled_from([0, 1, 20]))
def test_no_change_of_one_parent_improves_a_local_minimum(document, emphasis):
    truth = Definitions(document)

    def value(state):
        return emphasis * truth.weight(state) + truth.potential(state, {})

    found = local_minimum(state_of(Game.from_json(document)), emphasis, Clock())
    state = truth.state_in(found.edges)
    assert value(state) <= value(truth.state) + Fraction(1, 10**6)
    for other in truth.states():
        if sum(old[0] != new[0] for old, new in zip(state, other, strict=True)) == 1:
            assert value(state) <= value(other) + Fraction(1, 10**6)


ANY_TREES = game_files(
    ["broadcast"], None, TIES | NEAR_TIES | st.just("1e400"), SMALL_COUNTS | HUGE_COUNTS
)


@pytest.mark.parametrize("games", [ANY_TREES, unstable_minimum_trees()], ids=["any", "unstable"])
@settings(max_examples=40)
@given(data=st.data(), budget=st.sampled_from(["1e-400", "1/10", "1/2", "2"]), whole=st.booleans())
def test_proposals_leave_the_optimum_of_the_plain_search(games, data, budget, whole):
    game = Game.from_json(data.draw(games))
    plain = design(game, budget=budget, all_or_nothing=whole)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(incumbents, "FEWEST_NODES_FOR_PROPOSALS", 0)
        result = design(game, budget=budget, all_or_nothing=whole)
    assert (result.status, result.weight) == ("optimal", plain.weight)
    assert verify(result).valid


def test_half_of_the_subsidy_closes_most_of_the_gap():
    game = grid(14, seed=1)
    free = design(game, budget="1e-9", time_limit=0).weight
    goal = free - (free - game.weight) * Fraction(6, 10)
    assert game.weight < goal
    result = design(game, budget=enforce(game).total / 2, max_weight=goal, time_limit=30)
    assert result.feasible and verify(result).valid
