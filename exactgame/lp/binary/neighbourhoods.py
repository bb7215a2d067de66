"""Better solutions from HiGHS's own branch and bound, on parts of a program."""

from __future__ import annotations

from typing import Any

import highspy
import numpy as np

from exactgame.clock import Clock
from exactgame.lp.binary.domain import BinaryProgram
from exactgame.lp.binary.relaxation import Relaxation

_FEWEST_VARIABLES = 60
_GROWTH = 3
_OPTIONS = {
    "output_flag": False,
    "mip_max_nodes": 30,
    "mip_rel_gap": 0.0,
    "mip_allow_restart": False,
}


class Neighbourhoods:
    """Frees the variables on which the relaxation and the best solution differ, ever more rarely."""

    def __init__(self, program: BinaryProgram, clock: Clock) -> None:
        self._program, self._clock = program, clock
        self._calls, self._due = 0, 1

    def explore(self, relaxation: Relaxation, best: set[int] | None) -> list[int] | None:
        self._calls += 1
        if (
            self._calls < self._due
            or len(self._program.costs) < _FEWEST_VARIABLES
            or not relaxation.support
        ):
            return None
        self._due = _GROWTH * self._calls + 20
        point = relaxation.support
        free = {v for v, x in point.items() if x < 1} | ((best or set()) ^ point.keys())
        return self._solve(free, point.keys() - free, relaxation)

    def _solve(self, free: set[int], ones: set[int], relaxation) -> list[int] | None:
        column = {variable: position for position, variable in enumerate(free)}
        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in {**_OPTIONS, "time_limit": self._clock.remaining() / 2}.items():
            highs.setOptionValue(option, value)
        width, costs = len(free), self._program.costs
        highs.addVars(width, np.zeros(width), np.ones(width))
        highs.changeColsCost(width, np.arange(width), [costs[v] / relaxation.dearest for v in free])
        highs.changeColsIntegrality(width, np.arange(width), np.ones(width, dtype=np.uint8))
        for row in self._program.rows:
            terms = {column[v]: row.terms[v] for v in row.terms.keys() & free}
            least = row.least - sum(row.terms[v] for v in row.terms.keys() & ones)
            if terms and least > sum(a for a in terms.values() if a < 0):
                height = max(abs(least), *map(abs, terms.values()))
                values = [a / height for a in terms.values()]
                highs.addRow(least / height, np.inf, len(terms), list(terms), values)
        highs.run()
        solution = highs.getSolution()
        if not solution.value_valid:
            return None
        return [*ones, *(v for v, x in zip(column, solution.col_value, strict=True) if x > 0.5)]
