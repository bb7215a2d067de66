"""Showing that checks can fail: change each weight and count of each gadget in turn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import add, mul
from typing import NamedTuple

import sympy
from flint import fmpq

from exactgame.clock import Clock, Progress
from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.errors import InputError
from exactgame.model.numbers import Rational, rational
from proofs_check import paper
from proofs_check.algebra.functions import as_expression
from proofs_check.engine.checks.stability import Stability, discharge
from proofs_check.engine.claim import Claim
from proofs_check.engine.feasible_range import Requirement, derive_range, narrowed
from proofs_check.engine.gadget import OUTSIDE_ROLE, Gadget
from proofs_check.engine.outcomes import Counterexample, Range
from proofs_check.engine.symbolic_paths import Domain
from proofs_check.report.mutation_report import Mutant, MutationReport
from proofs_check.running.claim_loading import Reference, Subject, claim_of, references, running
from proofs_check.running.proving import all_checks, is_portable
from proofs_check.running.workers import Work, Workers

_PERCENT = Rational(1, 100)
_FACTOR, _SHIFT, _EXTRA = sympy.symbols("factor shift extra")


class _Job(NamedTuple):
    claims: tuple[Reference | Claim, ...]
    role: str


class _ChangeKind(NamedTuple):
    """A way to change a role: `apply(value, setting)`; settings from `least` make a game."""

    apply: Callable[[Quantity, Quantity], Quantity]
    symbol: sympy.Symbol
    least: Quantity
    neutral: int
    settings: dict[str, Quantity]


@dataclass
class _Target:
    claim: Reference | Claim
    check: Stability
    gadget: Gadget

    @cached_property
    def pinned(self) -> Blueprint:
        """The blueprint at the example's values."""
        return self.gadget.blueprint._mapped(lambda value, _: _at_example(self.gadget, value))

    def changed(self, role: str, kind: _ChangeKind, setting: Quantity) -> Gadget:
        gadget, names = self.gadget, self.gadget._state.network.names
        outside = {names[n]: _at_example(gadget, cost) for n, cost in gadget._outside_costs.items()}
        return Gadget(
            self.pinned.changed(role, lambda value: kind.apply(value, setting)),
            name=gadget._caption,
            where=[setting >= kind.least] if setting is kind.symbol else [],
            subsidizable=gadget._subsidizable,
            outside=outside,
        )


def mutate(
    *subjects: Subject,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> MutationReport:
    """Change each role in the gadgets of the claims' `Stability` checks, at their example values.

    Weights go up and down by 1%, and counts by 1. The arguments are those of `prove`.
    """
    clock, pool = Clock(time_limit, progress), Workers(workers, scheduler)
    chosen = references(subjects or paper.STATEMENTS, False)
    holding = tuple(each for each in chosen if claim_of(each).correction is None)
    used = (role for target in _targets(holding) for role in target.gadget.blueprint.roles)
    roles = [role for role in dict.fromkeys(used) if role != OUTSIDE_ROLE]
    if not roles:
        raise InputError("nothing to mutate: no claim that should hold has a Stability check")
    work = Work(_mutants_of, lambda _: False, lambda parts: parts[0], lambda job: job.role)
    jobs = [_Job(holding, role) for role in roles]
    with clock.catching_interrupt():
        answers = pool.answers(work, jobs, clock, portable=is_portable(chosen))
    mutants = tuple(mutant for answer in answers for mutant in answer)
    return MutationReport(mutants, tuple(roles[len(answers) :]))


def _targets(claims: Sequence[Reference | Claim]) -> list[_Target]:
    first_use: dict[Stability, Reference | Claim] = {}
    for claim in claims:
        for check in all_checks(claim_of(claim)):
            if isinstance(check, Stability):
                first_use.setdefault(check, claim)
    return [_Target(claim, check, g) for check, claim in first_use.items() for g in check.gadgets]


def _at_example(gadget: Gadget, value: Quantity) -> Rational:
    return rational(gadget._function(as_expression(value, gadget.name)).at(gadget._example))


def _change_kind(role: str, targets: Sequence[_Target]) -> _ChangeKind:
    sizes = [size for each in targets for _, size, its in each.pinned.leaves if its == role]
    weights = [e.weight for each in targets for e in each.pinned.edges if e.role == role]
    if sizes:
        least = -int(min(sizes + weights))
        steps = {"count + 1": 1} | ({"count - 1": -1} if least < 0 else {})
        return _ChangeKind(add, _EXTRA, least, 0, steps)
    if not any(weights):
        return _ChangeKind(add, _SHIFT, 0, 0, {"weight + 1/100": _PERCENT})
    settings = {"weight + 1%": 1 + _PERCENT, "weight - 1%": 1 - _PERCENT}
    return _ChangeKind(mul, _FACTOR, 0, 1, settings)


def _mutants_of(job: _Job, start: int, step: int, clock: Clock) -> list[Mutant]:
    targets = [each for each in _targets(job.claims) if job.role in each.gadget.blueprint.roles]
    kind = _change_kind(job.role, targets)
    with running(getattr(targets[0].claim, "file", None)):
        slack = _slack(job.role, kind, targets, clock)
        return [_mutant(job.role, kind, change, targets, slack, clock) for change in kind.settings]


def _slack(role: str, kind: _ChangeKind, targets: Sequence[_Target], clock: Clock) -> Range:
    """Each gadget is searched only over the settings that those before it left."""
    requirements: list[Requirement] = []
    left, neutral = None, (fmpq(kind.neutral),)
    for target in targets:
        gadget = target.changed(role, kind, kind.symbol)
        line = gadget._region
        domain = Domain(left or line, neutral)
        for obligation in target.check._obligations_of(gadget, clock, domain):
            if not obligation.requirement.sufficient.met_at(neutral):
                raise InputError(
                    f"claim {target.claim.id} is not proved even before any change "
                    f"({obligation.label}); run it without mutation first"
                )
            requirements.append(obligation.requirement)
        slack = derive_range(line, requirements)
        first, last = slack.intervals[0], slack.intervals[-1]
        if slack.exact and first.low == last.high == kind.neutral:
            break
        hull = first._replace(high=last.high, high_open=last.high_open)
        left = narrowed(line, 0, hull) if hull.rational else left
    return slack


def _mutant(
    role: str,
    kind: _ChangeKind,
    change: str,
    targets: Sequence[_Target],
    slack: Range,
    clock: Clock,
) -> Mutant:
    """Runs the checks on the changed numbers, and does not consult the slack."""
    unproved = None
    for target in targets:
        gadget = target.changed(role, kind, kind.settings[change])
        for obligation in target.check._obligations_of(gadget, clock):
            if isinstance(failure := discharge(obligation, clock), Counterexample):
                return Mutant(role, change, "killed", target.claim.id, failure, slack)
            if failure is not None:
                unproved = unproved or target.claim.id
    return Mutant(role, change, "undecided" if unproved else "survived", unproved, None, slack)
