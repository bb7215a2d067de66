"""The dual simplex method, with the long-step ratio test."""

from operator import itemgetter

from flint import fmpq

from exactgame.lp.pricing import Pricing, magnitude
from exactgame.lp.program import Infeasible, Vector
from exactgame.lp.tableau import LOWER, NOUGHT, UPPER, ZERO, Tableau
from exactgame.sums import exact_sum


def reach_feasibility(tableau: Tableau) -> Infeasible | None:
    """Bring every variable within its bounds, keeping the reduced costs optimal throughout."""
    pricing = Pricing()
    for variable in tableau.basic:
        pricing.offer(variable, tableau.violation(variable))
    while (leaving := pricing.choose()) is not None:
        tableau.clock.check()
        violation = tableau.violation(leaving)
        rising = violation > NOUGHT
        multipliers = tableau.multipliers(leaving)
        row = tableau.row(multipliers)
        candidates = _ratio_test(tableau, row, rising, by_index=pricing.cycling)
        passed = 0 if pricing.cycling else _count_flips(tableau, row, candidates, abs(violation))
        if passed == len(candidates):
            farkas = [multipliers.get(index, NOUGHT) for index in range(len(tableau.rows))]
            return Infeasible([-multiplier for multiplier in farkas] if rising else farkas)
        entering = candidates[passed]
        column = tableau.column(entering)
        moved = tableau.flip(candidates[:passed]) if passed else ()
        pricing.record_pivot(leaving, entering, column, degenerate=not tableau.reduced[entering])
        tableau.pivot(leaving, LOWER if rising else UPPER, row, entering, column)
        for variable in {entering, *column, *moved}:
            pricing.offer(variable, tableau.violation(variable))
    return None


def _ratio_test(tableau: Tableau, row: Vector, rising: bool, *, by_index: bool) -> list[int]:
    """The variables that can move the leaving one towards its bound, the cheapest first.

    Ties go by index under Bland's rule. Otherwise they favour variables with fewer bounds,
    which are less likely to leave the basis again.
    """
    status, reduced, lower, upper = tableau.status, tableau.reduced, tableau.lower, tableau.upper
    candidates = []
    for j, entry in row.items():
        if status[j] is ZERO or status[j] is (UPPER if (entry.p > 0) == rising else LOWER):
            bounds = (lower[j] is not None) + (upper[j] is not None)
            if bounds < 2 or lower[j] != upper[j]:
                ratio = abs(reduced[j] / entry)
                candidates.append((magnitude(ratio), 0 if by_index else bounds, j, ratio))
    # The rough sort settles ties, and leaves the exact one few of its slow comparisons to make.
    candidates.sort()
    candidates.sort(key=itemgetter(3))
    return [variable for _, _, variable, _ in candidates]


def _count_flips(tableau: Tableau, row: Vector, candidates: list[int], shortfall: fmpq) -> int:
    """How many leading candidates can cross to their other bounds and leave a shortfall.

    Batches double and then halve, since a running sum of unlike fractions takes quadratic time.
    """
    passed, batch, growing = 0, 1, True
    while batch and passed < len(candidates):
        relief = _relief(tableau, row, candidates[passed : passed + batch])
        if relief is not None and relief < shortfall:
            shortfall -= relief
            passed += batch
        else:
            growing = False
        batch = batch * 2 if growing else batch // 2
    return min(passed, len(candidates))


def _relief(tableau: Tableau, row: Vector, candidates: list[int]) -> fmpq | None:
    """How far flipping these variables moves the leaving one; None if without limit."""
    terms = []
    for variable in candidates:
        span = tableau.span(variable)
        if span is None:
            return None
        terms.append(abs(row[variable]) * span)
    return exact_sum(terms)
