"""equilibria, design and frontier under every sharing rule and notion, against brute force."""

import json
from fractions import Fraction
from itertools import count

import pytest
from forgery import altered
from hypothesis import example, given, settings, strategies as st
from variant_games import Variant, every_combination, question_with_unstable_optimum, questions

from exactgame import Game, design, equilibria, frontier, read_game, verify
from exactgame.clock import Clock


def assert_equilibria_match(document, notion):
    brute, result = Variant(document, **notion), equilibria(Game.from_json(document), **notion)
    stable = [s for s in brute.states() if brute.is_stable(brute.profile(s), brute.subsidies)]
    listed = [brute.state_of(each.to_json()) for each in result.equilibria]
    assert sorted(listed) == sorted(stable) and verify(result).valid
    if stable and not result.to_json().get("restricted"):
        full = [brute.weight(p) for p in brute.profiles() if brute.is_stable(p, brute.subsidies)]
        assert result.best == min(full)
        assert result.price_of_anarchy is None or result.worst == max(full)
        if str(result).split("\n")[0].endswith(("equilibria.", "equilibrium.")):
            assert result.count == len(full)


@settings(max_examples=100)
@given(questions(subsidised=True, most_profiles=64))
def test_equilibria_lists_the_stable_states_and_prices_the_full_game(question):
    assert_equilibria_match(*question)


def assert_designs_match(document, notion, whole):
    """`design` gets each budget of the frontier, and a hair less."""
    brute, game = Variant(document, **notion), Game.from_json(document)
    pairs = {(brute.least(brute.profile(s), whole), brute.weight(s)) for s in brute.states()}
    front = sorted(
        p for p in pairs if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in pairs)
    )
    found = frontier(game, all_or_nothing=whole, **notion)
    assert [(point.budget, point.weight) for point in found.points] == front
    assert verify(found).valid and str(found)
    for budget in {max(0, need - less) for need, _ in front for less in (0, Fraction(1, 10**30))}:
        result = design(game, budget=budget, all_or_nothing=whole, **notion)
        assert result.weight == min((w for need, w in pairs if need <= budget), default=None)
        assert verify(result).valid and str(result)
    return front


@settings(max_examples=30)
@given(questions(most_profiles=30), st.booleans())
def test_design_and_frontier_follow_from_each_states_least_subsidy(question, whole):
    assert_designs_match(*question, whole)


@every_combination
def test_a_budget_buys_a_lighter_design(weighted, sharing, alpha, coalitions, whole):
    question = question_with_unstable_optimum(weighted, sharing, alpha, coalitions, whole)
    *_, (budget, _) = assert_designs_match(*question, whole)
    assert budget > 0
    assert_equilibria_match(*question)


def nudged(examples, nudges, **keys):
    document = json.loads((examples / "weighted.json").read_text()) | keys
    for edge, nudge in zip(document["edges"], nudges, strict=True):
        edge[2] += nudge
    return document


@settings(max_examples=10)
@example(nudges=[0] * 9, alpha="352/351", coalitions=None, whole=False)  # Exactly the least.
@example(nudges=[0] * 9, alpha="352/351", coalitions="all", whole=True)
@given(
    st.lists(st.integers(0, 1), min_size=9, max_size=9),
    st.sampled_from([None, "1001/1000"]),
    st.sampled_from([None, 2, "all"]),
    st.booleans(),
)
def test_the_least_alpha_and_budget(examples, nudges, alpha, coalitions, whole):
    notion = {"alpha": alpha, "coalitions": coalitions}
    brute = Variant(document := nudged(examples, nudges), **notion)
    result = design(Game.from_json(document), all_or_nothing=whole, **notion)
    profiles = list(brute.profiles())
    least = min(brute.least_alpha(profile, {}) for profile in profiles)
    assert (result.status == "infeasible") == (least > brute.alpha) and verify(result).valid
    if least > brute.alpha:
        assert result.least_alpha == least
        assert result.least_budget == min(brute.least(profile, whole) for profile in profiles)


def test_the_remedies_of_equilibria_come_on_top_of_the_games_subsidies(examples):
    result = equilibria(read_game(examples / "weighted.json").with_subsidies({7: 1}))
    brute = Variant(nudged(examples, [0] * 7 + [-1, 0]))
    assert result.least_alpha == min(brute.least_alpha(p, {}) for p in brute.profiles())
    assert result.least_budget == min(brute.least(p, False) for p in brute.profiles())
    assert "further budget" in verify(result).claim


def test_the_known_values(examples, run):
    weighted, coalition, priority = (
        read_game(examples / f"{name}.json") for name in ("weighted", "coalition", "priority")
    )
    none = equilibria(weighted)
    assert (none.count, none.least_alpha, none.least_budget) == (0, Fraction(352, 351), 3)
    assert (none.optimum, design(weighted, budget=3).weight) == (2070, 2433)
    code, out, _ = run("design", examples / "weighted.json", "--json")
    assert (code, json.loads(out)["status"]) == (1, "infeasible")
    assert design(weighted, max_weight=10**6).feasible is False
    points = frontier(weighted)
    assert (points.status, points.points[0].budget, verify(points).valid) == ("optimal", 3, True)

    def weights(game, **notion):
        return [each.weight for each in equilibria(game, **notion).equilibria]

    assert (weights(coalition), weights(coalition, coalitions="all")) == ([11, 13], [13])
    assert weights(priority) == [7]
    assert weights(Game.from_json(priority.to_json() | {"sharing": "fair"})) == [8]


@pytest.mark.parametrize("solver", [design, frontier, equilibria])
@pytest.mark.parametrize("name", ["weighted", "coalition"])
def test_what_is_said_at_any_time_limit_is_certified(examples, monkeypatch, solver, name):
    game, stopped = read_game(examples / f"{name}.json"), []
    monkeypatch.setattr("exactgame.clock._SECONDS_OVERTIME", 0)
    for patience in (0, 3, 10, 30, 60, 100, 150, 250, 400, 600, 900):
        ticks = count()
        monkeypatch.setattr(Clock, "expired", lambda _, t=ticks, p=patience: next(t) >= p)
        result = solver(game, coalitions=2)
        assert verify(result).valid and str(result)
        stopped.append(result.status == "bounded")
    assert stopped[0] and not stopped[-1]


@pytest.fixture(scope="module")
def true(examples):
    return equilibria(read_game(examples / "weighted.json"), coalitions=2).certificate()


@settings(max_examples=100)
@given(st.data())
def test_an_altered_proof_never_passes_with_other_remedies(true, data):
    forged = true | data.draw(altered({"claim": true["claim"], "proof": true["proof"]}))
    if verify(forged).valid and forged["claim"].get("coalitions") == 2:
        assert forged["claim"]["count"] == 0
        for key in ("least_alpha", "least_budget"):
            assert forged["claim"].get(key) in (None, true["claim"][key])


@pytest.mark.parametrize("coalitions", [None, 2])
def test_a_broadcast_game_without_an_equilibrium(examples, coalitions):
    weights = {"s1": 4, "s2": 1, "s3": 2} | dict.fromkeys("abc", "1e-6")
    edges = read_game(examples / "weighted.json").edges
    game = Game(edges, directed=True, root="t", player_weights=weights)
    brute, result = Variant(game.to_json(), None, coalitions), design(game, coalitions=coalitions)
    assert result.least_alpha == min(
        brute.least_alpha(brute.profile(s), {}) for s in brute.states()
    )
    assert "among the spanning trees" in str(result) and "spanning trees" in verify(result).claim


def test_under_priority_only_the_first_of_a_group_is_said_to_pay():
    game = Game([("s", "t", 4)], players=[("s", "t", 3)], sharing="priority")
    assert "3 players, only the first pays: 4" in str(design(game))
