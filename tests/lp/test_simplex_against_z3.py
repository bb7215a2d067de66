"""Random programs: z3 confirms each verdict, and `Fraction` arithmetic each witness."""

from copy import deepcopy
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given, settings, strategies as st
from lp.witnesses import all_bounds, check_answer, make_program, to_fraction

from exactgame.lp.pricing import Pricing
from exactgame.lp.program import Basis, Infeasible, Optimum, Program, Status
from exactgame.lp.simplex import solve

z3 = pytest.importorskip("z3")

TINY = Fraction(1, 10**400)
ORDINARY = st.sampled_from([1, 0, -1, 2, -2, 3, Fraction(1, 3), Fraction(-5, 7)])
EXTREME = st.sampled_from([1, 0, -1, 1 + TINY, -1 - TINY, TINY, 1 / TINY, -1 / TINY, 10**14])
STATUSES = st.lists(st.sampled_from(Status), max_size=8)


@st.composite
def intervals(draw, numbers, centre):
    """Free, one-sided, fixed or ranged, and often tight at the centre, to make degeneracy."""
    slack = st.none() | st.just(0) | numbers.map(abs)
    below, above = draw(slack), draw(slack)
    return None if below is None else centre - below, None if above is None else centre + above


@st.composite
def programs(draw, numbers=ORDINARY):
    width, feasible = draw(st.integers(1, 6)), draw(st.booleans())
    vectors = st.lists(numbers, min_size=width, max_size=width)
    point = draw(vectors)
    rows = []
    for _ in range(draw(st.integers(0, 6))):
        coefficients = draw(vectors)
        activity = sum(a * x for a, x in zip(coefficients, point, strict=True))
        lower, upper = draw(intervals(numbers, activity if feasible else draw(numbers)))
        rows.append((lower, coefficients, upper))
    return make_program(draw(vectors), [draw(intervals(numbers, x)) for x in point], rows)


def satisfiable(program, *, cheaper_than=None, as_direction=False):
    """Whether z3 finds a point, or a direction of the recession cone, below the given cost."""
    variables = z3.RealVector("x", len(program.costs))

    def form(columns, coefficients):
        pairs = zip(columns, coefficients, strict=True)
        return z3.Sum([z3.RealVal(str(a)) * variables[j] for j, a in pairs])

    solver = z3.SimpleSolver()
    forms = [*variables, *(form(row.columns, row.coefficients) for row in program.rows)]
    for value, (lower, upper) in zip(forms, all_bounds(program), strict=True):
        if lower is not None:
            solver.add(value >= z3.RealVal(0 if as_direction else str(lower)))
        if upper is not None:
            solver.add(value <= z3.RealVal(0 if as_direction else str(upper)))
    if cheaper_than is not None:
        solver.add(form(range(len(variables)), program.costs) < z3.RealVal(str(cheaper_than)))
    verdict = solver.check()
    assert verdict != z3.unknown
    return verdict == z3.sat


def check_with_z3(program, answer):
    check_answer(program, answer)
    assert satisfiable(program) != isinstance(answer, Infeasible)
    if isinstance(answer, Optimum):
        assert not satisfiable(program, cheaper_than=answer.value)
    elif not isinstance(answer, Infeasible):
        assert satisfiable(program, cheaper_than=0, as_direction=True)


@settings(max_examples=150)
@given(program=programs())
def test_cold_start(program, use_floats):
    check_with_z3(program, solve(program, use_floats=use_floats))


@settings(max_examples=60)
@given(program=programs(EXTREME))
def test_numbers_beyond_floats(program, use_floats):
    check_answer(program, solve(program, use_floats=use_floats))


@pytest.mark.parametrize("cycling", [True, Pricing.cycling], ids=["bland", "devex"])
@settings(max_examples=120)
@given(program=programs(), basis=st.builds(Basis, STATUSES, STATUSES))
def test_any_basis_is_repaired_and_no_argument_is_changed(program, basis, cycling):
    before = deepcopy((program, basis))
    with patch.object(Pricing, "cycling", cycling):
        check_with_z3(program, solve(program, basis=basis))
    assert (program, basis) == before


@settings(max_examples=60)
@given(program=programs())
def test_rows_added_one_at_a_time(program):
    basis, values = None, []
    for count in range(len(program.rows) + 1):
        part = Program(program.costs, program.lower, program.upper, program.rows[:count])
        answer = solve(part, basis=basis)
        check_answer(part, answer)
        if isinstance(answer, Optimum):
            basis = answer.basis
            values.append(to_fraction(answer.value))
            assert solve(part, basis=basis) == answer
    assert values == sorted(values)
