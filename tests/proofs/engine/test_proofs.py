"""What gets the status `proved`, what confirms it, and the proofs that are written."""

import json

import pytest
from sympy import Dummy, Eq, Float, Mul, Ne, Pow, Rational, Symbol, expand, harmonic, sqrt, symbols

from exactgame import InputError, verify
from proofs_check import (
    Blueprint,
    Claim,
    Exhaustive,
    Gadget,
    ParameterRange,
    Relations,
    Stability,
    mutate,
    prove,
    require,
)
from proofs_check.algebra.conditions import Decision

x, y, z = symbols("x y z")
n, m = symbols("n m", integer=True)


def verdict(*checks, **keys):
    return prove(Claim("c", "Prose.", *checks, **keys))["c"]


def relation(left, sign, right, *where):
    return Relations({"it": (left, sign, right)}, where=where)


def ways(own, *others, leaves=0):
    plan = Blueprint("r")
    plan.add_edge("a", "r", own, tree=True)
    for weight in others:
        plan.add_edge("a", "r", weight)
    plan.add_leaves("a", leaves)
    return plan


def replayed(result):
    assert result.status == "proved" and "verifier" in result.checked_by
    answer = verify(json.loads(json.dumps(result.proof())))
    assert answer.valid, answer.reason
    return answer.claim


def cases(test):
    return Exhaustive([1, 2], test, scope="1, 2", complete=True)


def yields(c):
    yield c < 0


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: cases(lambda c: (k < 0 for k in range(c))), "got a generator"),
        (lambda: cases(yields), "got a generator"),
        (lambda: cases(lambda c: map(bool, [0])), "got a map"),
        (lambda: cases(lambda c: [k < 0 for k in range(c)]), "got a list"),
        (lambda: cases(lambda c: (False, "why")), "got a tuple"),
        (lambda: cases(lambda c: {"k": [[False]]}), "got a dict"),
        (lambda: cases(lambda c: c.bit_length), "call it"),
        (lambda: cases(lambda c: [x < 0]), "got a list"),
        (lambda: cases(lambda c: require([False], "no")), "require: expected True or False"),
        (lambda: Stability(Gadget(ways(1, 2)), stable=lambda _: [False]), "stable: expected"),
        (lambda: Stability(Gadget(ways(1, 2)), given=lambda _: iter([])), "given: expected"),
        (lambda: relation(1 / x + 1, ">", 1 / x, x >= 0), r"divide by zero .*try x = 0"),
        (lambda: relation(1 / (1 + 1 / x), "<", 1, x >= 0), "divide by zero"),
        (lambda: Gadget(ways(1, (x**2 - 1) / (x - 1)), where=[x >= 0]), "try x = 1"),
        (lambda: Gadget(ways(1, leaves=(n**2 - 1) / (n - 1)), where=[n >= 0]), "undefined"),
        (lambda: Gadget(ways(1), where=[x >= 0], outside={"a": (x**2 + x) / x}), "undefined"),
        (lambda: relation(Float("1.00000000000000000001", 30) * x, "<=", x, x > 0), "rounded"),
        (lambda: relation(Float("1e-400") * x, "<=", 0, x > 0), "rounded"),
        (lambda: relation(x, ">", 1, x > Float("0.99999999999999999999", 30)), "rounded"),
        (lambda: Relations({1: (1, "<", 0), "1": (0, "<", 1)}), "read the same"),
        (lambda: Gadget(ways(1, 2), subsidizable={1: 1, "1": 0}), "read the same"),
        (lambda: relation(Symbol("k", composite=True), ">", 1), "assumptions"),
        (lambda: relation(Symbol("k", imaginary=True) ** 2 + 1, ">", 0), "assumptions"),
        (lambda: relation(Symbol("k", irrational=True), "!=", 0), "assumptions"),
    ],
)
def test_what_would_pass_for_proved_is_refused_with_the_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        verdict(make())


def test_collections_that_say_yes_still_pass():
    assert verdict(cases(lambda c: [True] * c), cases(lambda c: {0, c})).status == "proved"


@pytest.mark.parametrize("count", [x * n, 2 * x, x + y])
def test_a_symbol_is_not_whole_merely_because_a_count_uses_it(count):
    plan = ways(Rational(1, 100), (2 * x - 1) ** 2, leaves=count)
    result = verdict(Stability(Gadget(plan, where=[n >= 0, x >= 0, x <= 1, y >= 0])))
    assert result.status == "refuted" and not result.counterexample.witness.equilibrium


def test_only_whole_counts_make_games():
    # It fails only between x = 1/8 and 3/8, where 2x is no whole number.
    gadget = Gadget(ways(Rational(1, 64), (x - Rational(1, 4)) ** 2, leaves=2 * x), where=[x >= 0])
    result = verdict(Stability(gadget))
    assert (result.status, result.checked_by) == ("proved", ("engine", "z3"))
    assert "without a certificate" in str(result)


@pytest.mark.parametrize(
    "claim",
    [
        (x**2 + y**2 + 1, ">", 2 * x * y),
        (1 / x + 1 / y, ">", 3 / (x + y), x >= 1, y >= 1),
        (2 * x + 3 * y, "<=", 3, x >= 0, y >= 0, x + y <= 1),
        (x + y + z, ">", 0, x + y > 0, y + z >= 0, x + z >= 0),
        (x, "==", y, x >= y, y >= x),
        (x * y, "<=", Rational(1, 4), x >= 0, y >= 0, x + y <= 1),
        (x + y, ">=", 2, x > 0, x * y >= 1),
        (x + y, "<=", 2, x**2 + y**2 <= 2),
        (x * y, "<=", 1, Eq(x**2 + y**2, 2)),
        (x**2, ">", 0, Ne(x, 0)),
        (x * y, ">", 1, y > 0, x > 1 / y),
        (x**2 + y**2 + z**2, ">=", x * y + y * z + z * x),
        (x**4 + y**4 + 2, ">=", 4 * x * y),
        (expand((x**2 - 3 * y + 1) ** 2 + (x * y - 2) ** 2 + (x + y) ** 2), ">", 0),
        ((x**2 - 3 * y + z) ** 2 + (x * y - 2 * z) ** 2, ">=", 0),
        (x**4 - 3 * x + 3, ">", 0),
        ((x**2 - 2) ** 2 * (x**2 - x + 1), ">=", 0),
        (x**5 - 3 * x + 2, ">", 0, x > Rational(11, 10)),
        (n**2, "!=", 2),
        (2 * n, "!=", 2 * m + 1),
        (n + m, ">=", 2, 2 * n + 2 * m > 2),
        (x * 10**5000, ">", 1, x >= 1),
        (
            Symbol("δ'") + Symbol("_δ_") + Dummy("a b") ** 2,
            ">=",
            2 * Symbol("δ'"),
            Symbol("_δ_") >= Symbol("δ'"),
        ),
    ],
    ids=range(23),
)
def test_easy_relations_get_certificates(claim):
    replayed(verdict(relation(*claim)))


@pytest.mark.parametrize(
    ("claim", "case"),
    [
        ((10**15 * y, ">", x, x >= 1, y >= 1, y <= 2), "x = "),
        (((7 * x - 3) ** 2 + (11 * y - 5) ** 2, ">", 0), "x = 3/7, y = 5/11"),
        ((x**2, "!=", 2, x > 0), "x = sqrt(2)"),
    ],
)
def test_z3_finds_what_samples_miss(claim, case):
    result = verdict(relation(*claim))
    assert (result.status, result.checked_by) == ("refuted", ("engine", "z3"))
    assert case in result.counterexample.case and not result.has_proof


def test_either_of_two_ways_may_pay():
    gadget = Gadget(ways(x + y + 1, 2 * x, 2 * y), where=[x >= 0, y >= 0])
    assert "some can pay less" in replayed(verdict(Stability(gadget, stable=False)))


def test_a_player_stays_although_neither_way_to_a_node_is_always_the_cheaper():
    plan = ways(1)
    plan.add_edge("b", "r", 2, tree=True)
    plan.add_edge("a", "b", x)
    plan.add_edge("a", "b", y)
    replayed(verdict(Stability(Gadget(plan, where=[x >= 0, y >= 0]), players=["a"])))


def test_weights_need_only_be_nonnegative_where_the_constraints_hold():
    replayed(verdict(Stability(Gadget(ways(2 - x * y, 2), where=[x >= 0, y >= 0, x * y <= 2]))))


def test_a_range_with_irrational_ends_is_certified_up_to_them():
    result = verdict(ParameterRange(x, Stability(Gadget(ways(x**2, 2)))))
    assert result.ranges[0].intervals == ((-sqrt(2), sqrt(2), False, False),)
    assert replayed(result).count("x**2 - 2 <= 0") == 2


def test_a_range_obeys_the_constraints_on_its_parameter():
    check = Stability(Gadget(ways(1, x + y), where=[x >= 0, x**2 <= 4, y >= 0]))
    result = verdict(ParameterRange(x, check))
    assert result.ranges[0].text == "1 <= x <= 2" and replayed(result)


def harmonic_game(shared):
    """Anshelevich et al.: player i has an edge of weight 1/i, or shares one of weight x."""
    plan = Blueprint("t", directed=True)
    hub = plan.add_edge("v", "t", x)
    for i in (1, 2, 3):
        own, link = plan.add_edge(i, "t", Rational(1, i)), plan.add_edge(i, "v", 0)
        plan.add_player(i, path=[link, hub] if shared else [own])
    return Gadget(plan, where=[x > 0])


@pytest.mark.parametrize(("shared", "text"), [(False, "x >= 1"), (True, "0 < x <= 1")])
def test_a_directed_multicast_game_with_a_node_that_holds_no_player(shared, text):
    result = verdict(ParameterRange(x, Stability(harmonic_game(shared))))
    assert result.ranges[0].text == text
    assert "player 2: 1 from 3 to t" in replayed(result)
    refuted = verdict(Stability(harmonic_game(shared), players=[0, 2]))
    assert verify(refuted.counterexample.certificate()).valid


def test_the_weights_of_a_general_game_are_mutated():
    gadget = Gadget(harmonic_game(True).blueprint.substituted({x: 1}))
    fates = {
        (m.role, m.change): m.status for m in mutate(Claim("c", "", Stability(gadget))).mutants
    }
    assert (fates["v-t", "weight + 1%"], fates["v-t", "weight - 1%"]) == ("killed", "survived")


def test_a_general_game_may_mix_paths_with_a_tree():
    plan = Blueprint()
    plan.add_path("abc", 2, tree=True)
    direct = plan.add_edge("a", "c", x)
    crowd = plan.add_player("a", "c", count=n)
    plan.add_player("c", "a", path=[direct])
    gadget = Gadget(plan, where=[n >= 1, x >= 0])
    assert gadget.cost(crowd) == 4 / n and gadget.cost(crowd, [direct]) == x / 2
    assert plan.substituted({n: 3, x: 1}).game().loads == (3, 3, 1)
    result = verdict(ParameterRange(x, Stability(gadget, players=[crowd])))
    assert result.ranges[0].text == "x >= 8" and replayed(result)
    with pytest.raises(InputError, match="not a position"):
        Stability(gadget, players=["a"])
    with pytest.raises(InputError, match="only a broadcast game has leaves"):
        plan.add_leaves("a", 1)


def test_a_fault_in_the_engine_is_caught_by_the_replay(monkeypatch):
    monkeypatch.setattr("proofs_check.engine.checks.relations.decide", lambda *_: Decision(True))
    result = verdict(relation(x, ">", 0, x >= 0))
    assert (result.status, result.checked_by) == ("undecided", ())
    assert "the verifier rejects it" in str(result)
    with pytest.raises(InputError, match="no proof"):
        result.proof()


def test_what_is_taken_on_trust_is_shown():
    claim = Claim("c", "", relation(1, "<", 2), cases(bool), assumptions=["A step.", "Another."])
    report = prove(claim)
    for shown in (str(report), str(report["c"]), report.to_html()):
        assert "2 steps in prose and 1 list of cases declared complete" in " ".join(shown.split())
    assert report["c"].to_json()["declared_complete"] == ["1, 2"]
    assert report["c"].proof()["comment"]["checks left out"] == ["1, 2"]
    assert verdict(cases(bool)).checked_by == ("engine",)
    finite = Exhaustive([1], bool, scope="1")
    assert verdict(relation(1, "<", 2), finite).checked_by == ("engine",)


def test_leaves_at_the_root_change_nothing():
    plan = ways(1, x)
    plan.add_leaves("r", n)
    replayed(verdict(Stability(Gadget(plan, where=[x >= 1, n >= 0]))))
    assert verdict(Stability(Gadget(plan, where=[x >= 0, n >= 0]))).status == "refuted"


def test_an_unevaluated_product_is_written_with_its_brackets():
    twice_inverted = Mul(1, Pow(1 / x, -1, evaluate=False), evaluate=False)
    replayed(verdict(relation(twice_inverted, "==", x, x > 0)))


def test_a_float_does_not_hide_a_divisor():
    with pytest.raises(InputError, match="divide by zero"):
        relation((x - 1.0) / (x - 1), "==", 1)
    replayed(verdict(relation((x - 1.0) / (x - 1), "==", 1, x > 1)))


HIDDEN_ZERO = (n + 1.0) ** 2 - (n + 1) ** 2


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (harmonic(n - 1.0) - harmonic(n - 1), "may be negative"),
        (harmonic(x + 1.0) - harmonic(x + 1), "integer=True"),
        (sqrt(x - 1.0) - sqrt(x - 1), "not a quotient"),
        (1 / (x - 1.0) - 1 / (x - 1), "divide by zero"),
        (1 / (1 + 1 / HIDDEN_ZERO), "divides by zero"),
        (1 / (1 + HIDDEN_ZERO**-2.0), "divides by zero"),
        (1 / harmonic(HIDDEN_ZERO - 1), "may be negative"),
        (sqrt(HIDDEN_ZERO - 1) * sqrt(2 * HIDDEN_ZERO - 1) + 1, "not a quotient"),
    ],
)
def test_a_float_hides_nothing_else_that_is_undefined(formula, cause):
    with pytest.raises(InputError, match=cause):
        relation(formula, "==", 0)


def test_a_rational_symbol_takes_no_irrational_value():
    q = Symbol("q", rational=True)
    assert verdict(relation(x**2, "!=", 2)).status == "refuted"
    assert verdict(relation(q**2, "!=", 2)).status == "undecided"
    for symbol, status in ((x, "proved"), (q, "refuted")):
        gadget = Gadget(ways(1 + (symbol**2 - 2) ** 2, 1))
        assert verdict(ParameterRange(symbol, Stability(gadget))).status == status
