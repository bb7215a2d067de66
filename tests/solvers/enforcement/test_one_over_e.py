import json
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, NEAR_TIES, TIES, game_files

from exactgame import Game, InputError, OverE, check, one_over_e, verify
from exactgame.model.over_e import inverse_e_between


def symbolic(amount):
    return sympy.Rational(amount.rational) + sympy.Rational(amount.over_e) / sympy.E


def paper_subsidies(truth):
    """Theorem 6 as the paper writes it, with logarithms, over every layer of the graph."""
    subsidies = dict.fromkeys(set().union(*truth.state), sympy.Integer(0))
    levels = sorted({Fraction(0), *truth.weights})
    for lower, level in pairwise(levels):
        heavy_paths = [path for path in truth.state if truth.weights[path[0]] >= level]
        crowd = {p[0]: sum(p[0] in other for other in heavy_paths) for p in heavy_paths}
        for edge, *above in heavy_paths:
            logs = (sympy.log(sympy.Rational(crowd[a], crowd[a] - 1)) for a in above if a in crowd)
            virtual_cost = sympy.Add(*logs)
            share = 1 - crowd[edge] * (1 - sympy.exp(virtual_cost) / sympy.E)
            subsidies[edge] += sympy.Rational(level - lower) * min(1, max(0, share))
    return subsidies


@settings(max_examples=80)
@given(game_files(["broadcast"], False, TIES | NEAR_TIES, HUGE_COUNTS, nodes=7))
def test_the_subsidies_are_the_papers_and_enforce_the_tree(document):
    game = Game.from_json(document).with_state()
    truth, result = Definitions(game.to_json()), one_over_e(game)
    for edge, amount in paper_subsidies(truth).items():
        assert sympy.expand(symbolic(result.subsidies.get(edge, OverE(0, 0))) - amount) == 0
    assert result.total == OverE(0, truth.weight(truth.state)) >= result.rational_total
    assert truth.is_equilibrium(truth.state, result.rational_subsidies)
    assert check(game.with_subsidies(result.rational_subsidies))
    assert verify(result).valid


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"root": "r", "tree": [1]}, "edge 0 .* of weight 1 could replace edge 1 .* of weight 2"),
        ({"root": "r", "directed": True}, "is directed"),
        ({"players": [("a", "r")]}, "has no root"),
    ],
)
def test_other_states_are_refused_with_the_reason(keys, message):
    with pytest.raises(InputError, match=message):
        one_over_e(Game([("a", "r", 1), ("a", "r", 2)], **keys))


def test_d10_totals_its_weight_over_e(shared_data, run, tmp_path):
    network, certificate = shared_data / "steinlib/d10.stp", tmp_path / "c.json"
    _, out, _ = run(
        "enforce", network, "--method=one-over-e", "--json", "--certificate", certificate
    )
    assert json.loads(out)["total"] == {"rational": "0", "over_e": "3345"}
    assert run("verify", certificate)[0] == 0


@pytest.mark.parametrize("digits", [1, 12, 300])
def test_the_enclosure_holds_inverse_e(digits):
    below, above = (Fraction(str(end)) for end in inverse_e_between(digits))
    nearly = Fraction(str(sympy.exp(-1).evalf(digits + 30)))
    assert below < nearly < above <= below + Fraction(2, 10**digits)


@given(st.integers(0, 120), st.integers(-1, 2), st.sampled_from([-3, 1, 7]))
def test_signs_are_right_however_close(digits, offset, factor):
    scaled = sympy.floor(sympy.exp(-1).evalf(200) * 10**digits)
    near = Fraction(int(scaled) + offset, 10**digits)
    assert ((OverE(0, 1) - near) * factor > 0) == ((offset <= 0) == (factor > 0))


def test_the_time_limit_gives_no_partial_answer(run, examples, tmp_path):
    options = "--method=one-over-e", "--time-limit=0", "--certificate", tmp_path / "c.json"
    code, out, err = run("enforce", examples / "fan12.json", *options)
    assert (code, out, list(tmp_path.iterdir())) == (3, "", []) and "time limit" in err
