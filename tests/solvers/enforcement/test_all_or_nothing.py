import json
import signal
import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import accumulate, count, product
from types import SimpleNamespace

import highspy
import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import Game, clock, enforce, read_game, verify
from exactgame.constructions import all_or_nothing_path, grid, reduce_sat
from exactgame.exporting.programs import program_of
from exactgame.formats.problems.cnf import read_cnf
from exactgame.lp.binary.branch_and_bound import Search
from exactgame.model.game import state_of

GAMES = {
    "ties": game_files(),
    "near ties": game_files(weights=NEAR_TIES),
    "huge counts": game_files(counts=HUGE_COUNTS),
    "broadcast": game_files(kinds=["broadcast"], directed=False, nodes=6),
}


def solved(game, **options):
    result = enforce(game, all_or_nothing=True, **options)
    verdict = verify(result)
    assert verdict.valid, verdict.reason
    return result


@pytest.mark.parametrize("kind", GAMES)
@settings(max_examples=60)
@given(data=st.data())
def test_optimum_and_budget_match_brute_force(kind, data):
    document = data.draw(GAMES[kind])
    truth = Definitions(document)
    least = truth.least_all_or_nothing(truth.state)
    budget = data.draw(st.sampled_from([None, least, least * Fraction(99, 100), least + 1]))
    result = solved(Game.from_json(document), budget=budget)
    assert (result.status, result.total) == ("optimal", least)
    assert result.within_budget is (None if budget is None else least <= budget)


@pytest.mark.parametrize("name", ["b18", "d10", "es100fst01", "taq0751"])
def test_published_instances(name, shared_data):
    expected = json.loads((shared_data / "expected.json").read_text())[f"steinlib/{name}.stp"]
    result = solved(read_game(shared_data / "steinlib" / f"{name}.stp"))
    assert (result.status, result.total) == ("optimal", Fraction(expected["min_all_or_nothing"]))


def test_theorem_21_path():
    n, x = 200, Fraction(1, 128)
    # With the last edge paid, the player before it can bear light edges whose shares add up to 1.
    unpaid = sum(cost <= 1 for cost in accumulate(Fraction(1, k) for k in range(n, 1, -1)))
    result = solved(all_or_nothing_path(n, x=x))
    assert result.status == "optimal"
    assert result.total == min((n - 1) * x, 1 + (n - 1 - unpaid) * x)


@pytest.mark.parametrize(("nudge", "least"), [(0, 1), (Fraction(-1, 10**400), 2)])
def test_a_tie_in_a_row_too_long_to_start_exact(nudge, least):
    n = 30
    chord = sum(Fraction(1, k) for k in range(2, n + 1)) + nudge
    edges = [*((k, k + 1, 1) for k in range(n)), (n, 0, chord)]
    result = solved(Game(edges, root=0, tree=range(n)))
    assert (result.status, result.total) == ("optimal", least)


def test_theorem_12_is_decided_by_its_budget(examples):
    clauses = read_cnf(examples / "unsat_3sat4.cnf").clauses
    for formula, satisfiable in (clauses, False), (clauses[1:], True):
        result = solved(reduce_sat(formula).game, budget=3 * len(formula))
        assert result.within_budget is satisfiable


@pytest.mark.parametrize("odd", [0, 1], ids=["satisfiable", "unsatisfiable"])
def test_a_parity_formula_is_decided_by_learning_alone(odd, monkeypatch):
    """Each edge of K4 meets two nodes, so the nodes cannot ask for an odd total of chosen edges."""
    monkeypatch.setattr(Search, "_branch", lambda *_: pytest.fail("learning did not settle it"))
    nodes = {(1, 2, 3): odd, (1, 4, 5): 0, (2, 4, 6): 0, (3, 5, 6): 0}
    formula = [
        [-edge if chosen else edge for edge, chosen in zip(edges, choice, strict=True)]
        for edges, parity in nodes.items()
        for choice in product([0, 1], repeat=3)
        if sum(choice) % 2 != parity
    ]
    reduction = reduce_sat(formula)
    assert solved(reduction.game, budget=reduction.budget).within_budget is (odd == 0)


@cache
def grid_and_optimum():
    """HiGHS's own branch and bound on the broadcast program is the second opinion."""
    game, highs = grid(14, seed=3), highspy.Highs()
    highs.silent()
    program = program_of(state_of(game), all_or_nothing=True)
    x = {column.name: highs.addBinary(obj=float(column.cost)) for column in program.columns}
    for row in program.rows(lambda name, a: float(a) * x[name]):
        highs.addConstr(highs.qsum(row.terms) >= float(row.bound))
    highs.run()
    return game, round(highs.getObjectiveValue())


def test_a_grid_agrees_with_highs():
    game, least = grid_and_optimum()
    assert solved(game).total == least
    assert solved(game, budget=least).within_budget is True
    assert solved(game, budget=least - Fraction(1, 2)).within_budget is False


@pytest.mark.parametrize("readings", [0, 50, 150, 300, 600, 1200])
def test_bounds_are_certified_wherever_the_clock_stops(readings, monkeypatch):
    game, least = grid_and_optimum()
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=count(step=60).__next__))
    result = solved(game, time_limit=60 * readings)
    assert result.lower_bound <= least <= result.total
    assert readings > 300 or result.status == "bounded"


def test_ctrl_c_keeps_the_bounds_that_progress_showed(monkeypatch):
    game, least = grid_and_optimum()
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    shown = []

    def interrupt(progress):
        if progress.lower > least / 2 and not shown:
            shown.append(progress)
            signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = solved(game, progress=interrupt)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert result.status == "bounded"
    assert (result.lower_bound, result.total) == (shown[0].lower, shown[0].upper)


def test_a_tiny_game_loads_no_float_library(examples):
    script = (
        "import sys, exactgame as eg; eg.enforce(eg.read_game(sys.argv[1]), all_or_nothing=True);"
        "assert not {'numpy', 'highspy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, examples / "fan12.json"], check=True)
