"""Showing that checks can fail: change each weight and count of each gadget in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import add, mul
from typing import Literal, NamedTuple

import sympy
from flint import fmpq

from exactgame.clock import Clock, Progress
from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.errors import InputError
from exactgame.model.game import Json
from exactgame.model.numbers import Rational, rational
from proofs_check import paper
from proofs_check.algebra.functions import as_expression
from proofs_check.engine.claim import Claim
from proofs_check.engine.claim_loading import Reference, Subject, claim_of, references, running
from proofs_check.engine.derivation import Requirement, derive_range, narrowed
from proofs_check.engine.gadget import OUTSIDE_ROLE, Gadget
from proofs_check.engine.outcomes import Counterexample, Range
from proofs_check.engine.proving import all_checks, is_portable
from proofs_check.engine.stability import Stability, judge
from proofs_check.engine.symbolic_paths import View
from proofs_check.engine.workers import Work, Workers

_PERCENT = Rational(1, 100)
_FACTOR, _SHIFT, _EXTRA = sympy.symbols("factor shift extra")


@dataclass(frozen=True)
class Mutant:
    """One change to all weights or counts of a role.

    `claim` is the first that it refutes ("killed") or leaves unproved ("undecided"). `slack` holds
    the changes of that role which all the claims survive.
    """

    role: str
    change: str
    status: Literal["killed", "survived", "undecided"]
    claim: str | None
    counterexample: Counterexample | None
    slack: Range

    def to_json(self) -> Json:
        return vars(self) | {
            "counterexample": self.counterexample and self.counterexample.to_json(),
            "slack": self.slack.to_json(),
        }


@dataclass(frozen=True)
class MutationReport:
    """`unfinished` names the roles that the time limit left untried."""

    mutants: tuple[Mutant, ...]
    unfinished: tuple[str, ...] = ()

    def __str__(self) -> str:
        from proofs_check.report.text import mutation_text

        return mutation_text(self)

    def to_json(self) -> Json:
        mutants = [mutant.to_json() for mutant in self.mutants]
        return {"mutants": mutants, "unfinished": list(self.unfinished)}

    def to_html(self) -> str:
        """One self-contained page, with a drawing of each counterexample."""
        from proofs_check.report.html import mutation_page

        return mutation_page(self)


class _Job(NamedTuple):
    claims: tuple[Reference | Claim, ...]
    role: str


class _Dial(NamedTuple):
    """A way to change a role: `turn(value, setting)`, where settings from `least` make a game."""

    turn: Callable[[Quantity, Quantity], Quantity]
    symbol: sympy.Symbol
    least: Quantity
    neutral: int
    settings: dict[str, Quantity]


class _Target(NamedTuple):
    claim: Reference | Claim
    check: Stability
    gadget: Gadget
    pinned: Blueprint

    def changed(self, role: str, dial: _Dial, setting: Quantity) -> Gadget:
        gadget, names = self.gadget, self.gadget._state.network.names
        values = gadget._region.describe(gadget._example)
        tolls = {names[node]: _at_example(gadget, toll) for node, toll in gadget._tolls.items()}
        return Gadget(
            self.pinned.changed(role, lambda value: dial.turn(value, setting)),
            name=f"{gadget.name}, at {values}" if values else gadget.name,
            where=[setting >= dial.least] if setting is dial.symbol else [],
            subsidizable=gadget._switches,
            outside=tolls,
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
    clock, crew = Clock(time_limit, progress), Workers(workers, scheduler)
    chosen = references(subjects or paper.STATEMENTS, False)
    holding = tuple(each for each in chosen if claim_of(each).correction is None)
    used = (role for _, _, gadget in _gadgets(holding) for role in gadget.blueprint.roles)
    roles = [role for role in dict.fromkeys(used) if role != OUTSIDE_ROLE]
    if not roles:
        raise InputError("nothing to mutate: no claim that should hold has a Stability check")
    work = Work(_mutants_of, lambda _: False, lambda parts: parts[0], lambda job: job.role)
    jobs = [_Job(holding, role) for role in roles]
    with clock.catching_interrupt():
        answers = crew.answers(work, jobs, clock, portable=is_portable(chosen))
    mutants = tuple(mutant for answer in answers for mutant in answer)
    return MutationReport(mutants, tuple(roles[len(answers) :]))


def _gadgets(
    claims: Sequence[Reference | Claim],
) -> Iterator[tuple[Reference | Claim, Stability, Gadget]]:
    first_use: dict[Stability, Reference | Claim] = {}
    for claim in claims:
        for check in all_checks(claim_of(claim)):
            if isinstance(check, Stability):
                first_use.setdefault(check, claim)
    return ((claim, check, g) for check, claim in first_use.items() for g in check.gadgets)


def _at_example(gadget: Gadget, value: Quantity) -> Rational:
    return rational(gadget._function(as_expression(value, gadget.name)).at(gadget._example))


def _pinned(gadget: Gadget) -> Blueprint:
    pinned = Blueprint(gadget.blueprint.root, directed=gadget.blueprint.directed)
    for u, v, weight, tree, role in gadget.blueprint.edges:
        pinned.add_edge(u, v, _at_example(gadget, weight), tree=tree, role=role)
    for node, size, role in gadget.blueprint.leaves:
        pinned.add_leaves(node, _at_example(gadget, size), role=role)
    return pinned


def _dial(role: str, targets: Sequence[_Target]) -> _Dial:
    sizes = [size for each in targets for _, size, its in each.pinned.leaves if its == role]
    weights = [e.weight for each in targets for e in each.pinned.edges if e.role == role]
    if sizes:
        least = -int(min(sizes + weights))
        settings = {"count + 1": 1} | ({"count - 1": -1} if least < 0 else {})
        return _Dial(add, _EXTRA, least, 0, settings)
    if not any(weights):
        return _Dial(add, _SHIFT, 0, 0, {"weight + 1/100": _PERCENT})
    return _Dial(mul, _FACTOR, 0, 1, {"weight + 1%": 1 + _PERCENT, "weight - 1%": 1 - _PERCENT})


def _mutants_of(job: _Job, start: int, step: int, clock: Clock) -> list[Mutant]:
    targets = [
        _Target(claim, check, gadget, _pinned(gadget))
        for claim, check, gadget in _gadgets(job.claims)
        if job.role in gadget.blueprint.roles
    ]
    dial = _dial(job.role, targets)
    with running(getattr(targets[0].claim, "file", None)):
        slack = _slack(job.role, dial, targets, clock)
        return [_mutant(job.role, dial, change, targets, slack, clock) for change in dial.settings]


def _slack(role: str, dial: _Dial, targets: Sequence[_Target], clock: Clock) -> Range:
    """Each gadget is searched only over the settings that those before it left."""
    requirements: list[Requirement] = []
    left, neutral = None, (fmpq(dial.neutral),)
    for target in targets:
        gadget = target.changed(role, dial, dial.symbol)
        line = gadget._region
        for case in target.check._cases_of(gadget, clock, View(left or line, neutral)):
            if not case.requirement.sufficient.met_at(neutral):
                raise InputError(
                    f"claim {target.claim.id} is not proved even before any change "
                    f"({case.label}); run it without mutation first"
                )
            requirements.append(case.requirement)
        slack = derive_range(line, requirements)
        first, last = slack.intervals[0], slack.intervals[-1]
        if slack.exact and first.low == last.high == dial.neutral:
            break
        hull = first._replace(high=last.high, high_open=last.high_open)
        left = narrowed(line, 0, hull) if hull.rational else left
    return slack


def _mutant(
    role: str, dial: _Dial, change: str, targets: Sequence[_Target], slack: Range, clock: Clock
) -> Mutant:
    """Runs the checks on the changed numbers, and does not consult the slack."""
    unproved = None
    for target in targets:
        gadget = target.changed(role, dial, dial.settings[change])
        for case in target.check._cases_of(gadget, clock):
            if isinstance(failure := judge(case, clock), Counterexample):
                return Mutant(role, change, "killed", target.claim.id, failure, slack)
            if failure is not None:
                unproved = unproved or target.claim.id
    return Mutant(role, change, "undecided" if unproved else "survived", unproved, None, slack)
