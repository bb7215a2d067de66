"""A 0/1 program, the values fixed so far, and what follows from them."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy

from exactgame.lp.binary.lines import Fix, Line, Step, Sum, Values


class BinaryProgram:
    """Minimise the positive `costs` of the variables set to 1, subject to `rows`."""

    def __init__(self, costs: dict[int, int], rows: list[Line]) -> None:
        self.costs, self.rows = costs, rows
        self.heights = [row.height() for row in rows]
        self.columns: dict[int, list[tuple[int, int]]] = {variable: [] for variable in costs}
        for position, row in enumerate(rows):
            for variable, a in row.terms.items():
                self.columns[variable].append((position, a))

    def cost(self, ones: Iterable[int]) -> int:
        return sum(map(self.costs.__getitem__, ones))


class Domain:
    """Fixed values, with each row's `slack` and `need` (see `Line`) under them."""

    def __init__(self, program: BinaryProgram) -> None:
        self.program = program
        self.fixed: dict[int, int] = {}
        self.slack = [row.slack() for row in program.rows]
        self.need = [row.need() for row in program.rows]
        self._unsettled = set(range(len(program.rows)))

    def copy(self) -> Domain:
        twin = copy(self)
        twin.fixed, twin.slack, twin.need = self.fixed.copy(), self.slack[:], self.need[:]
        twin._unsettled = self._unsettled.copy()
        return twin

    def ones(self) -> list[int]:
        return [variable for variable, value in self.fixed.items() if value]

    def open_rows(self) -> list[Line]:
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

    def propagate(self, steps: list[Step]) -> Line | None:
        """Fix all that single rows force. Returns a row that can no longer be met, if any."""
        while self._unsettled:
            position = self._unsettled.pop()
            row, slack = self.program.rows[position], self.slack[position]
            if slack < 0:
                return row
            if slack < self.program.heights[position] and (values := self.forced(row, slack)):
                self.fix([(row, 1)], values, steps)
        return None

    def forced(self, line: Line, slack: int) -> dict[int, int]:
        fixed = self.fixed
        return {v: int(a > 0) for v, a in line.terms.items() if abs(a) > slack and v not in fixed}

    def components(self) -> list[tuple[set[int], list[Line]]]:
        """The open rows in groups that share no free variable, each with its free variables."""
        free = self.program.costs.keys() - self.fixed.keys()
        groups: dict[int, tuple[set[int], list[Line]]] = {}
        group_of: dict[int, int] = {}
        for position, row in enumerate(self.open_rows()):
            variables = free.intersection(row.terms)
            groups[position] = variables, [row]
            met = {position, *map(group_of.__getitem__, variables & group_of.keys())}
            largest = max(met, key=lambda key: (len(groups[key][0]), -key))
            for key in met - {largest}:
                absorbed, rows = groups.pop(key)
                groups[largest][0].update(absorbed)
                groups[largest][1].extend(rows)
                group_of.update(dict.fromkeys(absorbed, largest))
            if largest == position:
                group_of.update(dict.fromkeys(variables, largest))
        return list(groups.values())
