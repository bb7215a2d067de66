"""Whatever the verifier accepts is true: by z3 for signs, and by the definitions for games."""

import re
from copy import deepcopy
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest
import sympy
from brute_force import Definitions
from generated_claims import COMPARE, always, in_z3, polynomial, x, y

from exactgame.verifier import parse, verify

SAMPLE = parse((Path(__file__).parents[2] / "frozen/v1/gadgets.proof.json").read_bytes())
PARTS = list(zip(SAMPLE["statements"], SAMPLE["proofs"], strict=True))
VALUES = [Fraction(each) for each in ("-2", "-1", "0", "1/2", "1", "3/2", "2", "3", "50")]


def alone(statement, proof):
    return {"format": SAMPLE["format"], "statements": [statement], "proofs": [proof]}


def test_signs_that_need_no_lemma_agree_with_z3():
    random, accepted = Random(0), 0
    bounds = [
        x > 0,
        x >= 1,
        x <= 2,
        x < 2,
        y >= 0,
        y > x - 1,
        y <= x**2,
        x * y < 2,
        y * (x - 3) >= -2,
    ]
    for _ in range(500):
        where = random.sample(bounds, random.randint(1, 4))
        left = polynomial(random, [x, y], 2, 2) + random.randint(-2, 2)
        sign = random.choice(list(COMPARE))
        statement = {
            "kind": "relations",
            "symbols": [["x", "real"], ["y", "real"]],
            "where": [[str(each.lhs), each.rel_op, str(each.rhs)] for each in where],
            "example": {"x": 1, "y": 1},
            "relations": [[str(left), sign, "0"]],
        }
        if verify(alone(statement, {"lemmas": []})):
            accepted += 1
            assert always(COMPARE[sign](in_z3(sympy.S(left)), 0), where, seconds=600), statement
    assert accepted > 25


def value(formula, point):
    return eval(re.sub(r"\b\d+", r"F(\g<0>)", formula), {"F": Fraction}, point)


def holds(relations, point):
    return all(COMPARE[sign](value(a, point), value(b, point)) for a, sign, b in relations)


def stability_holds(statement, point):
    game = deepcopy(statement["game"])
    for entry in game["edges"] + game.get("players", []):
        entry[2] = value(entry[2], point)
    crowds = game.get("multiplicity", {})
    crowds |= {node: value(count, point) for node, count in crowds.items()}
    counts = [*crowds.values(), *(entry[2] for entry in game.get("players", []))]
    if min(weight for *_, weight in game["edges"]) < 0 or min(counts, default=1) < 1:
        return False
    if any(count.denominator > 1 for count in counts):
        return True
    sets = statement["subsidizable"]
    for case, digits in product(statement["cases"], product([False, True], repeat=len(sets))):
        pattern = dict(zip(sets, digits, strict=True))
        if case["subsidized"].items() <= pattern.items():
            paid = {e: game["edges"][e][2] for name in sets if pattern[name] for e in sets[name]}
            larger = game | {"edges": game["edges"] + exits(statement, point) * case["stable"]}
            if all_stay(statement["players"], larger, paid) != case["stable"]:
                return False
    return True


def exits(statement, point):
    """The cheapest larger graph that `outside` allows: an edge from each node to the root."""
    game = statement["game"]
    return [[node, game["root"], value(cost, point)] for node, cost in statement["outside"].items()]


def all_stay(players, game, paid):
    rules = Definitions(game)
    return all(
        rules.cost(rules.state, at, path, paid)
        >= rules.cost(rules.state, at, rules.state[at], paid)
        for at, (source, *_) in enumerate(rules.players)
        if (source if "root" in game else at) in players
        for path in rules.strategies[at]
    )


def is_false_somewhere(statement):
    names = [name for name, _ in statement["symbols"]]
    ranges = (
        [each for each in VALUES if kind == "real" or each.denominator == 1]
        for _, kind in statement["symbols"]
    )
    for values in product(*ranges):
        if holds(statement["where"], point := dict(zip(names, values, strict=True))):
            try:
                if statement["kind"] == "stability":
                    if not stability_holds(statement, point):
                        return True
                elif not holds(statement["relations"], point):
                    return True
            except ZeroDivisionError:
                return True
    return False


def places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def alter(random, part):
    node, key = random.choice(list(places(part)))
    old = node[key]
    if random.random() < 0.1:
        node[key] = random.choice([None, [], {}, "", -1, True, [[]]])
    elif isinstance(old, list | dict) or random.random() < 0.05:
        del node[key]
    elif isinstance(old, int):
        node[key] = not old if isinstance(old, bool) else old + random.choice([-1, 1])
    elif old in COMPARE:
        node[key] = random.choice(list(COMPARE))
    else:
        changes = [f"{old} + 1", f"{old} - 1", f"2*({old})", f"({old})/2", f"-({old})", "0"]
        node[key] = "real" if old == "whole" else random.choice(changes)


@pytest.mark.parametrize(("cost", "true"), [("0", False), ("1/3", False), ("1/2", True)])
def test_the_verifier_and_the_definitions_agree_on_a_way_outside(cost, true):
    # At most, with n = 0, each player pays half of the edge r - a.
    statement, proof = PARTS[0][0] | {"outside": {"a": cost}}, PARTS[0][1]
    assert verify(alone(statement, proof)).valid == (not is_false_somewhere(statement)) == true


@pytest.mark.parametrize("part", range(len(PARTS)))
def test_altered_proofs_of_false_statements_are_never_accepted(part):
    random, verdicts = Random(part), []
    assert not is_false_somewhere(PARTS[part][0])
    for _ in range(120):
        statement, proof = deepcopy(PARTS[part])
        alter(random, statement)
        if random.random() < 0.4:
            alter(random, proof)
        verdicts.append(verify(alone(statement, proof)).valid)
        assert not (verdicts[-1] and is_false_somewhere(statement)), statement
    assert set(verdicts) == {True, False}
