"""Harmonic numbers of symbols: proofs hold for their true values, and so do counterexamples."""

from random import Random

import pytest
import sympy
from generated_claims import COMPARE
from sympy import Rational, harmonic

from exactgame import InputError, check, verify
from proofs_check import Blueprint, Claim, Gadget, ParameterRange, Relations, Stability, prove

n, m = sympy.symbols("n m", integer=True)
x = sympy.Symbol("x")
H = harmonic


def result_of(each):
    return prove(Claim("c", "", each))["c"]


def relation(*triple, where=(n >= 0,)):
    return result_of(Relations({"r": triple}, where=where))


@pytest.mark.parametrize(
    ("triple", "where"),
    [
        ((H(n + 1) - H(n), "==", 1 / (n + 1)), [n >= 0]),
        ((H(n) - H(n - 1), "==", 1 / n), [n > 0]),
        ((H(2 * n + m + 2) - H(2 * n + m), "<", 2 / (2 * n + m)), [n >= 1, m >= 0]),
        (((n + 2) * H(n + 1) - (n + 1) * H(n) - 1, "==", H(n + 1)), [n >= 0]),
        ((H(n + 1) / H(n), "<=", Rational(3, 2)), [n >= 1]),
        ((H(n), "<=", n), [n >= 0]),
        ((H(2 * n), ">=", H(n)), [n >= 0]),
        ((H(2 * n) - H(n), ">=", Rational(1, 2)), [n >= 1]),
        ((H(2 * n) - H(n), "<", 1), [n >= 0]),
        ((H(m), ">", H(n + 2)), [n >= 0, m > n + 2]),
        ((H(m - n + 1), ">", H(n)), [n >= 0, m >= 2 * n]),
        ((H(n**2), ">=", H(n)), [n >= 0]),
        (((m - n) * (H(m) - H(n)), ">=", 0), [n >= 0, m >= 0]),
        ((H(n), ">=", H(4)), [n >= 4]),
        ((H(n), "<", 3), [n >= 0, n <= 10]),
    ],
)
def test_true_relations_are_replayed(triple, where):
    result = relation(*triple, where=where)
    assert (result.status, result.checked_by[-1]) == ("proved", "verifier")
    assert "where H(m) is 1 + 1/2 + ... + 1/m" in verify(result.proof()).claim


@pytest.mark.parametrize(
    "triple",
    [(H(n), "<", 100), (H(n) ** 2, "!=", 2)],
)
def test_a_free_value_of_h_refutes_nothing_and_samples_prove_nothing(triple):
    assert relation(*triple).status == "undecided"


@pytest.mark.parametrize("seed", range(12))
def test_verdicts_agree_with_the_true_values(seed):
    random = Random(seed)
    terms = [H(n), H(n + 1), H(n + 2), n * H(n), 1 / (n + 1), n, 1]
    left = H(n + 1) + sum(random.choice([-1, 1, 2]) * each for each in random.sample(terms, 2))
    sign = random.choice(["<", "<=", ">", ">="])
    result = relation(left, sign, 1)
    if result.status == "refuted":
        assert not COMPARE[sign](left.subs(n, int(result.counterexample.case.split("= ")[1])), 1)
    else:
        assert all(COMPARE[sign](left.subs(n, value), 1) for value in range(30))


@pytest.mark.parametrize("seed", range(10))
def test_verdicts_on_two_harmonic_numbers_agree_with_the_true_values(seed):
    random = Random(seed)
    larger, smaller = random.choice([2 * n, 3 * n + 1, n**2]), random.choice([n, n + 1, n + 2])
    left, sign = H(larger) - H(smaller), random.choice([">", ">="])
    values = [left.subs(n, value) for value in range(3, 30)]
    assert relation(left, ">", min(values), where=[n >= 3]).status == "refuted"
    result = relation(left, sign, Rational(1, 7), where=[n >= 3])
    assert all(COMPARE[sign](value, Rational(1, 7)) for value in values)
    assert (result.status, result.checked_by[-1]) == ("proved", "verifier")


def test_a_failure_between_the_samples_is_not_proved_away():
    assert relation(H(2 * n) - H(n), "!=", H(14) - H(7)).status != "proved"


@pytest.mark.parametrize("argument", [n**2, (n - 1) ** 2])
def test_an_argument_whose_sign_expansion_misses_costs_only_the_certificate(argument):
    result = relation(H(argument), "<=", argument, where=[n >= -2])
    assert (result.status, result.has_proof) == ("proved", False)


def test_a_weight_may_be_a_difference_of_harmonic_numbers():
    plan = Blueprint("r")
    plan.add_edge("a", "r", H(2 * n) - H(n), tree=True)
    plan.add_edge("a", "r", 1)
    result = result_of(Stability(Gadget(plan, where=[n >= 0])))
    assert (result.status, result.checked_by[-1]) == ("proved", "verifier")


def bypass(*where, length=3):
    """A path of unit edges, whose last node has m players in all but its own."""
    plan = Blueprint("r")
    plan.add_path(["r", *range(length)], 1, tree=True)
    plan.add_leaves(length - 1, m)
    plan.add_edge(length - 1, "r", H(n + length) - H(n))
    return Gadget(plan, where=[n >= 0, m >= 0, *where])


def test_the_bypass_gadget_for_every_capacity():
    for gadget, stable in ((bypass(m >= n), True), (bypass(m < n), False)):
        result = result_of(Stability(gadget, stable=stable))
        assert (result.status, result.checked_by[-1]) == ("proved", "verifier")
    failing = result_of(Stability(bypass(m >= n - 1))).counterexample
    assert not failing.witness.equilibrium and verify(failing.certificate())
    game = bypass().game({n: 4, m: 4})
    assert game.edges[-1][2] == Rational(107, 210) and check(game).equilibrium


def shortcut(weight, least=1):
    plan = Blueprint("r")
    plan.add_edge("a", "r", weight, tree=True)
    plan.add_edge("a", "r", H(n))
    return Gadget(plan, where=[n >= least, x >= 0])


def test_the_range_of_another_symbol():
    assert result_of(ParameterRange(x, Stability(shortcut(x)))).ranges[0].text == "0 <= x <= 1"
    result = result_of(ParameterRange(x, Stability(shortcut(x, least=3))))
    assert (result.ranges[0].text, result.checked_by[-1]) == ("0 <= x <= 11/6", "verifier")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: relation(H(x), ">=", 0, where=[x >= 0]), "integer=True"),
        (lambda: relation(H(n / 2), ">=", 0), "whole coefficients"),
        (lambda: relation(H(H(n)), ">=", 0), "polynomial"),
        (lambda: relation(H(n - 1), ">=", 0), "may be negative"),
        (lambda: relation(H(n, 2), ">=", 0), "not a quotient"),
        (lambda: relation(1 / H(n), ">=", 0), "divide by zero"),
        (lambda: relation(H(n + 5000), ">=", H(n)), "at most 1,000 above"),
        (lambda: relation(H(n), ">=", 0, where=[n > 10**9]), "at most 20,000"),
        (lambda: relation(x, ">=", 0, where=[n >= 0, x >= H(n)]), "in 'where'"),
        (lambda: ParameterRange(n, Stability(shortcut(2))), "harmonic number"),
    ],
)
def test_what_does_not_apply_is_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()
