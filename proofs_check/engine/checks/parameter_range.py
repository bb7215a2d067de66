"""Deriving the range of one parameter of some gadgets, whatever their other symbols are.

With the others fixed at a point, the range is exact, and nothing outside it can work. That range
is then proved with the others free. A point where the proof fails joins the fixed ones.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from exactgame.clock import Clock
from exactgame.errors import InputError, quoted
from proofs_check.algebra.conditions import decide
from proofs_check.algebra.functions import Expression, Field, Point
from proofs_check.algebra.regions import Axis, End, Region
from proofs_check.engine.checks.stability import Stability, discharge
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.feasible_range import Requirement, derive_range, narrowed
from proofs_check.engine.gadget import Gadget
from proofs_check.engine.outcomes import Counterexample, Outcome, Range
from proofs_check.engine.symbolic_paths import Domain

_MOST_ROUNDS = 6

_Failure = tuple[Stability, Gadget, Point | None]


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
        self.scope = scope or f"the range of {parameter}, derived over all paths"

    def _line_of(self, region: Region) -> Region:
        if self._parameter not in region.field.symbols:
            raise InputError(f"ParameterRange: a gadget has no symbol {quoted(self._parameter)}")
        variable = region.field.symbols.index(self._parameter)
        own, ends = region.axes[variable], [end for axis in region.axes for end in axis[:2] if end]
        if not own.independent or any(variable in end.value.variables for end in ends):
            raise InputError(f"where: {self._parameter} must not be tied to other symbols")
        field = Field([self._parameter])
        low, high = (end and End(field.number(end.value.constant), end.open) for end in own[:2])
        return Region(field, [Axis(low, high, own.whole)])

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        cases = sum(len(list(check._given_patterns(gadget))) for check, gadget in self._pairs)
        outcome = Outcome("proved", self.scope, cases, pictures=(self._pairs[-1][1]._picture(),))
        # A gadget with other symbols is costly, so it joins only once the proof fails on it.
        starters = [p for at, p in enumerate(self._pairs) if at == 0 or len(p[1]._region.axes) == 1]
        fixed = [r for check, g in starters for r in self._on_line(check, g, g._example, clock)]
        for _ in range(_MOST_ROUNDS + len(self._pairs)):
            found = derive_range(self._line, fixed)
            if not found.intervals:
                return self._without_range(outcome, found, clock)
            if (failure := next(self._failures(found, clock), None)) is None:
                return replace(outcome, range=found)
            check, gadget, point = failure
            if point is None:
                break
            fixed += self._on_line(check, gadget, point, clock)
        note = f"found no range of {self._parameter} that provably suits all other values"
        return replace(outcome, status="undecided", note=note)

    def _on_line(
        self, check: Stability, gadget: Gadget, point: Point, clock: Clock
    ) -> list[Requirement]:
        variable = gadget._region.field.symbols.index(self._parameter)
        along = partial(self._line.field.along, variable=variable, point=point)
        domain = Domain(self._line, (point[variable],), along)
        return [each.requirement for each in check._obligations_of(gadget, clock, domain)]

    def _failures(self, found: Range, clock: Clock) -> Iterator[_Failure]:
        """Where the range cannot be proved; without a point, if none could be found."""
        for check, gadget in self._pairs:
            variable = gadget._region.field.symbols.index(self._parameter)
            for interval in found.intervals if len(gadget._region.axes) > 1 else ():
                if not interval.rational:
                    yield check, gadget, None
                region = narrowed(gadget._region, variable, interval)
                domain = Domain(region, next(region.samples(), gadget._example))
                for obligation in check._obligations_of(gadget, clock, domain):
                    holds, point = decide(obligation.requirement.sufficient, region, clock)
                    if not holds:
                        yield check, gadget, point

    def _without_range(self, outcome: Outcome, found: Range, clock: Clock) -> Outcome:
        obligations = (o for check, g in self._pairs for o in check._obligations_of(g, clock))
        for failure in (discharge(each, clock) for each in obligations if found.exact):
            if isinstance(failure, Counterexample):
                return replace(outcome, status="refuted", counterexample=failure, range=found)
        note = f"no value of {self._parameter} is sure to work, given what may lie outside"
        return replace(outcome, status="undecided", note=note)
