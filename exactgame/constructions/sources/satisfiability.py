"""Satisfiability, by z3."""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from exactgame.clock import Clock
from exactgame.constructions.sources.cnf import Assignment, Formula
from exactgame.constructions.sources.time_limit import within_limit
from exactgame.model.frozen import FrozenMapping

_SECONDS_BETWEEN_POLLS = 0.02


def solve_sat(formula: Formula, *, time_limit: float | None = None) -> Assignment | None:
    """A satisfying assignment, or None if there is none. Raises TimeoutError at the limit.

    >>> solve_sat(Formula([[1, 2], [-1]])), solve_sat(Formula([[1], [-1]]))
    ({1: False, 2: True}, None)
    """
    return within_limit(find_assignment, formula, time_limit)


def find_assignment(
    formula: Formula, clock: Clock, *, most_true: bool = False
) -> Assignment | None:
    """With `most_true`, one that makes as many variables true as any does."""
    import z3  # type: ignore[import-untyped, unused-ignore]

    clock.check()
    context = z3.Context()  # Its own, so that stopping it disturbs no other user of z3.
    solver = z3.Optimize(ctx=context) if most_true else z3.SolverFor("QF_FD", ctx=context)
    solver.from_string(_smt_lib(formula, most_true))
    if (verdict := _check_in_time(solver, clock)) == z3.unsat:
        return None
    if verdict != z3.sat:
        raise RuntimeError(f"z3 gave up: {solver.reason_unknown()}")
    model = solver.model()
    true = {variable.name() for variable in model if z3.is_true(model[variable])}
    assignment = FrozenMapping({v: f"x{v}" in true for v in formula.variables})
    if not formula.satisfied_by(assignment):
        raise RuntimeError("z3's model does not satisfy the formula")
    return assignment


def _smt_lib(formula: Formula, most_true: bool) -> str:
    """z3 parses text far faster than it builds terms from Python."""
    lines = [f"(declare-const x{variable} Bool)" for variable in formula.variables]
    for clause in formula.clauses:
        literals = (f"x{literal}" if literal > 0 else f"(not x{-literal})" for literal in clause)
        lines.append(f"(assert (or false {' '.join(literals)}))")
    if most_true:
        lines += (f"(assert-soft x{variable})" for variable in formula.variables)
    return "\n".join(lines)


def _check_in_time(solver: Any, clock: Clock) -> Any:
    """z3 runs in a thread of its own, so that this one hears the clock and Ctrl-C."""
    solver.set(ctrl_c=False)
    with ThreadPoolExecutor(1) as thread:
        verdict = thread.submit(solver.check)
        try:
            while wait([verdict], _SECONDS_BETWEEN_POLLS).not_done:
                clock.check()
        finally:
            while not verdict.done():  # z3 misses an interrupt that comes before it has begun.
                solver.ctx.interrupt()
                wait([verdict], _SECONDS_BETWEEN_POLLS)
    return verdict.result()
