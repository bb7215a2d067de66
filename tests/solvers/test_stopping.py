"""Work is counted in calls of Python functions, which unlike seconds is the same on every run."""

import json
import sys
from contextlib import suppress
from functools import partial

import pytest

import exactgame
from exactgame import constructions, verify
from exactgame.clock import Clock, Overtime
from exactgame.model.game import state_of
from exactgame.solvers.fair_broadcast import row_generation

PLAYERS = 400
FAMILIES = {
    "cycle": constructions.cycle,
    "path": constructions.all_or_nothing_path,
    "fan": lambda n: constructions.fan([1] * n),
}
SOLVERS = {
    "enforce": exactgame.enforce,
    "paths": partial(exactgame.enforce, formulation="path"),
    "all-or-nothing": partial(exactgame.enforce, all_or_nothing=True),
    "design": exactgame.design,
    "frontier": exactgame.frontier,
    "equilibria": exactgame.equilibria,
    "dynamics": exactgame.dynamics,
}


class CallCounter:
    """Stands in for the time: a second is 100 calls for each player."""

    calls = last_read = longest_gap = 0

    def count(self, *_):
        self.calls += 1

    def monotonic(self):
        self.longest_gap = max(self.longest_gap, self.calls - self.last_read)
        self.last_read = self.calls
        return self.calls / (100 * PLAYERS)


@pytest.fixture(scope="module", autouse=True)
def late_imports():
    for solver in SOLVERS.values():
        solver(constructions.grid(13), time_limit=0.05)
    import exactgame.lp.binary.lp_bounds
    import exactgame.solvers.enforcement.warm_start  # noqa: F401


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("solver", SOLVERS)
def test_the_work_between_two_looks_at_the_clock_is_linear(monkeypatch, family, solver):
    game, counter = FAMILIES[family](PLAYERS), CallCounter()
    monkeypatch.setattr(exactgame.clock, "time", counter)
    sys.setprofile(counter.count)
    try:
        result = SOLVERS[solver](game, time_limit=5)
    finally:
        sys.setprofile(None)
    assert counter.monotonic() < 5 + 2 + 2  # The limit, overtime, and writing the result.
    assert counter.longest_gap < PLAYERS**2 / 2
    assert verify(result.certificate()).valid


VARIANTS = {
    "weights": ({"player_weights": {"v1": 2}}, {}),
    "priority": ({"sharing": "priority"}, {}),
    "alpha": ({}, {"alpha": "3/2"}),
    "coalitions": ({}, {"coalitions": 2}),
}


@pytest.mark.parametrize(
    ("solver", "variant"),
    [
        *(("check", variant) for variant in VARIANTS),
        *(("equilibria", variant) for variant in VARIANTS),
        ("dynamics", "weights"),
    ],
)
def test_games_that_are_not_plain_look_at_the_clock_as_often(monkeypatch, solver, variant):
    (keys, options), counter = VARIANTS[variant], CallCounter()
    # The deepest player comes first, so that dynamics makes a move. For a check she comes last.
    edges = [(f"v{at}", f"v{at - 1}", 1) for at in range(1, PLAYERS + 1)]
    edges = [*edges[:: -1 if solver == "dynamics" else 1], (f"v{PLAYERS}", "v0", 1)]
    game = exactgame.Game(edges, root="v0", **keys)
    monkeypatch.setattr(exactgame.clock, "time", counter)
    sys.setprofile(counter.count)
    try:
        with suppress(TimeoutError):
            getattr(exactgame, solver)(game, time_limit=1, **options)
    finally:
        sys.setprofile(None)
    assert counter.monotonic() < 1 + 2 + 2
    assert counter.longest_gap < PLAYERS**2 / 2


def test_check_without_coalitions_has_a_limit_only_if_given_one(monkeypatch, run, examples):
    monkeypatch.setattr(Overtime, "remaining", lambda self: self.whole.remaining())
    monkeypatch.setattr("exactgame.solvers.stability.check.DEFAULT_TIME_LIMIT", 0)
    command = "check", examples / "triangle.json", "--alpha=5/4", "--json"
    assert run(*command)[0] == 1
    code, out, error = run(*command, "--time-limit=0")
    assert json.loads(out) == {
        "equilibrium": None,
        "deviation": None,
        "weight": "2",
        "alpha": "5/4",
    }
    assert code == 3 and "before every player was checked" in error


def test_a_round_of_rows_is_bounded_and_the_optimum_stays(monkeypatch):
    import numpy as np

    game = FAMILIES["fan"](160)
    expected = exactgame.enforce(game).total
    monkeypatch.setattr(row_generation, "_ROUND_LENGTH", 0)
    program = row_generation.ShortcutProgram(state_of(game), np.ones(len(game.edges)))
    assert program.grow()
    assert 0 < sum(player for player, _ in program.moves) <= 40 * 161
    assert exactgame.enforce(game).total == expected


def test_a_long_row_is_refined_until_it_tells_a_near_miss(monkeypatch):
    from exactgame.solvers.enforcement import all_or_nothing

    game = constructions.all_or_nothing_path(40)
    expected = exactgame.enforce(game, all_or_nothing=True).total
    monkeypatch.setattr(all_or_nothing, "_ROUNDED_BITS", 1)
    monkeypatch.setattr(all_or_nothing, "common_denominator", lambda _: None)
    solver = all_or_nothing.AllOrNothing(state_of(game), Clock())
    found = solver.solve(None)
    assert str(found.lower_bound) == str(sum(found.subsidies.values())) == str(expected)
    assert max(solver._times_seen.values()) > 1


def test_one_pass_over_many_long_numbers_reads_the_clock():
    edges = [(f"v{number}", "r", 1) for number in range(10_001)]
    # It is directed, or else the greedy rule would settle it.
    game = exactgame.Game(edges, root="r", multiplicity={"v0": 10**370}, directed=True)
    assert exactgame.enforce(game, all_or_nothing=True, time_limit=0).status == "bounded"
    assert exactgame.enforce(game, all_or_nothing=True).total == 0
