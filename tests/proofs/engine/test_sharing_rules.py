"""Gadgets with weighted players or priority sharing, against `check` at sampled points."""

from random import Random

import pytest
import sympy
from sympy import Rational

from exactgame import Game, InputError, check, verify
from proofs_check import Blueprint, Claim, Exhaustive, Gadget, Stability, mutate, prove

x = sympy.Symbol("x")


def result_of(each):
    return prove(Claim("c", "", each))["c"]


def triangle(weight, *, sharing="fair", shortcut="3/2"):
    plan = Blueprint("r", sharing=sharing)
    plan.add_path("rab", 1, tree=True)
    plan.add_edge("b", "r", shortcut)
    plan.weigh_players("b", weight)
    return plan


def test_a_symbolic_weight_of_a_player():
    gadget = Gadget(triangle(x), where=[x > 0])
    assert gadget.cost("b") == 1 + x / (x + 1)
    assert result_of(Stability(gadget)).ranges[0].text == "0 < x <= 1"
    claim = verify(result_of(Stability(Gadget(triangle(x), where=[x > 0, x <= 1]))).proof()).claim
    assert "in proportion to players' weights" in claim and "b: 1, each of weight x" in claim


def test_the_statement_names_the_order_of_priority():
    gadget = Gadget(triangle(1, sharing="priority", shortcut=x), where=[x >= 1])
    assert (
        "priority sharing in the order a, b" in verify(result_of(Stability(gadget)).proof()).claim
    )


@pytest.mark.parametrize("seed", range(24))
def test_verdicts_agree_with_check(seed):
    random = Random(seed)
    plan = Blueprint("0", sharing=["fair", "priority"][seed % 2])
    weights = [0, 1, 2, 3, x, x + 1]
    for node in random.sample([1, 2, 3], 3):
        plan.add_edge(node, random.randrange(node), random.choice(weights), tree=True)
    for weight in (x + 1, 2 * random.choice(weights[1:])):
        plan.add_edge(*random.sample(range(4), 2), weight)
    for node in random.sample([1, 2, 3], 2):
        weight, count = random.choice([Rational(1, 2), 3, x, 1 / x]), random.randint(1, 3)
        if seed % 4 < 2:
            plan.weigh_players(node, weight)
            plan.add_leaves(node, count - 1)
        else:
            plan.add_player(node, random.randrange(node), count=count, weight=weight)
    for low in (Rational(1, 3), 1, 2, 5):
        stable = check(plan.substituted({x: low}).game()).equilibrium
        result = result_of(Stability(Gadget(plan, where=[x >= low, x <= low]), stable=stable))
        assert (result.status, result.checked_by[-1]) == ("proved", "verifier")


def test_explicit_leaves_keep_their_weight():
    plan = triangle(3)
    plan.add_leaves("b", 1)
    assert plan.game(explicit_leaves=True).cost("a") == plan.game().cost("a") == Rational(1, 7)


@pytest.mark.parametrize("plan", [triangle("1/9"), triangle(1, sharing="priority")])
def test_mutants_keep_the_sharing_rule(plan):
    # Under equal shares b would pay 3/2 and leave, so a harmless added edge would kill the claim.
    plan = plan.changed("b-r", lambda _: Rational(5, 4))
    report = mutate(Claim("c", "", Stability(Gadget(plan), players=["b"])))
    fates = {(each.role, each.change): each.status for each in report.structural}
    assert fates["b-r", "edges dropped"] == fates["r-a", "edges added"] == "survived"


@pytest.mark.parametrize(
    ("options", "label"),
    [
        ({"root": "r", "player_weights": {"a": 2}}, "; player weights a: 2"),
        ({"players": [("a", "r")], "player_weights": ["1/2"]}, "; player weights 0: 1/2"),
        ({"root": "r", "sharing": "priority"}, "; priority sharing in the order a"),
    ],
)
def test_a_case_is_labelled_with_its_rule(options, label):
    cases = Exhaustive([Game([("r", "a", 1)], **options)], lambda _: False, scope="one game")
    assert result_of(cases).counterexample.case.endswith(label)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Gadget(triangle(x), where=[x >= 0]), "not positive"),
        (lambda: Gadget(triangle(0)), "not positive"),
        (lambda: Blueprint(sharing="shapley"), "'fair' or 'priority'"),
        (lambda: triangle(2).add_player("a"), "weigh_players"),
    ],
)
def test_bad_rules_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()
