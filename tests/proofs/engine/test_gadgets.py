"""The symbolic search for better paths, against the definitions."""

from fractions import Fraction

import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from sympy import Rational, symbols

from exactgame import InputError, verify
from proofs_check import Blueprint, Claim, Gadget, ParameterRange, Stability, mutate, prove

x, y, n = symbols("x y n")
WEIGHTS = [0, 1, 1, 2, x, x / 2, x + 1, 3 - x, x * x / 2]


def verdict(*checks):
    return prove(Claim("c", "", *checks))["c"]


def triangle(shortcut, leaves=0):
    plan = Blueprint("r")
    plan.add_path("rab", 1, tree=True)
    plan.add_edge("b", "r", shortcut, role="shortcut")
    if leaves:
        plan.add_leaves("b", leaves, role="crowd")
    return plan


@st.composite
def blueprints(draw):
    size, plan = draw(st.integers(2, 5)), Blueprint(0, directed=draw(st.booleans()))
    for node in range(1, size):
        plan.add_edge(
            node, draw(st.integers(0, node - 1)), draw(st.sampled_from(WEIGHTS)), tree=True
        )
    for _ in range(draw(st.integers(1, 4))):
        u, v = draw(st.permutations(range(size)))[:2]
        plan.add_edge(u, v, draw(st.sampled_from(WEIGHTS)))
    plan.add_leaves(1, draw(st.integers(0, 2)))
    return plan


def is_equilibrium(game):
    truth = Definitions(game.to_json())
    return truth.is_equilibrium(truth.state, truth.subsidies)


def contains(intervals, value):
    return any(
        (low < value if low_open else low <= value)
        and (value < high if high_open else value <= high)
        for low, high, low_open, high_open in intervals
    )


@settings(max_examples=70)
@given(blueprints(), st.booleans(), st.integers(0, 4))
def test_the_range_is_where_the_definitions_agree(plan, stable, subsidised):
    edge = subsidised % len(plan.edges)
    gadget = Gadget(plan, where=[x >= 0, x <= 3], subsidizable={"e": edge})
    result = verdict(Stability(gadget, stable=stable, given=lambda paid: "e" in paid))
    intervals = result.ranges[0].intervals if result.ranges else [(0, 3, False, False)]
    ends = [end for interval in intervals for end in interval[:2] if getattr(end, "is_Rational", 0)]
    for value in [*(Rational(k, 4) for k in range(13)), *ends]:
        game = gadget.game({x: value}, subsidized=["e"])
        assert contains(intervals, value) == (is_equilibrium(game) == stable)
    if result.status == "refuted":
        assert is_equilibrium(result.counterexample.witness.game) != stable
        assert verify(result.counterexample.certificate()).valid


def test_a_path_of_several_new_edges_is_found():
    plan = Blueprint("r")
    for node, weight in (("a", x), ("b", 9), ("c", 0)):
        plan.add_edge("r", node, weight, tree=True)
    plan.add_path("abc", 1)
    result = verdict(Stability(Gadget(plan, where=[x >= 0]), players=["a"]))
    assert (result.status, result.ranges[0].text) == ("refuted", "0 <= x <= 2")
    assert "Player a should stay" in result.counterexample.reason


def test_different_players_may_deviate_in_different_parts_of_the_region():
    plan = Blueprint("r")
    for node, own, other in (("a", x + 1, y), ("b", y + 1, x)):
        plan.add_edge("r", node, own, tree=True)
        plan.add_edge("r", node, other)
    gadget = Gadget(plan, where=[x >= 0, x <= 3, y >= 0, y <= 3])
    assert verdict(Stability(gadget, stable=False)).status == "proved"
    assert verdict(Stability(gadget, stable=False, players=["a"])).status == "refuted"


def test_counts_are_whole_numbers():
    gadget = Gadget(triangle(Rational(1, 2), leaves=n), where=[n >= 0])
    # 1/3 + 1/4 is above 1/2, and 1/4 + 1/5 is not.
    assert verdict(Stability(gadget)).ranges[0].text == "n >= 3"


@pytest.mark.parametrize(
    ("shortcut", "toll", "stable", "status"),
    [
        (2, 2, True, "proved"),
        (2, 1, True, "undecided"),
        (2, 1, False, "undecided"),
        (2, 2, False, "refuted"),
        (1, 0, False, "proved"),
        (1, 2, True, "refuted"),
    ],
)
def test_paths_outside_can_block_a_proof_but_never_make_one(shortcut, toll, stable, status):
    gadget = Gadget(triangle(shortcut), outside={"b": toll})
    assert verdict(Stability(gadget, stable=stable)).status == status


def test_a_range_is_narrowed_by_the_worst_value_of_the_other_symbols():
    gadget = Gadget(triangle(x, leaves=n), where=[x >= 0, n >= 0], example={n: 50})
    (found,) = verdict(ParameterRange(x, Stability(gadget))).ranges
    assert (found.text, found.exact) == ("x >= 3/2", True)


def test_a_range_for_some_players_says_so():
    gadget = Gadget(triangle(x), where=[x >= 0])
    assert "player a only" in ParameterRange(x, Stability(gadget, players=["a"])).scope
    assert ParameterRange(x, Stability(gadget)).scope == "the range of x, derived over all paths"


def test_a_range_that_rests_on_the_outside_is_not_called_exact():
    gadget = Gadget(triangle(9), where=[x >= 0], outside={"b": x})
    (found,) = verdict(ParameterRange(x, Stability(gadget))).ranges
    assert str(found) == "Among x >= 0, it holds at least for x >= 3/2."


def test_no_range_is_claimed_when_only_a_limit_shows_it_empty():
    gadget = Gadget(triangle(x, leaves=n), where=[x > 0, n >= 0])
    assert verdict(ParameterRange(x, Stability(gadget, stable=False))).status == "undecided"


def test_an_empty_range_refutes():
    gadget = Gadget(triangle(x), where=[x >= 0, x < 1])
    result = verdict(ParameterRange(x, Stability(gadget)))
    assert result.status == "refuted"
    assert not is_equilibrium(result.counterexample.witness.game)


def test_the_table_has_exact_margins():
    (outcome,) = verdict(Stability(Gadget(triangle(x + 2), where=[x >= 0]))).checks
    assert outcome.table == (("gadget", "stable: b -> r", "x + 1/2"),)


def test_numbers_may_have_any_length():
    gadget = Gadget(triangle(x / 10**5000), where=[x >= Rational(1, 10**5000)])
    result = verdict(Stability(gadget))
    assert result.to_json()["ranges"][0]["intervals"][0]["low"] == "15" + "0" * 4999
    assert "Counterexample" in str(result)


def test_mutants_die_exactly_outside_their_slack():
    claim = Claim("c", "", Stability(Gadget(triangle(Fraction(5, 6), leaves=1))))
    found = {(m.role, m.change): (m.status, m.slack.text) for m in mutate(claim).mutants}
    assert found[("shortcut", "weight - 1%")] == ("killed", "factor >= 1")
    assert found[("shortcut", "weight + 1%")] == ("survived", "factor >= 1")
    assert found[("a-b", "weight + 1%")] == ("killed", "0 <= factor <= 1")
    assert found[("crowd", "count - 1")] == ("killed", "extra >= 0")


def test_a_false_claim_is_not_mutated():
    with pytest.raises(InputError, match="not proved even before"):
        mutate(Claim("c", "", Stability(Gadget(triangle(1)))))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Gadget(triangle(x)), "may be undefined or below 0 for"),
        (lambda: Gadget(triangle(1 / x), where=[x >= 0]), "may be undefined"),
        (lambda: Gadget(triangle(1, leaves=n), where=[n >= -1]), "below 1"),
        (lambda: Gadget(triangle(1, leaves=Fraction(1, 2))), "whole numbers of players"),
        (lambda: Gadget(triangle(1 / 3)), "rounded float"),
        (lambda: Gadget(triangle(1), subsidizable=["z"]), "unknown role"),
        (lambda: Gadget(triangle(1), subsidizable={"z": 7}), "no edge 7"),
        (lambda: Gadget(triangle(1), outside={"z": 1}), "unknown node"),
        (lambda: Gadget(triangle(x), where=[x > 0], example={x: 0}), "found no values"),
        (lambda: Gadget(triangle(1)).game({x: 1}), "has no symbol"),
        (lambda: Gadget(Blueprint()), "no edge is in the state"),
        (lambda: Gadget([]), "expected a Blueprint"),
        (lambda: Stability(Gadget(triangle(1)), players=["r"]), "has no player"),
        (lambda: Stability(Gadget(triangle(1)), players=[]), "empty"),
        (lambda: Stability(Gadget(triangle(1)), given=lambda _: False), "false for every"),
        (lambda: Stability(Gadget(triangle(1)), stable=lambda _: None), "returned None"),
        (lambda: ParameterRange(x, Stability(Gadget(triangle(1)))), "no symbol"),
    ],
)
def test_bad_gadgets_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        verdict(make())
