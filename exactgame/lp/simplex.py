"""The exact simplex method: choose a starting basis, then confirm or repair it."""

from exactgame.clock import Clock
from exactgame.lp.dual_simplex import reach_feasibility
from exactgame.lp.primal_simplex import reach_optimality
from exactgame.lp.program import Basis, Infeasible, Optimum, Program, Unbounded
from exactgame.lp.tableau import NOUGHT, ZERO, Tableau
from exactgame.sums import exact_sum

# Below either size, exact pivots from scratch take less time than loading and calling HiGHS.
FEWEST_ROWS_FOR_FLOATS = 20
FEWEST_NONZEROS_FOR_FLOATS = 300


def solve(
    program: Program,
    *,
    basis: Basis | None = None,
    use_floats: bool = True,
    clock: Clock | None = None,
) -> Optimum | Infeasible | Unbounded:
    """Solve the program exactly, or raise `OutOfTime` when the clock expires.

    Any `basis` will do as a start, even a singular or wrongly sized one: rows that it does not
    list start basic. Without one, and if `use_floats` allows, HiGHS proposes the start for a
    large program. Neither the program nor the basis is changed.
    """
    clock = clock or Clock()
    clock.check()
    if basis is None and use_floats and _repays_floats(program):
        from exactgame.lp.highs import propose_basis

        basis = propose_basis(program, clock=clock)
        clock.check()
    tableau = Tableau(program, basis, clock)
    if tableau.has_crossed_bounds():
        return Infeasible([NOUGHT] * len(program.rows))
    costs_shifted = _make_dual_feasible(tableau)
    tableau.compute_basic_values()
    if infeasible := reach_feasibility(tableau):
        return infeasible
    if costs_shifted:
        tableau.set_costs(program.costs)
        if unbounded := reach_optimality(tableau):
            return unbounded
    point = tableau.values[: tableau.width]
    value = exact_sum([cost * x for cost, x in zip(program.costs, point, strict=True) if x])
    return Optimum(value, point, tableau.reduced[tableau.width :], tableau.basis())


def _repays_floats(program: Program) -> bool:
    return (
        len(program.rows) >= FEWEST_ROWS_FOR_FLOATS
        and sum(len(row.columns) for row in program.rows) >= FEWEST_NONZEROS_FOR_FLOATS
    )


def _make_dual_feasible(tableau: Tableau) -> bool:
    """Move wrongly priced variables to their other bounds, or failing that shift their costs.

    Feasibility does not depend on the costs, so the dual method on shifted costs is a phase 1.
    Says whether any cost was shifted.
    """
    shifted = False
    for variable in tableau.wrongly_priced(range(len(tableau.status))):
        if tableau.span(variable) is not None:
            tableau.swap_bound(variable)
        else:
            free = tableau.status[variable] is ZERO
            tableau.reduced[variable] = NOUGHT if free else -tableau.reduced[variable]
            shifted = True
    return shifted
