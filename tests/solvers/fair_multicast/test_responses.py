"""Dynamics with one target take the very steps of Dijkstra's algorithm on exact prices."""

from unittest import mock

import pytest
from hypothesis import given, settings
from multicast_games import NUDGES, multicast_file
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import Game, dynamics
from exactgame.constructions import grid
from exactgame.solvers.dynamics import best_response


def assert_same_steps(game):
    with mock.patch.object(best_response, "common_target", lambda _: None):
        plain = dynamics(game)
    assert dynamics(game) == plain
    return len(plain.steps)


@settings(max_examples=120)
@given(
    game_files(["broadcast", "multicast"], subsidised=True)
    | game_files(["broadcast", "multicast"], weights=NEAR_TIES, counts=HUGE_COUNTS)
)
def test_small_games_in_any_state(document):
    assert_same_steps(Game.from_json(document))


@pytest.mark.parametrize("nudge", NUDGES)
def test_larger_games_with_free_edges(nudge):
    steps = 0
    for seed in range(40):
        document = multicast_file(seed, NUDGES[nudge], size=30, huge=seed % 4 == 0)
        edges = [edge for edge in document["edges"] if max(map(int, edge[:2])) < 30]
        steps += assert_same_steps(Game.from_json(document))
        steps += assert_same_steps(Game(edges, root=0, tree=range(29), directed=seed % 3 == 0))
    assert steps > 400


def test_a_grid():
    assert assert_same_steps(grid(11, seed=1)) > 20
