"""A statement, and the checks that stand for it."""

from __future__ import annotations

import re
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextvars import ContextVar
from typing import NamedTuple

from exactgame.clock import Clock
from exactgame.errors import InputError, quoted
from proofs_check.engine.outcomes import Outcome

_ID = re.compile(r"\w[\w.-]{0,99}")

# While a user's file runs: each new claim, with the name of the file whose code made it.
declarations: ContextVar[list[tuple[str, Claim]] | None] = ContextVar("claims", default=None)


class Shard(NamedTuple):
    """One worker's part of an enumeration: every `step`-th case from `start`."""

    start: int = 0
    step: int = 1
    thorough: bool = False


class Check(ABC):
    """Something that can be decided. `scope` says what it covers."""

    scope: str
    _divisible = False

    @abstractmethod
    def _run(self, clock: Clock, shard: Shard) -> Outcome: ...


class Claim:
    """A statement in prose, which holds if all its checks do. Its status is their weakest.

    `assumptions` are the steps that no check covers. `cross_checks` test those steps, or the
    statement by other means: they can refute the claim, and otherwise leave its status alone.
    A claim with a `correction` is expected to be refuted.
    """

    def __init__(
        self,
        id: str,
        statement: str,
        *checks: Check,
        scope: str | None = None,
        assumptions: Iterable[str] = (),
        cross_checks: Iterable[Check] = (),
        correction: str | None = None,
    ) -> None:
        if not (isinstance(id, str) and _ID.fullmatch(id)):
            raise InputError(
                f"Claim: the id {quoted(id)} must be up to 100 letters, digits, dots and dashes"
            )
        if not isinstance(statement, str):
            raise InputError(f"claim {id}: its statement, as text, must follow the id")
        if not checks:
            raise InputError(f"claim {id}: it has no check")
        self.id, self.statement, self.checks = id, statement, checks
        self.cross_checks = (
            (cross_checks,) if isinstance(cross_checks, Check) else tuple(cross_checks)
        )
        for check in (*checks, *self.cross_checks):
            if not isinstance(check, Check):
                raise InputError(
                    f"claim {id}: expected a check, such as Stability, got {quoted(check)}"
                )
        self.scope = str(scope or "; ".join(dict.fromkeys(check.scope for check in checks)))
        self.assumptions = (
            (assumptions,) if isinstance(assumptions, str) else tuple(map(str, assumptions))
        )
        self.correction = None if correction is None else str(correction)
        if (declared := declarations.get()) is not None:
            declared.append((sys._getframe(1).f_code.co_filename, self))

    def __repr__(self) -> str:
        return f"<Claim {self.id}>"
