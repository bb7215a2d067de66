"""The primal simplex method."""

from collections.abc import Collection

from flint import fmpq

from exactgame.lp.pricing import Pricing, magnitude
from exactgame.lp.program import Status, Unbounded, Vector
from exactgame.lp.tableau import LOWER, NOUGHT, ONE, UPPER, Tableau


def reach_optimality(tableau: Tableau) -> Unbounded | None:
    """Lower the cost of a feasible basic solution as far as it goes."""
    pricing = Pricing()
    _reprice(tableau, pricing, range(len(tableau.status)))
    while (entering := pricing.choose()) is not None:
        tableau.clock.check()
        rising = tableau.reduced[entering] < NOUGHT
        column = tableau.column(entering)
        blocker = _first_blocker(tableau, column, rising, by_index=pricing.cycling)
        span = tableau.span(entering)
        if span is not None and (blocker is None or span <= blocker[0]):
            tableau.flip([entering])
            pricing.withdraw([entering])
        elif blocker is None:
            return _ray(tableau, entering, column, rising)
        else:
            step, _, leaving, rest_at = blocker
            row = tableau.row(tableau.multipliers(leaving))
            pricing.record_pivot(entering, leaving, row, degenerate=not step)
            tableau.pivot(leaving, rest_at, row, entering, column)
            _reprice(tableau, pricing, row)
    return None


def _reprice(tableau: Tableau, pricing: Pricing, variables: Collection[int]) -> None:
    pricing.withdraw(variables)
    for variable in tableau.wrongly_priced(variables):
        pricing.offer(variable, tableau.reduced[variable])


def _first_blocker(
    tableau: Tableau, column: Vector, rising: bool, *, by_index: bool
) -> tuple[fmpq, float, int, Status] | None:
    """The step at which a basic variable first meets a bound, its tie-break, itself and the bound.

    Ties go by index under Bland's rule, and otherwise to the largest pivot.
    """
    blockers = []
    for variable, entry in column.items():
        rest_at = LOWER if (entry.p > 0) == rising else UPPER
        bound = tableau.lower[variable] if rest_at is LOWER else tableau.upper[variable]
        if bound is not None:
            step = abs((tableau.values[variable] - bound) / entry)
            blockers.append((step, 0.0 if by_index else -magnitude(entry), variable, rest_at))
    return min(blockers, default=None)


def _ray(tableau: Tableau, entering: int, column: Vector, rising: bool) -> Unbounded:
    sign = ONE if rising else -ONE
    changes = {entering: sign} | {variable: -sign * entry for variable, entry in column.items()}
    ray = [changes.get(variable, NOUGHT) for variable in range(tableau.width)]
    return Unbounded(tableau.values[: tableau.width], ray)
