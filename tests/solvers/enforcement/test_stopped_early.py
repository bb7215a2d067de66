"""With no time at all, a minimum spanning tree still gets subsidies within the guarantees."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest
from brute_force import Definitions
from hypothesis import given, settings
from small_games import HUGE_COUNTS, NEAR_TIES, game_files, unstable_minimum_trees

from exactgame import Game, check, enforce, one_over_e, verify
from exactgame.constructions import cycle, grid
from exactgame.model.game import state_of
from exactgame.model.numbers import rational
from exactgame.solvers.enforcement.greedy import greedy_all_or_nothing
from exactgame.solvers.enforcement.knapsack_shares import knapsack_subsidies

UNDIRECTED = game_files(["broadcast"], directed=False, nodes=6) | game_files(
    ["broadcast"], directed=False, weights=NEAR_TIES, counts=HUGE_COUNTS
)


def layer_by_layer(game):
    """In each layer a player pays for the heavy edges from the root down, until she has paid 1."""
    weights, paid = [edge.weight for edge in game.edges], dict.fromkeys(game.tree, 0)
    for low, high in pairwise(sorted({0, *weights})):
        for edge, *above in game.paths:
            used = sum(Fraction(1, game.loads[e]) for e in above if weights[e] >= high)
            if weights[edge] >= high and used < 1:
                paid[edge] += (high - low) * min(1, game.loads[edge] * (1 - used))
    return {edge: weights[edge] - amount for edge, amount in paid.items()}


@settings(max_examples=150)
@given(UNDIRECTED | unstable_minimum_trees())
def test_the_knapsack_gives_the_sum_over_layers_rounded_up(document):
    game, truth = Game.from_json(document).with_state(), Definitions(document)
    found = {edge: rational(b) for edge, b in knapsack_subsidies(state_of(game)).items()}
    for edge, amount in layer_by_layer(game).items():
        assert abs(found.get(edge, 0) - amount) <= game.weight / 10**17
        assert 0 <= found.get(edge, 0) <= game.edges[edge].weight
    assert truth.is_equilibrium(truth.state_in(game.tree), found)
    assert sum(found.values()) <= one_over_e(game).rational_total


def distinct_weights(size):
    chance = random.Random(size)
    weights = [1 + Fraction(chance.randrange(99), 1000 + node) for node in range(size)]
    return Game([(node, (node + 1) % size, w) for node, w in enumerate(weights)], root=0)


@pytest.mark.parametrize("game", [cycle(2), cycle(300), grid(9, seed=1), distinct_weights(60)])
def test_both_kinds_are_within_their_guarantees(game):
    fractional, whole = (enforce(game, all_or_nothing=a, time_limit=0) for a in (False, True))
    assert fractional.total <= game.weight * Fraction(367_879, 10**6)
    assert whole.total <= greedy_all_or_nothing(game).total
    assert verify(fractional).valid and verify(whole).valid


@settings(max_examples=100)
@given(game_files())
def test_any_other_state_is_still_enforced(document):
    game, truth = Game.from_json(document), Definitions(document)
    for whole in (False, True):
        subsidies = enforce(game, all_or_nothing=whole, time_limit=0).subsidies
        assert truth.is_equilibrium(truth.state, subsidies)


@pytest.mark.parametrize("keys", [{"sharing": "priority"}, {"player_weights": {"6": 1000}}])
def test_the_guarantees_are_not_claimed_for_unequal_shares(keys):
    game = Game([(node, (node + 1) % 7, 1) for node in range(7)], root=0, **keys)
    result = enforce(game, time_limit=0)
    assert result.total == game.weight and check(game.with_subsidies(result.subsidies))
