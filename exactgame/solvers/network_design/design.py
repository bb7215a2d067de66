"""Stable Network Design: the lightest state that a budget can make an equilibrium."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, Progress
from exactgame.model.costs import net_weights
from exactgame.model.game import Game, Json, public_subsidies
from exactgame.model.notion import Notion, read_notion
from exactgame.model.numbers import Number, Rational, describe, exact, nonnegative, rational
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import SubsidyCutoff
from exactgame.solvers.network_design.incumbents import DesignObjective, Solution
from exactgame.solvers.network_design.parting import scope_json, scope_lines
from exactgame.solvers.network_design.remedies import NO_REMEDIES, remedies, remedy_lines
from exactgame.solvers.result import Result, attributes_json, subsidy_lines
from exactgame.solvers.result_routes import route_lines
from exactgame.solvers.result_states import (
    Paths,
    Tree,
    optimum_line,
    state_from,
    state_key,
    tree_and_paths,
    weight_ratio,
)


@dataclass(frozen=True)
class DesignResult(Result):
    """A state that `subsidies` enforce within the budget; none lighter than `lower_bound` can be.

    `status` is "optimal" when `lower_bound` equals `weight`. `optimum` and `ratio` are None unless
    proved. The state is a `tree` in a broadcast game and `paths` in any other. It is None, like
    `weight` and `total`, if a very large game reached no equilibrium in time. With a positive
    budget, an undirected broadcast game of equal shares and no coalitions always gets a tree,
    unless Ctrl-C comes first.

    It is also None, like `lower_bound`, if `status` is "infeasible": the budget enforces no state.
    Then `least_budget` would, and at `least_alpha` some state needs no subsidy.
    """

    game: Game = field(repr=False)
    status: Literal["optimal", "bounded", "infeasible"]
    weight: Rational | None
    lower_bound: Rational | None
    optimum: Rational | None
    optimum_bounds: tuple[Rational, Rational]
    tree: Tree | None
    paths: Paths | None
    subsidies: Mapping[int, Rational]
    total: Rational | None
    budget: Rational
    all_or_nothing: bool
    max_weight: Rational | None
    _evidence: Json = field(repr=False, compare=False)
    least_alpha: Rational | None = field(default=None, repr=False)
    least_budget: Rational | None = field(default=None, repr=False)
    notion: Notion = field(default=Notion(), repr=False)

    @property
    def ratio(self) -> Rational | None:
        """`weight` over `optimum`; with no budget, the price of stability."""
        return weight_ratio(self.weight if self.status == "optimal" else None, self.optimum)

    @property
    def feasible(self) -> bool | None:
        """Whether a design weighs at most `max_weight`; None if that is open or was not asked."""
        if self.max_weight is None:
            return None
        if self.weight is not None and self.weight <= self.max_weight:
            return True
        return False if self.lower_bound is None or self.lower_bound > self.max_weight else None

    def __str__(self) -> str:
        lines = [*self._decision(), self._weight_line(), optimum_line(self.optimum_bounds)]
        if self.ratio is not None:
            name = "Ratio" if self.budget else "Price of stability"
            lines.append(f"{name}: {describe(self.ratio)}.")
        if self.total is not None:
            lines += self._state_lines()
            lines += [f"Subsidies: {describe(self.total)} in all."] if self.budget else []
        if self.status == "infeasible":
            kind = "all-or-nothing budget" if self.all_or_nothing else "budget"
            lines += remedy_lines(self.game, self.least_alpha, self.least_budget, kind)
        lines += subsidy_lines(self.game, self.subsidies)
        return "\n".join(lines + scope_lines(self.game, self.notion))

    def _state_lines(self) -> list[str]:
        state = state_from(self.game, self.tree, self.paths)
        paid = {edge: exact(amount) for edge, amount in self.subsidies.items()}
        heading = "State, with costs after subsidies:" if paid else "State:"
        return [heading, *route_lines(state, net_weights(state.network, paid))]

    def _subject(self) -> str:
        if not self.budget:
            return "equilibrium"
        kind = "an all-or-nothing budget" if self.all_or_nothing else "a budget"
        return f"design for {kind} of {describe(self.budget)}"

    def _decision(self) -> list[str]:
        if self.max_weight is None:
            return []
        verdict = {True: "Yes: some", False: "No: no", None: "Undecided: whether some"}
        limit = describe(self.max_weight)
        return [f"{verdict[self.feasible]} {self._subject()} weighs at most {limit}."]

    def _weight_line(self) -> str:
        if self.lower_bound is None:
            return f"There is no {self._subject()}."
        best, lower = f"The best {self._subject()} weighs", describe(self.lower_bound)
        if self.status == "optimal":
            return f"{best} {lower}, proved optimal."
        stopped = "Stopped before the optimum was proved. " if self.feasible is None else ""
        if self.weight is None and not self.notion.state_of(self.game).network.is_plain:
            return f"{stopped}Any {self._subject()} weighs at least {lower}; there may be none."
        if self.weight is None:
            return f"{stopped}{best} at least {lower}; none was found in time."
        return f"{stopped}{best} at least {lower} and at most {describe(self.weight)}."

    def to_json(self) -> Json:
        bounds = ("weight", "lower_bound", "optimum", "optimum_bounds", "ratio")
        solution = (state_key(self.game), "subsidies", "total", "budget", "all_or_nothing")
        decision = () if self.max_weight is None else ("max_weight", "feasible")
        remedy = ("least_alpha", "least_budget") if self.status == "infeasible" else ()
        keys = attributes_json(self, "status", *bounds, *solution, *decision, *remedy)
        return keys | scope_json(self.game, self.notion)

    def _problem(self) -> str:
        return "design"

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        if self.weight is None:
            return self.game, ()
        designed = self.game.with_state(tree=self.tree, paths=self.paths)
        return designed.with_subsidies(self.subsidies), ()


class _WithinBudget(DesignObjective):
    budget: fmpq
    max_weight: fmpq | None = None
    best: Solution | None = None

    def consider(self, solution: Solution) -> None:
        if solution.total <= self.budget and (
            self.best is None or solution.weight < self.best.weight
        ):
            self.best = solution

    def upper(self) -> fmpq | None:
        return None if self.best is None else self.best.weight

    def is_open(self, bound: fmpq) -> bool:
        if self.max_weight is None:
            return super().is_open(bound)
        upper = self.upper()
        return bound <= self.max_weight and (upper is None or upper > self.max_weight)

    def cutoff(self, bound: fmpq) -> SubsidyCutoff:
        return SubsidyCutoff(self.budget, all_or_nothing=self.all_or_nothing)


def design(
    game: Game,
    *,
    budget: Number = 0,
    all_or_nothing: bool = False,
    max_weight: Number | None = None,
    alpha: Number | None = None,
    coalitions: int | str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> DesignResult:
    """The lightest state that subsidies within `budget` enforce; the game's own are ignored.

    With `max_weight`, the search stops as soon as it knows whether such a state weighs at most
    that. By default it also stops after 120 seconds; `math.inf` lifts that limit. At the limit,
    or on Ctrl-C, the result holds the best design found and a proved bound. `alpha` and
    `coalitions` are those of `check`.

    >>> from exactgame import Game
    >>> game = Game([("r", "a", 2), ("a", "b", 2), ("b", "r", "5/2")], root="r")
    >>> design(game).ratio, design(game, budget="1/2").ratio
    (Rational(9, 8), Rational(1, 1))
    """
    notion = read_notion(alpha, coalitions)
    allowed, given = nonnegative(budget, "budget"), notion.state_of(game)
    limit = None if max_weight is None else nonnegative(max_weight, "max weight")
    clock = Clock(DEFAULT_TIME_LIMIT if time_limit is None else time_limit, progress)
    objective = _WithinBudget(given.network, allowed, all_or_nothing, clock)
    objective.max_weight = limit
    with clock.catching_interrupt():
        optimum, search = objective.solve(given)
        best, lower, remedy = objective.best, None, NO_REMEDIES
        if best or search.lower_bound is not None:
            lower = search.bound_below(objective.upper())
        else:
            remedy = remedies(given, given.network.weights, all_or_nothing, clock)
        steps = search.proof(lower)
    if best:
        optimum = optimum.improved_by(best.state)
    return DesignResult(
        game,
        "infeasible" if lower is None else "optimal" if lower == objective.upper() else "bounded",
        rational(best.weight) if best else None,
        None if lower is None else rational(lower),
        optimum.proved(),
        optimum.bounds(),
        *tree_and_paths(best.state if best else None),
        public_subsidies(best.subsidies if best else {}),
        rational(best.total) if best else None,
        rational(allowed),
        bool(all_or_nothing),
        None if limit is None else rational(limit),
        optimum.proof_with(steps) | remedy.proof,
        remedy.least_alpha,
        remedy.least_budget,
        notion,
    )
