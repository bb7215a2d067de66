"""The float models that steer the search, against the definitions."""

from fractions import Fraction
from itertools import combinations
from random import Random

import networkx
import numpy as np
import pytest
from brute_force import Definitions

from exactgame import Game, enforce
from exactgame.clock import Clock
from exactgame.search import knapsacks, shapes
from exactgame.search.annealing import hopped, rounded
from exactgame.search.landscape import normalised
from exactgame.search.objectives import OBJECTIVES, Candidate
from exactgame.search.steps import estimated

WHOLE, FRACTIONAL, STABILITY = OBJECTIVES.values()


def weighted_tree(seed, players):
    rng = Random(seed)
    tree = shapes.random_tree(players, rng)
    return tree, tuple(rng.choice((4, 4, 4, 4, 5, 5, 6, 9, 0)) for _ in tree)


def hardest_game(tree, weights):
    """Every pair of nodes outside the tree gets the lightest edge that keeps the tree minimum."""
    edges = [(u, v, weight) for (u, v), weight in zip(tree, weights, strict=True)]
    graph = networkx.Graph((u, v, {"weight": weight}) for u, v, weight in edges)
    for u, v in networkx.non_edges(graph):
        between = graph.subgraph(networkx.shortest_path(graph, u, v))
        edges.append((u, v, max(weight for *_, weight in between.edges(data="weight"))))
    return Game(edges, root=0, tree=range(len(tree)))


@pytest.mark.parametrize("seed", range(12))
def test_the_all_or_nothing_share_is_that_of_the_hardest_game(seed):
    tree, weights = weighted_tree(seed, 4)
    oracle = Definitions(hardest_game(tree, weights).to_json())
    share = oracle.least_all_or_nothing(oracle.state) / sum(weights)
    assert estimated(WHOLE, tree, weights).estimate == pytest.approx(share, abs=1e-6)


@pytest.mark.parametrize("objective", [WHOLE, FRACTIONAL], ids=lambda objective: objective.name)
@pytest.mark.parametrize("seed", range(15))
def test_the_few_shortcuts_kept_need_as_much_as_all_of_them(objective, seed):
    tree, weights = weighted_tree(seed, 11)
    needed = enforce(hardest_game(tree, weights), all_or_nothing=objective is WHOLE).total
    candidate = estimated(objective, tree, weights)
    game = objective.game(candidate)
    assert game.weight == game.with_state().weight
    assert objective.certify(game, 100)[0] == needed / sum(weights)
    assert candidate.estimate == pytest.approx(float(needed / sum(weights)), abs=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_pruning_loses_nothing_and_giving_up_never_overrates(seed, monkeypatch):
    rng = Random(seed)
    tree = shapes.random_tree(17, rng)
    weights = tuple(rng.randint(100, 104) for _ in tree)
    ratio, _ = WHOLE.certify(WHOLE.game(Candidate(0, tree, weights)), 100)
    monkeypatch.setattr(knapsacks, "_FEW", 1)
    assert estimated(WHOLE, tree, weights).estimate == pytest.approx(float(ratio), abs=1e-6)
    monkeypatch.setattr(knapsacks, "_MOST", 1)
    assert estimated(WHOLE, tree, weights).estimate <= ratio + 1e-6


def test_the_price_of_stability_is_that_of_the_definitions():
    prices = set()
    for seed in range(25):
        shape, drafted = shapes.random_graph(3, Random(seed))
        weights = tuple(round(20 * weight) for weight in drafted)
        oracle = Definitions(STABILITY.game(Candidate(0, shape, weights)).to_json())
        states = oracle.states()
        stable = [state for state in states if oracle.is_equilibrium(state, {})]
        price = min(map(oracle.weight, stable)) / min(map(oracle.weight, states))
        assert shapes.tree_count(shape, 3) == len(states)
        assert estimated(STABILITY, shape, weights).estimate == pytest.approx(price, abs=1e-6)
        prices.add(price)
    assert len(prices) > 3


def test_the_lp_reaches_four_thirds_and_rounding_keeps_it():
    triangle = tuple((v, u) for u, v in combinations(range(3), 2))
    landscape = STABILITY.landscape(triangle)
    weights = hopped(landscape, normalised(np.array([10.0, 11, 9])), Random(0), 1, Clock())
    _, whole = rounded(landscape, weights, Clock())
    ratio, _ = STABILITY.certify(STABILITY.game(Candidate(0, triangle, whole)), 100)
    assert 0 < Fraction(4, 3) - ratio < Fraction(1, 10_000)
    assert max(whole) < 100_000


def test_a_changed_tree_is_a_tree_and_branches_come_and_go():
    rng, draft, leaves = Random(0), (shapes.path(6), [1.0] * 6), set()
    for _ in range(300):
        draft = shapes.changed_tree(*draft, rng)
        assert WHOLE.accepts(draft[0], 6) and len(draft[1]) == 6
        leaves.add(shapes.loads_of(draft[0]).count(1))
    assert leaves >= {1, 2, 3, 4}
