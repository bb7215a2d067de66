"""Bounds from one row at a time, which need neither floats nor an LP solver."""

from __future__ import annotations

from typing import NamedTuple

from exactgame.lp.binary.domain import Domain
from exactgame.lp.binary.lines import Line, Sum


class Estimate(NamedTuple):
    """Multipliers, in 1/`unit` of a cost, that should prove a good bound; and a promising point.

    A unit of 0 suggests that the rows cannot be met at all.
    """

    parts: Sum
    unit: int
    ones: list[int]


def hardest_row(domain: Domain) -> tuple[Estimate, int]:
    """The estimate from the open row that costs most to cover, and a variable to branch on."""
    covers = [
        _cover(domain, row, need)
        for row, need in zip(domain.program.rows, domain.need, strict=True)
        if need > 0
    ]
    _, estimate, variable = max(covers, key=lambda cover: cover[0])
    return estimate, variable


def _cover(domain: Domain, row: Line, need: int) -> tuple[int, Estimate, int]:
    """Dantzig's rule: meet the row fractionally, best value for cost first."""
    costs = domain.program.costs
    free = {v: a for v, a in row.terms.items() if v not in domain.fixed}
    need += sum(a for a in free.values() if a < 0)
    if need <= 0:
        return -1, Estimate([], 1, []), min(free, key=free.__getitem__)
    shift = 2 * row.height().bit_length()  # Unequal ratios stay apart at this precision.
    order = sorted((v for v in free if free[v] > 0), key=lambda v: (costs[v] << shift) // free[v])
    spent = taken = 0
    while free[order[taken]] < need:
        need -= free[order[taken]]
        spent += costs[order[taken]]
        taken += 1
    last = order[taken]
    estimate = Estimate([(row, costs[last])], free[last], order[: taken + 1])
    return (
        spent - (-costs[last] * need // free[last]),
        estimate,
        max(estimate.ones, key=costs.__getitem__),
    )
