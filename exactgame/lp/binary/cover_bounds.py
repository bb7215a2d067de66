"""Advice for a search, which checks all of it. This guide needs neither floats nor an LP solver."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exactgame.lp.binary.inequalities import Line, Sum
from exactgame.lp.binary.propagation import Domain

Rates = dict[tuple[int, int], list[float]]
"""How fast the bound was seen to rise, per cost of a variable, as that went to 0 or to 1."""


@dataclass
class Memory:
    """What a search shares with those that take over its cases and its cuts."""

    rates: Rates = field(default_factory=dict)
    proposals: int = 0
    next_exploration: int = 0


class Estimate(NamedTuple):
    """Multipliers, in 1/`unit` of a cost, that should prove a good bound.

    A unit of 0 suggests that the lines cannot be met at all.
    """

    parts: Sum
    unit: int


class _Cover(NamedTuple):
    cost: int
    estimate: Estimate
    variables: list[int]


def is_set(variable: int) -> Line:
    return Line({variable: 1}, 1)


class Guide:
    """Looks at one row at a time. All advice is about the domain last given to `estimate`."""

    def __init__(self, root: Domain) -> None:
        self.domain = root
        self._known = 0
        self._cover: list[int] = []

    @property
    def cuts(self) -> Sequence[Line]:
        return ()

    def estimate(self, domain: Domain) -> Estimate:
        self.domain, self._known = domain, len(domain.fixed)
        _, estimate, self._cover = _dearest_cover(domain)
        return estimate

    def proposal(self, best: set[int] | None) -> list[int] | None:
        """Variables from which a good solution may grow."""
        return None

    def reconsider(self) -> bool:
        """Whether a new estimate promises to be better."""
        return len(self.domain.fixed) > self._known

    def premise(self, limit: int) -> Line:
        """The inequality to branch on."""
        return is_set(max(self._cover, key=self.domain.program.costs.__getitem__))


def _dearest_cover(domain: Domain) -> _Cover:
    return max((_cheapest_cover(domain, row) for row in domain.open_rows()), key=lambda c: c.cost)


def _cheapest_cover(domain: Domain, row: Line) -> _Cover:
    """Dantzig's rule: meet the row fractionally, best value for cost first."""
    costs, fixed, terms = domain.program.costs, domain.fixed, row.terms
    free = [variable for variable in terms if variable not in fixed]
    need = row.least - sum(a for variable, a in terms.items() if fixed.get(variable))
    if need <= 0:
        return _Cover(0, Estimate([], 1), free)
    shift = 2 * row.height().bit_length()  # Unequal ratios stay apart at this precision.
    helpful = (variable for variable in free if terms[variable] > 0)
    taken, spent = [], 0
    for last in sorted(helpful, key=lambda variable: (costs[variable] << shift) // terms[variable]):
        taken.append(last)
        if terms[last] >= need:
            break
        need -= terms[last]
        spent += costs[last]
    spent -= -costs[last] * need // terms[last]
    return _Cover(spent, Estimate([(row, costs[last])], terms[last]), taken)
