"""An altered statement over all states, or under another sharing rule, is accepted only if true."""

import json
from copy import deepcopy
from pathlib import Path
from random import Random

import pytest
from sympy import Rational, Rel, S

from exactgame import Game, check, design, equilibria, verify

SAMPLE = json.loads((Path(__file__).parents[2] / "frozen/v1/states.proof.json").read_text())
NUMBERS = ["0", "1/2", "1", "5/4", "3/2", "2"]


def altered(statement, random):
    statement = deepcopy(statement)
    match random.randrange(3):
        case 0:
            random.choice(statement["game"]["edges"])[2] = random.choice([*NUMBERS, "x", "2*x"])
        case 1:
            random.choice(statement["where"])[2] = random.choice(NUMBERS)
        case 2:
            limit = random.choice(statement["where"])
            limit[1] = limit[1][0] + "="
    return statement


def is_true_at(statement, x):
    edges = [(u, v, S(weight).subs("x", x)) for u, v, weight in statement["game"]["edges"]]
    given = statement["game"].get("player_weights", {})
    weights = {node: S(weight).subs("x", x) for node, weight in given.items()}
    game = Game(**statement["game"] | {"edges": edges, "player_weights": weights or None})
    if statement["kind"] == "stability":
        return check(game).equilibrium
    if statement["kind"] == "equilibria":
        return [sorted(each.tree) for each in equilibria(game).equilibria] == statement["states"]
    return Rational(design(game).ratio) == S(statement["price"]).subs("x", x)


@pytest.mark.parametrize("place", [0, 1, 2, 3, 5, 6])
def test_what_is_accepted_is_true(place):
    random, verdicts = Random(place), set()
    for _ in range(30):
        statement = altered(SAMPLE["statements"][place], random)
        valid = verify(
            SAMPLE | {"statements": [statement], "proofs": [SAMPLE["proofs"][place]]}
        ).valid
        verdicts.add(valid)
        for x in map(Rational, NUMBERS if valid else ()):
            if all(Rel(x, S(end), sign) for _, sign, end in statement["where"]):
                assert is_true_at(statement, x), (statement, x)
    assert verdicts == {True, False}
