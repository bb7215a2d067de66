"""A basic solution with its reduced costs, and the moves that both simplex methods make."""

from collections.abc import Iterable
from functools import cached_property

from flint import fmpq

from exactgame.clock import Clock
from exactgame.lp.factor import Factor
from exactgame.lp.program import Basis, Program, Status, Vector
from exactgame.sums import exact_sum

NOUGHT, ONE = fmpq(0), fmpq(1)
LOWER, BASIC, UPPER, ZERO = Status.LOWER, Status.BASIC, Status.UPPER, Status.ZERO


class Tableau:
    """The variables are the program's columns, followed by the activities of its rows.

    The reduced cost of an activity is its row's dual. Rows and columns of the tableau are
    computed when asked for, never stored. Hot loops read a sign from the numerator, `.p`, which is
    three times as fast as comparing rationals.
    """

    def __init__(self, program: Program, basis: Basis | None, clock: Clock) -> None:
        self.clock = clock
        self.rows = program.rows
        self.width = len(program.costs)
        self.lower = [*program.lower, *[row.lower for row in self.rows]]
        self.upper = [*program.upper, *[row.upper for row in self.rows]]
        columns, rows = basis or ([], [])
        self.status = _fitted(columns, self.width, LOWER) + _fitted(rows, len(self.rows), BASIC)
        wanted = {variable for variable, status in enumerate(self.status) if status is BASIC}
        self._factor = Factor(self.rows, self.width, wanted, clock)
        self.basic = set(self._factor.variables)
        self.values = [NOUGHT] * len(self.status)
        self._settle()
        self.reduced: list[fmpq] = []
        self.set_costs(program.costs)

    def _settle(self) -> None:
        """Give every variable a status that the factored basis and its own bounds allow."""
        status, basic, values = self.status, self.basic, self.values
        for variable, (lower, upper) in enumerate(zip(self.lower, self.upper, strict=True)):
            if variable in basic:
                status[variable] = BASIC
            elif upper is not None and (lower is None or status[variable] is UPPER):
                status[variable], values[variable] = UPPER, upper
            elif lower is not None:
                status[variable], values[variable] = LOWER, lower
            else:
                status[variable] = ZERO

    def has_crossed_bounds(self) -> bool:
        return any(
            lower is not None and upper is not None and (lower > upper if lower else upper.p < 0)
            for lower, upper in zip(self.lower, self.upper, strict=True)
        )

    def basis(self) -> Basis:
        return Basis(self.status[: self.width], self.status[self.width :])

    def set_costs(self, costs: list[fmpq]) -> None:
        """Compute the reduced costs afresh."""
        width, basic = self.width, self.basic
        duals = self._factor.solve_transposed(
            {j: costs[j] for j in basic if j < width and costs[j]}
        )
        self.reduced = reduced = [*costs, *[NOUGHT] * len(self.rows)]
        for index, dual in duals.items():
            reduced[width + index] = dual
            columns, coefficients, _, _ = self.rows[index]
            for column, coefficient in zip(columns, coefficients, strict=True):
                if column not in basic:
                    reduced[column] -= dual * coefficient
        for variable in basic:
            reduced[variable] = NOUGHT

    def compute_basic_values(self) -> None:
        """Solve for the basic variables, which are all zero until this is called, once."""
        values = self.values
        nonzero = {variable for variable, value in enumerate(values) if value}
        residual: Vector = {}
        for index, (columns, coefficients, _, _) in enumerate(self.rows):
            value = values[self.width + index]
            if not nonzero.isdisjoint(columns):
                entries = zip(columns, coefficients, strict=True)
                value -= exact_sum([a * values[j] for j, a in entries if j in nonzero])
            if value:
                residual[index] = value
        for variable, value in self._factor.solve(residual).items():
            values[variable] = value

    def violation(self, variable: int) -> fmpq:
        """The change that would bring the variable within its bounds."""
        value, lower, upper = self.values[variable], self.lower[variable], self.upper[variable]
        if lower is not None and value < lower:
            return lower - value
        if upper is not None and value > upper:
            return upper - value
        return NOUGHT

    def wrongly_priced(self, variables: Iterable[int]) -> list[int]:
        """The variables that could lower the cost by leaving the place where they rest."""
        status, reduced, lower, upper = self.status, self.reduced, self.lower, self.upper
        return [
            j
            for j in variables
            if (cost := reduced[j])
            and status[j] is not (LOWER if cost.p > 0 else UPPER)
            and (lower[j] is None or upper[j] is None or lower[j] != upper[j])
        ]

    def span(self, variable: int) -> fmpq | None:
        """The distance between the bounds, if there are two."""
        lower, upper = self.lower[variable], self.upper[variable]
        return None if lower is None or upper is None else upper - lower

    @cached_property
    def _columns(self) -> list[Vector]:
        """The matrix by columns. A basis that is already optimal never pays for it."""
        by_column: list[Vector] = [{} for _ in range(self.width)]
        for index, (columns, coefficients, _, _) in enumerate(self.rows):
            for column, coefficient in zip(columns, coefficients, strict=True):
                by_column[column][index] = coefficient
        return by_column

    def _matrix_column(self, variable: int) -> Vector:
        return self._columns[variable] if variable < self.width else {variable - self.width: -ONE}

    def column(self, variable: int) -> Vector:
        """How far each basic variable falls when this nonbasic one rises by 1."""
        return self._factor.solve(self._matrix_column(variable))

    def multipliers(self, variable: int) -> Vector:
        """The combination of the program's rows that isolates this basic variable."""
        return self._factor.solve_transposed({variable: ONE})

    def row(self, multipliers: Vector) -> Vector:
        """How far the isolated variable falls when each nonbasic one rises by 1."""
        basic = self.basic
        row: Vector = {}
        for index, multiplier in multipliers.items():
            if self.width + index not in basic:
                row[self.width + index] = -multiplier
            columns, coefficients, _, _ = self.rows[index]
            for column, coefficient in zip(columns, coefficients, strict=True):
                if column in row:
                    row[column] += multiplier * coefficient
                elif column not in basic:
                    row[column] = multiplier * coefficient
        return {variable: entry for variable, entry in row.items() if entry}

    def swap_bound(self, variable: int) -> fmpq:
        """Put a variable at its other bound, leaving the basic ones behind; give the change."""
        to_upper = self.status[variable] is LOWER
        bound = self.upper[variable] if to_upper else self.lower[variable]
        assert bound is not None
        change = bound - self.values[variable]
        self.status[variable], self.values[variable] = UPPER if to_upper else LOWER, bound
        return change

    def flip(self, variables: Iterable[int]) -> Iterable[int]:
        """Move variables to their other bounds; give the basic variables that moved with them."""
        terms: dict[int, list[fmpq]] = {}
        for variable in variables:
            change = self.swap_bound(variable)
            for index, coefficient in self._matrix_column(variable).items():
                terms.setdefault(index, []).append(change * coefficient)
        falls = self._factor.solve({index: exact_sum(row) for index, row in terms.items()})
        for variable, fall in falls.items():
            self.values[variable] -= fall
        return falls.keys()

    def pivot(
        self, leaving: int, rest_at: Status, row: Vector, entering: int, column: Vector
    ) -> None:
        """Exchange two variables, given the leaving one's row and the entering one's column."""
        values, reduced = self.values, self.reduced
        bound = self.lower[leaving] if rest_at is LOWER else self.upper[leaving]
        assert bound is not None
        if step := (values[leaving] - bound) / column[leaving]:
            values[entering] += step
            for variable, entry in column.items():
                values[variable] -= step * entry
        if price := reduced[entering] / row[entering]:
            reduced[leaving] = -price
            for variable, entry in row.items():
                reduced[variable] -= price * entry
        self.status[leaving], self.status[entering] = rest_at, BASIC
        self.basic.remove(leaving)
        self.basic.add(entering)
        if self._factor.worn_out:
            self._factor = Factor(self.rows, self.width, self.basic, self.clock)
        else:
            self._factor.replace(leaving, entering, column)


def _fitted(statuses: list[Status], length: int, filler: Status) -> list[Status]:
    return [*statuses[:length], *[filler] * (length - len(statuses))]
