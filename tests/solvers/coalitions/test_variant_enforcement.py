"""check, enforce and dynamics under every sharing rule and notion, against brute force."""

import json
from fractions import Fraction
from itertools import count

import pytest
from hypothesis import given, settings, strategies as st
from variant_games import Variant, every_combination, question_with_unstable_optimum, questions

from exactgame import Game, InputError, check, dynamics, enforce, one_over_e, read_game, verify
from exactgame.clock import Clock
from exactgame.constructions import grid


@settings(max_examples=100)
@given(questions(subsidised=True))
def test_check_and_the_verifier_follow_the_definition(question):
    document, notion = question
    brute, result = Variant(document, **notion), check(Game.from_json(document), **notion)
    assert result.equilibrium == brute.is_stable(brute.profile(brute.state), brute.subsidies)
    assert verify(result).valid and str(result)
    certificate = result.certificate()
    certificate["claim"] |= {"equilibrium": True, "deviation": None, "coalition": None}
    assert verify(certificate).valid == result.equilibrium


def assert_least_subsidy(document, notion, whole):
    brute, game = Variant(document, **notion), Game.from_json(document)
    profile, result = brute.profile(brute.state), enforce(game, all_or_nothing=whole, **notion)
    assert (result.status, result.total) == ("optimal", brute.least(profile, whole))
    assert brute.is_stable(profile, result.subsidies) and verify(result).valid
    if not whole and notion["coalitions"] is None:
        compact = enforce(game, formulation="compact", **notion)
        assert compact.total == result.total and verify(compact).valid


@settings(max_examples=80)
@given(questions(), st.booleans())
def test_enforce_finds_the_least_subsidy(question, whole):
    assert_least_subsidy(*question, whole)


@every_combination
def test_an_unstable_optimum_is_found_out_and_enforced(weighted, sharing, alpha, coalitions, whole):
    document, notion = question_with_unstable_optimum(weighted, sharing, alpha, coalitions, whole)
    result = check(Game.from_json(document), **notion)
    assert not result.equilibrium and verify(result).valid
    forged = result.certificate()
    forged["claim"] |= {"equilibrium": True, "deviation": None, "coalition": None}
    assert verify(forged).reason.endswith(("[rule: equilibrium]", "[rule: no-coalition]"))
    assert_least_subsidy(document, notion, whole)


@settings(max_examples=60)
@given(questions(coalitions=[2, 3, "all"], most_profiles=250), st.booleans())
def test_coalitions_from_a_state_that_no_single_player_leaves(question, whole):
    document, notion = question
    game = Game.from_json(document | {"sharing": "fair"})
    game = game.with_subsidies(enforce(game, alpha=notion["alpha"], all_or_nothing=whole).subsidies)
    brute, result = Variant(game.to_json(), **notion), check(game, **notion)
    assert result.deviation is None and verify(result).valid
    assert result.equilibrium == brute.is_stable(brute.profile(brute.state), brute.subsidies)


@settings(max_examples=60)
@given(questions(coalitions=[None], subsidised=True))
def test_each_player_of_each_step_makes_a_best_response(question):
    document, notion = question
    brute, game = Variant(document, **notion), Game.from_json(document)
    result, profile = dynamics(game, alpha=notion["alpha"]), list(brute.profile(brute.state))

    def cost(player, path):
        moved = [*profile[:player], path, *profile[player + 1 :]]
        return brute.pays(brute.shares(moved, player), brute.subsidies)

    for step in result.steps:
        group = [p[0] for p in brute.players].index(step.player) if game.root else step.player
        for player in (at for at, each in enumerate(brute.groups) if each == group):
            best = min(cost(player, path) for path in brute.strategies[group])
            assert cost(player, profile[player]) > brute.alpha * best
            assert cost(player, step.path) == best
            profile[player] = step.path
    assert result.equilibrium == brute.is_stable(profile, brute.subsidies)
    assert verify(result).valid and str(result)


def test_the_known_values(examples):
    weighted, coalition = (
        read_game(examples / f"{name}.json") for name in ("weighted", "coalition")
    )
    assert (weighted.weight, enforce(weighted).total) == (2070, 66)
    assert check(coalition) and {m.player for m in check(coalition, coalitions=2).coalition} == {
        "b",
        "c",
    }
    assert enforce(coalition, coalitions="all").total == Fraction(2, 3)


def test_a_cycle_is_certified(examples, run):
    result = dynamics(read_game(examples / "weighted.json"))
    assert result.equilibrium is False and "form a cycle" in verify(result).claim
    assert run("dynamics", examples / "weighted.json")[0] == 1


def test_broadcast_dynamics_may_end_outside_the_trees():
    edges = [("a", "r", 5), ("b", "a", 1), ("a", "r", 2)]
    result = dynamics(Game(edges, root="r", tree=[0, 1], player_weights={"a": 9}), alpha=2)
    assert [step.player for step in result.steps] == ["a", "b"] and result.tree == (1, 2)
    edges[1] = ("b", "a", 100)
    result = dynamics(Game(edges, root="r", tree=[0, 1], player_weights={"a": 9}), alpha=2)
    assert (result.tree, result.paths, result.weight) == (None, ((2,), (1, 0)), 107)
    assert verify(result).valid and result._pictured()[0].paths == result.paths


def test_part_of_a_huge_group_moves():
    game = Game([("s", "t", 4), ("s", "t", 3)], players=[("s", "t", 10**40)], paths=[[0]])
    assert verify(stays := check(game, coalitions=75 * 10**38)).valid and stays
    moves = check(game, coalitions=75 * 10**38 + 1)
    assert [member.count for member in moves.coalition] == [75 * 10**38 + 1] and verify(moves).valid


@pytest.mark.parametrize("whole", [False, True])
def test_bounds_are_certified_wherever_the_clock_stops(examples, monkeypatch, whole):
    game, statuses = read_game(examples / "coalition.json"), set()
    for patience in range(0, 400, 9):
        ticks = count()
        monkeypatch.setattr(Clock, "expired", lambda _, t=ticks, p=patience: next(t) >= p)
        result = enforce(game, coalitions="all", all_or_nothing=whole)
        statuses.add(result.status)
        assert verify(result).valid
    assert statuses == {"bounded", "optimal"}


@pytest.mark.parametrize("keys", [{"sharing": "priority"}, {"player_weights": "some"}])
def test_floats_propose_the_right_rows_on_a_larger_game(keys):
    game = grid(side=13, seed=1)
    if "player_weights" in keys:
        keys = {"player_weights": {node: 1 + at % 3 for at, node in enumerate(game.nodes)}}
    result = enforce(Game.from_json(game.to_json() | keys), alpha="11/10")
    assert result.status == "optimal" and result.total > 0 and verify(result).valid


@pytest.mark.parametrize(
    "arguments",
    [
        ["check", "--alpha", "0.9"],
        ["dynamics", "--alpha", "x"],
        ["enforce", "--coalitions", "0"],
        ["enforce", "--coalitions", "some"],
        ["enforce", "--alpha", "2", "--formulation", "broadcast"],
        ["enforce", "--coalitions", "2", "--formulation", "path"],
        ["enforce", "--alpha", "2", "--method", "one-over-e"],
    ],
)
def test_a_bad_notion_is_named(run, examples, arguments):
    code, out, error = run(*arguments, examples / "coalition.json")
    assert (code, out) == (2, "") and arguments[1][2:] in error


def test_what_cannot_answer_says_so(run, examples):
    with pytest.raises(InputError, match="one-over-e does not apply to a game with priority"):
        one_over_e(read_game(examples / "priority.json"))
    assert run("check", examples / "coalition.json", "--coalitions", 2, "--time-limit", 0)[0] == 3


def test_an_undecided_check_still_prints_one_json_object(run, examples):
    options = "--coalitions", 2, "--time-limit", 0, "--json"
    code, out, error = run("check", examples / "coalition.json", *options)
    left_open = {"equilibrium": None, "deviation": None, "coalition": None}
    assert json.loads(out) == left_open | {"weight": "11", "coalitions": 2}
    assert code == 3 and "time limit" in error


def test_a_tree_within_the_paths_is_not_said_to_be_reached():
    edges = [(1, 0, 0), (2, 1, 0), (3, 2, 1), (2, 3, 0), (0, 2, 0)]
    text = str(dynamics(Game(edges, root=0, tree=[0, 1, 2])))
    assert "hold a tree" in text and "is reached" not in text
