from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import networkx
import pytest
from brute_force import Definitions
from hypothesis import Phase, find, given, settings, strategies as st

from exactgame import Game, InputError, check, strategies

few = settings(max_examples=12)
patient = settings(max_examples=2000, phases=[Phase.generate, Phase.shrink])
K4 = Game([(u, v, 1) for u, v in networkx.complete_graph(4).edges], root=0)


def all_drawn(strategy, examples=200):
    drawn = []
    settings(max_examples=examples)(given(strategy)(lambda value: drawn.append(value)))()
    return drawn


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("kind", ["broadcast", "multicast", "general"])
@few
@given(st.data())
def test_states_are_states_of_the_game_asked_for(kind, directed, data):
    games = strategies.games(
        kind=kind, directed=directed, min_nodes=3, max_nodes=4, counts=st.just(2), simple=True
    )
    game = data.draw(strategies.states(games))
    oracle = Definitions(game.to_json())
    assert all(path in paths for path, paths in zip(oracle.state, oracle.strategies, strict=True))
    assert (game.directed, game.root is not None) == (directed, kind == "broadcast")
    assert len(game.nodes) in (3, 4) and {size for *_, size in game.players} == {2}
    assert kind == "general" or {target for _, target, _ in game.players} == {"r"}
    ends = [(u, v) if directed else frozenset((u, v)) for u, v, _ in game.edges]
    assert len(set(ends)) == len(ends)


@pytest.mark.parametrize("kind", ["broadcast", "general"])
@few
@given(st.data())
def test_weights_and_priorities_last_through_the_other_strategies(kind, data):
    games = strategies.games(
        kind=kind, player_weights=st.integers(2, 3), sharing="priority", counts=st.just(2)
    )
    game = data.draw(strategies.subsidies(strategies.states(games)))
    weights = game.player_weights.values() if game.root else game.player_weights
    assert len(weights) == len(game.players) and set(weights) <= {2, 3}
    assert game.sharing == "priority" and {size for *_, size in game.players} == {2}


def test_the_first_in_priority_may_be_far_from_the_root():
    def far(game):
        return all({u, v} != {"r", game.players[0].source} for u, v, _ in game.edges)

    assert any(map(far, all_drawn(strategies.games(sharing="priority", min_nodes=5), 40)))


@pytest.mark.parametrize("keys", [{"sharing": "equal"}, {"player_weights": [1, 2]}])
def test_bad_sharing_options_are_named(keys):
    with pytest.raises(InputError, match=next(iter(keys))):
        strategies.games(**keys)


@few
@given(strategies.msts())
def test_msts_are_minimum(game):
    graph = networkx.MultiGraph([(u, v, {"weight": Fraction(w)}) for u, v, w in game.edges])
    lightest = networkx.minimum_spanning_edges(graph, keys=False)
    assert game.weight == sum(data["weight"] for *_, data in lightest)


@pytest.mark.parametrize("strategy", [strategies.msts, strategies.states])
def test_all_sixteen_trees_of_k4_are_drawn(strategy):
    assert len({game.tree for game in all_drawn(strategy(K4))}) == 16


def test_ties_and_both_verdicts_are_common():
    games = all_drawn(strategies.msts())
    assert sum(len({w for *_, w in game.edges}) < len(game.edges) for game in games) > 120
    assert sum(not check(game) for game in games) >= 5


def test_subsidies_stay_where_they_are_allowed():
    for game in all_drawn(strategies.subsidies(all_or_nothing=True), 30):
        assert all(game.loads[e] and b == game.edges[e].weight for e, b in game.subsidies.items())
    anywhere = strategies.subsidies(off_state=True)
    game = find(anywhere, lambda game: set(game.subsidies) - set(game.tree), settings=patient)
    assert len(game.edges) == 2


def test_an_unstable_mst_shrinks_to_the_triangle():
    # Shrinking is a local search, which now and then stops at a fourth edge.
    shrunk = (
        find(strategies.msts(), lambda game: not check(game), settings=patient, random=Random(seed))
        for seed in range(3)
    )
    assert any([weight for *_, weight in game.edges] == [1, 1, 1] for game in shrunk)


def test_every_cubic_graph_on_eight_nodes_is_drawn():
    kinds = []
    for cubic in all_drawn(strategies.cubic_graphs(min_nodes=7, max_nodes=8), 80):
        graph = networkx.Graph(cubic.edges)
        assert [degree for _, degree in graph.degree] == [3] * 8
        if not any(networkx.is_isomorphic(graph, kind) for kind in kinds):
            kinds.append(graph)
    assert sum(map(networkx.is_connected, kinds)) == 5  # OEIS A002851


def test_packings_are_strict_and_have_both_answers():
    answers = Counter()
    for instance in all_drawn(strategies.strict_packings(max_bins=2)):
        assert instance.is_strict
        subsets = product(*((0, int(size)) for size in instance.sizes))
        answers[instance.capacity in map(sum, subsets)] += 1
    assert min(answers[True], answers[False]) >= 5


def test_formulas_are_3sat4_and_reach_four_uses():
    formulas = all_drawn(strategies.formulas_3sat4(max_clauses=8), 60)
    uses = [Counter(abs(x) for clause in formula.clauses for x in clause) for formula in formulas]
    assert all(len(set(map(abs, c))) == 3 for formula in formulas for c in formula.clauses)
    assert max(max(counted.values()) for counted in uses) == 4


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: strategies.games(kind="unicast"), "kind"),
        (lambda: strategies.games(min_nodes=7), "max_nodes"),
        (lambda: strategies.games(weights=[1, 2]), "weights"),
        (lambda: strategies.states("game.json"), "expected a Game"),
        (lambda: strategies.cubic_graphs(min_nodes=5, max_nodes=5), "even"),
        (lambda: strategies.strict_packings(max_capacity=1), "max_capacity"),
        (lambda: all_drawn(strategies.msts(strategies.games(directed=True))), "directed"),
    ],
)
def test_bad_arguments(build, message):
    with pytest.raises(InputError, match=message):
        build()
