"""Assertions for pytest and Hypothesis. A failure shows the deviation, and the game to retry.

`alpha` and `coalitions` are those of `check`. A question left open at the time limit raises
TimeoutError, so that it is never taken for a counterexample.
"""

from contextlib import suppress
from typing import Any, NoReturn

from exactgame.formats.certificates import verify
from exactgame.model.game import Game
from exactgame.model.numbers import Number, describe, nonnegative
from exactgame.solvers.enforcement.enforce import enforce
from exactgame.solvers.result import Result
from exactgame.solvers.stability.check import CheckResult, Deviation, check

__all__ = [
    "assert_certified",
    "assert_enforceable",
    "assert_equilibrium",
    "assert_not_equilibrium",
]

# pytest then points at the caller's line instead of at this file.
__tracebackhide__ = True


def assert_equilibrium(
    game: Game,
    *,
    alpha: Number | None = None,
    coalitions: int | str | None = None,
    time_limit: float | None = None,
) -> None:
    """Fail, showing who deviates and how, unless the state is stable under the game's subsidies.

    >>> assert_equilibrium(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 2)], root="r"))
    """
    if not (result := check(game, alpha=alpha, coalitions=coalitions, time_limit=time_limit)):
        lines = ["Not an equilibrium.", _moves(result), *result.notion.lines(game)]
        _fail("\n".join(lines), game)


def assert_not_equilibrium(
    game: Game,
    *,
    alpha: Number | None = None,
    coalitions: int | str | None = None,
    time_limit: float | None = None,
) -> Deviation:
    """Fail if the state is stable. Otherwise give a deviation, for further assertions.

    Where only a coalition moves, it is that of its first member.
    """
    result = check(game, alpha=alpha, coalitions=coalitions, time_limit=time_limit)
    if not (movers := _movers(result)):
        _fail(f"An equilibrium: {result.notion.condition()}.", game)
    return movers[0]


def assert_enforceable(
    game: Game,
    budget: Number,
    *,
    all_or_nothing: bool = False,
    alpha: Number | None = None,
    coalitions: int | str | None = None,
    time_limit: float | None = None,
) -> None:
    """Fail unless subsidies of at most `budget` make the state stable."""
    limit = nonnegative(budget, "budget")
    question: dict[str, Any] = {"alpha": alpha, "coalitions": coalitions, "time_limit": time_limit}
    result = enforce(game, all_or_nothing=all_or_nothing, budget=limit, **question)
    if result.within_budget is None:
        raise TimeoutError(f"a budget of {describe(limit)} is undecided at the time limit")
    if not result.within_budget:
        message = str(result)
        with suppress(TimeoutError):  # The answer stands without an example.
            unaided = check(game.with_subsidies(None), **question)
            message += f"\nWithout subsidies:\n{_moves(unaided)}"
        _fail(message, game)


def assert_certified(result: Result) -> None:
    """Fail unless the independent verifier accepts the result's certificate.

    A certificate that meets one of the verifier's limits is undecided, and raises TimeoutError.
    """
    if (verdict := verify(result.certificate())).valid is None:
        raise TimeoutError(f"verify is undecided: {verdict.reason}")
    if not verdict.valid:
        _fail(f"The verifier rejects the certificate: {verdict.reason}", result.game)


def _movers(result: CheckResult) -> tuple[Deviation, ...]:
    return (result.deviation,) if result.deviation else result.coalition or ()


def _moves(result: CheckResult) -> str:
    together = [] if result.deviation else ["These players move together:"]
    return "\n".join([*together, *map(str, _movers(result))])


def _fail(message: str, game: Game) -> NoReturn:
    raise AssertionError(f"{message}\nThe game: {game!r}")
