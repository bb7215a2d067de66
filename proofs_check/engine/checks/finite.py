"""Checks that try cases one by one: all of a finite range, or generated ones."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias

from exactgame.clock import Clock, OutOfTime
from exactgame.errors import InputError, quoted
from exactgame.model.game import Game
from exactgame.model.numbers import abbreviated, whole_number
from exactgame.solvers.result import Result
from exactgame.solvers.stability.check import check
from proofs_check.engine.checks.truth import truth_of
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.outcomes import Counterexample, Outcome, Row

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Test: TypeAlias = Callable[[Any], object]
Cases: TypeAlias = Iterable[Any] | Callable[[], Iterable[Any]]

_ROWS_KEPT = 40
_THOROUGH_FACTOR = 10
_ONE_SAMPLER = threading.RLock()  # A cluster's worker may run tasks in several threads.
_LONGEST_LABEL = 400
_MOST_EDGES_SHOWN = 30
_RATIONAL = re.compile(r"Rational\((-?\d+), (\d+)\)")


class _Refuted(AssertionError):
    def __init__(self, reason: str, witness: Result | Game | None) -> None:
        super().__init__(reason)
        self.witness = witness


class Unsettled(Exception):
    """A solver stopped before it had an answer for a case."""


class _Abandon(BaseException):
    """Passes through Hypothesis, which would take an `Exception` for a failure and shrink it."""


def require(condition: object, reason: str, *, witness: Result | Game | None = None) -> None:
    """Inside a test: refute the claim unless `condition` holds.

    The witness gives the counterexample its certificate; a game stands for `check(game)`.
    """
    if not truth_of(condition, "require"):
        raise _Refuted(reason, witness)


def require_finished(finished: bool) -> None:
    if not finished:
        raise Unsettled


def _label(case: object) -> str:
    if isinstance(case, Game) and len(case.edges) <= _MOST_EDGES_SHOWN:
        return "; ".join([_game_label(case), *_sharing_labels(case)])
    text = quoted(case, _LONGEST_LABEL)
    return _RATIONAL.sub(lambda match: f"{match[1]}/{match[2]}".removesuffix("/1"), text)


def _sharing_labels(game: Game) -> Iterator[str]:
    if weights := game.player_weights:
        named = weights.items() if isinstance(weights, Mapping) else enumerate(weights)
        yield "player weights " + ", ".join(f"{who}: {abbreviated(w)}" for who, w in named)
    if game.sharing == "priority":
        order = ", ".join(node for node in game.nodes if node != game.root)
        yield "priority sharing" + ("" if game.root is None else f" in the order {order}")


def _game_label(game: Game) -> str:
    edges = [f"{u}{'>' if game.directed else '-'}{v}: {abbreviated(w)}" for u, v, w in game.edges]
    for edge, amount in game.subsidies.items():
        edges[edge] += f" less {abbreviated(amount)}"
    if game.root is None:
        ways = zip(game.players, game.paths, strict=True)
        players = (f"{size} from {s} to {t} by {list(path)}" for (s, t, size), path in ways)
        return f"{', '.join(edges)}; {', '.join(players)}"
    groups = {
        "tree": [label for label, load in zip(edges, game.loads, strict=True) if load],
        "other": [label for label, load in zip(edges, game.loads, strict=True) if not load],
        "players": [f"{node}: {abbreviated(size)}" for node, size in game.multiplicity.items()],
    }
    listed = (f"{name} {', '.join(group)}" for name, group in groups.items() if group)
    return "; ".join([f"root {game.root}", *listed])


def _try(test: Test, case: object) -> Counterexample | str:
    """A counterexample, or what the test had to say of a case that holds."""
    witness: object = None
    try:
        answer = test(case)
        if answer is None or isinstance(answer, str):
            return answer or ""
        if truth_of(answer, "test"):
            return ""
        reason, witness = "The test is false of this case.", answer
    except AssertionError as failure:
        reason, witness = str(failure) or "An assertion fails.", getattr(failure, "witness", None)
    if not isinstance(witness, Result | Game):
        witness = case
    if isinstance(witness, Game):
        witness = check(witness)
    return Counterexample(_label(case), reason, witness if isinstance(witness, Result) else None)


def _require_test(test: object, place: str) -> None:
    if not callable(test):
        raise InputError(f"{place}: expected a function, got {quoted(test)}")


class Exhaustive(Check):
    """`test` passes on each of `cases`: a collection, or a function that yields them afresh.

    A test fails by returning something false other than None, by `require` or by `assert`. Text
    that it returns goes into the case table. With `complete`, the cases are all that there are,
    so the check counts as proved.
    """

    def __init__(self, cases: Cases, test: Test, *, scope: str, complete: bool = False) -> None:
        _require_test(test, "test")
        if not (callable(cases) or isinstance(cases, Iterable)):
            raise InputError(f"cases: expected a collection or a function, got {quoted(cases)}")
        self._cases, self._test, self._complete = cases, test, complete
        self.scope, self._divisible = str(scope), True

    def _all_cases(self) -> Iterator[Any]:
        if isinstance(self._cases, Iterator):  # It could be read only once.
            self._cases = list(self._cases)
        return iter(self._cases() if callable(self._cases) else self._cases)

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        rows: list[Row] = []
        done = 0
        for done, case in enumerate(islice(self._all_cases(), shard.start, None, shard.step), 1):
            clock.check()
            if isinstance(found := _try(self._test, case), Counterexample):
                return Outcome("refuted", self.scope, done, tuple(rows), found)
            if shard.start + (done - 1) * shard.step < _ROWS_KEPT:
                rows.append(Row(_label(case), found or "holds"))
        if done == 0 and shard.start == 0:
            raise InputError(f"there is no case to check in {quoted(self.scope)}")
        if self._complete:
            return Outcome("proved", self.scope, done, tuple(rows), declared_complete=True)
        return Outcome("exhausted", self.scope, done, tuple(rows))


def merged(parts: Sequence[Outcome]) -> Outcome:
    """What one run through all cases would report, from the outcomes of its shards in order."""
    if len(parts) == 1:
        return parts[0]
    step = len(parts)
    placed = {at + i * step: row for at, p in enumerate(parts) for i, row in enumerate(p.table)}
    failed = {at + (p.cases - 1) * step: p for at, p in enumerate(parts) if p.counterexample}
    if failed:
        first = min(failed)
        table = tuple(placed[at] for at in sorted(placed) if at < first)
        return replace(failed[first], cases=first + 1, table=table)
    chosen = next((part for part in parts if part.status == "undecided"), parts[0])
    table = tuple(placed[at] for at in sorted(placed))
    return replace(chosen, cases=sum(part.cases for part in parts), table=table)


class Sampled(Check):
    """`test` passes on `examples` seeded draws of a Hypothesis strategy. A failure is shrunk."""

    def __init__(
        self, strategy: SearchStrategy[Any], test: Test, *, scope: str, examples: int = 100
    ) -> None:
        if not is_strategy(strategy):
            raise InputError(f"Sampled: expected a Hypothesis strategy, got {quoted(strategy)}")
        _require_test(test, "test")
        self._strategy, self._test, self.scope = strategy, test, str(scope)
        self._examples = whole_number(examples, "examples", 1)

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        passed: set[str] = set()
        failures: list[Counterexample] = []

        def trial(case: object) -> None:
            if clock.expired():
                raise _Abandon
            if isinstance(found := _try(self._test, case), Counterexample):
                failures.append(found)
                raise _Refuted(found.reason, None)
            if not failures:
                passed.add(quoted(case, 100_000))

        try:
            with _ONE_SAMPLER:
                self._seeded(trial, shard.thorough)()
        except _Refuted:
            pass
        except _Abandon:
            if not failures:
                raise OutOfTime from None
        if failures:  # Hypothesis ends by replaying the smallest.
            return Outcome("refuted", self.scope, len(passed) + 1, counterexample=failures[-1])
        return Outcome("sampled", self.scope, len(passed))

    def _seeded(self, trial: Callable[[object], None], thorough: bool) -> Callable[[], None]:
        import hypothesis

        from proofs_check.engine.checks.seeded_backend import BACKEND

        options = hypothesis.settings(
            hypothesis.settings.get_profile("default"),
            max_examples=self._examples * (_THOROUGH_FACTOR if thorough else 1),
            backend=BACKEND,
            database=None,
            deadline=None,
            phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
            report_multiple_bugs=False,
            suppress_health_check=list(hypothesis.HealthCheck),
            verbosity=hypothesis.Verbosity.quiet,
        )
        return hypothesis.seed(0)(options(hypothesis.given(self._strategy)(trial)))


def is_strategy(value: object) -> bool:
    from hypothesis.strategies import SearchStrategy

    return isinstance(value, SearchStrategy)
