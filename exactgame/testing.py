"""Assertions for pytest and Hypothesis. A failure shows the deviation, and the game to retry."""

from typing import NoReturn

from exactgame.formats.certificates import verify
from exactgame.model.game import Game
from exactgame.model.numbers import Number, describe, nonnegative
from exactgame.solvers.enforcement.enforce import enforce
from exactgame.solvers.result import Result
from exactgame.solvers.stability.check import Deviation, check

__all__ = [
    "assert_certified",
    "assert_enforceable",
    "assert_equilibrium",
    "assert_not_equilibrium",
]

# pytest then points at the caller's line instead of at this file.
__tracebackhide__ = True


def assert_equilibrium(game: Game) -> None:
    """Fail, showing who deviates and how, unless the state is stable under the game's subsidies.

    >>> assert_equilibrium(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 2)], root="r"))
    """
    if not (result := check(game)):
        _fail(f"Not an equilibrium.\n{result.deviation}", game)


def assert_not_equilibrium(game: Game) -> Deviation:
    """Fail if the state is stable. Otherwise give a deviation, for further assertions."""
    if (deviation := check(game).deviation) is None:
        _fail("An equilibrium: no player gains by changing her path.", game)
    return deviation


def assert_enforceable(
    game: Game, budget: Number, *, all_or_nothing: bool = False, time_limit: float | None = None
) -> None:
    """Fail unless subsidies of at most `budget` make the state stable.

    A question left open raises TimeoutError, so that it is never taken for a counterexample.
    """
    limit = nonnegative(budget, "budget")
    result = enforce(game, all_or_nothing=all_or_nothing, budget=limit, time_limit=time_limit)
    if result.within_budget is None:
        raise TimeoutError(f"a budget of {describe(limit)} is undecided at the time limit")
    if not result.within_budget:
        deviation = check(game.with_subsidies(None)).deviation
        _fail(f"{result}\nWithout subsidies:\n{deviation}", game)


def assert_certified(result: Result) -> None:
    """Fail unless the independent verifier accepts the result's certificate."""
    if not (verdict := verify(result.certificate())).valid:
        _fail(f"The verifier rejects the certificate: {verdict.reason}", result.game)


def _fail(message: str, game: Game) -> NoReturn:
    raise AssertionError(f"{message}\nThe game: {game!r}")
