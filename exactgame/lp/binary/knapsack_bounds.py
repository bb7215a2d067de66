"""Bounds and branching from one row at a time, as a fractional knapsack. It needs no floats."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exactgame.lp.binary.inequalities import Inequality, Sum
from exactgame.lp.binary.propagation import Domain

Cuts = Sequence[Inequality]
Pseudocosts = dict[tuple[int, int], list[float]]
"""How fast the bound was seen to rise, per cost of a variable, as that went to 0 or to 1."""


@dataclass
class History:
    """What a search shares with those that take over its nodes and its cuts."""

    pseudocosts: Pseudocosts = field(default_factory=dict)
    proposals: int = 0
    next_exploration: int = 0


class Multipliers(NamedTuple):
    """Weights on inequalities, in 1/`unit` of a cost, that should prove a good bound.

    A unit of 0 suggests that the inequalities cannot be met at all.
    """

    parts: Sum
    unit: int


class _Knapsack(NamedTuple):
    cost: int
    multipliers: Multipliers
    variables: list[int]


def is_set(variable: int) -> Inequality:
    return Inequality({variable: 1}, 1)


class KnapsackBounds:
    """Advice that the search checks. All of it is about the domain last given to `multipliers`."""

    def __init__(self, root: Domain) -> None:
        self.domain = root
        self._known = 0
        self._taken: list[int] = []

    @property
    def cuts(self) -> Cuts:
        return ()

    def multipliers(self, domain: Domain) -> Multipliers:
        self.domain, self._known = domain, len(domain.fixed)
        knapsacks = (_knapsack(domain, row) for row in domain.open_rows())
        _, multipliers, self._taken = max(knapsacks, key=lambda knapsack: knapsack.cost)
        return multipliers

    def proposal(self, best: set[int] | None) -> list[int] | None:
        """Variables from which a good solution may grow."""
        return None

    def reconsider(self) -> bool:
        """Whether new multipliers promise to be better."""
        return len(self.domain.fixed) > self._known

    def decision(self, limit: int) -> Inequality:
        """The inequality to branch on."""
        return is_set(max(self._taken, key=self.domain.program.costs.__getitem__))


def _knapsack(domain: Domain, row: Inequality) -> _Knapsack:
    """Dantzig's rule: meet the row fractionally, best value for cost first."""
    costs, fixed, terms = domain.program.costs, domain.fixed, row.terms
    free = [variable for variable in terms if variable not in fixed]
    need = row.least - sum(a for variable, a in terms.items() if fixed.get(variable))
    if need <= 0:
        return _Knapsack(0, Multipliers([], 1), free)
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
    return _Knapsack(spent, Multipliers([(row, costs[last])], terms[last]), taken)
