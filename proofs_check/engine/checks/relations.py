"""Checks of inequalities and identities between rational functions."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from exactgame.clock import Clock
from exactgame.errors import InputError, quoted
from exactgame.model.numbers import abbreviated, describe
from proofs_check.algebra.conditions import Condition, Decision, decide, require_defined
from proofs_check.algebra.functions import SIGNS_OF, Expression, Function, as_expression, shown
from proofs_check.algebra.regions import Region
from proofs_check.algebra.where import Relation, region_of
from proofs_check.engine.certificates import certified, relations_draft
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.feasible_range import Requirement, derive_range
from proofs_check.engine.outcomes import MOST_ROWS, Counterexample, Outcome, Row


class Relations(Check):
    """Each relation, a triple such as `(left, "<=", right)`, holds wherever `where` does.

    The sides are rational functions. They come as a triple because sympy would settle some
    relations itself, by floating-point evaluation.
    """

    def __init__(
        self,
        relations: Mapping[str, tuple[Expression, str, Expression]],
        *,
        where: Iterable[Expression] = (),
        scope: str | None = None,
    ) -> None:
        if not (isinstance(relations, Mapping) and relations):
            raise InputError(f"Relations: expected a dictionary of them, got {quoted(relations)}")
        self._relations = {str(name): _read(str(name), each) for name, each in relations.items()}
        if len(self._relations) < len(relations):
            raise InputError("Relations: two of them have names that read the same")
        sides = [(name, side) for name, each in self._relations.items() for side in each[::2]]
        self._region = region_of([side for _, side in sides], where)
        self._needs_z3 = False
        for name, side in sides:
            self._needs_z3 |= require_defined(side, self._region, name, "it may divide by zero")
        self.scope = scope or str(self._region) or "exact arithmetic"

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        region, rows, requirements = self._region, [], []
        counterexample, note, by_z3 = None, "", self._needs_z3
        for name, (left, sign, right) in self._relations.items():
            difference = region.field.read(left, name) - region.field.read(right, name)
            condition = Condition((difference,), SIGNS_OF[sign])
            requirements.append(Requirement(condition, condition))
            decision = decide(condition, region, clock)
            failure = _counterexample(name, difference, sign, region, decision)
            counterexample, by_z3 = counterexample or failure, by_z3 or decision.by_z3
            finding = "holds" if decision.holds else "FAILS" if failure else "UNDECIDED"
            margin = "0" if difference.top.is_zero() else shown(left - right)
            rows.append(Row(name, f"{finding}: left - right {sign} 0", margin))
            if not (decision.holds or failure):
                note = f"{name}: found neither a proof nor a counterexample"
        outcome = Outcome("proved", self.scope, len(rows), tuple(rows[:MOST_ROWS]), by_z3=by_z3)
        if counterexample is not None:
            found = derive_range(region, requirements) if len(region.axes) == 1 else None
            return replace(outcome, status="refuted", counterexample=counterexample, range=found)
        if note:
            return replace(outcome, status="undecided", note=note)
        return certified(outcome, [relations_draft(region, self._relations.values())], clock)


def _counterexample(
    name: str, difference: Function, sign: str, region: Region, decision: Decision
) -> Counterexample | None:
    if (point := decision.point) is not None:
        return Counterexample(
            "; ".join(filter(None, [name, region.describe(point)])),
            f"Left less right is {describe(difference.at(point))}, which is not {sign} 0.",
        )
    if decision.algebraic is None:
        return None
    point, variable, root = decision.algebraic
    values = [
        shown(root.expression()) if v == variable else abbreviated(p) for v, p in enumerate(point)
    ]
    pairs = zip(region.field.symbols, values, strict=True)
    case = ", ".join(f"{symbol} = {value}" for symbol, value in pairs)
    return Counterexample(f"{name}; {case}", f"Left less right is not {sign} 0.")


def _read(name: str, relation: object) -> Relation:
    if not (isinstance(relation, tuple) and len(relation) == 3 and str(relation[1]) in SIGNS_OF):
        raise InputError(
            f"{name}: expected (left, sign, right) with a sign among {' '.join(SIGNS_OF)}, "
            f"got {quoted(relation)}"
        )
    left, sign, right = relation
    return as_expression(left, name), str(sign), as_expression(right, name)
