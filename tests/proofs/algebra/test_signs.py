"""Sign decisions, against z3's complete procedure for real arithmetic."""

from fractions import Fraction

import pytest
import sympy
import z3
from hypothesis import given, settings, strategies as st
from sympy import Rational, sqrt, symbols

from exactgame import InputError
from proofs_check import Claim, Relations, prove
from proofs_check.algebra.signs import signs
from proofs_check.algebra.where import read_region

x, y = symbols("x y")
n, m = symbols("n m", integer=True)

RANGES_OF_X = [
    lambda x: [],
    lambda x: [x >= 0],
    lambda x: [x > 1],
    lambda x: [x < -1],
    lambda x: [x > 0, x <= 1],
    lambda x: [x >= -1, x < 2],
    lambda x: [x >= 1, x <= 1],
]
RANGES_OF_Y = [
    lambda x, y: [],
    lambda x, y: [y >= 0],
    lambda x, y: [y > x],
    lambda x, y: [y >= x * x],
    lambda x, y: [y <= x - 1],
    lambda x, y: [y > x, y < x + 1],
    lambda x, y: [y >= 0, y <= x * x],
]
factors = st.lists(st.lists(st.integers(-2, 3), min_size=5, max_size=5), min_size=1, max_size=2)


def polynomial(rows, x, y):
    value = 1
    for a, b, c, d, e in rows:
        value = value * (a + b * x + c * y + d * x * x + e * x * y)
    return value


def true_signs(rows, where, on_a_line=False):
    a, b = z3.Reals("x y")
    value, found = polynomial(rows, a, 0 if on_a_line else b), set()
    for sign, relation in ((-1, value < 0), (0, value == 0), (1, value > 0)):
        solver = z3.SolverFor("QF_NRA")
        solver.add(relation, *where(a, b))
        answer = solver.check()
        assert answer != z3.unknown
        found |= {sign} if answer == z3.sat else set()
    return found


def outcome(left, sign, right, *where):
    check = Relations({"it": (left, sign, right)}, where=where)
    return prove(Claim("c", "", check))["c"].checks[0]


@settings(max_examples=50)
@given(factors, st.sampled_from(RANGES_OF_X))
def test_signs_in_one_parameter_are_exact(rows, where):
    region = read_region(where(x), {x})
    found = signs(region.field.read(polynomial(rows, x, 0), "test"), region)
    assert found == true_signs(rows, lambda x, _: where(x), on_a_line=True)


@settings(max_examples=80)
@given(factors, st.sampled_from(RANGES_OF_X), st.sampled_from(RANGES_OF_Y))
def test_no_sign_in_two_parameters_is_missed(rows, of_x, of_y):
    region = read_region(of_x(x) + of_y(x, y), {x, y})
    found = signs(region.field.read(polynomial(rows, x, y), "test"), region)
    assert found >= true_signs(rows, lambda x, y: of_x(x) + of_y(x, y))


@settings(max_examples=40)
@given(st.lists(st.integers(-9, 9), min_size=2, max_size=4), st.sampled_from([">", ">=", "=="]))
def test_ranges_of_whole_numbers_match_trying_each(coefficients, sign):
    value = sum(factor * n**power for power, factor in enumerate(coefficients))
    found = outcome(value, sign, 0, n >= -6, n < 7)
    expected = [k for k in range(-6, 7) if sympy.Rel(value.subs(n, k), 0, sign)]
    intervals = found.range.intervals if found.range else [(-6, 6)]
    assert [k for low, high, *_ in intervals for k in range(low, high + 1)] == expected
    assert (found.status == "proved") == (len(expected) == 13)


@pytest.mark.parametrize(
    ("relation", "status"),
    [
        ((x, ">", 0, x > 0), "proved"),
        ((x, ">", 0, x >= 0), "refuted"),
        ((x * y, ">", 0, x > 0, y > 0), "proved"),
        ((x * y, ">", 0, x > 0, y >= 0), "refuted"),
        ((x * x + y * y, ">=", 2 * x * y), "proved"),
        ((x * x + y * y, ">", 2 * x * y), "refuted"),
        ((x * x + y * y + 1, ">", x * y + x + y / 2, x >= 0, x <= 2, y >= 0, y <= 2), "proved"),
        (((n - 2) * (n - 3), ">=", 0), "proved"),
        (((x - 2) * (x - 3), ">=", 0), "refuted"),
        ((m, "<=", n - 1, m < n), "proved"),
        ((1 / (n - 3), "<=", 2 / n, n >= 6), "proved"),
        ((1 / (n - 3), "<=", 2 / n, n >= 5), "refuted"),
        (((x - Rational(1, 3)) ** 2, ">", Fraction(1, 10**400), x >= 0), "refuted"),
        ((x, "<", 10**400, x >= 0), "refuted"),
        (((x * x - 1) / (x - 1), "==", x + 1, x > 1), "proved"),
        ((0.25 * x, "==", x / 4), "proved"),
        # False, but only at an irrational point.
        (((x * x - 2) ** 2, ">", 0), "refuted"),
    ],
)
def test_relations(relation, status):
    assert outcome(*relation).status == status


def test_a_narrow_failure_that_samples_miss_is_never_proved():
    dent = (x - Rational(3, 7)) ** 2 + (y - Rational(5, 11)) ** 2
    assert outcome(dent, ">", Rational(1, 10**30), x > 0, y > 0).status != "proved"


def test_a_range_has_exact_irrational_ends():
    found = outcome(x * (x * x - 2), ">=", 0).range
    assert found.intervals == ((-sqrt(2), 0, False, False), (sqrt(2), None, False, True))
    assert found.exact


@pytest.mark.parametrize(
    ("relation", "message"),
    [
        ((1 / x, ">", 0, x >= 0), "divide by zero"),
        ((sqrt(x), ">", 0, x > 0), "not a quotient of polynomials"),
        ((x / 3.0, ">", 0), "rounded float"),
        ((x, ">", 0, x > 1, x < 0), "is empty"),
        ((x, ">", 0, x > 1, x < 1), "found no values"),
        ((n, ">", 0, n > 1, n < 2), "is empty"),
        ((x, ">", 0, x > y, y > x), "found no values"),
        ((x, ">", 0, x * y > 1, x * y < 1), "found no values"),
        ((x, ">", 0, sqrt(x) > y * y), "not a quotient of polynomials"),
        ((x, ">", 0, True), "expected an inequality"),
        ((x, "=", 0), "with a sign among"),
        ((x + symbols("x", positive=True), ">", 0), "have one name"),
        ((symbols("k", even=True), ">", 0), "assumptions"),
    ],
)
def test_what_cannot_be_decided_soundly_is_refused(relation, message):
    with pytest.raises(InputError, match=message):
        outcome(*relation)
