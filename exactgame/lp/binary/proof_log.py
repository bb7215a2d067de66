"""A proof as JSON, less the steps that it turned out not to need."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpz

from exactgame.lp.binary.inequalities import (
    Divide,
    Fix,
    Given,
    Inequality,
    Refute,
    Round,
    Step,
    Sum,
    Suppose,
)

_LARGEST_JSON_INTEGER = 2**53


def needed_steps(steps: Sequence[Step], conclusion: Inequality) -> list[Step]:
    """Every fixing under a needed supposition stays: later steps use its values unnamed."""
    needed, kept, skipped_depth = {conclusion}, [], 0
    for step in reversed(steps):
        if skipped_depth or (isinstance(step, Refute) and step.row not in needed):
            skipped_depth += isinstance(step, Refute) - isinstance(step, Suppose)
        elif isinstance(step, Fix | Suppose) or step.row in needed:
            kept.append(step)
            if not isinstance(step, Given | Suppose):
                needed.update(row for row, _ in step.parts)
    return kept[::-1]


def proof_json(steps: Sequence[Step], conclusion: Sum) -> dict[str, Any]:
    """The steps, and the conclusion as a sum. Inequalities are numbered as a stack."""
    position: dict[Inequality, int] = {}
    entries, supposed_at, height = [], [], 0
    for step in steps:
        entries.append(_step_json(step, position))
        if isinstance(step, Suppose):
            supposed_at.append(height)
        elif isinstance(step, Refute):
            height = supposed_at.pop()
        if not isinstance(step, Fix):
            position[step.row] = height
            height += 1
    return {"steps": entries, **_sum_json(conclusion, position)}


def _step_json(step: Step, position: dict[Inequality, int]) -> dict[str, Any]:
    match step:
        case Given(_, origin):
            return dict(origin)
        case Suppose(row):
            terms = {"edges": list(row.terms), "coefficients": _numbers(row.terms.values())}
            return {"rule": "suppose", **terms, "least": _number(row.least)}
        case Divide(_, parts, divisor):
            return {"rule": "divide", **_sum_json(parts, position), "divisor": _number(divisor)}
        case Round(_, parts, divisor, flipped):
            details = {"divisor": _number(divisor), "flip": sorted(flipped)}
            return {"rule": "round", **_sum_json(parts, position), **details}
        case Fix(parts, values):
            paid, unpaid = ([v for v in values if values[v] == side] for side in (1, 0))
            return {"rule": "fix", **_sum_json(parts, position), "paid": paid, "unpaid": unpaid}
    return {"rule": "refute", **_sum_json(step.parts, position)}


def _sum_json(parts: Sum, position: dict[Inequality, int]) -> dict[str, Any]:
    inequalities = [position[row] for row, _ in parts]
    return {"lines": inequalities, "times": _numbers(times for _, times in parts)}


def _numbers(values: Iterable[int]) -> list[int | str]:
    return list(map(_number, values))


def _number(value: int) -> int | str:
    """Other readers of JSON would turn a long integer into a float."""
    return value if abs(value) <= _LARGEST_JSON_INTEGER else str(fmpz(value))
