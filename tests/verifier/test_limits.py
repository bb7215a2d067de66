"""Costly files end at a limit, and the solvers' certificates stay far below theirs."""

import json
import operator
from fractions import Fraction
from math import inf
from unittest import mock

import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import (
    Game,
    check,
    design,
    dynamics,
    enforce,
    equilibria,
    frontier,
    one_over_e,
    verify,
)
from exactgame.cli.main import main
from exactgame.constructions import all_or_nothing_path, cycle, directed_harmonic, fan, grid
from exactgame.verifier.core import equilibrium, limits
from exactgame.verifier.core.game import read_game
from exactgame.verifier.core.long_numbers import metered
from exactgame.verifier.core.state import read_state

ONE_EDGE = {"root": "r", "edges": [["a", "r", "1"]], "tree": [0]}


def certificate(game, claim, proof):
    return {"format": "exactgame-certificate/1", "game": game, "claim": claim, "proof": proof}


def stable(game, weight):
    claim = {"problem": "check", "equilibrium": True, "weight": weight, "deviation": None}
    return certificate(game, claim, {})


def path(length, weight):
    return [[at + 1, at, weight] for at in range(length)]


def with_proof(solver, game, **proof):
    genuine = solver(Game.from_json(game)).certificate()
    return genuine | {"proof": genuine["proof"] | proof}


def double_star(size, steps):
    game = {"root": 0, "edges": [[at + 1, 0, 1] for at in range(size) for _ in range(2)]}
    unsolved = dict.fromkeys(["weight", "optimum", "ratio", "total", "tree"])
    claim = {"problem": "design", "status": "bounded", "subsidies": {}, "all_or_nothing": False}
    claim |= unsolved | {"budget": 0, "lower_bound": 0, "optimum_bounds": [0, size]}
    lightest = {"tree": list(range(0, 2 * size, 2))}
    return certificate(game, claim, {"lightest": lightest, "optimum": steps, "cases": []})


def growing_lines(count):
    steps = [{"rule": "suppose", "edges": [0], "coefficients": [1], "least": 1}]
    grow = {"rule": "divide", "times": ["1e10000"], "divisor": 1}
    steps += [grow | {"lines": [at]} for at in range(count)]
    return with_proof(lambda game: enforce(game, all_or_nothing=True), ONE_EDGE, steps=steps)


def growing_multipliers(count):
    game = {"root": 0, "edges": [*path(300, 1), [300, 0, 1000]]}
    moves = [{"player": 300, "edge": 300, "weight": f"{at + 2}e-9000"} for at in range(count)]
    return with_proof(enforce, game, deviations=moves)


COSTLY = {
    "implied paths": lambda: stable({"edges": path(1000, 1), "players": [[1000, 0]] * 1000}, 1000),
    "growing lines": lambda: growing_lines(100),
    "growing multipliers": lambda: growing_multipliers(20),
    "repeated floors": lambda: double_star(300, [["floor", [[1, 1]]]] * 2000),
    "exponents": lambda: stable({"root": 0, "edges": [[1, 0, f"{k}e9999"] for k in range(999)]}, 0),
    "a long load on a long path": lambda: stable(
        {"root": 0, "edges": path(40_000, 1), "multiplicity": {"40000": "1e10000"}}, 40_000
    ),
}


@pytest.fixture
def small_base(monkeypatch):
    """The part of the work limit that is the same for every file would hide the rest."""
    monkeypatch.setattr(limits, "BASE_WORK", 10_000)
    monkeypatch.setattr(limits, "BASE_MEMORY", 100_000)


@pytest.mark.parametrize("name", COSTLY)
def test_a_costly_file_is_undecided(small_base, name):
    verdict = verify(COSTLY[name]())
    assert verdict.valid is None and not verdict and str(verdict).startswith("Undecided: ")


def test_the_limits_can_be_lifted(small_base, tmp_path, capsys):
    (file := tmp_path / "c.json").write_text(json.dumps(growing_lines(8)))
    assert main(["verify", str(file)]) == 3 and "--no-limits" in capsys.readouterr().out
    assert main(["verify", str(file), "--no-limits"]) == 1
    assert verify(file, limits=False).reason.endswith("[rule: open-case]")


def test_true_claims_with_long_numbers_are_accepted():
    edges = path(100, "1e-10000") + [[100, 0, "1e-9990"]] * 100
    assert verify(stable({"root": 0, "edges": edges, "tree": list(range(100))}, "100e-10000"))
    edges += [[0, 0, 1]] * 900  # Now no one unit suits all weights.
    assert verify(stable({"root": 0, "edges": edges, "tree": list(range(100))}, "100e-10000"))
    players = [[at + 1, 0, "1e10000"] for at in range(60)]
    assert verify(stable({"edges": path(60, 1), "players": players}, 60))


def test_a_claim_may_hold_a_longer_number_than_a_game_file():
    """Exact costs can outgrow every weight and count."""
    assert verify(stable(ONE_EDGE, " " * 2_000_000 + "1"))


def test_a_deep_proof_tree_keeps_no_copies(small_base):
    splits = [["split", at + 1, 2 * at] for at in range(1000)]
    assert verify(double_star(1000, splits)).reason.endswith("[rule: cases-closed]")


def test_a_floor_without_moats_is_worked_out_once(small_base):
    assert verify(double_star(300, [["floor", []]] * 2000)).reason.endswith("[rule: cases-closed]")


def crowded(game, count):
    document = game.to_json()
    nodes = {node for edge in document["edges"] for node in edge[:2]} - {document["root"]}
    return Game.from_json(document | {"multiplicity": dict.fromkeys(nodes, count)})


def demands(count, side=8):
    edges = grid(side, seed=1).to_json()["edges"]
    nodes = sorted({edge[0] for edge in edges})
    return Game(edges, players=[(s, t, count) for s, t in zip(nodes, nodes[::-1], strict=True)])


def lengthened(game, digits):
    document = game.to_json()
    edges = [
        (u, v, Fraction(weight) + Fraction(1, 10**digits + at))
        for at, (u, v, weight) in enumerate(document["edges"])
    ]
    return Game(edges, root=document["root"])


OURS = {
    "long cycle": lambda: enforce(cycle(3000)),
    "many tight cycles": lambda: enforce(fan([1] * 150)),
    "one over e": lambda: one_over_e(fan([1] * 100)),
    "many players in a default state": lambda: check(Game(path(150, 1), players=[(150, 0)] * 150)),
    "many demands": lambda: enforce(demands(1, side=5)),
    "huge counts": lambda: enforce(crowded(grid(6, seed=1), 10**370)),
    "huge counts of demands": lambda: dynamics(demands(10**370)),
    "long weights": lambda: design(lengthened(grid(3, seed=1), 400)),
    "dynamics": lambda: dynamics(crowded(grid(7, seed=1), 20)),
    "cutting planes": lambda: enforce(all_or_nothing_path(60), all_or_nothing=True),
    "frontier": lambda: frontier(fan([1] * 6), all_or_nothing=True),
    "general proof tree": lambda: design(directed_harmonic(12)),
    "many equilibria": lambda: equilibria(Game(path(7, 1) * 2, root=0)),
}


@pytest.mark.parametrize("name", OURS)
def test_our_certificates_need_less_than_half_of_what_their_size_allows(
    small_base, monkeypatch, name
):
    for rate in ("WORK_PER_BYTE", "WORK_PER_GAME_BYTE", "MEMORY_PER_BYTE"):
        monkeypatch.setattr(limits, rate, getattr(limits, rate) // 2)
    verdict = verify(OURS[name]())
    assert verdict, verdict


FRACTIONS = st.builds(Fraction, st.integers(-9, 9), st.sampled_from([1, 6, 3**900]))


@given(FRACTIONS, FRACTIONS | st.integers(-3, 3))
def test_metered_fractions_compute_as_plain_ones(first, second):
    for name in ("add", "sub", "mul", "lt", "le", "gt", "ge", "eq"):
        apply = getattr(operator, name)
        assert apply(metered(first), second) == apply(first, second)
        assert apply(second, metered(first)) == apply(second, first)
    assert metered(first) < inf and hash(metered(first)) == hash(first)


@settings(max_examples=150)
@given(game_files(["general"]) | game_files(["general"], weights=NEAR_TIES, counts=HUGE_COUNTS))
def test_rounded_prices_hide_no_cheaper_path(document):
    document = Game.from_json(document).to_json()
    rules, game = Definitions(document), read_game(document)
    with mock.patch.object(equilibrium, "_LONGEST_SCALE", 0):
        can_gain = equilibrium.can_gain(read_state(game, document), game.weights)
    for player, paths in enumerate(rules.strategies):
        own = rules.cost(rules.state, player, rules.state[player], {})
        assert can_gain(player) == any(rules.cost(rules.state, player, p, {}) < own for p in paths)
