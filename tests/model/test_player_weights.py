import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest

from exactgame import Game, InputError, convert, read_game, write_game

EDGES = [("r", "a", 6), ("a", "b", 1), ("b", "r", 9)]
GAMES = [
    Game(EDGES, root="r", player_weights={"b": "1/2"}, sharing="priority"),
    Game(EDGES, players=[("a", "r"), ("b", "r", 2)], player_weights=[3, 0.5]),
]


def test_a_player_pays_in_proportion_to_her_weight():
    assert [GAMES[1].cost(0), GAMES[1].cost(1)] == [Fraction(9, 2), Fraction(5, 4)]


def test_the_first_user_pays_all():
    assert [GAMES[0].cost("a"), GAMES[0].cost("b")] == [6, 1]


@pytest.mark.parametrize("game", GAMES)
def test_the_keys_survive_every_trip(game, tmp_path):
    write_game(game, tmp_path / "a.json")
    convert(read_game(tmp_path / "a.json"), tmp_path / "b.json")
    copies = [read_game(tmp_path / "b.json"), pickle.loads(pickle.dumps(game)), game.with_state()]
    for copy in [*copies, Game.from_networkx(game.to_networkx()), eval(repr(game))]:
        assert (copy, copy.player_weights, copy.sharing) == (
            game,
            game.player_weights,
            game.sharing,
        )


def test_the_defaults_spelt_out_make_a_plain_game():
    spelt_out = Game(EDGES, root="r", player_weights={"a": 1}, sharing="fair")
    assert spelt_out.to_json() == Game(EDGES, root="r").to_json()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"root": "r", "player_weights": {"a": 0}}, "must be positive, not 0"),
        ({"root": "r", "player_weights": {"x": 2}}, "unknown node"),
        ({"root": "r", "player_weights": [1, 2]}, "expected an object"),
        ({"players": [("a", "r")], "player_weights": [-1]}, "must be positive"),
        ({"players": [("a", "r")], "player_weights": [1, 2]}, "2 weights for 1"),
        ({"root": "r", "sharing": "equal"}, "sharing: expected 'fair' or 'priority'"),
    ],
)
def test_bad_keys_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        Game(EDGES, **keys)


@pytest.mark.parametrize("game", GAMES)
def test_only_equal_shares_have_the_potential(game):
    with pytest.raises(InputError, match="potential does not apply to a game with 'player_w"):
        game.potential()


@pytest.mark.parametrize("name", ["weighted", "priority"])
def test_a_frozen_game_file_still_opens_whole(name):
    path = Path(__file__).parents[1] / "frozen" / "v1" / "variants" / f"{name}.game.json"
    assert read_game(path).to_json() == json.loads(path.read_text())
