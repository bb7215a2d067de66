"""Each rule of exactgame-proof/1, with a forgery that only it stops."""

from copy import deepcopy

import pytest

from exactgame.verifier import verify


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
