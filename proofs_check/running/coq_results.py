"""Adding Coq's verdicts to Python's. Coq can raise a status, and never hides a failure."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace

from exactgame.clock import Clock
from exactgame.model.game import Json
from proofs_check.coq.audit import Theorem, audit
from proofs_check.coq.theorems import BY_CLAIM, WORDING, Coverage
from proofs_check.engine.outcomes import Outcome, Row
from proofs_check.report.claim_result import ClaimResult


@dataclass(frozen=True)
class CoqOutcome(Outcome):
    """Theorems that passed the audit in this run."""

    @property
    def checked_by(self) -> tuple[str, ...]:
        return ("coq",)


@dataclass(frozen=True)
class CoqResult(ClaimResult):
    """A verdict that Coq confirmed. `without_coq` is what Python established alone."""

    without_coq: ClaimResult = field(repr=False, kw_only=True)

    @property
    def checked_by(self) -> tuple[str, ...]:
        """Python's checks are named only if they reach the same status."""
        alone = self.without_coq
        return (*(alone.checked_by if alone.status == self.status else ()), "coq")

    def proof(self) -> Json:
        """The verifier replays Python's checks, which rest on their own assumptions."""
        return self.without_coq.proof()


def naming_theorems(result: ClaimResult) -> ClaimResult:
    """Python's verdict on a claim of the paper, and where Coq would take over."""
    if result.id not in BY_CLAIM:
        return result
    return replace(result, scope=f"{result.scope}; not run: Coq's {_names(BY_CLAIM[result.id])}")


def _with_coq(result: ClaimResult, faults: dict[Theorem, str | None]) -> ClaimResult:
    """The verdict on a claim of the paper, given the audit of its theorems."""
    coverage = BY_CLAIM[result.id]
    scope = f"{coverage.scope} (Coq's {_names(coverage)})"
    notes = [f"{each.name}: {faults[each]}" for each in coverage.theorems if faults[each]]
    if notes:
        failure = Outcome("undecided", scope, 0, note="; ".join(notes))
        return replace(result, cross_checks=(*result.cross_checks, failure))
    refuted = coverage.theorems[0].refuted
    rows = tuple(Row(each.name, _finding(each)) for each in coverage.theorems)
    outcome = CoqOutcome("refuted" if refuted else "proved", scope, len(rows), rows)
    if not result.as_expected:
        # A refuted cross-check would decide the status, and so cover up Python's.
        return result if refuted else replace(result, cross_checks=(*result.cross_checks, outcome))
    parts = {each.name: getattr(result, each.name) for each in fields(result)}
    if refuted:
        parts |= {"checks": (*result.checks, outcome), "scope": f"{result.scope}; {scope}"}
    else:
        parts |= {
            "statement": WORDING.get(result.id, result.statement),
            "checks": (outcome,),
            "cross_checks": (*result.checks, *result.cross_checks),
            "scope": scope,
            "assumptions": coverage.assumptions,
        }
    return CoqResult(**parts, without_coq=result)


def checked_in_coq(results: Sequence[ClaimResult], clock: Clock) -> list[ClaimResult]:
    """Audit the theorems of these claims of the paper. Those that have none stay as they are."""
    chosen = [BY_CLAIM[result.id] for result in results if result.id in BY_CLAIM]
    faults = audit((theorem for coverage in chosen for theorem in coverage.theorems), clock)
    return [_with_coq(result, faults) if result.id in BY_CLAIM else result for result in results]


def _names(coverage: Coverage) -> str:
    return " and ".join(theorem.name for theorem in coverage.theorems)


def _finding(theorem: Theorem) -> str:
    axioms = "only the standard library's axioms for reals" if theorem.reals else "no axiom"
    verb = "refutes" if theorem.refuted else "proves"
    return f"{verb} {theorem.statement}, has an example, and uses {axioms}"
