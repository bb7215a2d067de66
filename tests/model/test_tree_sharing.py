import pytest
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, SMALL_COUNTS, game_files

from exactgame import Game
from exactgame.model.game import state_of
from exactgame.model.sharing import sharing_among


@pytest.mark.parametrize("sharing", ["fair", "priority"])
@settings(max_examples=60)
@given(game_files(["broadcast"], counts=SMALL_COUNTS | HUGE_COUNTS, nodes=6), st.integers(2, 5))
def test_a_tree_is_shared_as_its_paths_are(sharing, document, weight):
    tree = state_of(Game(**document, sharing=sharing, player_weights={"1": f"{weight}/7"}))
    walked = sharing_among(tree.network, map(tree.path, tree.network.players))
    assert (type(tree.sharing), tree.sharing.usage) == (type(walked), walked.usage)
