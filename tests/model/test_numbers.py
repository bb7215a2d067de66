import copy
import pickle
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement

import numpy
import pytest
import sympy
from flint import fmpq, fmpz
from hypothesis import given, strategies as st

from exactgame import InputError, Rational, harmonic
from exactgame.model.numbers import approximate, describe, exact, rational
from exactgame.sums import RangeSums, exact_sum
from exactgame.verifier.core.arithmetic import add_ratios, number, total


@pytest.mark.parametrize(
    "tenth",
    [
        *("0.1", ".1", "1/10", " 2 / 20 ", "1e-1", "+10E-2", "0.01e+1", 0.1, Decimal("0.10")),
        *(Fraction(1, 10), fmpq(1, 10), sympy.Rational(1, 10), numpy.float64(0.1)),
    ],
)
def test_every_spelling_of_a_tenth(tenth):
    assert rational(exact(tenth)) == Fraction(1, 10)


@pytest.mark.parametrize("three", [3, "3", "3.", "003", fmpz(3), sympy.Integer(3), numpy.int8(3)])
def test_every_spelling_of_three(three):
    assert rational(exact(three)) == 3


@pytest.mark.parametrize(
    "bad",
    [
        *("", ".", "e5", "1 2/5", "1/0", "1/-2", "1,5", "1_000", "0x10", "٣", "²", "nan", "1.5/2"),
        *("1e999999999", "1e-999999999", "9" * 2_000_001, True, None, [1], 1j),
        *(float("inf"), float("nan"), Decimal("1e999999999"), sympy.sqrt(2), sympy.Symbol("x")),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_other_values_are_refused_with_their_place(bad):
    with pytest.raises(InputError, match=r"^here: "):
        exact(bad, "here")


SPELLINGS = r"[+-]?([0-9]{1,30}(/[1-9][0-9]?|\.[0-9]*)?|[0-9]\.[0-9]e[+-]?[0-9]{1,3})"


@given(st.from_regex(SPELLINGS, fullmatch=True))
def test_solver_and_verifier_read_as_python_does(written):
    assert rational(exact(written)) == number(written, "it") == Fraction(written)


@given(st.fractions(), st.fractions().filter(bool))
def test_results_compute_with_fractions_and_flint(first, second):
    result = Rational(first)
    for other in (second, exact(second)):
        assert (result + other, result - other) == (first + second, first - second)
        assert (result * other, result / other) == (first * second, first / second)
        assert (result == other, result < other) == (first == second, first < second)
    assert second - result == second - first and 1 + result == 1 + first
    assert hash(result) == hash(first)


def test_long_numbers_pass_without_lifting_pythons_limit():
    limit = sys.get_int_max_str_digits()
    value = Rational(-(10**9000) - 1, 3**9000)
    for same in (value, value * 1, 0 + value, pickle.loads(pickle.dumps(value)), copy.copy(value)):
        assert rational(exact(str(same))) == number(f"{same}", "it") == value
    assert repr(value).startswith("Rational(-1000")
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (Fraction(3), "3"),
        (Fraction(1, 3), "1/3 (about 0.333333)"),
        (Fraction(10**400), "10000000...000000(401 digits) (about 1e+400)"),
    ],
)
def test_decimals_are_marked_as_approximate(value, shown):
    assert describe(value) == shown


def test_approximations_work_below_the_floats():
    assert approximate(Fraction(-2, 3 * 10**500)) == "-6.66667e-501"


@given(st.lists(st.builds(Fraction, st.integers(-9, 9), st.integers(1, 99)), max_size=70))
def test_the_balanced_sum_is_the_sum(values):
    assert rational(exact_sum(map(exact, values))) == total(values) == sum(values)
    assert Fraction(*add_ratios([value.as_integer_ratio() for value in values])) == sum(values)


def test_the_parts_of_every_range_add_up_to_it():
    values = [fmpq(1, k) for k in range(1, 46)]
    sums = RangeSums(values)
    for start, stop in combinations_with_replacement(range(46), 2):
        assert sum(sums.parts(start, stop)) == sum(values[start:stop])


def test_harmonic_numbers():
    assert [harmonic(n) for n in range(40)] == [sympy.harmonic(n) for n in range(40)]
    with pytest.raises(InputError, match="limit"):
        harmonic(10**370)
