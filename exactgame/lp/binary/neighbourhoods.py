"""Large neighbourhood search: HiGHS reoptimises a few hundred variables of a solution at a time."""

from collections.abc import Iterator
from typing import Any

import highspy
import numpy as np

from exactgame.clock import Clock
from exactgame.lp.binary.greedy import Assignment
from exactgame.lp.binary.knapsack_bounds import History
from exactgame.lp.binary.propagation import BinaryProgram
from exactgame.lp.binary.relaxation import Relaxation
from exactgame.lp.highs import run_watching

_FEWEST_VARIABLES = 60
_WINDOW = 250
# One long row can overfill a window, and HiGHS's presolve reads no clock along such a row.
_WIDEST_WINDOW = 1000
_FIRST_PAUSE, _PAUSE_GROWTH = 30, 1.3
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_max_nodes": 30,
    "mip_rel_gap": 0.0,
    "mip_allow_restart": False,
}


class Neighbourhoods:
    """Reconsiders the variables about which the relaxation has doubts, ever more rarely."""

    def __init__(self, program: BinaryProgram, history: History, clock: Clock) -> None:
        self._program, self._history, self._clock = program, history, clock

    def explore(self, relaxation: Relaxation, best: set[int] | None) -> list[int] | None:
        history, point = self._history, relaxation.support
        history.proposals += 1
        due = history.proposals >= history.next_exploration
        if not (due and point) or len(self._program.costs) < _FEWEST_VARIABLES:
            return None
        history.next_exploration = int(_PAUSE_GROWTH * history.proposals) + _FIRST_PAUSE
        assignment = Assignment(self._program, point if best is None else best)
        doubtful = {v for v, x in point.items() if x < 1} | (assignment.ones ^ point.keys())
        doubtful.update(relaxation.nearly_basic(3 * len(doubtful) // 2))
        for window in self._windows(doubtful):
            if not self._clock.expired():
                self._improve(assignment, window, relaxation.dearest)
        return list(assignment.ones)

    def _windows(self, variables: set[int]) -> Iterator[list[int]]:
        """Share the variables out, keeping those of neighbouring rows together."""
        rows, columns = self._program.rows, self._program.columns
        while variables:
            window: list[int] = []
            reached = 0
            while variables and len(window) < _WINDOW:
                if reached == len(window):
                    window.append(variables.pop())
                for position, _ in columns[window[reached]]:
                    window += (neighbours := variables.intersection(rows[position].terms))
                    variables -= neighbours
                reached += 1
            for start in range(0, len(window), _WIDEST_WINDOW):
                yield window[start : start + _WIDEST_WINDOW]

    def _improve(self, assignment: Assignment, window: list[int], dearest: int) -> None:
        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in {**_OPTIONS, "time_limit": self._clock.remaining()}.items():
            highs.setOptionValue(option, value)
        width, program = len(window), self._program
        highs.addVars(width, np.zeros(width), np.ones(width))
        highs.changeColsCost(width, np.arange(width), [program.costs[v] / dearest for v in window])
        highs.changeColsIntegrality(width, np.arange(width), np.ones(width, dtype=np.uint8))
        for columns, values, least in self._rows(assignment, window):
            highs.addRow(least, np.inf, len(columns), columns, values)
        start = highspy.HighsSolution()
        start.col_value = [float(variable in assignment.ones) for variable in window]
        highs.setSolution(start)
        run_watching(highs, self._clock)
        if (solution := highs.getSolution()).value_valid:
            for variable, x in zip(window, solution.col_value, strict=True):
                if (x > 0.5) != (variable in assignment.ones):
                    assignment.toggle(variable)

    def _rows(
        self, assignment: Assignment, window: list[int]
    ) -> Iterator[tuple[list[int], list[float], float]]:
        """The rows that the window can break while all else stays as chosen, scaled."""
        entries: dict[int, dict[int, int]] = {}
        for column, variable in enumerate(window):
            for position, a in self._program.columns[variable]:
                entries.setdefault(position, {})[column] = a
        for position, terms in entries.items():
            chosen = sum(a for column, a in terms.items() if window[column] in assignment.ones)
            least = chosen - assignment.surplus[position]
            if least > sum(a for a in terms.values() if a < 0):
                height = max(abs(least), *map(abs, terms.values()))
                yield list(terms), [a / height for a in terms.values()], least / height
