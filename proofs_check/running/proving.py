"""Running claims."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from exactgame.clock import Clock, Progress
from proofs_check import paper
from proofs_check.coq import toolchain
from proofs_check.engine.checks.finite import Unsettled, merged
from proofs_check.engine.claim import Check, Claim, Shard
from proofs_check.engine.outcomes import Outcome
from proofs_check.report.claim_result import ClaimResult
from proofs_check.report.claims_report import Report
from proofs_check.running.claim_loading import Reference, Subject, claim_of, references, running
from proofs_check.running.coq_results import checked_in_coq, naming_theorems
from proofs_check.running.workers import Work, Workers


class _Job(NamedTuple):
    claim: Reference | Claim
    position: int
    thorough: bool

    @property
    def check(self) -> Check:
        return all_checks(claim_of(self.claim))[self.position]


def prove(
    *subjects: Subject,
    thorough: bool = False,
    coq: bool = False,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Report:
    """Check claims: `Claim` objects, ids of the paper's, or Python files. By default, the paper.

    What is unfinished at `time_limit` (default: none), or on Ctrl-C, is undecided. `Claim` objects
    run in this process; the rest use every core, `workers` of them, or the Dask `scheduler`.
    With `coq`, the paper's statements are also checked as theorems of Coq, which must be installed.

    >>> prove("claim-8")["claim-8"].status
    'proved'
    """
    clock, pool = Clock(time_limit, progress), Workers(workers, scheduler)
    chosen = references(subjects or (*paper.STATEMENTS, *paper.ERRATA), thorough)
    if coq:
        toolchain.require()
    by_id = {result.id: result for result in _results(chosen, thorough, clock, pool)}
    # A user's claim may have the id of one of the paper's.
    of_paper = [by_id[each.id] for each in chosen if isinstance(each, Reference) and not each.file]
    with clock.catching_interrupt():
        completed = checked_in_coq(of_paper, clock) if coq else map(naming_theorems, of_paper)
    results = tuple((by_id | {result.id: result for result in completed}).values())
    count = len(results) if subjects else len(paper.STATEMENTS)
    title = paper.TITLE if len(of_paper) == len(results) else "Claims"
    return Report(results[:count], results[count:], title)


def all_checks(claim: Claim) -> tuple[Check, ...]:
    return (*claim.checks, *claim.cross_checks)


def is_portable(chosen: Sequence[Reference | Claim]) -> bool:
    return all(isinstance(each, Reference) for each in chosen)


def _results(
    chosen: Sequence[Reference | Claim], thorough: bool, clock: Clock, pool: Workers
) -> list[ClaimResult]:
    jobs: dict[Check, _Job] = {}  # A check that claims share runs once.
    for reference in chosen:
        for position, check in enumerate(all_checks(claim_of(reference))):
            jobs.setdefault(check, _Job(reference, position, thorough))
    work = Work(_run, lambda job: job.check._divisible, merged, lambda job: job.claim.id)
    with clock.catching_interrupt():
        answers = pool.answers(work, list(jobs.values()), clock, portable=is_portable(chosen))
    outcomes = dict(zip(jobs, answers, strict=False))
    stopped = "interrupted" if clock.interrupted else "the time limit came first"
    for check in jobs:
        outcomes.setdefault(check, Outcome("undecided", check.scope, 0, note=stopped))
    return [
        ClaimResult(
            claim.id,
            claim.statement,
            claim.scope,
            tuple(map(outcomes.__getitem__, claim.checks)),
            tuple(map(outcomes.__getitem__, claim.cross_checks)),
            claim.assumptions,
            claim.correction,
        )
        for claim in map(claim_of, chosen)
    ]


def _run(job: _Job, start: int, step: int, clock: Clock) -> Outcome:
    check = job.check
    with running(getattr(job.claim, "file", None), f"claim {job.claim.id}"):
        try:
            return check._run(clock, Shard(start, step, job.thorough))
        except Unsettled:
            return Outcome("undecided", check.scope, 0, note="a solver stopped without an answer")
