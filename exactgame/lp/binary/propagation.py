"""A 0/1 program, the values fixed so far, and what follows from them."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from typing import NamedTuple

from exactgame.clock import Clock
from exactgame.lp.binary.inequalities import Fix, Inequality, Step, Sum, Values

Decisions = tuple[Inequality, ...]

# Only a dense program takes long over one pass through its columns.
LONG_COLUMN = 100


class BinaryProgram:
    """Minimise the positive `costs` of the variables set to 1, subject to `rows`."""

    def __init__(
        self, costs: dict[int, int], rows: list[Inequality], clock: Clock | None = None
    ) -> None:
        clock = clock or Clock()
        self.costs, self.rows = costs, rows
        self.heights = [row.height() for row in clock.watching(rows)]
        self.columns: dict[int, list[tuple[int, int]]] = {variable: [] for variable in costs}
        for position, row in enumerate(clock.watching(rows)):
            for variable, a in row.terms.items():
                self.columns[variable].append((position, a))

    def cost(self, ones: Iterable[int]) -> int:
        return sum(map(self.costs.__getitem__, ones))


class Component(NamedTuple):
    variables: set[int]
    rows: list[Inequality]


class Domain:
    """Fixed values, with each row's `slack` and `need` (see `Inequality`) under them.

    `decisions` lists the inequalities supposed on the way here.
    """

    def __init__(self, program: BinaryProgram, clock: Clock | None = None) -> None:
        clock = clock or Clock()
        self.program = program
        self.fixed: dict[int, int] = {}
        self.decisions: Decisions = ()
        self.slack = [row.slack() for row in clock.watching(program.rows)]
        self.need = [row.need() for row in clock.watching(program.rows)]
        self._unsettled = set(range(len(program.rows)))

    def copy(self, *decisions: Inequality) -> Domain:
        twin = copy(self)
        twin.decisions += decisions
        twin.fixed, twin.slack, twin.need = self.fixed.copy(), self.slack[:], self.need[:]
        twin._unsettled = self._unsettled.copy()
        return twin

    def ones(self) -> list[int]:
        return [variable for variable, value in self.fixed.items() if value]

    def is_open(self) -> bool:
        return max(self.need, default=0) > 0

    def open_rows(self) -> list[Inequality]:
        """The rows that some choice of the free variables fails."""
        return [row for row, need in zip(self.program.rows, self.need, strict=True) if need > 0]

    def fix(self, parts: Sum, values: Values, steps: list[Step]) -> None:
        """Record values that `parts` forces on free variables."""
        steps.append(Fix(parts, values))
        self.fixed.update(values)
        slack, need = self.slack, self.need
        for variable, value in values.items():
            for position, a in self.program.columns[variable]:
                if (a > 0) == value:
                    need[position] -= abs(a)
                else:
                    slack[position] -= abs(a)
                    self._unsettled.add(position)

    def propagate(self, steps: list[Step]) -> Inequality | None:
        """Fix all that single rows force. Returns a row that can no longer be met, if any."""
        while self._unsettled:
            position = self._unsettled.pop()
            row, slack = self.program.rows[position], self.slack[position]
            if slack < 0:
                return row
            if slack < self.program.heights[position] and (values := self.forced(row, slack)):
                self.fix([(row, 1)], values, steps)
        return None

    def forced(self, row: Inequality, slack: int) -> dict[int, int]:
        fixed = self.fixed
        return {v: int(a > 0) for v, a in row.terms.items() if abs(a) > slack and v not in fixed}

    def components(self, clock: Clock) -> list[Component]:
        """The open rows in groups that share no free variable, each with its free variables."""
        unseen = self.program.costs.keys() - self.fixed.keys()
        waiting = [need > 0 for need in self.need]
        rows, columns, components = self.program.rows, self.program.columns, []
        for first in range(len(rows)):
            if waiting[first]:
                waiting[first], reached, variables = False, [first], set()
                for position in reached:
                    for variable in rows[position].terms.keys() & unseen:
                        if len(columns[variable]) > LONG_COLUMN:
                            clock.check()
                        unseen.remove(variable)
                        variables.add(variable)
                        for neighbour, _ in columns[variable]:
                            if waiting[neighbour]:
                                waiting[neighbour] = False
                                reached.append(neighbour)
                components.append(Component(variables, [rows[p] for p in sorted(reached)]))
        return components
