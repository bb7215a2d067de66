"""Whatever is done to a certificate, the verifier neither crashes nor accepts a false claim."""

from fractions import Fraction
from functools import cache
from math import inf

import pytest
from brute_force import Definitions
from forgery import altered
from hypothesis import given, settings, strategies as st
from small_games import KINDS, game_files

from exactgame import Game, design, dynamics, equilibria, frontier, verifier
from exactgame.verifier.core.game import read_game
from exactgame.verifier.core.rules import Rejected
from exactgame.verifier.network_design.deviation_cuts import least_subsidy
from exactgame.verifier.network_design.lower_bounds import WeightBounds
from exactgame.verifier.network_design.subproblem import Subproblem

EDGES = [["a", "r", "4"], ["b", "a", "4"], ["c", "b", "4"], ["b", "r", "5"], ["c", "r", "6"]]
DOCUMENTS = {
    "broadcast": {"edges": EDGES, "root": "r"},
    "multicast": {"edges": EDGES, "players": [[node, "r"] for node in "abc"], "directed": True},
    "general": {"edges": EDGES, "players": [["a", "r"], ["r", "b"], ["c", "r"]]},
}
SOLVERS = {
    "design": lambda game: design(game, budget="1/2", max_weight=12),
    "all-or-nothing": lambda game: design(game, budget=3, all_or_nothing=True),
    "frontier": frontier,
    "equilibria": equilibria,
    "dynamics": dynamics,
}


@cache
def genuine(kind, solver):
    return SOLVERS[solver](Game.from_json(DOCUMENTS[kind])).certificate()


@cache
def needs(kind, whole):
    rules = Definitions(DOCUMENTS[kind])
    least = rules.least_all_or_nothing if whole else rules.least_subsidy
    return [(rules.weight(state), least(state)) for state in rules.states()]


def assert_true(kind, claim):
    rules = Definitions(DOCUMENTS[kind])
    if claim["problem"] == "dynamics":
        assert not claim["equilibrium"] or rules.is_equilibrium(rules.state_of(claim), {})
        return
    lower, upper = map(Fraction, claim["optimum_bounds"])
    assert lower <= min(map(rules.weight, rules.states())) <= upper
    if claim["problem"] == "equilibria":
        below = inf if claim["complete_below"] is None else Fraction(claim["complete_below"])
        listed = list(map(rules.state_of, claim["equilibria"]))
        for state in rules.states():
            if state in listed or rules.weight(state) < below:
                assert (state in listed) == rules.is_equilibrium(state, {})
        return
    for weight, need in needs(kind, claim["all_or_nothing"]):
        if weight < Fraction(claim["lower_bound"]) and claim["problem"] == "design":
            assert need > Fraction(claim["budget"])
        elif weight < Fraction(claim["lower_bound"]):
            points = [(Fraction(p["weight"]), Fraction(p["budget"])) for p in claim["points"]]
            assert any(w <= weight and b <= need for w, b in points)


@pytest.mark.parametrize("solver", SOLVERS)
@settings(max_examples=120)
@given(kind=st.sampled_from(KINDS), data=st.data())
def test_altered_certificates(solver, kind, data):
    certificate = genuine(kind, solver)
    parts = data.draw(altered({key: certificate[key] for key in ("claim", "proof")}))
    if verifier.verify(certificate | parts):
        assert_true(kind, (certificate | parts)["claim"])


def departures(rules, state):
    """For each player, the edge by which she leaves each node of her path."""
    for (node, *_), path in zip(rules.players, state, strict=True):
        leaving = {}
        for edge in path:
            leaving[node] = edge
            node = next(end for end in rules.edges[edge] if end != node)
        yield leaving


def is_tree(ways):
    merged = {node: edge for leaving in ways for node, edge in leaving.items()}
    return all(leaving.items() <= merged.items() for leaving in ways)


@settings(max_examples=150)
@given(game_files(), st.data())
def test_any_bound_and_any_deviation_cut_hold_for_the_states_of_any_subproblem(document, data):
    """Narrow a subproblem at random around one state, then try arbitrary moats and cuts on it."""
    rules, game = Definitions(document), read_game(document)
    players, trees = list(game.players), game.has_one_target
    states = [s for s in rules.states() if not trees or is_tree(list(departures(rules, s)))]
    if not players:
        return
    state, subproblem = data.draw(st.sampled_from(states)), Subproblem(game, trees)
    ways, places = list(departures(rules, state)), st.integers(0, len(players) - 1)
    for place in data.draw(st.lists(places, max_size=6)):
        tip = subproblem.tip(players[place])
        if exits := list(subproblem.commodity(players[place]).exits(tip)):
            taken, edge = ways[place][game.names[tip]], data.draw(st.sampled_from(exits))
            assert taken in exits
            forbidden = [way for way in exits if way != edge] if edge == taken else [edge]
            subproblem.commodity(players[place]).forbid({(tip, way) for way in forbidden})
    names = [game.names[player] if rules.root else player for player in players]
    moats = data.draw(st.lists(st.tuples(st.sampled_from(names), st.integers(0, 6)).map(list)))
    assert WeightBounds(game).lower_bound(subproblem, moats) <= rules.weight(state)
    for name, own, paths in zip(names, state, rules.strategies, strict=True):
        place = names.index(name)
        cost = rules.cost(state, place, own, {})
        gain = cost - min(rules.cost(state, place, path, {}) for path in paths)
        for route in {path[:length] for path in paths for length in range(len(path) + 1)}:
            try:
                assert (
                    least_subsidy(subproblem, game.weights, [[name, list(route), 1]], bool) <= gain
                )
            except Rejected as rejection:
                assert rejection.rule == "detour-rejoins"
