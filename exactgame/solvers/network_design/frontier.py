"""Every budget at which a lighter design becomes affordable."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, Progress
from exactgame.model.game import Game, Json, public_subsidies
from exactgame.model.notion import Notion, read_notion
from exactgame.model.numbers import Number, Rational, describe, rational
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import SubsidyCutoff
from exactgame.solvers.network_design.incumbents import DesignObjective, Solution
from exactgame.solvers.network_design.parting import scope_json, scope_lines
from exactgame.solvers.result import Result, attributes_json
from exactgame.solvers.result_states import Paths, Tree, optimum_line, tree_and_paths


@dataclass(frozen=True)
class FrontierPoint:
    """A state of this `weight`, and `subsidies` that enforce it and add up to `budget`."""

    budget: Rational
    weight: Rational
    tree: Tree | None
    paths: Paths | None
    subsidies: Mapping[int, Rational]

    def to_json(self) -> Json:
        state = "paths" if self.tree is None else "tree"
        return attributes_json(self, "budget", "weight", state, "subsidies")


@dataclass(frozen=True)
class FrontierResult(Result):
    """`points` in order of rising budget and falling weight.

    With `status` "optimal" they are the whole frontier. With "bounded" they are exact at the
    weights below `lower_bound`, and heavier points are only the best found. In a game without an
    equilibrium the first budget is not 0, and a smaller one enforces no state.
    """

    game: Game = field(repr=False)
    status: Literal["optimal", "bounded"]
    points: tuple[FrontierPoint, ...]
    lower_bound: Rational
    optimum: Rational | None
    optimum_bounds: tuple[Rational, Rational]
    all_or_nothing: bool
    _evidence: Json = field(repr=False, compare=False)
    notion: Notion = field(default=Notion(), repr=False)

    def __str__(self) -> str:
        kind = "all-or-nothing budget" if self.all_or_nothing else "budget"
        if self.status == "optimal":
            lines = [f"The best design for each {kind}, proved complete:"]
        else:
            exact_below = describe(self.lower_bound)
            lines = [f"Stopped early. Each {kind} is proved least at weights below {exact_below}:"]
        for point in self.points:
            proved = self.status == "optimal" or point.weight < self.lower_bound
            lines.append(
                f"  budget {describe(point.budget)}: weight {describe(point.weight)}"
                + ("" if proved else ", the best found")
            )
        if self.status == "optimal" and self.points[0].budget:
            lines.append(f"A smaller {kind} than the first enforces no state.")
        lines.append(optimum_line(self.optimum_bounds))
        return "\n".join(lines + scope_lines(self.game, self.notion))

    def to_json(self) -> Json:
        bounds = ("lower_bound", "optimum", "optimum_bounds")
        keys = attributes_json(self, "status", "points", *bounds, "all_or_nothing")
        return keys | scope_json(self.game, self.notion)

    def _problem(self) -> str:
        return "frontier"


class _ParetoFront(DesignObjective):
    cutoff_varies = True
    incumbents: tuple[Solution, ...] = ()

    def consider(self, solution: Solution) -> None:
        if not any(_dominates(kept, solution) for kept in self.incumbents):
            kept = [other for other in self.incumbents if not _dominates(solution, other)]
            self.incumbents = tuple(sorted([*kept, solution], key=lambda each: each.total))

    def upper(self) -> fmpq | None:
        return next((each.weight for each in self.incumbents if not each.total), None)

    def cutoff(self, bound: fmpq) -> SubsidyCutoff | None:
        for weight, total, *_ in self.incumbents:
            if weight <= bound:
                return SubsidyCutoff(total, ties_lose=True, all_or_nothing=self.all_or_nothing)
        return None


def _dominates(first: Solution, second: Solution) -> bool:
    return first.weight <= second.weight and first.total <= second.total


def frontier(
    game: Game,
    *,
    all_or_nothing: bool = False,
    alpha: Number | None = None,
    coalitions: int | str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> FrontierResult:
    """The answers of `design` for all budgets at once. Time limits and Ctrl-C act as they do there.

    >>> from exactgame import Game
    >>> game = Game([("r", "a", 2), ("a", "b", 2), ("b", "r", "5/2")], root="r")
    >>> [(str(point.budget), str(point.weight)) for point in frontier(game).points]
    [('0', '9/2'), ('1/2', '4')]
    """
    notion = read_notion(alpha, coalitions)
    given = notion.state_of(game)
    clock = Clock(DEFAULT_TIME_LIMIT if time_limit is None else time_limit, progress)
    objective = _ParetoFront(given.network, None, all_or_nothing, clock)
    with clock.catching_interrupt():
        optimum, search = objective.solve(given)
        if objective.upper() is None and search.lower_bound is None:  # Every state needs a subsidy.
            steps, lower, complete = search.proof(None), objective.incumbents[0].weight, True
        else:
            steps = search.proof(lower := search.bound_below(objective.upper()))
            complete = lower == objective.upper()
    if objective.incumbents:
        optimum = optimum.improved_by(objective.incumbents[-1].state)
    return FrontierResult(
        game,
        "optimal" if complete else "bounded",
        tuple(map(_point, objective.incumbents)),
        rational(lower),
        optimum.proved(),
        optimum.bounds(),
        bool(all_or_nothing),
        optimum.proof_with(steps),
        notion,
    )


def _point(solution: Solution) -> FrontierPoint:
    weight, total, state, subsidies = solution
    paid = public_subsidies(subsidies)
    return FrontierPoint(rational(total), rational(weight), *tree_and_paths(state), paid)
