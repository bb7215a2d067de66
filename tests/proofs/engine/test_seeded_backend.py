import importlib.util
import math
import sys
from fractions import Fraction

import pytest
from hypothesis import strategies as st

from proofs_check import Claim, Sampled, prove


def outcome(strategy, test):
    return prove(Claim("c", "", Sampled(strategy, test, scope="")), workers=1)["c"]


def drawn(strategy):
    cases = []
    outcome(strategy, cases.append)
    return cases


def test_the_cases_do_not_depend_on_the_loaded_modules(tmp_path_factory, monkeypatch):
    strategy = st.lists(st.integers(0, 10**9), min_size=5)
    before = drawn(strategy)
    source = tmp_path_factory.mktemp("work") / "many_numbers.py"
    source.write_text(f"NUMBERS = {list(range(123456, 123999))}")
    spec = importlib.util.spec_from_file_location("many_numbers", source)
    monkeypatch.setitem(sys.modules, spec.name, module := importlib.util.module_from_spec(spec))
    spec.loader.exec_module(module)
    assert drawn(strategy) == before
    assert len(set(map(tuple, before))) > 90


@pytest.mark.parametrize(
    ("strategy", "allowed"),
    [
        (st.integers(10**400, 10**401), lambda n: 10**400 <= n <= 10**401),
        (st.integers(max_value=-7), lambda n: n <= -7),
        (st.floats(1, 2, exclude_min=True), lambda x: 1 < x <= 2),
        (st.floats(min_value=0), lambda x: math.copysign(1, x) == 1),
        (st.text("abé", min_size=2, max_size=6), lambda s: 2 <= len(s) <= 6 and {*s} <= {*"abé"}),
        (st.binary(max_size=3), lambda data: len(data) <= 3),
        (st.fractions(0, 1), lambda q: isinstance(q, Fraction) and 0 <= q <= 1),
    ],
)
def test_draws_vary_and_keep_their_bounds(strategy, allowed):
    cases = drawn(strategy)
    assert all(map(allowed, cases))
    assert len(set(cases)) > 25


@pytest.mark.parametrize(
    ("strategy", "test"),
    [
        (st.integers(), lambda n: n != 0),
        (st.integers(), lambda n: n < 10**12),
        (st.integers(1, 10**9), lambda n: n != 10**9),
        (st.lists(st.integers(1000, 10**30)), lambda ns: len({*ns}) == len(ns)),
    ],
)
def test_zero_large_numbers_ends_and_ties_are_tried(strategy, test):
    assert outcome(strategy, test).status == "refuted"


@pytest.mark.parametrize(
    ("strategy", "size"),
    [
        (st.integers(0, 97), 98),
        (st.sampled_from(range(60)), 60),
        (st.tuples(st.integers(0, 7), st.integers(0, 7)), 64),
        (st.tuples(*[st.booleans()] * 5), 32),
    ],
)
def test_examples_are_not_spent_on_repeats_while_a_case_is_untried(strategy, size):
    assert len(set(drawn(strategy))) == size
