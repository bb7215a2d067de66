"""Showing that checks can fail: change the weights, counts and structure of each gadget in turn."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from operator import add, mul
from typing import NamedTuple

import sympy
from flint import fmpq

from exactgame.clock import Clock, Progress
from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.constructions.inspection import ConstructionError, inspect_blueprint
from exactgame.errors import InputError
from exactgame.model.numbers import Rational, rational
from exactgame.solvers.stability.check import check as check_game
from proofs_check import paper
from proofs_check.algebra.functions import as_expression
from proofs_check.engine.checks.stability import Stability, discharge
from proofs_check.engine.claim import Claim
from proofs_check.engine.feasible_range import Requirement, derive_range, narrowed
from proofs_check.engine.gadget import OUTSIDE_ROLE, Gadget
from proofs_check.engine.outcomes import Counterexample, Range
from proofs_check.engine.symbolic_paths import Domain
from proofs_check.paper.built_graphs import BuiltGraphs, Specimen, Unfounded, fault_text
from proofs_check.report.mutation_report import Mutant, MutationReport, Status, StructuralMutant
from proofs_check.running.claim_loading import Reference, Subject, claim_of, references, running
from proofs_check.running.proving import all_checks, is_portable
from proofs_check.running.structural_changes import CHANGES, with_edges_changed, with_gadget_changed
from proofs_check.running.workers import Work, Workers

_PERCENT = Rational(1, 100)
_FACTOR, _SHIFT, _EXTRA = sympy.symbols("factor shift extra")


class _Job(NamedTuple):
    """`name` is a role in the claims' gadgets or, if `whole`, one of their specimens."""

    claims: tuple[Reference | Claim, ...]
    name: str
    whole: bool = False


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
        blueprint = self.pinned.changed(role, lambda value: kind.apply(value, setting))
        where = [setting >= kind.least] if setting is kind.symbol else []
        return self._like(blueprint, where, self.gadget._subsidizable)

    def restructured(self, role: str, change: str) -> Gadget | None:
        """None if the change does not apply here, or would leave the check without a meaning."""
        if self.pinned.players:  # The changes follow a broadcast game's tree.
            return None
        positions, subsidizable = self.pinned.positions(role), self.gadget._subsidizable
        if change == "dropped":
            needed = {*self.pinned.tree, *(at for each in subsidizable.values() for at in each)}
            if needed.intersection(positions):
                return None
            subsidizable = {
                name: [at - sum(gone < at for gone in positions) for at in edges]
                for name, edges in subsidizable.items()
            }
        blueprint = with_edges_changed(self.pinned, positions, change)
        if blueprint is None:
            return None
        blueprint._share_as(self.pinned)
        return self._like(blueprint, [], subsidizable)

    def _like(
        self, blueprint: Blueprint, where: list[Quantity], subsidizable: dict[str, Sequence[int]]
    ) -> Gadget:
        gadget, names = self.gadget, self.gadget._state.network.names
        outside = {names[n]: _at_example(gadget, cost) for n, cost in gadget._outside_costs.items()}
        return Gadget(
            blueprint, name=gadget._caption, where=where, subsidizable=subsidizable, outside=outside
        )


def mutate(
    *subjects: Subject,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> MutationReport:
    """Change each role in the gadgets of the claims' `Stability` checks, at their example values.

    Weights go up and down by 1%, and counts by 1. Edges are dropped, added and rewired, and so
    are whole gadgets in the graphs of the paper's reductions. The arguments are those of `prove`.
    """
    clock, pool = Clock(time_limit, progress), Workers(workers, scheduler)
    chosen = references(subjects or paper.STATEMENTS, False)
    holding = tuple(each for each in chosen if claim_of(each).correction is None)
    for each in holding:
        if isinstance(claim_of(each), Unfounded):
            raise InputError(
                f"claim {each.id} is refuted even before any change; run it without mutation first"
            )
    used = (role for target in _targets(holding) for role in target.gadget.blueprint.roles)
    jobs = [_Job(holding, role) for role in dict.fromkeys(used) if role != OUTSIDE_ROLE]
    jobs += [_Job(holding, name, whole=True) for name in _specimens(holding)]
    if not jobs:
        raise InputError("nothing to mutate: no claim that should hold has a Stability check")
    work = Work(_mutants_of, lambda _: False, lambda parts: parts[0], lambda job: job.name)
    with clock.catching_interrupt():
        answers = pool.answers(work, jobs, clock, portable=is_portable(chosen))
    found = [mutant for answer in answers for mutant in answer]
    return MutationReport(
        tuple(each for each in found if isinstance(each, Mutant)),
        tuple(job.name for job in jobs[len(answers) :]),
        tuple(each for each in found if isinstance(each, StructuralMutant)),
    )


def _specimens(claims: Sequence[Reference | Claim]) -> dict[str, tuple[Specimen, str]]:
    """By name, each with the first claim that holds its kind of graph against the definition."""
    found: dict[str, tuple[Specimen, str]] = {}
    for claim in claims:
        for check in all_checks(claim_of(claim)):
            if isinstance(check, BuiltGraphs) and check.specimen is not None:
                specimen = check.specimen()
                found.setdefault(specimen.name, (specimen, claim.id))
    return found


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


def _mutants_of(job: _Job, start: int, step: int, clock: Clock) -> list[Mutant | StructuralMutant]:
    if job.whole:
        return list(_whole_graph_mutants(*_specimens(job.claims)[job.name], clock))
    role = job.name
    targets = [each for each in _targets(job.claims) if role in each.gadget.blueprint.roles]
    kind, found = _change_kind(role, targets), list[Mutant | StructuralMutant]()
    with running(getattr(targets[0].claim, "file", None)):
        slack = _slack(role, kind, targets, clock)
        for change, setting in kind.settings.items():
            changed = ((each, each.changed(role, kind, setting)) for each in targets)
            found.append(Mutant(role, change, *_fate(changed, clock), slack))
        for change in CHANGES:
            if pairs := [(each, g) for each in targets if (g := each.restructured(role, change))]:
                found.append(StructuralMutant(role, f"edges {change}", None, *_fate(pairs, clock)))
    return found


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


def _fate(
    changed: Iterable[tuple[_Target, Gadget]], clock: Clock
) -> tuple[Status, str | None, Counterexample | None]:
    """Runs the checks on the changed gadgets, and does not consult the slack."""
    unproved = None
    for target, gadget in changed:
        for obligation in target.check._obligations_of(gadget, clock):
            if isinstance(failure := discharge(obligation, clock), Counterexample):
                return "killed", target.claim.id, failure
            if failure is not None:
                unproved = unproved or target.claim.id
    return "undecided" if unproved else "survived", unproved, None


def _whole_graph_mutants(specimen: Specimen, id: str, clock: Clock) -> Iterator[StructuralMutant]:
    """One edge of each role, and one gadget of each kind, changed as a faulty builder might."""
    name, built, defined, gadgets = specimen
    changes = [
        (role, f"one edge {change}", with_edges_changed(built, built.positions(role)[-1:], change))
        for role, change in product(built.roles, CHANGES)
    ] + [
        (kind, change, with_gadget_changed(built, gadgets[kind], change))
        for kind, change in product(gadgets, CHANGES)
    ]
    for part, change, blueprint in changes:
        clock.check()
        if blueprint is None:
            continue
        try:
            inspect_blueprint(blueprint, defined())
        except ConstructionError as fault:
            witness = None if fault.game is None else check_game(fault.game)
            example = Counterexample(name, fault_text(fault), witness)
            yield StructuralMutant(part, change, name, "killed", id, example)
        else:
            yield StructuralMutant(part, change, name, "survived", None, None)
