"""The proof of a range shows that it works, and that nothing outside it does."""

import sympy

from exactgame import verify
from proofs_check import Blueprint, Claim, Gadget, ParameterRange, Stability, prove
from proofs_check.engine.checks import parameter_range

x = sympy.Symbol("x")
n = sympy.Symbol("n", integer=True)


def ranged(weight, leaves=0, *where):
    """b pays 1 + 1/2 on her path if she has no leaves, and `weight` on her shortcut."""
    plan = Blueprint("r")
    plan.add_path("rab", 1, tree=True)
    plan.add_edge("b", "r", weight)
    plan.add_leaves("a", leaves)
    each = ParameterRange(x, Stability(Gadget(plan, where=[x >= 0, *where]), players=["b"]))
    return prove(Claim("c", "", each))["c"]


def stated(result):
    assert verify(result.proof())
    return [
        (", ".join(map(" ".join, each["where"])), each["cases"][0]["stable"])
        for each in result.proof()["statements"]
    ]


def test_both_sides_of_the_end_are_stated():
    assert stated(ranged(x)) == [("x >= 0, x < 3/2", False), ("x >= 3/2", True)]


def test_outside_the_range_other_symbols_are_fixed_where_it_fails():
    fails, *works = stated(ranged(x, n, n >= 0))
    assert works == [("n >= 0, x >= 3/2", True)]
    assert fails == ("n >= 0, n <= 0, x >= 0, x < 3/2", False)


def test_an_irrational_end_is_approached_from_both_sides():
    statements = stated(ranged(x**2))
    assert [(where.split(",")[0], stable) for where, stable in statements if "**" in where] == [
        ("x**2 - 3/2 < 0", False),
        ("x**2 - 3/2 >= 0", True),
    ]


def test_a_proof_of_one_half_says_so(monkeypatch):
    whole = parameter_range.certified
    calls = iter([whole, lambda outcome, *_: outcome])
    monkeypatch.setattr(parameter_range, "certified", lambda *given: next(calls)(*given))
    result = ranged(x)
    assert stated(result) == [("x >= 3/2", True)]
    assert "not that nothing else does" in " ".join(str(result).split())
