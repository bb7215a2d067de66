"""Statuses, enumerations, samples and reductions."""

import pytest
from hypothesis import strategies as st

import exactgame
from exactgame import Game, InputError, verify
from exactgame.clock import Clock
from proofs_check import Claim, Exhaustive, Reduction, Relations, Sampled, prove, require
from proofs_check.engine.checks.finite import merged
from proofs_check.engine.claim import Shard

PROVED = Relations({"it": (1, "<", 2)})
EXHAUSTED = Exhaustive(range(3), lambda k: k < 3, scope="0 to 2")
SAMPLED = Sampled(st.integers(), lambda k: k * k >= 0, scope="integers", examples=5)
FALSE = Exhaustive(range(3), lambda k: k < 2, scope="0 to 2")


def verdict(*checks, **keys):
    return prove(Claim("c", "", *checks, **keys))["c"]


def triangle(shortcut):
    return Game([("r", "a", 2), ("a", "b", 2), ("b", "r", shortcut)], root="r", tree=[0, 1])


@pytest.mark.parametrize(
    ("checks", "cross_checks", "status"),
    [
        ([PROVED], [SAMPLED], "proved"),
        ([PROVED, EXHAUSTED], [], "exhausted"),
        ([SAMPLED, EXHAUSTED], [PROVED], "sampled"),
        ([PROVED], [FALSE], "refuted"),
    ],
)
def test_a_status_is_that_of_the_weakest_check(checks, cross_checks, status):
    assert verdict(*checks, cross_checks=cross_checks).status == status


def test_a_correction_turns_the_expectation_around():
    assert verdict(FALSE, correction="2 is not below 2.").as_expected is True
    assert verdict(PROVED, correction="None is needed.").as_expected is False
    assert verdict(FALSE).as_expected is False


def test_nothing_is_claimed_after_the_time_limit():
    report = prove(Claim("c", "", PROVED, FALSE), time_limit=0)
    assert (report["c"].status, report.as_expected) == ("undecided", None)


@pytest.mark.parametrize("failing", [(), (0,), (7, 5), (58, 99)])
def test_shares_report_what_one_run_does(failing):
    check = Exhaustive(iter(range(100)), lambda k: k not in failing and f"k={k}", scope="k")
    whole = check._run(Clock(), Shard())
    assert whole.cases == min(failing, default=99) + 1
    for step in (2, 3, 7, 128):
        assert merged([check._run(Clock(), Shard(at, step)) for at in range(step)]) == whole


def test_a_sampled_failure_is_shrunk_and_certified():
    result = verdict(
        Sampled(st.integers(0, 99), lambda k: exactgame.check(triangle(9 - min(k, 9))), scope="")
    )
    assert result.counterexample.case == "7"
    assert verify(result.counterexample.certificate()).valid


def test_require_and_assert_both_refute():
    def asserting(k):
        assert k < 0, "too big"

    assert "too big" in verdict(Exhaustive([1], asserting, scope="")).counterexample.reason
    check = Exhaustive([1], lambda k: require(k < 0, "no", witness=triangle(k)), scope="")
    assert verdict(check).counterexample.witness.deviation.gain == 2


@pytest.mark.parametrize(("bound", "status"), [(3, "exhausted"), (2, "refuted")])
def test_a_reduction_to_checking(bound, status):
    check = Reduction(range(6), build=triangle, solve_source=lambda k: k >= bound, scope="")
    assert verdict(check).status == status


@pytest.mark.parametrize(("bound", "status"), [(2, "sampled"), (1, "refuted")])
def test_a_reduction_to_enforcement_within_a_budget(bound, status):
    result = verdict(
        Reduction(
            st.integers(0, 5),
            build=triangle,
            solve_source=lambda k: k >= bound,
            solve_game=lambda game, _: exactgame.enforce(game, budget=1),
            scope="",
        )
    )
    assert result.status == status
    if status == "refuted":
        assert verify(result.counterexample.certificate()).valid
        assert result.counterexample.witness.total == 2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Exhaustive([], bool, scope="s"), "no case to check"),
        (lambda: Exhaustive(3, bool, scope="s"), "expected a collection"),
        (lambda: Sampled([1], bool, scope="s"), "expected a Hypothesis strategy"),
        (lambda: Reduction([1], build=str, solve_source=bool, scope=""), "return a Game"),
        (lambda: Reduction([1], build=triangle, solve_source=print, scope=""), "returned None"),
        (lambda: Reduction([1], build=triangle, solve_source=str, scope=""), "True or False"),
        (lambda: Claim("../x", "", PROVED), "the id"),
        (lambda: Claim("x", PROVED), "its statement"),
        (lambda: Claim("x", ""), "no check"),
        (lambda: True, "expected a check"),
    ],
)
def test_bad_claims_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        verdict(make())
