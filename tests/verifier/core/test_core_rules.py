"""For each rule of the verifier's core, a false certificate that no other rule rejects."""

import ast
import re
from pathlib import Path

import pytest
from forgery import assert_only_rule_rejects

from exactgame import Game, check, enforce, one_over_e, verifier

EDGES = [["r", "a", "1"], ["a", "b", "1"], ["b", "r", "1"]]
TRIANGLE = Game(EDGES, root="r")
STAR = TRIANGLE.with_state(tree=[0, 2])
LONER = Game(EDGES, players=[("b", "r")], paths=[[1, 0]])
SETTLED = LONER.with_state(paths=[[2]])
OVERPAID = {"subsidies": {"1": "1"}, "total": "1", "lower_bound": "1"}


def forged(result, game=(), claim=(), proof=(), deviation=(), **top):
    certificate = result.certificate() | top
    for part, changes in (("game", game), ("claim", claim), ("proof", proof)):
        certificate[part] = certificate[part] | dict(changes)
    if deviation:
        certificate["claim"]["deviation"] |= deviation
    return certificate


def moves(*entries):
    keys = {int: "edge", list: "path"}
    listed = [{"player": p, keys[type(route)]: route, "weight": y} for p, route, y in entries]
    return {"deviations": listed}


def amounts(**by_edge):
    return {e[1:]: {"rational": p, "over_e": q} for e, (p, q) in by_edge.items()}


FORGERIES = [
    ("certificate-format", forged(check(STAR), format="exactgame-certificate/2")),
    ("game-format", forged(check(STAR), game={"format": "exactgame/2"})),
    ("known-keys", forged(check(STAR), claim={"unique": True})),
    ("one-kind", forged(check(SETTLED), game={"root": "r"})),
    ("one-state", forged(check(SETTLED), game={"tree": [0, 1]})),
    ("count-positive", forged(check(STAR), game={"multiplicity": {"a": "3/2"}})),
    ("weight-sign", forged(check(SETTLED), game={"edges": [*EDGES, ["x", "y", "-1"]]})),
    ("tree-acyclic", forged(check(STAR), game={"tree": [0, 1, 2]})),
    ("tree-spans", forged(check(STAR), game={"edges": [*EDGES, ["x", "y", "5"]]})),
    ("tree-direction", forged(check(STAR), game={"directed": True})),
    ("path-joined", forged(check(SETTLED), game={"paths": [[0]]})),
    ("path-arrives", forged(check(SETTLED), game={"paths": [[1]]})),
    (
        "path-simple",
        forged(check(SETTLED), game={"edges": [*EDGES, ["b", "b", "0"]], "paths": [[3, 2]]}),
    ),
    ("weight", forged(check(STAR), claim={"weight": "1"})),
    ("verdict", forged(check(TRIANGLE), claim={"equilibrium": True})),
    ("verdict", forged(check(STAR), claim={"equilibrium": False})),
    ("equilibrium", forged(check(TRIANGLE), claim={"equilibrium": True, "deviation": None})),
    ("equilibrium", forged(check(LONER), claim={"equilibrium": True, "deviation": None})),
    ("equilibrium", forged(check(STAR), game={"subsidies": {"1": "1"}})),
    ("deviation-nodes", forged(check(TRIANGLE), deviation={"source": "a"})),
    ("deviation-costs", forged(check(TRIANGLE), deviation={"better_cost": "1/2"})),
    (
        "deviation-pays",
        forged(
            check(TRIANGLE), game={"subsidies": {"1": "1/2"}}, deviation={"cost": "1", "gain": "0"}
        ),
    ),
    ("total", forged(enforce(TRIANGLE), claim={"total": "1/4", "lower_bound": "1/4"})),
    (
        "subsidy-range",
        forged(
            enforce(TRIANGLE),
            claim={"subsidies": {"2": "-1/2"}, "total": "-1/2", "lower_bound": "-1/2"},
        ),
    ),
    ("status", forged(enforce(TRIANGLE), claim=OVERPAID | {"lower_bound": "1/2"})),
    ("budget", forged(enforce(TRIANGLE, budget="1/3"), claim={"within_budget": True})),
    ("lower-bound", forged(enforce(TRIANGLE), claim=OVERPAID)),
    (
        "multiplier-sign",
        forged(
            enforce(STAR),
            claim={"subsidies": {"0": "1/2"}, "total": "1/2", "lower_bound": "1/2"},
            proof=moves(("b", 1, "-1")),
        ),
    ),
    (
        "shortcut",
        forged(
            enforce(Game([["a", "r", 2], ["r", "a", 1]], root="r", directed=True)),
            claim={"subsidies": {"0": "1"}, "total": "1", "lower_bound": "1"},
            proof=moves(("a", 1, "1")),
        ),
    ),
    (
        "one-route",
        forged(
            enforce(TRIANGLE),
            proof={"deviations": [{"player": "b", "edge": "junk", "path": [2], "weight": "1"}]},
        ),
    ),
    ("enclosure", forged(one_over_e(TRIANGLE), proof={"below": "2/5", "above": "2/5"})),
    (
        "share",
        forged(
            one_over_e(TRIANGLE),
            claim={"subsidies": amounts(e1=("1", "0")), "total": {"rational": "1", "over_e": "0"}},
        ),
    ),
    (
        "rational-share",
        forged(
            one_over_e(TRIANGLE), claim={"rational_subsidies": {"1": "1"}, "rational_total": "1"}
        ),
    ),
    ("equilibrium", forged(one_over_e(TRIANGLE), claim={"subsidies": amounts(e0=("0", "2"))})),
]


@pytest.mark.parametrize(("rule", "certificate"), FORGERIES, ids=[rule for rule, _ in FORGERIES])
def test_only_this_rule_rejects(rule, certificate):
    assert_only_rule_rejects(rule, certificate)


@pytest.mark.parametrize(
    "other", [TRIANGLE, STAR.with_subsidies({0: 1}), Game(EDGES, root="a", tree=[0, 2])]
)
def test_a_certificate_for_another_game(other):
    assert_only_rule_rejects("same-game", check(STAR).certificate(), game=other.to_json())


def test_a_game_without_a_state_means_kruskals_tree():
    game_file = {"root": "r", "edges": [["r", "a", 1], ["a", "b", 1.0], ["b", "r", "2/2"]]}
    assert verifier.verify(check(TRIANGLE).certificate(), game=game_file).valid
    assert not verifier.verify(check(STAR).certificate(), game=game_file).valid


@pytest.mark.parametrize(
    "certificate",
    [
        *(None, [], {}, forged(check(STAR), claim={"problem": "__main__"})),
        forged(check(STAR), claim={"weight": "1e999999999"}),
        forged(check(STAR), game={"tree": [0, True]}),
        forged(enforce(TRIANGLE), claim={"subsidies": {"01": "1/2"}}),
    ],
)
def test_a_malformed_certificate_has_the_wrong_shape(certificate):
    assert verifier.verify(certificate).reason.endswith("[rule: shape]")


def test_every_rule_has_a_forgery():
    """A forgery's rule comes first, in a row of a table or in a call."""
    tests = "".join(path.read_text() for path in Path(__file__).parents[1].rglob("test_*.py"))
    forged_rules = re.findall(r'(?:assert_only_rule_rejects|\W)\(\s*"([a-z-]+)",', tests)
    rules, computed = set(), []
    for source in Path(verifier.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(source.read_text())):
            name = getattr(getattr(call, "func", None), "id", None)
            if name in ("require", "reject") and source.name != "rules.py":
                rule = call.args[name == "require"]
                if isinstance(rule, ast.Constant):
                    rules.add(rule.value)
                else:
                    computed.append(source.name)
    assert computed == ["proof.py"]  # See symbolic/test_goal_rules.py.
    assert len(rules) > 25
    assert rules - {"shape", *forged_rules} == set()
