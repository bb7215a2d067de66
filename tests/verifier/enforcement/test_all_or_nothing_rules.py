from copy import deepcopy
from fractions import Fraction
from functools import cache
from itertools import product

import pytest
from brute_force import Definitions
from forgery import altered, assert_only_rule_rejects
from hypothesis import given, settings, strategies as st
from small_games import game_files

from exactgame import Game, enforce, verifier
from exactgame.verifier.core.game import read_game
from exactgame.verifier.core.state import read_state
from exactgame.verifier.enforcement.cutting_planes import Derivation

# The player at c stays iff 2 x0 + 3 x1 + 6 x2 >= 5. So edge 2 is optimal; edges 0 and 1 work too.
SQUARE = {"edges": [["r", "a", 1], ["a", "b", 1], ["b", "c", 1], ["c", "r", 1]], "root": "r"}
MOVE = {"rule": "move", "player": "c", "edge": 3, "scale": 6}


def step(rule, lines, times=None, **details):
    return {"rule": rule, "lines": lines, "times": times or [1] * len(lines), **details}


def suppose(coefficients, least):
    return {"rule": "suppose", "edges": [0, 1, 2], "coefficients": coefficients, "least": least}


def certificate(steps, lines=(), unit=1, subsidies=None):
    subsidies = subsidies or {"0": "1", "1": "1"}
    total = str(sum(map(Fraction, subsidies.values())))
    claim = {"status": "optimal", "total": total, "lower_bound": total, "weight": "3"}
    return {
        "format": "exactgame-certificate/1",
        "game": SQUARE,
        "claim": {"problem": "enforce-all-or-nothing", **claim, "subsidies": subsidies},
        "proof": {"steps": steps, "lines": list(lines), "times": [1] * len(lines), "unit": unit},
    }


AT_LEAST_ONE = [MOVE, step("divide", [0], divisor=6)]
NOT_THE_LAST = step("fix", [1], paid=[], unpaid=[2])
THE_FIRST_TWO = step("fix", [0], paid=[0, 1], unpaid=[])
MISSING_BRANCH = [MOVE, suppose([0, 0, -1], 0), NOT_THE_LAST, THE_FIRST_TWO]
FORGERIES = [
    ("all-or-nothing", certificate(AT_LEAST_ONE, [1], subsidies={"2": "5/6"})),
    ("derived-bound", certificate(AT_LEAST_ONE, [1])),
    # Rounding to x0 + x1 + x2 >= 2 would be wrong: the last coefficient comes out as 2.
    ("derived-bound", certificate([MOVE, step("round", [0], divisor=3, flip=[])], [1], "1/2")),
    ("open-case", certificate(MISSING_BRANCH)),
    ("contradiction", certificate([MOVE, suppose([-1, -1, -1], -1), step("refute", [0, 1])], [1])),
    ("forced", certificate([MOVE, THE_FIRST_TWO])),
    ("scale-sign", certificate([MOVE, MOVE | {"scale": -6}, NOT_THE_LAST, THE_FIRST_TWO])),
    ("times-sign", certificate([MOVE, step("fix", [0], [-1], paid=[], unpaid=[2]), THE_FIRST_TWO])),
    (
        "divisor-sign",
        certificate([MOVE, step("divide", [0], divisor=-1), NOT_THE_LAST, THE_FIRST_TWO]),
    ),
    ("unit-sign", certificate([suppose([1, 1, 1], 4), step("refute", [0])], [0], unit=-1)),
]


def test_a_proof_by_hand_is_accepted():
    verdict = verifier.verify(certificate(AT_LEAST_ONE, [1], subsidies={"2": "1"}))
    assert verdict.valid and "all-or-nothing subsidy" in verdict.claim


@pytest.mark.parametrize(("rule", "forgery"), FORGERIES, ids=[rule for rule, _ in FORGERIES])
def test_only_this_rule_rejects(rule, forgery):
    assert_only_rule_rejects(rule, forgery)


def test_inequalities_and_values_end_with_their_supposition():
    absurd = [MOVE, suppose([1, 1, 1], 4), step("divide", [1], divisor=1)]
    inside = [*absurd, step("fix", [1], paid=[0, 1, 2], unpaid=[]), step("refute", [1])]
    assert "no inequality 2" in verifier.verify(certificate(inside, [2])).reason
    assert "lower bound of 0," in verifier.verify(certificate(inside)).reason


@pytest.mark.parametrize(
    "bad",
    [
        step("refute", []) | {"rule": "replay"},
        step("divide", [-1], divisor=1),
        step("divide", [0], [1, 1], divisor=1),
        step("divide", [0], ["1/2"], divisor=1),
        step("round", [0], divisor=0, flip=[]),
        suppose([1, 1, 1], 0) | {"edges": [0, 0, 1]},
        suppose([1, 1, "1/2"], 0),
    ],
)
def test_a_malformed_step_is_rejected_even_if_unused(bad):
    verdict = verifier.verify(certificate([*AT_LEAST_ONE, bad], [1], subsidies={"2": "1"}))
    assert verdict.reason.endswith(("[rule: shape]", "[rule: divisor-sign]"))


def enforcing_patterns(truth):
    for x in product([0, 1], repeat=len(truth.edges)):
        if truth.is_equilibrium(truth.state, {e: w * x[e] for e, w in enumerate(truth.weights)}):
            yield x


@settings(max_examples=60)
@given(document=game_files(kinds=["general"], nodes=4), rng=st.randoms(use_true_random=True))
def test_any_derived_inequality_holds_for_subsidies_on_any_edges(document, rng):
    truth = Definitions(document)
    derivation = Derivation(read_state(read_game(document), document))
    for player, paths in enumerate(truth.strategies):
        for path in paths:
            scale = rng.choice(["1", "7/2", "12"])
            derivation.replay({"rule": "move", "player": player, "path": [*path], "scale": scale})
    for _ in range(30 if derivation.inequalities else 0):
        lines = rng.choices(range(len(derivation.inequalities)), k=2)
        flip = rng.sample(range(len(truth.edges)), 2)
        times, divisor = [rng.randint(-3, 3) for _ in lines], rng.randint(1, 9)
        derivation.replay(step("round", lines, times, divisor=divisor, flip=flip))
        derivation.replay(step("divide", lines, divisor=divisor))
    for x in enforcing_patterns(truth):
        for terms, least in derivation.inequalities:
            assert sum(a * x[edge] for edge, a in terms.items()) >= least


FAN = {
    "edges": [*([k, k + 1, w] for k, w in enumerate([2, 3, 2, 3, 5])), [5, 0, 4], [3, 0, 2]],
    "root": "0",
    "tree": [0, 1, 2, 3, 4],
}


@cache
def fan_certificate():
    return enforce(Game.from_json(FAN), all_or_nothing=True).certificate()


@settings(max_examples=250)
@given(data=st.data())
def test_an_altered_certificate_is_rejected_or_still_true(data):
    genuine = deepcopy(fan_certificate())
    if data.draw(st.booleans()):  # A bound too high, which no change to the proof may rescue.
        everything = {str(edge): str(w) for edge, (*_, w) in enumerate(FAN["edges"][:5])}
        genuine["claim"] |= {"subsidies": everything, "total": "15", "status": "bounded"}
        genuine["claim"]["lower_bound"] = str(Fraction(genuine["claim"]["lower_bound"]) + 1)
    forged = data.draw(altered(genuine))
    if verifier.verify(forged).valid:
        truth, claim = Definitions(forged["game"]), forged["claim"]
        # Without its tree, the game's state is the minimum spanning tree.
        state = truth.state or min(truth.states(), key=truth.weight)
        least = truth.least_all_or_nothing(state)
        assert Fraction(claim["lower_bound"]) <= least <= Fraction(claim["total"])
