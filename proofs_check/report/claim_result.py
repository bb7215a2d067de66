"""The verdict on one claim."""

from copy import deepcopy
from dataclasses import dataclass

from exactgame.errors import InputError
from exactgame.model.game import Json
from exactgame.model.numbers import counted
from exactgame.verifier.symbolic.proof import FORMAT
from proofs_check.engine.outcomes import WEAKEST_FIRST, Counterexample, Outcome, Range, Status
from proofs_check.report import text
from proofs_check.report.text import wrapped


@dataclass(frozen=True)
class ClaimResult:
    """The verdict on one claim. It is true when the verdict is the expected one."""

    id: str
    statement: str
    scope: str
    checks: tuple[Outcome, ...]
    cross_checks: tuple[Outcome, ...]
    assumptions: tuple[str, ...]
    correction: str | None

    @property
    def status(self) -> Status:
        """That of the weakest check. A cross-check counts only when it does not pass."""
        failed = [each for each in self.cross_checks if each.status in WEAKEST_FIRST[:2]]
        return min((each.status for each in (*self.checks, *failed)), key=WEAKEST_FIRST.index)

    @property
    def cases(self) -> int:
        return sum(each.cases for each in self.checks + self.cross_checks)

    @property
    def counterexample(self) -> Counterexample | None:
        found = (each.counterexample for each in self.checks + self.cross_checks)
        return next(filter(None, found), None)

    @property
    def ranges(self) -> tuple[Range, ...]:
        return tuple(each.range for each in self.checks + self.cross_checks if each.range)

    @property
    def as_expected(self) -> bool | None:
        """Whether it holds or, if it has a correction, is refuted. None if undecided."""
        if self.status == "undecided":
            return None
        return (self.status == "refuted") == (self.correction is not None)

    @property
    def checked_by(self) -> tuple[str, ...]:
        """What confirmed the status in this run.

        The verifier is named if it replayed every check, other than cases declared complete.
        """
        if self.status == "undecided":
            return ()
        deciding = self.checks
        if self.status == "refuted":
            deciding = tuple(
                each for each in self.checks + self.cross_checks if each.counterexample
            )
        replayed = [bool(each.proofs) for each in deciding if not each.declared_complete]
        by_z3 = any(each.by_z3 for each in deciding)
        return ("engine", *["z3"] * by_z3, *["verifier"] * (any(replayed) and all(replayed)))

    @property
    def declared_complete(self) -> tuple[str, ...]:
        """The lists of cases that count as all there are only because the author says so."""
        return tuple(each.scope for each in self.checks if each.declared_complete)

    @property
    def has_proof(self) -> bool:
        holds = self.status not in ("refuted", "undecided")
        return holds and any(each.proofs for each in self.checks + self.cross_checks)

    def proof(self) -> Json:
        """The checks that the verifier replayed, as `exactgame.verify` reads them."""
        if not self.has_proof:
            raise InputError(f"claim {self.id} has no proof that the verifier can replay")
        pairs = [pair for each in self.checks + self.cross_checks for pair in each.proofs]
        comment = {
            "claim": self.id,
            "prose": self.statement,
            "assumptions": list(self.assumptions),
            "checks left out": [each.scope for each in self.checks if not each.proofs],
        }
        statements, proofs = map(list, zip(*deepcopy(pairs), strict=True))
        return {"format": FORMAT, "comment": comment, "statements": statements, "proofs": proofs}

    def __bool__(self) -> bool:
        return bool(self.as_expected)

    def __str__(self) -> str:
        head = [f"{self.id}: {status_text(self)}", wrapped(self.statement, "  ")]
        head.append(wrapped(f"Scope: {self.scope}", "  ", "    "))
        head += [wrapped(f"Checked by: {basis(self)}", "  ", "    ")] if self.checked_by else []
        parts = ["\n".join(head)]
        parts += (text.outcome_text(outcome) for outcome in self.checks)
        parts += text.section("Assumptions, in prose and not checked", self.assumptions, "  - ")
        parts += text.section("Cross-checks", map(text.heading, self.cross_checks), "  - ")
        if self.counterexample:
            parts.append(wrapped(str(self.counterexample)))
        if is_erratum(self):
            parts.append(wrapped(f"Correction: {self.correction}"))
        parts += (wrapped(str(each)) for each in self.ranges)
        return "\n\n".join(parts)

    def to_json(self) -> Json:
        return {
            "id": self.id,
            "status": self.status,
            "scope": self.scope,
            "cases": self.cases,
            "checked_by": list(self.checked_by),
            "declared_complete": list(self.declared_complete),
            "statement": self.statement,
            "as_expected": self.as_expected,
            "correction": self.correction,
            "assumptions": list(self.assumptions),
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "ranges": [each.to_json() for each in self.ranges],
            "checks": [each.to_json() for each in self.checks],
            "cross_checks": [each.to_json() for each in self.cross_checks],
        }


def is_erratum(result: ClaimResult) -> bool:
    return result.correction is not None and result.status == "refuted"


def status_text(result: ClaimResult) -> str:
    """The status, in capitals when it is not the expected one."""
    return result.status.upper() if result.as_expected is False else result.status


def taken_on_trust(result: ClaimResult) -> str:
    """What a claim that holds rests on, besides its checks."""
    if result.status in ("refuted", "undecided"):
        return ""
    prose, lists = len(result.assumptions), len(result.declared_complete)
    parts = [f"{counted(prose, 'step')} in prose"] if prose else []
    parts += [f"{counted(lists, 'list')} of cases declared complete"] if lists else []
    return " and ".join(parts)


def basis(result: ClaimResult) -> str:
    trusted = taken_on_trust(result)
    return ", ".join(result.checked_by) + (trusted and f"; assumes {trusted}")
