"""Satisfiability, by z3."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from subprocess import PIPE, Popen, TimeoutExpired
from tempfile import TemporaryFile
from threading import Lock
from time import sleep
from typing import Any

from exactgame.clock import Clock
from exactgame.constructions.sources import z3_process
from exactgame.constructions.sources.cnf import Assignment, Formula
from exactgame.constructions.sources.time_limit import within_limit
from exactgame.model.frozen import FrozenMapping

_SECONDS_BETWEEN_POLLS = 0.02
# The optimiser first looks for variables that exclude each other. That takes quadratic time,
# seconds for 20,000, and hears no interrupt.
_FEWEST_VARIABLES_FOR_PROCESS = 4000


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
    clock.check()
    text = _smt_lib(formula, most_true)
    if most_true and len(formula.variables) >= _FEWEST_VARIABLES_FOR_PROCESS:
        true = _optimise_in_process(text, clock)
    else:
        true = _solve_in_thread(text, most_true, clock)
    if true is None:
        return None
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


def _solve_in_thread(text: str, most_true: bool, clock: Clock) -> set[str] | None:
    """The names of a model's true variables."""
    import z3  # type: ignore[import-untyped, unused-ignore]

    context = z3.Context()  # Its own, so that stopping it disturbs no other user of z3.
    solver = z3.Optimize(ctx=context) if most_true else z3.SolverFor("QF_FD", ctx=context)
    solver.from_string(text)
    if (verdict := _check_in_time(solver, clock)) == z3.unsat:
        return None
    if verdict != z3.sat:
        raise RuntimeError(f"z3 gave up: {solver.reason_unknown()}")
    model = solver.model()
    return {variable.name() for variable in model if z3.is_true(model[variable])}


def _check_in_time(solver: Any, clock: Clock) -> Any:
    """z3 runs in a thread of its own, so that this one hears the clock and Ctrl-C."""
    solver.set(ctrl_c=False)
    left, in_use = False, Lock()

    def check_unless_left() -> Any:
        with in_use:
            return None if left else solver.check()

    with ThreadPoolExecutor(1) as thread:
        try:
            verdict = thread.submit(check_unless_left)
            while wait([verdict], _SECONDS_BETWEEN_POLLS).not_done:
                clock.check()
        finally:
            left = True
            while in_use.locked():  # z3 misses an interrupt that comes before it has begun.
                solver.ctx.interrupt()
                sleep(_SECONDS_BETWEEN_POLLS)
    return verdict.result()


def _optimise_in_process(text: str, clock: Clock) -> set[str] | None:
    """The same, where z3 can be killed."""
    command = [sys.executable, "-P", z3_process.__file__, str(os.getpid()), *map(str, sys.path)]
    with TemporaryFile("w+") as problem:
        problem.write(text)
        problem.seek(0)
        with Popen(command, stdin=problem, stdout=PIPE, stderr=PIPE, text=True) as child:
            try:
                output = None
                while output is None:
                    with suppress(TimeoutExpired):
                        output, errors = child.communicate(timeout=_SECONDS_BETWEEN_POLLS)
                    clock.check()
            finally:
                child.kill()
    if child.returncode:
        raise RuntimeError(f"z3 gave up with exit code {child.returncode}: {errors.strip()[-200:]}")
    verdict, *true = output.split()
    return None if verdict == "unsat" else set(true)
