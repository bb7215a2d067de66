"""Rules for all states, harmonic numbers and sharing, each with a forgery that it stops."""

import json
from fractions import Fraction
from itertools import accumulate, product
from pathlib import Path

import pytest

from exactgame.verifier import verify
from exactgame.verifier.symbolic.harmonic import HarmonicNumbers
from exactgame.verifier.symbolic.polynomials import constant

SAMPLE = json.loads((Path(__file__).parents[2] / "frozen/v1/states.proof.json").read_text())
_, PRICE, _, TREES, HARMONIC, WEIGHTED, PRIORITY = zip(
    SAMPLE["statements"], SAMPLE["proofs"], strict=True
)


def forged(sample, proof=(), game=(), **changes):
    statement = sample[0] | changes
    if game:
        statement["game"] = statement["game"] | game
    proofs = [sample[1] | dict(proof)]
    return {"format": SAMPLE["format"], "statements": [statement], "proofs": proofs}


def witnesses(sample, changes):
    states = sample[1]["states"] | changes
    return {"states": {key: each for key, each in states.items() if each is not None}}


def between(low, high):
    return [["x", *low.split()], ["x", *high.split()]]


def about_h(text, **changes):
    return forged(HARMONIC, relations=[text.split()], **changes)


def test_the_frozen_sample_says_what_it_ranges_over():
    claim = verify(SAMPLE).claim
    assert "A state is a spanning tree. Among all 3 states:" in claim
    assert "Among all 4 states:" in claim and "the price of stability is 3/(2*x)" in claim
    assert "-H(n) + H(n + 1) == 1/(n + 1)" in claim


def with_tangent(a, b, *, least="1", closed=True):
    """H(2n) > H(n). With D for their difference, the tangent at 2n says that 2nD - n >= 0."""
    closing = ["zero-sum", ["2*n*(H(2*n)-H(n))-n"], ["-2*n", "H(2*n)-H(n)"], ["n"]]
    lemma = {"impossible": [["H(2*n)", "<=", "H(n)"]], "steps": [["tangent", a, b]]}
    lemma["steps"] += [closing] * closed
    changes = {"harmonic": ["n", "2*n"], "where": [["n", ">=", least]]}
    return about_h("H(2*n) > H(n)", proof={"lemmas": [lemma]}, **changes)


def test_a_tangent_shows_that_h_grows():
    assert verify(with_tangent("2*n", "n"))


@pytest.mark.parametrize(
    ("place", "claim", "wider_range"),
    [
        (0, "-H(n) + H(2*n) >= 1/2", ["n >= 0"]),
        (1, "H(m) > H(n + 2)", ["n >= 0", "m >= n+2"]),
        (2, "H(n) >= 25/12", ["n >= 3"]),
    ],
)
def test_the_frozen_tangents_hold_on_their_ranges_and_no_further(place, claim, wider_range):
    sample = json.loads((Path(__file__).parents[2] / "frozen/v1/tangent.proof.json").read_text())
    part = sample["statements"][place], sample["proofs"][place]
    assert all(lemma["steps"][0][0] == "tangent" for lemma in part[1]["lemmas"])
    assert claim in verify(forged(part)).claim
    wider = forged(part, where=[each.split() for each in wider_range])
    assert verify(wider).reason.endswith("[rule: sum-signs]")


def test_a_tangent_is_true_of_all_small_numbers_and_tight_for_neighbours():
    h = list(accumulate((Fraction(1, k) for k in range(1, 8)), initial=0))
    for a, b in product(range(8), repeat=2):
        gaps = HarmonicNumbers(set()).tangent_gaps(constant(a), constant(b))
        values = [Fraction(gap.top.terms.get(0, 0), gap.scale) for gap in gaps]
        assert values == [b - a - run * (h[b] - h[a]) for run in (a, a + 1)]
        assert min(values) >= 0 and (min(values) == 0) == (abs(a - b) <= 1)


FREE = {"edges": [["s", "t", "x"]], "players": [["s", "t", "1"]]}
ONE_STATE = PRICE[0] | {"game": FREE, "best": [[0]], "optimum": [[0]], "price": "1"}
LONE = (
    ONE_STATE | {"where": between(">= 0", "<= 0"), "example": {"x": 0}},
    {"lemmas": [], "states": {"[[0]]": [[]]}},
)
APART, SHARED = [[1], [3]], [[2, 0], [4, 0]]
ANOTHER_WAY = {"edges": [*PRICE[0]["game"]["edges"], ["s2", "t", "9"]]}

FORGERIES = [
    ("every-state", forged(TREES, witnesses(TREES, {"[1, 2]": None}))),
    ("every-state", forged(TREES, game={"edges": [*TREES[0]["game"]["edges"], ["a", "r", "9"]]})),
    ("every-state", forged(PRICE, game=ANOTHER_WAY)),
    ("moves", forged(TREES, where=between("> 1", "<= 3/2"))),
    ("moves", forged(TREES, witnesses(TREES, {"[0, 2]": []}), states=[])),
    ("stays", forged(TREES, witnesses(TREES, {"[0, 1]": [[], []]}), states=[[0, 2], [0, 1]])),
    ("every-player", forged(TREES, witnesses(TREES, {"[0, 2]": [[]]}))),
    ("tree-spans", forged(TREES, states=[[0, 2], [0]])),
    ("known-keys", forged(TREES, game={"tree": [0, 2]})),
    (
        "states-something",
        forged(TREES, game={"directed": True, "root": "a", "edges": [["a", "b", "1"]]}, states=[]),
    ),
    ("ratio", forged(PRICE, price="1")),
    ("ratio", forged(LONE, price="7")),
    ("defined", forged(LONE, price="x/x")),
    ("lightest-state", forged(PRICE, optimum=APART, price="1")),
    ("lightest-state", forged(PRICE, where=between("> 1", "<= 2"))),
    ("lightest-equilibrium", forged(PRICE, where=between(">= 1", "<= 3/2"))),
    ("lightest-equilibrium", forged(PRICE, witnesses(PRICE, {str(SHARED): []}))),
    ("stays", forged(PRICE, witnesses(PRICE, {str(SHARED): [[], []]}), best=SHARED, price="1")),
    ("relation", about_h("H(n+1)-H(n) == 1/n")),
    ("relation", about_h("H(n) > 1")),
    ("relation", about_h("H(n) < n")),
    ("relation", about_h("H(n) <= 1000")),
    ("harmonic-declared", about_h("H(2*n) == H(n)")),
    ("harmonic-declared", about_h("H(n-1) == H(n)")),
    ("harmonic-declared", about_h("H(n+1001) > 0")),
    ("harmonic-declared", with_tangent("3*n", "n")),
    ("harmonic-declared", with_tangent("2*n", "n-1")),
    ("harmonic-declared", with_tangent("-1", "n")),
    ("harmonic-declared", with_tangent("2*n", "1001")),
    ("harmonic-declared", with_tangent("H(n)", "n")),
    ("formula", with_tangent("1/2", "n")),
    ("cases-closed", with_tangent("2*n", "n", closed=False)),
    ("sum-signs", with_tangent("2*n", "n", least="0")),
    ("sum-signs", with_tangent("n", "n")),
    ("harmonic-argument", about_h("H(n) >= 0", symbols=[["n", "real"]])),
    ("harmonic-argument", about_h("H(n/2) == H(n)")),
    ("harmonic-argument", about_h("H(H(n)) >= 0")),
    ("harmonic-argument", about_h("H(n-2) >= 0", harmonic=["n-2"])),
    ("defined", about_h("1/H(n) > 0", where=[["n", ">=", "0"]])),
    ("formula", about_h("n > 0", where=[["H(n)", ">", "0"]])),
    (
        "formula",
        forged(HARMONIC, {"lemmas": [{"impossible": [["H(n+1)", "<", "0"]], "steps": []}]}),
    ),
    ("player-weight-sign", forged(WEIGHTED, where=between(">= 0", "<= 1"))),
    ("stays", forged(WEIGHTED, game={"player_weights": {"b": "x + 1/100"}})),
    ("shape", forged(PRICE, game={"player_weights": ["1"]})),
    ("sharing-rule", forged(PRIORITY, game={"sharing": "shapley"})),
    ("stays", forged(PRIORITY, game={"sharing": "fair"})),
    (
        "stays",
        forged(
            PRIORITY,
            game={"edges": [["r", "b", "x"], ["a", "b", "1"], ["a", "r", "1"]], "tree": [1, 2]},
            players=["b"],
            proof={"patterns": {"": [[]]}},
        ),
    ),
]


@pytest.mark.parametrize(("rule", "forgery"), FORGERIES, ids=[rule for rule, _ in FORGERIES])
def test_each_rule_stops_its_forgery(rule, forgery):
    assert str(verify(forgery)).endswith(f"[rule: {rule}]")


def test_a_free_optimum_has_the_price_1():
    assert verify(forged(LONE))


def test_a_short_file_cannot_ask_for_endless_listing(monkeypatch):
    monkeypatch.setattr("exactgame.verifier.symbolic.proof.MORE_WORK", 0)
    clique = [[u, v, "1"] for u in range(15) for v in range(u)]
    game = {"edges": clique, "players": [[0, 1, "1"]]}
    assert verify(forged((TREES[0] | {"game": game, "states": []}, TREES[1]))).valid is None
