"""The search near a player's path against Dijkstra's algorithm over the whole game."""

import random

import pytest
from multicast_games import NUDGES, multicast_file

from exactgame import Game
from exactgame.verifier.core.cost_sharing import exchange
from exactgame.verifier.core.equilibrium import can_gain
from exactgame.verifier.core.game import read_game
from exactgame.verifier.core.state import read_state
from exactgame.verifier.dynamics.best_response import _MovingState


@pytest.mark.parametrize("nudge", NUDGES)
def test_it_agrees_while_players_move_for_better_and_worse(nudge):
    verdicts = []
    for seed in range(40):
        document = multicast_file(seed, NUDGES[nudge], huge=seed % 4 == 0)
        chance, game, solver = random.Random(seed), read_game(document), Game.from_json(document)
        now = _MovingState(read_state(game, document), game.weights)
        assert now.detours
        for mover in chance.choices(list(game.players), k=6):
            found = [now.can_gain(player) for player in game.players]
            assert found == list(map(can_gain(now, game.weights), game.players))
            verdicts += found
            lured = {e: w for e, w in enumerate(game.weights) if chance.random() < 0.2}
            current = solver.with_state(paths=map(now.path, game.players)).with_subsidies(lured)
            path = list(current.best_response(mover).path)
            now.shift(*exchange(now, mover, path), game.players[mover][2])
            now.paths[mover] = path
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


def test_a_move_makes_a_dear_edge_worth_a_detour():
    edges = [["a", "r", 6], ["b", "r", 9], ["a", "x", 1], ["b", "x", 0], ["x", "r", 8]]
    players = {"players": [["a", "r"], ["b", "r"]], "paths": [[0], [1]]}
    game = read_game(document := {"edges": edges, "directed": True, **players})
    now = _MovingState(read_state(game, document), game.weights)
    assert not now.can_gain(0)
    now.paths[1] = [3, 4]
    now.shift([1], [3, 4], 1)
    assert now.can_gain(0)
