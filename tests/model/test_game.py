import json
import pickle
from fractions import Fraction

import networkx
import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import Game, InputError
from exactgame.formats.safe_writing import game_text
from exactgame.model.boruvka import boruvka_forest
from exactgame.model.game import state_of
from exactgame.model.spanning_trees import minimum_spanning_forest

TRIANGLE = [["r", "a", 1], ["a", "b", 1], ["b", "r", 1]]


@given(game_files(subsidised=True))
def test_costs_loads_and_potential_match_the_definitions(document):
    truth, game = Definitions(document), Game.from_json(document)
    state, subsidies = truth.state, truth.subsidies
    assert list(game.paths) == state and list(game.players) == truth.players
    assert list(game.loads) == [truth.load(state, edge) for edge in range(len(truth.edges))]
    assert game.potential() == truth.potential(state, subsidies)
    for place, (source, *_) in enumerate(truth.players):
        player = place if truth.root is None else source
        costs = {
            path: truth.cost(state, place, path, subsidies) for path in truth.strategies[place]
        }
        assert game.cost(player) == costs[state[place]]
        cost, path = game.best_response(player)
        assert cost == costs[path] == min(costs.values())


@settings(max_examples=200)
@given(game_files(["broadcast"], nodes=6))
def test_the_default_tree_is_a_lightest_one(document):
    truth, game = Definitions(document), Game.from_json(document).with_state()
    lightest = min(map(truth.weight, truth.states()))
    assert game.weight == lightest == Game.from_json(game.to_json()).weight
    if not truth.directed:
        trees = [set().union(*state) for state in truth.states()]
        first = min(trees, key=lambda tree: sorted((truth.weights[edge], edge) for edge in tree))
        assert set(game.tree) == first


NODES = st.integers(0, 14)
SPELLINGS = st.sampled_from([1, "1", "1.0", "2/2", "0.5"])


@given(st.lists(st.tuples(NODES, NODES, SPELLINGS | NEAR_TIES), min_size=1, max_size=40))
def test_the_forest_for_large_networks_is_kruskals(edges):
    network = state_of(Game(edges, players=[])).network
    assert boruvka_forest(network) == minimum_spanning_forest(network)


@pytest.mark.parametrize("seed", range(8))
def test_the_arborescence_agrees_with_networkx(seed):
    graph = networkx.gnm_random_graph(30, 90, seed, directed=True)
    graph.add_edges_from((node, (node + 1) % 30) for node in range(30))
    for u, v in graph.edges:
        graph[u][v]["weight"] = (u * 7 + v * 13 + seed) % 9
    outward = graph.reverse()
    outward.remove_edges_from(list(outward.in_edges(0)))
    game = Game.from_networkx(graph, root=0)
    assert game.weight == networkx.minimum_spanning_arborescence(outward).size("weight")
    assert game.with_state(tree=game.tree) == game


@given(game_files(counts=HUGE_COUNTS, subsidised=True))
def test_a_game_survives_json_pickle_and_networkx(document):
    game = Game.from_json(document)
    assert Game.from_json(game.to_json()) == pickle.loads(pickle.dumps(game)) == game
    assert Game.from_networkx(game.to_networkx()) == game
    assert eval(repr(game)) == game
    assert json.loads(game_text(game)) == game.to_json()


def test_networkx_nodes_and_floats_become_text_and_decimals():
    graph = networkx.grid_2d_graph(2, 2)
    networkx.set_edge_attributes(graph, 0.1, "length")
    game = Game.from_networkx(graph, weight="length", root=(0, 0))
    assert (game.root, game.weight) == ("(0, 0)", Fraction(3, 10))
    with pytest.raises(InputError, match="no attribute 'weight'"):
        Game.from_networkx(graph, root=(0, 0))


def test_an_integer_names_the_node_of_its_digits():
    assert Game([[1, "2", 1], ["1", 2, 1]], root=2).nodes == ("1", "2")


def test_unused_edges_of_a_given_tree_weigh_nothing():
    game = Game(TRIANGLE, players=[["a", "r"]], tree=[1, 0])
    assert (game.tree, game.paths, game.weight) == ((0, 1), ((0,),), 1)


def test_a_game_is_frozen():
    game = Game(TRIANGLE, root="r", subsidies={0: 1})
    with pytest.raises(AttributeError):
        game.comment = "changed"
    with pytest.raises(TypeError):
        game.subsidies[0] = 0


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"edges": [["r", "a", 1], ["r", "a", -1]]}, r"edges\[1\]: weight: -1 is negative"),
        ({"edges": [["r", "a", "heavy"]]}, r"edges\[0\]: weight: 'heavy' is not a number"),
        ({"edges": [["r", "a", True]]}, r"edges\[0\]: weight"),
        ({"edges": [["r", "a", "1e999999999"]]}, r"edges\[0\].*limit"),
        ({"edges": [["r", "a"]]}, r"edges\[0\]: expected \[u, v, weight\]"),
        ({"edges": [["r", 1.5, 1]]}, r"edges\[0\]: a node is a string or an integer"),
        ({"edges": "abc"}, "edges: expected a list"),
        ({"edges": []}, "no edge"),
        ({"edges": [*TRIANGLE, ["x", "y", 1]]}, "'x', 'y' cannot reach the root 'r'"),
        ({"edges": TRIANGLE[:2], "directed": True}, "'a', 'b' cannot reach the root"),
        ({"root": "z"}, "root: unknown node 'z'"),
        ({"root": None}, "exactly one of"),
        ({"players": [["a", "r"]]}, "exactly one of"),
        ({"subsidy": {}}, "unknown key 'subsidy'; did you mean 'subsidies'"),
        ({"format": "exactgame/9"}, "format"),
        ({"directed": "yes"}, "directed"),
        ({"subsidies": {"1": "3/2"}}, r"subsidies\[1\]: 3/2 is outside \[0, 1\]"),
        ({"subsidies": {"1": -1}}, "outside"),
        ({"subsidies": {"3": 0}}, "no edge 3"),
        ({"subsidies": {"1": 0, "01": 1}}, "twice"),
        ({"multiplicity": {"a": 0}}, r"multiplicity\['a'\]"),
        ({"multiplicity": {"a": "3/2"}}, "whole number"),
        ({"tree": [0, 1, 2]}, r"tree\[2\]: edge 2 .* closes a cycle"),
        ({"tree": [0, 0]}, "listed twice"),
        ({"tree": [0]}, "does not join 'b'"),
        ({"tree": []}, "does not join"),
        ({"tree": [0, -1]}, r"tree\[1\]: there is no edge -1"),
        ({"tree": [0, 1], "directed": True}, "points away from the root"),
        ({"paths": [[0], [2]]}, "given as 'tree'"),
        ({"coordinates": {"a": [1]}}, r"coordinates\['a'\]"),
    ],
)
def test_a_bad_broadcast_game_is_refused_with_cause_and_place(keys, message):
    with pytest.raises(InputError, match=message):
        Game.from_json({"edges": TRIANGLE, "root": "r"} | keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"paths": [[1]]}, r"paths\[0\]: it ends at 'b'"),
        ({"paths": [[2]]}, "does not leave 'a'"),
        ({"paths": [[1, 1, 0]]}, "visits 'a' twice"),
        ({"paths": [[0]], "directed": True}, "does not leave 'a'"),
        ({"paths": []}, "0 paths for 1"),
        ({"paths": [[0]], "tree": [0]}, "not both"),
        ({"tree": [1]}, r"no path for players\[0\]"),
        ({"players": [["a", "x"]]}, r"players\[0\] \('a' to 'x'\) cannot reach her target"),
        ({"players": [["y", "x"]], "directed": True}, "cannot reach her target"),
        ({"players": [["a", "r", 0]]}, r"players\[0\]: count"),
        ({"players": ["ar"]}, r"players\[0\]: expected"),
        ({"multiplicity": {"a": 2}}, "only broadcast games"),
    ],
)
def test_a_bad_general_game_is_refused_with_cause_and_place(keys, message):
    with pytest.raises(InputError, match=message):
        Game.from_json({"edges": [*TRIANGLE, ["x", "y", 1]], "players": [["a", "r"]]} | keys)


def test_an_edited_graph_does_not_reorder_priorities_silently():
    edges = [("r", "a", 1), ("b", "c", 1), ("r", "d", 1), ("a", "b", 1), ("d", "b", 1)]
    graph = Game(edges, root="r", sharing="priority").to_networkx()
    graph.add_edge("c", "r", weight=1)
    with pytest.raises(InputError, match="who pays first"):
        Game.from_networkx(graph)
    assert Game.from_networkx(graph, sharing="priority").sharing == "priority"


def test_weights_and_counts_survive_naming_the_root_again():
    path = [("r", "a", 1), ("a", "b", 1)]
    game = Game(path, root="r", player_weights={"b": 3}, multiplicity={"a": 2})
    assert Game.from_networkx(game.to_networkx(), root="r") == game
