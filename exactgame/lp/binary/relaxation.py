"""The linear relaxation in HiGHS. It proposes points and multipliers, and decides nothing."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, compress
from math import ceil, inf

import highspy
import numpy as np
from numpy.typing import NDArray

from exactgame.clock import Clock
from exactgame.lp.binary.cuts import TOLERANCE
from exactgame.lp.binary.inequalities import Inequality, Sum
from exactgame.lp.binary.knapsack_bounds import Multipliers
from exactgame.lp.binary.propagation import Decisions, Domain
from exactgame.lp.highs import FloatProgram

# The rows come scaled, and Devex pricing restarts from a stored basis at no cost.
_OPTIONS = {"simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}
_NEGLIGIBLE = 1e-9
_DUAL_BITS, _TABLEAU_BITS, _FLOAT_BITS = 12, 30, 50
_PROBE_ITERATIONS, _NO_ITERATION_LIMIT = 30, 2**31 - 1

_Sparse = tuple[list[int], NDArray[np.float64]]


def _sparse(weights: NDArray[np.float64]) -> _Sparse:
    positions = np.flatnonzero(np.abs(weights) > _NEGLIGIBLE)
    return positions.tolist(), weights[positions]


class Relaxation(FloatProgram):
    """Rows and cuts, each scaled to a height of 1. `value` is in units of the dearest cost."""

    def __init__(self, costs: dict[int, int], rows: Sequence[Inequality], clock: Clock) -> None:
        self.costs, self.clock = costs, clock
        self._variables = list(costs)
        self._column = {variable: column for column, variable in enumerate(costs)}
        self.dearest = max(costs.values())
        width = len(costs)
        super().__init__([c / self.dearest for c in costs.values()], [0] * width, [1] * width)
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._bases: dict[Decisions, object] = {}
        self._rows: list[Inequality] = []
        self._heights: list[int] = []
        self._sides, self._idle = np.zeros(0), np.zeros(0)
        self.add(rows)
        self._first_cut = len(self._rows)
        self._domain: Domain | None = None
        self.value = 0.0
        self.support: dict[int, float] = {}

    @property
    def cuts(self) -> list[Inequality]:
        return self._rows[self._first_cut :]

    def add(self, rows: Sequence[Inequality]) -> None:
        watching = self.clock.watching
        heights = [row.height() for row in watching(rows)]
        scaled = list(zip(rows, heights, strict=True))
        sides = [row.least / height for row, height in scaled]
        self.add_rows(
            [0, *accumulate(len(row.terms) for row in rows)],
            [self._column[variable] for row in watching(rows) for variable in row.terms],
            [a / height for row, height in watching(scaled) for a in row.terms.values()],
            sides,
            [inf] * len(rows),
        )
        self._rows += rows
        self._heights += heights
        self._sides = np.append(self._sides, sides)
        self._idle = np.append(self._idle, np.zeros(len(rows)))

    def drop_idle_cuts(self, solves: int) -> None:
        """Drop the cuts that have been slack for this many solves."""
        kept = self._idle < solves
        kept[: self._first_cut] = True
        if (dropped := np.flatnonzero(~kept).astype(np.int32)).size:
            self._highs.deleteRows(len(dropped), dropped)
            self._rows = list(compress(self._rows, kept))
            self._heights = list(compress(self._heights, kept))
            self._sides, self._idle = self._sides[kept], self._idle[kept]

    def keep_basis(self, domain: Domain) -> None:
        """Let the domain's nodes start from here. No row may be added or dropped after this."""
        self._bases[domain.decisions] = self._highs.getBasis()

    def _restrict(self, domain: Domain) -> None:
        if domain.decisions and domain is not self._domain:
            self._highs.setBasis(self._bases[domain.decisions[:-1]])
        self._domain = domain
        width = len(self._variables)
        lower, upper = np.zeros(width), np.ones(width)
        columns = [self._column[variable] for variable in domain.fixed]
        lower[columns] = upper[columns] = list(domain.fixed.values())
        self._highs.changeColsBounds(width, np.arange(width, dtype=np.int32), lower, upper)

    def multipliers(self, domain: Domain) -> Multipliers | None:
        """Solve within the domain. None if HiGHS has nothing to offer."""
        self._restrict(domain)
        self.support = {}
        if not self.solve(self.clock):
            self.clock.check()
            return self._farkas()
        solution = self._highs.getSolution()
        self.value = self._highs.getObjectiveValue()
        self.support = {
            variable: 1.0 if x > 1 - TOLERANCE else x
            for variable, x in zip(self._variables, solution.col_value, strict=True)
            if x > TOLERANCE
        }
        slack = np.array(solution.row_value) > self._sides + TOLERANCE
        self._idle = np.where(slack, self._idle + 1, 0)
        duals = _sparse(np.maximum(solution.row_dual, 0))
        return Multipliers(*self._whole(duals, self.dearest, _DUAL_BITS))

    def _farkas(self) -> Multipliers | None:
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
            return None
        _, found, ray = self._highs.getDualRay()
        if not (found and 0 < np.max(ray) < inf):
            return None
        parts, _ = self._whole(_sparse(np.maximum(ray, 0) / np.max(ray)), 1, _TABLEAU_BITS)
        return Multipliers(parts, 0)

    def _whole(self, weights: _Sparse, factor: int, bits: int) -> tuple[Sum, int]:
        """Weights on scaled rows, times `factor`, as whole multiples of 1/unit on exact rows."""
        rows, values = weights
        unit = 1 << (bits + max((self._heights[at] for at in rows), default=1).bit_length())
        scale, half = factor * unit, 1 << (_FLOAT_BITS - 1)
        parts = [
            (self._rows[at], (int(weight) * scale // self._heights[at] + half) >> _FLOAT_BITS)
            for at, weight in zip(rows, np.ldexp(values, _FLOAT_BITS).tolist(), strict=True)
        ]
        return [part for part in parts if part[1]], unit

    def tableau_rows(self, most_rows: int, share: float) -> Iterator[tuple[Sum, int]]:
        """The sums of inequalities that isolate fractional variables, with their units.

        Only this share of them is given, the shortest first, since short ones make sparse cuts.
        """
        if self._used_interior_point:  # HiGHS then has no tableau, and crashes if asked for one.
            return
        _, basic = self._highs.getBasicVariables()
        found = []
        for at, column in enumerate(basic.tolist()):
            if column >= 0 and 0.01 < self.support.get(self._variables[column], 0) < 0.99:
                self.clock.check()
                rows, weights = _sparse(self._highs.getBasisInverseRow(at)[1])
                if 1 < len(rows) <= most_rows:
                    found.append((rows, weights))
        found.sort(key=lambda entry: len(entry[0]))
        for entry in found[: ceil(share * len(found))]:
            self.clock.check()
            yield self._whole(entry, 1, _TABLEAU_BITS)

    def nearly_basic(self, count: int) -> list[int]:
        """The variables whose reduced costs are nearest to zero."""
        reduced = np.abs(self._highs.getSolution().col_dual)
        return [self._variables[column] for column in np.argsort(reduced)[:count].tolist()]

    def probe(self, variable: int) -> tuple[float, float]:
        """Roughly how far `value` rises with the variable at 0, and at 1."""
        column, rises = self._column[variable], []
        for side in (0, 1):
            self._highs.changeColBounds(column, side, side)
            rises.append(self._rise())
        self._highs.changeColBounds(column, 0, 1)
        return rises[0], rises[1]

    def _rise(self) -> float:
        highs, basis = self._highs, self._highs.getBasis()
        highs.setOptionValue("simplex_iteration_limit", _PROBE_ITERATIONS)
        self.solve(self.clock)
        highs.setOptionValue("simplex_iteration_limit", _NO_ITERATION_LIMIT)
        infeasible = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        rise = inf if infeasible else max(0.0, highs.getObjectiveValue() - self.value)
        highs.setBasis(basis)
        return rise
