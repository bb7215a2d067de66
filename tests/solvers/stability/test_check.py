from fractions import Fraction

from brute_force import Definitions
from hypothesis import given, settings
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import Game, check, enforce, verify
from exactgame.model.game import net_of, state_of
from exactgame.model.moves import Move, exchanged_edges, gain_terms
from exactgame.solvers.fair_broadcast.shortcuts import profitable_shortcuts


def assert_matches_definitions(document):
    truth, game = Definitions(document), Game.from_json(document)
    result = check(game)
    assert result.equilibrium == truth.is_equilibrium(truth.state, truth.subsidies)
    assert result.weight == truth.weight(truth.state)
    assert verify(result, game=game).valid
    if deviation := result.deviation:
        sources = [source for source, *_ in truth.players]
        player = deviation.player if truth.root is None else sources.index(deviation.player)
        costs = {
            path: truth.cost(truth.state, player, path, truth.subsidies)
            for path in truth.strategies[player]
        }
        assert deviation.cost == costs[truth.state[player]]
        assert deviation.better_cost == costs[deviation.path] == min(costs.values())
        assert deviation.gain == deviation.cost - deviation.better_cost > 0


@settings(max_examples=300)
@given(game_files(subsidised=True))
def test_check_matches_the_definitions(document):
    assert_matches_definitions(document)


@settings(max_examples=150)
@given(game_files(weights=NEAR_TIES, counts=HUGE_COUNTS, subsidised=True))
def test_check_matches_the_definitions_on_near_ties_and_huge_counts(document):
    assert_matches_definitions(document)


@given(game_files(kinds=["broadcast"], weights=NEAR_TIES, counts=HUGE_COUNTS, nodes=6))
def test_enclosures_find_the_shortcuts_that_plain_sums_find(document):
    game = Game.from_json(document)
    tight = enforce(game).subsidies
    nudged = {edge: max(0, amount - Fraction(1, 10**1200)) for edge, amount in tight.items()}
    for subsidies in ({}, tight, nudged):
        state, net = state_of(game), net_of(game.with_subsidies(subsidies))
        shortcuts = [
            (player, edge)
            for player in state.network.players
            for edge in state.network.leaving[player]
            if edge not in game.tree
        ]
        gains = gain_terms(state, lambda edge, rate, net=net: rate * net[edge])
        assert set(profitable_shortcuts(state, net)) == {
            shortcut
            for shortcut in shortcuts
            if sum(gains(shortcut[0], *exchanged_edges(state, Move(*shortcut)))) > 0
        }


def test_a_subsidy_outside_the_tree_draws_the_player_away():
    game = Game([("a", "r", 1), ("a", "r", 2)], root="r", tree=[0])
    assert check(game)
    deviation = check(game.with_subsidies({1: 2})).deviation
    assert (deviation.path, deviation.cost, deviation.better_cost) == ((1,), 1, 0)


def test_a_deep_tree_needs_no_recursion():
    size = 5000
    result = check(Game([(k, (k + 1) % (size + 1), 1) for k in range(size + 1)], root=0))
    assert not result.equilibrium
    assert verify(result).valid
