"""Programs with known answers."""

import random
import subprocess
import sys
from fractions import Fraction

import pytest
from lp.mps import read_mps
from lp.witnesses import check_answer, make_program, to_fraction

from exactgame.clock import Clock, OutOfTime
from exactgame.lp import highs, pricing
from exactgame.lp.program import Basis, Infeasible, Status, Unbounded
from exactgame.lp.simplex import solve
from exactgame.lp.tableau import Tableau

HUGE = 10**400
TINY = Fraction(1, HUGE)
NONNEGATIVE = (0, None)

# Costs, rows (coefficients <= side) and optimum of programs on which textbook rules cycle.
CYCLING = {
    "beale": (
        ["-3/4", 150, "-1/50", 6],
        [(["1/4", -60, "-1/25", 9], 0), (["1/2", -90, "-1/50", 3], 0), ([0, 0, 1, 0], 1)],
        Fraction(-1, 20),
    ),
    "chvatal": (
        [-10, 57, 9, 24],
        [(["1/2", "-11/2", "-5/2", 9], 0), (["1/2", "-3/2", "-1/2", 1], 0), ([1, 0, 0, 0], 1)],
        -1,
    ),
    "kuhn": (
        [-2, -3, 1, 12],
        [([-2, -9, 1, 9], 0), (["1/3", 1, "-1/3", -2], 0), ([2, 3, -1, -12], 2)],
        -2,
    ),
}


def optimal_value(program, **options):
    answer = solve(program, **options)
    check_answer(program, answer)
    return to_fraction(answer.value)


@pytest.fixture
def pivots(monkeypatch):
    """The variables that have entered the basis so far."""
    entered, pivot = [], Tableau.pivot

    def recording(tableau, leaving, rest_at, row, entering, column):
        entered.append(entering)
        assert len(entered) < 1000, "the method is cycling"
        pivot(tableau, leaving, rest_at, row, entering, column)

    monkeypatch.setattr(Tableau, "pivot", recording)
    return entered


def cycling_pair(name):
    """The program and its dual, which makes the dual method cycle, each with its optimum."""
    costs, rows, value = CYCLING[name]
    primal = make_program(costs, [NONNEGATIVE] * 4, [(None, row, side) for row, side in rows])
    transposed = [(-Fraction(costs[j]), [row[j] for row, _ in rows], None) for j in range(4)]
    dual = make_program([side for _, side in rows], [NONNEGATIVE] * 3, transposed)
    return (primal, value), (dual, -value)


@pytest.mark.parametrize("name", CYCLING)
def test_classic_cycling_examples(name, use_floats, pivots):
    for program, value in cycling_pair(name):
        assert optimal_value(program, use_floats=use_floats) == value


@pytest.mark.parametrize("which", [0, 1], ids=["primal", "dual"])
def test_blands_rule_breaks_a_real_cycle(which, pivots, monkeypatch):
    record_pivot = pricing.Pricing.record_pivot

    def record_without_weights(self, *arguments, **options):
        record_pivot(self, *arguments, **options)
        self._log_weights.clear()

    # Without its weights Devex is Dantzig's rule, on which these examples cycle.
    monkeypatch.setattr(pricing.Pricing, "record_pivot", record_without_weights)
    if which == 0:  # Hall and McKinnon's example, for ties that go to the largest pivot.
        rows = [
            (None, ["0.4", "0.2", "-1.4", "-0.2"], 0),
            (None, ["-7.8", "-1.4", "7.8", "0.4"], 0),
        ]
        program = make_program(["-2.3", "-2.15", "13.55", "0.4"], [NONNEGATIVE] * 4, rows)
    else:
        program, _ = cycling_pair("chvatal")[1]
    check_answer(program, solve(program))
    pivots.clear()
    monkeypatch.setattr(pricing.Pricing, "cycling", False)
    with pytest.raises(AssertionError, match="the method is cycling"):
        solve(program)


@pytest.mark.parametrize(
    ("name", "published", "tolerance"),
    [
        ("afiro", "-406659/875", 0),
        ("sc50a", "-146650/2271", 0),
        ("sc50b", "-70", 0),
        ("adlittle", "225494.96316238038", 1e-15),
        ("kb2", "-1749.9001299062057", 1e-15),
        ("share2b", "-415.73224074141949", 1e-15),
    ],
)
def test_netlib_optima(name, published, tolerance, use_floats, shared_data):
    value = optimal_value(read_mps(shared_data / "lp" / f"{name}.mps"), use_floats=use_floats)
    assert abs(value / Fraction(published) - 1) <= tolerance


def test_weights_beyond_floats(use_floats):
    program = make_program([1, 1], [(0, HUGE)] * 2, [(HUGE, ["1/2", 1], None), (1, [1, 0], None)])
    assert optimal_value(program, use_floats=use_floats) == HUGE + Fraction(1, 2)


@pytest.mark.parametrize("costs", [[1, 1 + TINY], [1 + TINY, 1]])
def test_costs_that_floats_cannot_tell_apart(costs, use_floats):
    program = make_program(costs, [NONNEGATIVE] * 2, [(1, [1, 1], None)])
    assert optimal_value(program, use_floats=use_floats) == 1


def test_infeasibility_that_floats_cannot_see(use_floats):
    program = make_program([1, 1], [(0, 1)] * 2, [(2 + TINY, [1, 1], None)])
    answer = solve(program, use_floats=use_floats)
    assert isinstance(answer, Infeasible)
    check_answer(program, answer)


def test_unboundedness_that_floats_cannot_see(use_floats):
    program = make_program([1, -1 - TINY], [NONNEGATIVE] * 2, [(0, [1, -1], 0)])
    answer = solve(program, use_floats=use_floats)
    assert isinstance(answer, Unbounded)
    check_answer(program, answer)


def test_empty_programs(use_floats):
    assert optimal_value(make_program([], [], []), use_floats=use_floats) == 0
    assert optimal_value(make_program([], [], [(0, [], 1)]), use_floats=use_floats) == 0
    program = make_program([], [], [(1, [], None)])
    assert solve(program, use_floats=use_floats).farkas[0] > 0


@pytest.mark.parametrize(
    ("bounds", "sides"), [((2, 1), (0, 5)), ((0, -1), (-5, 5)), ((0, 5), (2, 1))]
)
def test_crossed_bounds(bounds, sides, use_floats):
    program = make_program([1], [bounds], [(sides[0], [1], sides[1])])
    assert solve(program, use_floats=use_floats) == Infeasible([0])


def test_a_long_row_takes_one_pivot(pivots):
    width, full = 1500, 700
    need = sum(Fraction(1, k) for k in range(1, full + 1)) + Fraction(1, 2 * (full + 1))
    row = [Fraction(1, k) for k in range(width, 0, -1)]
    program = make_program([1] * width, [(0, 1)] * width, [(need, row, None)])
    assert optimal_value(program) == full + Fraction(1, 2)
    assert len(pivots) == 1


@pytest.mark.parametrize("seed", range(4))
def test_long_runs_of_updates_and_warm_starts(seed, pivots, monkeypatch):
    draw = random.Random(seed)
    rows = []
    for _ in range(60):
        row = {
            j: Fraction(draw.choice([1, 1, -1]), draw.randint(1, 6))
            for j in draw.sample(range(80), 6)
        }
        rows.append((sum(row.values()), row, None))
    bounds = [draw.choice([(0, 2), (0, 1), NONNEGATIVE]) for _ in range(80)]
    program = make_program(
        [draw.randint(-1, 5) if upper else 1 for _, upper in bounds], bounds, rows
    )
    proposed = solve(program)
    assert not pivots
    monkeypatch.setattr(highs, "propose_basis", None)
    assert optimal_value(program, use_floats=False) == to_fraction(proposed.value)
    scrambled = Basis(draw.choices(list(Status), k=80), draw.choices(list(Status), k=60))
    assert optimal_value(program, basis=scrambled) == to_fraction(proposed.value)


@pytest.mark.parametrize("which", [0, 1], ids=["primal", "dual"])
def test_the_clock_stops_the_pivots(which, pivots, monkeypatch):
    clock = Clock()
    monkeypatch.setattr(clock, "expired", lambda: bool(pivots))
    with pytest.raises(OutOfTime):
        solve(cycling_pair("beale")[which][0], clock=clock)
    assert len(pivots) == 1


def test_a_small_program_loads_no_float_library():
    script = (
        "import sys; from flint import fmpq;"
        "from exactgame.lp.program import Program, Row; from exactgame.lp.simplex import solve;"
        "one = fmpq(1); solve(Program([one], [None], [None], [Row([0], [one], one, None)]));"
        "sys.exit('numpy' in sys.modules or 'highspy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
