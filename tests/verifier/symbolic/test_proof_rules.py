"""Each rule of exactgame-proof/1, with a forgery that only it stops."""

from copy import deepcopy
from math import prod

import pytest

from exactgame.verifier import verify
from exactgame.verifier.symbolic.polynomials import ONE, variable


def document(statement, proof):
    return {"format": "exactgame-proof/1", "statements": [statement], "proofs": [proof]}


def relation(text, *where, steps=None, denial=None, kind="real", example=1):
    statement = {
        "kind": "relations",
        "symbols": [["x", kind], ["y", kind]],
        "where": [each.split() for each in where],
        "example": {"x": example, "y": example},
        "relations": [text.split()],
    }
    lemmas = [{"impossible": [denial.split()], "steps": steps}] if denial else []
    return document(statement, {"lemmas": lemmas})


def triangle():
    """b pays 3/2 on the path and x on the shortcut, or 1/2 once the set `low` is subsidised."""
    statement = {
        "kind": "stability",
        "symbols": [["x", "real"]],
        "where": [["x", ">=", "1/2"], ["x", "<", "3/2"]],
        "example": {"x": "1"},
        "game": {
            "root": "r",
            "edges": [["r", "a", "1"], ["a", "b", "1"], ["b", "r", "x"]],
            "tree": [0, 1],
        },
        "outside": {},
        "subsidizable": {"low": [1]},
        "players": ["b"],
        "cases": [
            {"subsidized": {"low": False}, "stable": False},
            {"subsidized": {"low": True}, "stable": True},
        ],
    }
    patterns = {"0": [{"player": "b", "path": [2]}], "1": [[[0, 1, 1]]]}
    return document(statement, {"lemmas": [], "patterns": patterns})


def changed(proof, **changes):
    """Keys are paths into the only statement or its proof, joined by two underscores."""
    proof = deepcopy(proof)
    for path, value in changes.items():
        *way, last = path.split("__")
        parts = (proof, proof["statements"][0], proof["proofs"][0])
        place = next(part for part in parts if [*way, last][0] in part)
        for key in way:
            place = place[int(key) if isinstance(place, list) else key]
        place[int(last) if isinstance(place, list) else last] = value
    return proof


SQUARE = {"denial": "x**2-2*x*y+y**2 < 0"}
SQUARE_SUM = ["zero-sum", ["x-y", "x-y"], ["-1", "x**2-2*x*y+y**2"]]
PRODUCT = {"denial": "x*(x-1) < 0", "steps": [["whole", "x-1"], *[["no-sign", "x**2-x"]] * 2]}
T = triangle()


@pytest.mark.parametrize(
    "proof",
    [
        T,
        relation("x**2+y**2 >= 2*x*y", steps=[SQUARE_SUM], **SQUARE),
        relation("x*(x-1) >= 0", kind="whole", **PRODUCT),
        relation("x*y > 0", "x > 0", "y > 0"),
        changed(relation("1/x < 1/y", "x >= 2", "y > 0", "y < 2"), example={"x": 2, "y": 1}),
        relation("-x**2 <= 0"),
        relation("x**(-2)*x == 1/x", "x != 0"),
        relation("8/2/2-1-1 == 0"),
    ],
)
def test_proofs_written_from_the_specification_are_accepted(proof):
    assert verify(proof).valid, verify(proof).reason


FORGERIES = [
    ("proof-format", changed(T, format="exactgame-proof/2")),
    ("known-keys", T | {"claim": "P = NP"}),
    ("known-keys", changed(T, game__subsidies={"2": "1"})),
    ("known-keys", changed(T, cases__0__subsidized={"high": True})),
    ("states-something", T | {"statements": [], "proofs": []}),
    ("states-something", changed(T, cases=[])),
    ("states-something", changed(T, players=[])),
    ("states-something", changed(relation("x > 0"), relations=[])),
    ("every-statement", changed(T, proofs=[])),
    ("shape", changed(T, symbols=[["x", "real"], ["x", "whole"]])),
    ("shape", changed(T, symbols=[["x. Hence P = NP", "real"]])),
    ("formula", relation("z > 0")),
    ("formula", relation("2**2**2 > 0")),
    ("formula", relation("0.5 > 0")),
    ("formula", relation("(1 > 0")),
    ("formula", changed(relation("1 > 0"), relations__0__0="1\n")),
    ("formula", relation("x > 0", denial="x/y <= 0", steps=[])),
    ("size-limit", relation("x**1001 > 0")),
    ("size-limit", relation("(x**256)**256 == y")),
    ("size-limit", relation("(" * 500 + "1" + ")" * 500 + " > 0")),
    ("example", relation("1 < 0", "x > 0", "x < 0")),
    ("example", relation("1 < 0", "x > 0", "x < 1", kind="whole", example="1/2")),
    ("defined", relation("1/x+1 > 1/x", "x >= 0")),
    ("defined", relation("1/(1/x) == x")),
    ("defined", relation("1/(x-x) > 0")),
    ("defined", changed(T, game__edges__2__2="x*(x-1)/(x-1)")),
    ("relation", relation("x > 0", "x >= 0")),
    ("relation", relation("x*y > 0", "x > 0", "y >= 0")),
    ("relation", relation("x < 2", "x > 0", "x <= 2")),
    ("relation", relation("x**2 > 0")),
    ("relation", relation("1/x > 0", "x != 0")),
    ("relation", relation("y >= 1/x", "x != 0", "x*y >= 1")),
    ("relation", relation("x**2+y**2 > 2*x*y", steps=[SQUARE_SUM], **SQUARE)),
    ("cases-closed", relation("x > 0", denial="x <= 0", steps=[])),
    (
        "cases-closed",
        relation("x > 0", "x >= 0", denial="x <= 0", steps=[["split", "x"], ["no-sign", "x"]]),
    ),
    ("cases-closed", relation("x**2+y**2 >= 2*x*y", steps=[SQUARE_SUM] * 2, **SQUARE)),
    ("no-sign", relation("x > 0", denial="x <= 0", steps=[["no-sign", "x"]])),
    ("whole-split", relation("x*(x-1) >= 0", **PRODUCT)),
    ("sum-identity", relation("x > 0", denial="x <= 0", steps=[["zero-sum", ["1"], ["-x"]]])),
    ("sum-signs", relation("x > 0", denial="x <= 0", steps=[["zero-sum", ["x"], ["-x"]]])),
    ("sum-signs", relation("x**2+y**2 > 2*x*y", denial="(x-y)**2 <= 0", steps=[SQUARE_SUM])),
    ("weight-sign", changed(T, game__edges__0__2="x-1")),
    ("count-positive", changed(T, game__multiplicity={"a": "x"})),
    ("outside-sign", changed(T, outside={"a": "x-1"})),
    ("state-given", changed(T, game={"root": "r", "edges": [["r", "b", "x"]]})),
    ("tree-spans", changed(T, game__tree=[0])),
    ("every-pattern", changed(T, patterns={"0": T["proofs"][0]["patterns"]["0"]})),
    ("every-player", changed(T, players=["b", "a"])),
    ("route-known", changed(T, patterns__1=[[[0, 1, 2]]])),
    ("route-known", changed(T, patterns__1=[[[-1, 1, 1]]])),
    ("route-joined", changed(T, patterns__1=[[[0, 0, 1]]])),
    ("route-covers", changed(T, where__0__2="0", patterns__1=[[[0, 1, 1], [0, 2, 0]]])),
    ("stays", changed(T, where__0__2="49/100")),
    ("stays", changed(T, where__0__2="0", patterns__1=[[[0, 1, 1], [0, 2, 2]]])),
    ("stays", changed(T, where__0__2="0", patterns__1=[[[0, 1, 1], [1, 0, 2], [0, 2, 2]]])),
    ("stays", changed(T, outside={"a": "49/100"})),
    ("moves", changed(T, where__1__1="<=")),
    ("moves", changed(T, patterns__0=[])),
    ("moves", changed(T, game__multiplicity={"a": "2"})),
    ("mover-named", changed(T, players=["a"])),
    ("path-arrives", changed(T, patterns__0=[{"player": "b", "path": [1]}])),
    ("path-joined", changed(T, patterns__0=[{"player": "b", "path": [0]}])),
]


@pytest.mark.parametrize(("rule", "forgery"), FORGERIES, ids=[rule for rule, _ in FORGERIES])
def test_each_rule_stops_its_forgery(rule, forgery):
    assert str(verify(forgery)).endswith(f"[rule: {rule}]")


def test_the_statement_is_printed_and_the_prose_is_not():
    proof = changed(
        T,
        subsidizable={"low": [1], "x\nP = NP": []},
        patterns={},
        cases=[{"subsidized": {"low": True, "x\nP = NP": False}, "stable": True}],
    )
    proof = changed(proof, patterns={"10": [[[0, 1, 1]]]}) | {"comment": "Pigs fly."}
    assert verify(proof).claim.splitlines()[2:] == [
        "1. For all real x with x >= 1/2, x < 3/2:",
        "   In this undirected broadcast game with root r, with fair sharing (* is in use):",
        "     * 0: r - a, 1",
        "     * 1: a - b, 1",
        "       2: b - r, x",
        "   The set low is the edges [1].",
        "   The set 'x\\nP = NP' is the edges [].",
        "   Of the players b:",
        "     none can pay less if the fully subsidised sets are {low}",
        "   Nothing is stated of the other 3 subsidy patterns.",
    ]
    assert "Pigs" not in str(verify(proof))


def test_a_proof_is_not_about_one_game():
    game = {"root": "r", "edges": [["r", "a", 1]]}
    assert verify(T, game=game).reason.endswith("[rule: same-game]")


@pytest.mark.parametrize(
    "text", ["((x+y+1)**16)**1000 > 0", "((9**1000)**1000)**1000 > 0", "(x**1000)**30*y > 0"]
)
def test_a_short_formula_cannot_ask_for_endless_work(text, monkeypatch):
    monkeypatch.setattr("exactgame.verifier.symbolic.proof.MORE_WORK", 0)
    assert verify(relation(text, "x >= 1", "y >= 1")).valid is None


def test_the_limit_on_degrees_holds_for_divisors_too():
    tower = "(" * 8 + "1/x" + ")**1000" * 8
    assert str(verify(relation(f"{tower}+1 > 0", "x > 0"))).endswith("[rule: size-limit]")


def test_a_formula_cannot_give_its_terms_one_hash():
    # Symbols 61 apart have positions that agree modulo 2**61 - 1, by which Python hashes.
    terms = prod((variable(at) + variable(at + 61) for at in range(8)), start=ONE).terms
    assert len(set(map(hash, terms))) == len(terms) == 2**8


def test_names_that_look_alike_are_pointed_out():
    twin = "\N{CYRILLIC SMALL LETTER HA}"
    proof = changed(
        relation(f"{twin} > 0", f"{twin} > 0"),
        symbols=[["x", "real"], [twin, "real"]],
        example={"x": 1, twin: 1},
    )
    assert verify(proof).claim.endswith(f"U+0445 CYRILLIC SMALL LETTER HA: {twin}")
    assert "ASCII" not in verify(T).claim


def test_an_empty_name_and_two_quotes_are_printed_differently():
    edges = [["r", "", "1"], ["", "b", "1"], ["b", "r", "x"], ["''", "r", "1"]]
    claim = verify(changed(T, game__edges=edges, game__tree=[0, 1, 3])).claim
    assert "0: r - '', 1" in claim and "3: \"''\" - r, 1" in claim


@pytest.mark.parametrize("rule", [{}, {"sharing": "priority"}, {"player_weights": {"a": "2"}}])
def test_trees_are_not_passed_off_as_all_equilibria_without_equal_shares(rule):
    game = {"root": "r", "edges": [["a", "r", "1"]], **rule}
    statement = {"kind": "equilibria", "symbols": [], "where": [], "example": {}, "game": game}
    statement |= {"states": [[0]], "stable": False}
    claim = verify(document(statement, {"lemmas": [], "states": {}})).claim
    assert ("other equilibria may exist" in claim) == bool(rule)


def test_carrying_many_divisors_along_counts_as_work(monkeypatch):
    monkeypatch.setattr("exactgame.verifier.symbolic.proof.MORE_WORK_PER_BYTE", 0)
    monkeypatch.setattr("exactgame.verifier.core.limits.BASE_WORK", 200_000)
    monkeypatch.setattr("exactgame.verifier.symbolic.proof.MORE_WORK", 0)
    text = "1" + "".join(f"/(x+{k})" for k in range(1, 200)) + "*1" * 2000
    assert verify(relation(f"{text} > 0", "x > 0")).valid is None


@pytest.mark.parametrize("form", ["x+{}", "1/(x+{})"])
@pytest.mark.parametrize(("step", "valid"), [(2**61, True), (2**61 - 1, None)])
def test_polynomials_with_one_hash_count_as_work(form, step, valid, monkeypatch):
    monkeypatch.setattr("exactgame.verifier.symbolic.proof.MORE_WORK_PER_BYTE", 0)
    monkeypatch.setattr("exactgame.verifier.core.limits.WORK_PER_BYTE", 0)
    monkeypatch.setattr("exactgame.verifier.core.limits.BASE_WORK", 300_000)
    monkeypatch.setattr("exactgame.verifier.symbolic.proof.MORE_WORK", 0)
    many = [[form.format(1 + k * step), ">", "0"] for k in range(700)]
    assert verify(changed(relation("x > 0", "x > 0"), relations=many)).valid is valid
