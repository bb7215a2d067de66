"""Deriving the range of one parameter of some gadgets, whatever their other symbols are.

With the others fixed at a point, the range is exact, and nothing outside it can work. That range
is then proved with the others free. A point where the proof fails joins the fixed ones.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.errors import InputError, quoted
from proofs_check.algebra.conditions import Decision, decide
from proofs_check.algebra.functions import Expression, Field, Point
from proofs_check.algebra.regions import Axis, End, Region
from proofs_check.engine.certificates import Draft, StabilityDraft, certified
from proofs_check.engine.checks.stability import Obligation, Stability, discharge
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.feasible_range import (
    RangePiece,
    Requirement,
    derive_range,
    failing_pieces,
    rational_pieces,
)
from proofs_check.engine.gadget import Gadget
from proofs_check.engine.outcomes import Counterexample, Outcome, Range
from proofs_check.engine.sketches import Finding, with_sketch
from proofs_check.engine.symbolic_paths import Domain

_MOST_ROUNDS = 6

_Attempt = tuple[Stability, Gadget, Decision]


class _OnLine(NamedTuple):
    """An obligation with the other symbols fixed as at `point`."""

    obligation: Obligation
    point: Point


def _requirements(fixed: list[_OnLine]) -> list[Requirement]:
    return [each.obligation.requirement for each in fixed]


class ParameterRange(Check):
    """Derives the values of `parameter` for which all the checks hold, whatever the other symbols.

    It is proved when there are such values, and refuted when there are none.
    """

    def __init__(self, parameter: Expression, *checks: Stability, scope: str | None = None) -> None:
        if not checks or not all(isinstance(each, Stability) for each in checks):
            raise InputError(f"ParameterRange: expected Stability checks, got {quoted(checks)}")
        self._parameter = parameter
        self._pairs = [(check, gadget) for check in checks for gadget in check.gadgets]
        lines = {str(line): line for line in (self._line_of(g._region) for _, g in self._pairs)}
        if len(lines) > 1:
            raise InputError(f"where: give {parameter} the same range in every gadget")
        (self._line,) = lines.values()
        limited = [each.scope for each in checks if each._names is not None or each._given]
        derived = f"the range of {parameter}, derived over all paths"
        self.scope = scope or "; in ".join([derived, *dict.fromkeys(limited)])

    def _line_of(self, region: Region) -> Region:
        if self._parameter not in region.field.symbols:
            raise InputError(f"ParameterRange: a gadget has no symbol {quoted(self._parameter)}")
        variable = region.field.symbols.index(self._parameter)
        if any(variable in argument.variables for argument in region.field.harmonic.values()):
            raise InputError(
                f"ParameterRange: cannot derive the range of {self._parameter}, which stands in a "
                "harmonic number; state a range in 'where', and use Stability"
            )
        own, ends = region.axes[variable], [end for axis in region.axes for end in axis[:2] if end]
        limits = [each for each in region.constraints if variable in each.polynomial.variables]
        tied = any(variable in end.value.variables for end in ends) or any(
            len(each.polynomial.variables) > 1 for each in limits
        )
        if tied or not own.independent:
            raise InputError(f"where: {self._parameter} must not be tied to other symbols")
        if any(variable in count.variables for count in region.whole_values):
            raise InputError(
                f"ParameterRange: some values of {self._parameter} may give no whole number of "
                "players; give the count a symbol of its own"
            )
        field, origin = Field([self._parameter]), (fmpq(0),) * len(region.axes)
        low, high = (end and End(field.number(end.value.constant), end.open) for end in own[:2])
        moved = [c._replace(polynomial=field.along(c.polynomial, variable, origin)) for c in limits]
        return Region(field, [Axis(low, high, own.whole)], moved)

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        if (outcome := self._derived(clock)).proofs or outcome.sketches:
            return outcome
        check, gadget = self._pairs[-1]
        return with_sketch(outcome, Finding(*next(check._obligations_of(gadget, clock))[:4]))

    def _derived(self, clock: Clock) -> Outcome:
        cases = sum(len(list(check._given_patterns(gadget))) for check, gadget in self._pairs)
        outcome = Outcome("proved", self.scope, cases, pictures=(self._pairs[-1][1]._picture(),))
        # A gadget with other symbols is costly, so it joins only once the proof fails on it.
        starters = [p for at, p in enumerate(self._pairs) if at == 0 or len(p[1]._region.axes) == 1]
        fixed = [r for check, g in starters for r in self._on_line(check, g, g._example, clock)]
        for _ in range(_MOST_ROUNDS + len(self._pairs)):
            found = derive_range(self._line, _requirements(fixed))
            if not found.intervals:
                return self._without_range(outcome, found, clock)
            by_z3 = any(gadget._needs_z3 for _, gadget in self._pairs)
            for check, gadget, decision in self._attempts(found, clock):  # noqa: B007
                by_z3 |= decision.by_z3
                if not decision.holds:
                    break
            else:
                proved = replace(outcome, range=found, by_z3=by_z3)
                return self._certified(proved, fixed, clock)
            if decision.point is None:
                break
            fixed += self._on_line(check, gadget, decision.point, clock)
        note = f"found no range of {self._parameter} that provably suits all other values"
        return replace(outcome, status="undecided", note=note)

    def _on_line(
        self, check: Stability, gadget: Gadget, point: Point, clock: Clock
    ) -> list[_OnLine]:
        variable = gadget._region.field.symbols.index(self._parameter)
        along = partial(self._line.field.along, variable=variable, point=point)
        domain = Domain(self._line, (point[variable],), along)
        return [_OnLine(each, point) for each in check._obligations_of(gadget, clock, domain)]

    def _attempts(self, found: Range, clock: Clock) -> Iterator[_Attempt]:
        """The attempts to prove the range with the other symbols free."""
        for check, gadget in self._pairs:
            for interval in found.intervals if len(gadget._region.axes) > 1 else ():
                if not interval.rational:
                    yield check, gadget, Decision(False)
                    continue
                domain = self._domain(gadget, RangePiece(interval))
                for each in check._obligations_of(gadget, clock, domain):
                    yield check, gadget, decide(each.requirement.sufficient, domain.region, clock)

    def _domain(self, gadget: Gadget, piece: RangePiece, point: Point = ()) -> Domain:
        variable = gadget._region.field.symbols.index(self._parameter)
        example = list(point or gadget._example)
        (example[variable],) = next(piece.of(self._line, 0).samples())
        return Domain(piece.of(gadget._region, variable), tuple(example))

    def _certified(self, proved: Outcome, fixed: list[_OnLine], clock: Clock) -> Outcome:
        works = certified(proved, self._drafts(fixed, clock), clock)
        if not works.proofs or not (drafts := list(self._converse_drafts(fixed))):
            return works
        if (converse := certified(proved, drafts, clock)).status != "proved":
            return converse
        if converse.proofs:
            return replace(works, proofs=converse.proofs + works.proofs)
        scope = f"{works.scope}; the proof shows that the range works, not that nothing else does"
        return replace(works, scope=scope)

    def _converse_drafts(self, fixed: list[_OnLine]) -> Iterator[Draft]:
        """Outside the range some check has the opposite verdict, at one value of the others."""
        for piece, failing in failing_pieces(self._line, _requirements(fixed)):
            (search, players, pattern, stable, _, explored), point = fixed[failing]
            draft = StabilityDraft(search, players, piece.of(self._line, 0))
            draft.add(pattern, not stable, explored)
            region, example, _ = self._domain(search.gadget, piece, point)
            for variable, symbol in enumerate(region.field.parameters):
                if symbol != self._parameter:
                    end = End(region.field.number(point[variable]))
                    region = region.with_axis(variable, Axis(end, end, region.axes[variable].whole))
            yield draft.finished(Domain(region, example))

    def _drafts(self, fixed: list[_OnLine], clock: Clock) -> Iterator[Draft]:
        """They show that the range suffices."""
        for piece in rational_pieces(self._line, _requirements(fixed)):
            for check, gadget in self._pairs:
                yield from check._drafts(gadget, clock, self._domain(gadget, piece))

    def _without_range(self, outcome: Outcome, found: Range, clock: Clock) -> Outcome:
        obligations = (o for check, g in self._pairs for o in check._obligations_of(g, clock))
        for each in obligations if found.exact else ():
            if isinstance(failure := discharge(each, clock), Counterexample):
                refuted = replace(outcome, status="refuted", counterexample=failure, range=found)
                return with_sketch(refuted, Finding(*each[:4], failure))
        note = f"no value of {self._parameter} is sure to work, given what may lie outside"
        return replace(outcome, status="undecided", note=note)
