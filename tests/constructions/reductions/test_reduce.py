import json
import signal
import threading
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from types import SimpleNamespace

import pytest

import exactgame.clock
from exactgame import InputError, constructions, read_game, verify
from exactgame.clock import Clock, Overtime
from exactgame.constructions import (
    BinPacking,
    Formula,
    check_reduction,
    reduce_bin_packing,
    reduce_independent_set,
    reduce_sat,
)
from exactgame.constructions.inspection import building
from exactgame.constructions.reductions.decision_problems import SatProblem
from exactgame.formats.problems import read_cnf

K4 = list(combinations("abcd", 2))


@pytest.fixture
def checked(run, tmp_path):
    """Run `reduce --check`; give the exit code, the answer, and the claim that verify accepts."""

    def check(*arguments):
        game, certificate = tmp_path / "g.json", tmp_path / "c.json"
        options = ["--check", "--json", "-o", game, "--certificate", certificate]
        code, printed, _ = run("reduce", *arguments, *options)
        assert run("verify", certificate)[0] == 0
        document = json.loads(certificate.read_text())
        assert document["game"]["edges"] == read_game(game).to_json()["edges"]
        return code, json.loads(printed), document["claim"]

    return check


def answers(printed):
    return tuple(printed[key] for key in ("source_answer", "game_answer", "agree", "method"))


@pytest.mark.parametrize(
    ("problem", "name", "answer"),
    [
        ("sat", "unsat_3sat4.cnf", False),
        ("sat", "small.cnf", True),
        ("bin-packing", "six_items.txt", True),
        ("bin-packing", "nine_items.txt", False),
        ("independent-set", "k4.g6", 1),
    ],
)
def test_both_sides_are_solved_and_agree(checked, examples, problem, name, answer):
    code, printed, _ = checked(problem, examples / name, "--time-limit", 600)
    assert (code, *answers(printed)) == (0, answer, answer, True, "solved")
    assert type(printed["game_answer"]) is type(printed["source_answer"]) is type(answer)
    assert (printed["mapped_back"] is not None) == bool(answer)


@pytest.mark.parametrize("dropped", [0, 1, 9, 15])
def test_the_unsatisfiable_formula_less_a_clause(examples, dropped):
    clauses = list(read_cnf(examples / "unsat_3sat4.cnf").clauses)
    needed = clauses.pop(dropped)
    result = check_reduction(reduce_sat(clauses))
    assert answers(result.to_json()) == (True, True, True, "solved")
    assert not Formula([needed]).satisfied_by(result.mapped_back)
    assert verify(result.game_result.certificate()).valid


def test_a_mapped_solution_certifies_a_yes(checked, examples):
    code, printed, claim = checked("sat", examples / "small.cnf", "--method", "map")
    assert (code, *answers(printed)) == (0, True, True, True, "mapped")
    assert (claim["problem"], claim["within_budget"]) == ("enforce-all-or-nothing", True)
    code, printed, claim = checked("bin-packing", examples / "six_items.txt", "--method", "map")
    assert (code, *answers(printed), claim["equilibrium"]) == (0, True, True, True, "mapped", True)


def test_a_large_game_is_mapped_at_once(checked, examples, monkeypatch):
    monkeypatch.setattr(SatProblem, "most_edges", 20)
    code, printed, claim = checked("sat", examples / "small.cnf")
    assert (code, *answers(printed)) == (0, True, True, True, "mapped")
    assert claim["total"] == claim["budget"]


@pytest.mark.parametrize(("limit", "method"), [(30, "mapped"), (1000, "solved")])
def test_no_solver_starts_unless_it_can_stop_in_time(limit, method, monkeypatch):
    spent, remaining, map_solution = [], Clock.remaining, SatProblem.map_solution

    def slowly(*arguments):
        spent.append(10)
        return map_solution(*arguments)

    monkeypatch.setattr(SatProblem, "map_solution", slowly)
    monkeypatch.setattr(Clock, "remaining", lambda clock: remaining(clock) - sum(spent))
    result = check_reduction(reduce_sat([[1, 2, -3]]), time_limit=limit)
    assert (result.agree, result.method) == (True, method)


def test_a_mapped_independent_set_is_only_a_bound(checked, examples):
    code, printed, claim = checked(
        "independent-set", examples / "petersen.edges", "--method", "map"
    )
    assert (code, *answers(printed), printed["lower_bound_only"]) == (0, 4, 4, True, "mapped", True)
    assert claim["equilibrium"]
    assert Fraction(claim["weight"]) == 25 - 4 * Fraction(11, 12)


def test_a_no_cannot_be_mapped(run, examples, tmp_path):
    arguments = ["--check", "--method", "map", "--certificate", tmp_path / "c.json"]
    code, printed, error = run("reduce", "sat", examples / "unsat_3sat4.cnf", *arguments)
    assert code == 3
    assert "Agreement is not established" in printed
    assert "no certificate written" in error
    assert not (tmp_path / "c.json").exists()


def test_without_time_nothing_is_claimed(checked, examples):
    code, printed, _ = checked("sat", examples / "unsat_3sat4.cnf", "--time-limit", 0)
    assert (code, *answers(printed)) == (3, None, None, None, None)


@pytest.fixture
def free_alarm():
    if not hasattr(signal, "setitimer") or signal.getsignal(signal.SIGALRM) is not signal.SIG_DFL:
        pytest.skip("the alarm signal is missing or in use")


@pytest.mark.usefixtures("free_alarm")
def test_the_limit_stops_a_long_build(run, examples, monkeypatch):
    def endless(*_, **__):
        with building():
            for _ in range(1000):
                threading.Event().wait(0.01)

    command = "reduce", "sat", examples / "small.cnf", "--check", "--json", "--time-limit=0"
    undecided = json.loads(run(*command)[1])
    monkeypatch.setattr(Overtime, "remaining", lambda _: 0.0)
    monkeypatch.setattr(constructions, "reduce_sat", endless)
    code, printed, error = run(*command)
    assert (code, json.loads(printed)) == (3, undecided) and "before the game was built" in error
    assert signal.getsignal(signal.SIGALRM) is signal.SIG_DFL
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


@pytest.fixture
def check_after_build(run, examples, monkeypatch):
    """Runs `reduce --check` on a clock that only the build moves."""

    def checked_after(seconds, *options):
        spent = []

        def slowly(build, clock):
            reduction = build()
            for _ in range(seconds):
                spent.append(1)
                clock.remaining()
            return reduction

        def uncut(*arguments, **settings):
            return slowly(lambda: reduce_sat(*arguments, **settings), Clock())

        now = SimpleNamespace(monotonic=lambda: len(spent))
        monkeypatch.setattr(exactgame.clock, "time", now)
        if "-o" in options:
            monkeypatch.setattr(constructions, "reduce_sat", uncut)
        else:
            monkeypatch.setattr("exactgame.cli.commands.reduce.cut_short", slowly)
        return run("reduce", "sat", examples / "small.cnf", "--check", *options)[:2]

    return checked_after


def test_building_counts_against_the_limit_and_no_large_game_starts_after_it(
    check_after_build, monkeypatch
):
    monkeypatch.setattr(SatProblem, "most_edges", 20)
    monkeypatch.setattr(SatProblem, "solve_game", lambda *_: pytest.fail("the solver started"))
    code, printed = check_after_build(102, "--time-limit=100")
    assert code == 3 and "Source: undecided" in printed


def test_a_short_build_does_not_cost_the_answer(check_after_build):
    code, printed = check_after_build(2, "--time-limit=1")
    assert code == 0 and "The answers agree." in printed


def test_a_game_that_is_written_is_checked_however_long_its_build(check_after_build, tmp_path):
    code, printed = check_after_build(100, "--time-limit=1", "-o", tmp_path / "game.json")
    assert code == 0 and "The answers agree." in printed


def broken(reduction, role, change):
    return replace(reduction, blueprint=reduction.blueprint.changed(role, change))


@pytest.mark.parametrize("method", ["solve", "map"])
@pytest.mark.parametrize(
    ("build", "role"),
    [
        (lambda: reduce_sat([[1, 2, 3]]), "clause.v-r"),
        (lambda: reduce_bin_packing(BinPacking([2, 2], capacity=2, bins=2)), "bypass.c-r"),
        (lambda: reduce_independent_set(K4), "cubic.v-r"),
    ],
)
def test_a_broken_gadget_is_caught(build, role, method):
    result = check_reduction(broken(build(), role, lambda w: w * 9 / 10), method=method)
    assert result.agree is False
    assert "FAILS" in str(result)


def test_a_gadget_that_accepts_too_much_is_caught(examples):
    reduction = reduce_sat(read_cnf(examples / "unsat_3sat4.cnf"))
    result = check_reduction(broken(reduction, "clause.v-r", lambda weight: weight + 1))
    assert answers(result.to_json()) == (False, True, False, "solved")


def test_the_saved_game_comes_with_its_question(run, examples, tmp_path):
    game = tmp_path / "g.json"
    code, printed, _ = run("reduce", "sat", examples / "small.cnf", "-o", game, "--json")
    budget = int(json.loads(printed)["budget"])
    assert code == run("enforce", game, "--all-or-nothing", "--budget", budget)[0] == 0
    assert run("enforce", game, "--all-or-nothing", "--budget", budget - 1)[0] == 1
    assert run("reduce", "sat", examples / "small.cnf")[1] == game.read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--certificate c.json", "--certificate needs --check"),
        ("--check -o c.json --certificate ./c.json", "name the same file"),
        ("-o k4.g6", "would replace the input file"),
        ("--check --time-limit -1", "time limit: expected 0 or more"),
        ("--delta 1/2", "outside the reduction's range"),
        ("--instance 2", "there is no graph '2'"),
    ],
)
def test_bad_options_write_nothing(run, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "k4.g6").write_text("C~\n")
    code, _, error = run("reduce", "independent-set", "k4.g6", *options.split())
    assert code == 2
    assert message in error
    assert [path.read_text() for path in tmp_path.iterdir()] == ["C~\n"]


def test_bad_arguments():
    with pytest.raises(InputError, match="expected a reduction"):
        check_reduction(Formula([[1]]))
    with pytest.raises(InputError, match="method: 'guess'"):
        check_reduction(reduce_independent_set(K4), method="guess")
