"""Checks of a reduction: the game's answer equals the source problem's."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from exactgame.clock import Clock
from exactgame.errors import InputError, quoted
from exactgame.model.game import Game
from exactgame.solvers.result import Result
from exactgame.solvers.stability.check import CheckResult, check
from proofs_check.engine.checks.finite import (
    Cases,
    Exhaustive,
    Sampled,
    is_strategy,
    require,
    require_finished,
)
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.outcomes import Outcome

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


class Reduction(Check):
    """For each instance, `solve_game(build(instance), instance)` agrees with `solve_source`.

    `instances` is a collection or a function that yields them (exhausted), or a Hypothesis
    strategy (sampled). `solve_game` returns the answer, the pair (answer, result), or a result that
    says yes or no: of `check`, of `enforce` with a budget, or of `design` with a maximum weight.
    By default the question is whether the game's state is an equilibrium.
    """

    def __init__(
        self,
        instances: Cases | SearchStrategy[Any],
        *,
        build: Callable[[Any], Game],
        solve_source: Callable[[Any], object],
        solve_game: Callable[[Game, Any], object] | None = None,
        scope: str,
        examples: int = 100,
    ) -> None:
        self._build, self._solve_source = build, solve_source
        self._solve_game = solve_game or (lambda game, _: check(game))
        named = {"build": build, "solve_source": solve_source, "solve_game": self._solve_game}
        for name, function in named.items():
            if not callable(function):
                raise InputError(f"{name}: expected a function, got {quoted(function)}")
        source: Any = instances
        self._inner: Check = (
            Sampled(source, self._agrees, scope=scope, examples=examples)
            if is_strategy(source)
            else Exhaustive(source, self._agrees, scope=scope)
        )
        self.scope, self._divisible = self._inner.scope, self._inner._divisible

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        return self._inner._run(clock, shard)

    def _agrees(self, instance: object) -> str:
        if not isinstance(game := self._build(instance), Game):
            raise InputError(f"build: expected it to return a Game, got {quoted(game)}")
        if (expected := self._solve_source(instance)) is None:
            raise InputError("solve_source: it returned None; it must return the answer")
        answer, result = _answer(self._solve_game(game, instance))
        if isinstance(answer, bool) and not isinstance(expected, bool) and expected not in (0, 1):
            raise InputError(f"solve_source: expected True or False, got {quoted(expected)}")
        reason = f"The source's answer is {quoted(expected)}, but the game's is {quoted(answer)}."
        require(answer == expected, reason, witness=game if result is None else result)
        return f"both answer {quoted(answer)}"


def _answer(solved: Any) -> tuple[object, Result | None]:
    if isinstance(solved, tuple) and len(solved) == 2 and isinstance(solved[1], Result):
        return solved[0], solved[1]
    if solved is None:
        raise InputError("solve_game: it returned None; it must return the answer")
    if not isinstance(solved, Result):
        return solved, None
    if isinstance(solved, CheckResult):
        return solved.equilibrium, solved
    if getattr(solved, "max_weight", None) is not None:
        answer = getattr(solved, "feasible")  # noqa: B009
    elif getattr(solved, "budget", None) is not None and hasattr(solved, "within_budget"):
        answer = solved.within_budget
    else:
        raise InputError("solve_game: this result is no yes or no; return (answer, result)")
    require_finished(answer is not None)
    return answer, solved
