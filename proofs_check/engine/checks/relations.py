"""Checks of inequalities and identities between rational functions."""

from collections.abc import Iterable, Mapping

import sympy

from exactgame.clock import Clock
from exactgame.errors import InputError, quoted
from exactgame.model.numbers import describe
from proofs_check.algebra.conditions import Condition, decide
from proofs_check.algebra.functions import Expression, Function, as_expression, shown
from proofs_check.algebra.signs import ANY, NEGATIVE, NONNEGATIVE, NONZERO, POSITIVE, ZERO, signs
from proofs_check.algebra.where import read_region
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.feasible_range import Requirement, derive_range
from proofs_check.engine.outcomes import MOST_ROWS, Counterexample, Outcome, Row

_ALLOWED = {
    ">": POSITIVE,
    ">=": NONNEGATIVE,
    "==": ZERO,
    "!=": NONZERO,
    "<": NEGATIVE,
    "<=": ANY - POSITIVE,
}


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
        symbols = {s for expression, _ in self._relations.values() for s in expression.free_symbols}
        self._region = region = read_region(where, symbols)
        for name, (expression, _) in self._relations.items():
            if 0 in signs(Function(region.field.read(expression, name).bottom), region):
                raise InputError(f"{name}: it may divide by zero for {region}; narrow 'where'")
        self.scope = scope or str(region) or "exact arithmetic"

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        region, rows, requirements = self._region, [], []
        counterexample, note = None, ""
        for name, (expression, sign) in self._relations.items():
            difference = region.field.read(expression, name)
            condition = Condition((difference,), _ALLOWED[sign])
            requirements.append(Requirement(condition, condition))
            holds, point = decide(condition, region, clock)
            finding = "holds" if holds else "UNDECIDED" if point is None else "FAILS"
            margin = "0" if difference.top.is_zero() else shown(expression)
            rows.append(Row(name, f"{finding}: left - right {sign} 0", margin))
            if point is not None and counterexample is None:
                counterexample = Counterexample(
                    "; ".join(filter(None, [name, region.describe(point)])),
                    f"Left less right is {describe(difference.at(point))}, which is not {sign} 0.",
                )
            elif not holds:
                note = f"{name}: found neither a proof nor a counterexample in rational numbers"
        table = tuple(rows[:MOST_ROWS])
        if counterexample is None:
            return Outcome(
                "undecided" if note else "proved", self.scope, len(rows), table, note=note
            )
        found = derive_range(region, requirements) if len(region.axes) == 1 else None
        return Outcome("refuted", self.scope, len(rows), table, counterexample, found)


def _read(name: str, relation: object) -> tuple[sympy.Expr, str]:
    if not (isinstance(relation, tuple) and len(relation) == 3 and str(relation[1]) in _ALLOWED):
        raise InputError(
            f"{name}: expected (left, sign, right) with a sign among {' '.join(_ALLOWED)}, "
            f"got {quoted(relation)}"
        )
    left, sign, right = relation
    return as_expression(left, name) - as_expression(right, name), sign
