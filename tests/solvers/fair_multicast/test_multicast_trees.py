"""The search for shortcuts against a shortest path for each player."""

from fractions import Fraction

import pytest
from brute_force import Definitions
from hypothesis import given, settings
from multicast_games import NUDGES, around, ladder_file, multicast_file
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import Game, check, enforce, verify
from exactgame.model.game import net_of, state_of
from exactgame.solvers.enforcement import fractional
from exactgame.solvers.fair_multicast import tree
from exactgame.solvers.fair_multicast.shortcut_search import ShortcutSearch
from exactgame.solvers.stability.deviations import best_moves


@pytest.fixture(autouse=True, scope="module")
def at_every_size():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tree, "LEAST_SIZE", 0)
        yield


def assert_same_verdict(game):
    state, net = state_of(game), net_of(game)
    moves = list(ShortcutSearch.of(state, net).profitable_moves(net, None))
    assert bool(moves) == any(best_moves(state, net))
    for player, path in moves:
        paths = [*game.paths[:player], path, *game.paths[player + 1 :]]
        game.with_state(paths=paths)  # This refuses whatever is no path of hers.
        shares = (net[e] / (game.loads[e] + (e not in game.paths[player])) for e in path)
        assert game.cost(player) > sum(shares)
    return bool(moves)


@pytest.mark.parametrize("nudge", NUDGES)
def test_verdicts_at_and_a_hair_from_the_least_subsidies(nudge):
    verdicts = []
    for seed in range(120):
        game = Game.from_json(multicast_file(seed, NUDGES[nudge], huge=seed % 4 == 0))
        least, weights = enforce(game, formulation="path"), [edge.weight for edge in game.edges]
        off_tree = {edge: weights[edge] / 3 for edge in range(13, len(weights), 5)}
        for subsidies in ({}, off_tree, *around(least.subsidies, weights)):
            verdicts.append(assert_same_verdict(game.with_subsidies(subsidies)))
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


@pytest.mark.parametrize("cheap", [None, 0, 15, 29])
def test_a_ladder_of_ties_hides_no_gain(cheap):
    assert assert_same_verdict(Game.from_json(ladder_file(30, cheap))) == (cheap is not None)


@pytest.mark.parametrize("fewest_for_floats", [1, 10**9])
@pytest.mark.parametrize("nudge", NUDGES)
def test_the_optimum_is_that_of_the_path_lp(monkeypatch, nudge, fewest_for_floats):
    for seed in range(25):
        game = Game.from_json(multicast_file(seed, NUDGES[nudge], size=10 + 2 * seed))
        plain = enforce(game, formulation="path")
        with monkeypatch.context() as patch:
            patch.setattr(fractional, "FEWEST_EDGES_FOR_FLOATS", fewest_for_floats)
            result = enforce(game)
        assert (result.status, result.total) == ("optimal", plain.total)
        assert all("path" in each for each in result.certificate()["proof"]["deviations"])
        assert verify(result).valid


@settings(max_examples=100)
@given(
    game_files(["multicast"], subsidised=True)
    | game_files(["multicast"], weights=NEAR_TIES, counts=HUGE_COUNTS)
)
def test_any_multicast_state_matches_the_definitions(document):
    truth, game = Definitions(document), Game.from_json(document)
    assert bool(check(game)) == truth.is_equilibrium(truth.state, truth.subsidies)
    least = truth.least_all_or_nothing(truth.state)
    assert enforce(game, all_or_nothing=True).total == least


@pytest.mark.parametrize(
    "keys",
    [
        {"player_weights": [1, 2]},
        {"sharing": "priority"},
        {"players": [("b", "r"), ("a", "b")], "paths": [[1, 0], [1]]},
        {"paths": [[1, 0], [1, 2]]},
    ],
    ids=["weights", "priority", "two targets", "a cycle"],
)
def test_other_games_are_left_to_the_general_search(keys):
    edges = [("a", "r", 1), ("b", "a", 1), ("b", "r", Fraction(3, 2))]
    plain = {"players": [("b", "r"), ("a", "r")], "paths": [[1, 0], [0]]}
    assert tree.MulticastTree.of(state_of(Game(edges, **plain)))
    assert tree.MulticastTree.of(state_of(Game(edges, **plain | keys))) is None
