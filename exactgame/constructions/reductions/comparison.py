"""Solving a reduction's source and its game apart, and comparing the answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from exactgame.clock import Clock, OutOfTime
from exactgame.constructions.reductions.decision_problems import (
    DecisionProblem,
    GameAnswer,
    ProgressCallback,
    Reduction,
    Solution,
    problem_of,
)
from exactgame.errors import InputError, quoted
from exactgame.model.game import Json, state_of
from exactgame.solvers.result import Result

DEFAULT_TIME_LIMIT = 45.0
_TIME_LIMIT_IF_LARGE = 20.0
# A solver passes over the game about this often before it can stop; a check does so once.
_PASSES_TO_START = 3
METHODS = ("auto", "solve", "map")


@dataclass(frozen=True)
class ReductionCheck:
    """The two answers: booleans, or set sizes for independent set. None means undecided.

    `method` says how `game_result` was reached: "solved" by a general solver, or by checking the
    "mapped" `solution` of the source. It is None if neither led anywhere. `mapped_back` is the
    source's solution that the general solver's own stands for.
    """

    reduction: Reduction = field(repr=False)
    source_answer: bool | int | None
    solution: Solution | None
    game_answer: bool | int | None = None
    agree: bool | None = None
    method: Literal["solved", "mapped"] | None = None
    mapped_back: Solution | None = None
    game_result: Result | None = field(default=None, repr=False)

    @property
    def lower_bound_only(self) -> bool:
        """Whether `game_answer` is a set size that the game reaches, but might exceed."""
        return self.method == "mapped" and type(self.game_answer) is int

    def __str__(self) -> str:
        source = "undecided at the time limit"
        if self.source_answer is not None:
            source = problem_of(self.reduction).describe_source(self.source_answer)
        verdicts = {
            True: f"The answers agree{' as far as checked' if self.lower_bound_only else ''}.",
            False: "The reduction FAILS on this instance.",
            None: "Agreement is not established.",
        }
        return f"{self.reduction}\nSource: {source}.\n{self._game_line()}\n{verdicts[self.agree]}"

    def _game_line(self) -> str:
        if self.method is None:
            return "Game: undecided; it was not solved, and the source gave no solution to map."
        if self.lower_bound_only:
            finding = f"m is at least {self.game_answer}; a better equilibrium is not ruled out"
        elif self.game_answer is not None:
            finding = problem_of(self.reduction).describe_game(self.game_answer)
        elif self.method == "mapped":
            finding = "it is no equilibrium of the promised weight and cost"
        else:
            finding = "the best equilibrium's weight stands for no set size"
        if self.method == "mapped":
            return f"Game, not solved but checked on the source's mapped solution: {finding}."
        if self.game_answer and self.mapped_back is None:
            finding += ", but the solution found does not map back to one of the source"
        return f"Game, solved by the general solver: {finding}."

    def to_json(self) -> Json:
        return {
            "source_answer": self.source_answer,
            "game_answer": self.game_answer,
            "agree": self.agree,
            "method": self.method,
            "lower_bound_only": self.lower_bound_only,
            "solution": _solution_json(self.solution),
            "mapped_back": _solution_json(self.mapped_back),
        }


def _solution_json(solution: Solution | None) -> object:
    if isinstance(solution, Mapping):
        return [variable if value else -variable for variable, value in solution.items()]
    return None if solution is None else list(solution)


def check_reduction(
    reduction: Reduction,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    progress: ProgressCallback = None,
) -> ReductionCheck:
    """Solve the source, solve the game without telling the solver of the source, and compare.

    Where the game is not solved within the limit (45 seconds by default), the source's solution
    is mapped to it and checked. `method` "map" does only that, and "solve" never does it. If the
    game is large and no `time_limit` is given, "auto" maps at once, or tries for 20 seconds.

    >>> from exactgame.constructions import reduce_sat
    >>> result = check_reduction(reduce_sat([[1, 2, -3]]))
    >>> result.source_answer, result.game_answer, result.agree, result.method
    (True, True, True, 'solved')
    """
    if method not in METHODS:
        raise InputError(f"method: {quoted(method)} is not one of {', '.join(METHODS)}")
    problem = problem_of(reduction)
    large = len(state_of(reduction.game).network.tails) > problem.most_edges
    prefer_mapping = large and method == "auto" and time_limit is None
    default = _TIME_LIMIT_IF_LARGE if prefer_mapping else DEFAULT_TIME_LIMIT
    clock = Clock(default if time_limit is None else time_limit)
    outcome = _solve_source(problem, clock.remaining() / (1 if method == "map" else 2))
    mapped = None
    if method != "solve" and outcome.solution is not None:
        # First, so that its time counts against the limit.
        before = clock.remaining()
        mapped = _mapped(outcome, problem)
        left = clock.remaining()
        if prefer_mapping or left <= _PASSES_TO_START * (before - left):
            return mapped
    if method != "map" and not (large and clock.expired()):
        solved = problem.solve_game(clock.remaining(), progress)
        if solved.finished:
            return _compared(outcome, solved)
        outcome = replace(outcome, game_result=solved.result)
    return outcome if mapped is None else mapped


def _solve_source(problem: DecisionProblem, seconds: float) -> ReductionCheck:
    try:
        return ReductionCheck(problem.reduction, *problem.solve_source(Clock(seconds)))
    except OutOfTime:
        return ReductionCheck(problem.reduction, None, None)


def _compared(outcome: ReductionCheck, solved: GameAnswer) -> ReductionCheck:
    agree = None if outcome.source_answer is None else outcome.source_answer == solved.answer
    if solved.answer is not False and solved.solution is None:
        agree = False
    return replace(
        outcome,
        game_answer=solved.answer,
        agree=agree,
        method="solved",
        mapped_back=solved.solution if solved.answer else None,
        game_result=solved.result,
    )


def _mapped(outcome: ReductionCheck, problem: DecisionProblem) -> ReductionCheck:
    works, result = problem.map_solution(outcome.solution)
    outcome = replace(outcome, method="mapped", game_result=result)
    if not works:
        return replace(outcome, agree=False)
    return replace(outcome, game_answer=outcome.source_answer, agree=True)
