"""Each reduction's decision problem, posed twice: for its source, and for its game."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from exactgame.clock import Clock, Progress
from exactgame.constructions.reductions.bin_packing import BinPackingReduction
from exactgame.constructions.reductions.independent_set import IndependentSetReduction
from exactgame.constructions.reductions.sat import SatReduction
from exactgame.constructions.sources.bin_completion import find_packing
from exactgame.constructions.sources.cnf import Assignment
from exactgame.constructions.sources.independent_set import find_independent_set
from exactgame.constructions.sources.satisfiability import find_assignment
from exactgame.errors import InputError, quoted
from exactgame.model.numbers import Rational, describe
from exactgame.solvers.enforcement.enforce import EnforceResult, enforce
from exactgame.solvers.result import Result
from exactgame.solvers.stability.check import check

Reduction: TypeAlias = SatReduction | BinPackingReduction | IndependentSetReduction
Solution: TypeAlias = Assignment | tuple[int, ...] | tuple[str, ...]
ProgressCallback: TypeAlias = Callable[[Progress], None] | None

# A lower bound of 0 needs no step.
_EMPTY_PROOF = {"steps": [], "lines": [], "times": [], "unit": "0"}


class GameAnswer(NamedTuple):
    """What a general solver found, as an answer to the source problem and a solution of it."""

    result: Result
    finished: bool
    answer: bool | int | None
    solution: Solution | None


# Past `most_edges`, the general solver is not expected to finish within the default time limit.
@dataclass(frozen=True)
class SatProblem:
    reduction: SatReduction
    most_edges = 60_000

    def solve_source(self, clock: Clock) -> tuple[bool, Assignment | None]:
        assignment = find_assignment(self.reduction.source, clock)
        return assignment is not None, assignment

    def solve_game(self, time_limit: float, progress: ProgressCallback) -> GameAnswer:
        result = enforce(
            self.reduction.game,
            all_or_nothing=True,
            budget=self.reduction.budget,
            time_limit=time_limit,
            progress=progress,
        )
        solution = None
        if result.within_budget:
            with suppress(InputError):
                assignment = self.reduction.to_source(result.subsidies)
                solution = assignment if self.reduction.source.satisfied_by(assignment) else None
        return GameAnswer(result, result.within_budget is not None, result.within_budget, solution)

    def map_solution(self, assignment: Any) -> tuple[bool, Result]:
        paid = self.reduction.to_game(assignment)
        total, budget = Rational(sum(paid.subsidies.values())), Rational(self.reduction.budget)
        verdict = check(paid)
        if not verdict or total > budget:
            return False, verdict
        bounds = total, Rational(0), paid.weight
        game = self.reduction.game
        return True, EnforceResult(
            game, "bounded", *bounds, paid.subsidies, True, budget, _EMPTY_PROOF
        )

    def describe_source(self, answer: bool | int) -> str:
        return f"the formula is {'satisfiable' if answer else 'unsatisfiable'}"

    def describe_game(self, answer: bool | int) -> str:
        budget = self.reduction.budget
        return f"{'' if answer else 'no '}all-or-nothing subsidies within {budget} enforce the tree"


@dataclass(frozen=True)
class PackingProblem:
    reduction: BinPackingReduction
    most_edges = 2_000

    def solve_source(self, clock: Clock) -> tuple[bool, tuple[int, ...] | None]:
        packing = find_packing(self.reduction.source, clock)
        return packing is not None, packing

    def solve_game(self, time_limit: float, progress: ProgressCallback) -> GameAnswer:
        from exactgame.solvers.network_design.design import design

        game, most = self.reduction.game, self.reduction.max_weight
        result = design(game, max_weight=most, time_limit=time_limit, progress=progress)
        solution = None
        with suppress(InputError):
            solution = self.reduction.to_source(result.tree or ())
        return GameAnswer(result, result.feasible is not None, result.feasible, solution)

    def map_solution(self, packing: Any) -> tuple[bool, Result]:
        verdict = check(self.reduction.to_game(packing))
        return verdict.equilibrium and verdict.weight <= self.reduction.max_weight, verdict

    def describe_source(self, answer: bool | int) -> str:
        return f"the items {'pack' if answer else 'do not pack'}"

    def describe_game(self, answer: bool | int) -> str:
        return f"{'a' if answer else 'no'} tree of weight at most K is an equilibrium"


@dataclass(frozen=True)
class IndependentSetProblem:
    reduction: IndependentSetReduction
    most_edges = 55

    def solve_source(self, clock: Clock) -> tuple[int, tuple[str, ...]]:
        nodes = find_independent_set(self.reduction.source, clock)
        return len(nodes), nodes

    def solve_game(self, time_limit: float, progress: ProgressCallback) -> GameAnswer:
        from exactgame.solvers.network_design.design import design

        result = design(self.reduction.game, time_limit=time_limit, progress=progress)
        if result.status != "optimal" or result.weight is None:
            return GameAnswer(result, False, None, None)
        size = (self.reduction.weight(0) - result.weight) / (1 - self.reduction.delta)
        solution = None
        with suppress(InputError):
            nodes = self.reduction.to_source(result.tree or ())
            solution = nodes if len(nodes) == size else None
        return GameAnswer(result, True, int(size) if size.denominator == 1 else None, solution)

    def map_solution(self, nodes: Any) -> tuple[bool, Result]:
        verdict = check(self.reduction.to_game(nodes))
        return verdict.equilibrium and verdict.weight == self.reduction.weight(len(nodes)), verdict

    def describe_source(self, answer: bool | int) -> str:
        return f"a largest independent set has m = {answer}"

    def describe_game(self, answer: bool | int) -> str:
        weight = describe(self.reduction.weight(answer))
        return f"the best equilibrium weighs {weight}, which is m = {answer}"


DecisionProblem: TypeAlias = SatProblem | PackingProblem | IndependentSetProblem


def problem_of(reduction: Reduction) -> DecisionProblem:
    if isinstance(reduction, SatReduction):
        return SatProblem(reduction)
    if isinstance(reduction, BinPackingReduction):
        return PackingProblem(reduction)
    if isinstance(reduction, IndependentSetReduction):
        return IndependentSetProblem(reduction)
    raise InputError(f"expected a reduction, such as reduce_sat gives; got {quoted(reduction)}")
