"""Stable Network Enforcement: the least subsidies that make a state an equilibrium."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Literal

from flint import fmpq

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, Progress, expiring_when
from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, Json, public_subsidies
from exactgame.model.network import Network
from exactgame.model.notion import Notion, read_notion
from exactgame.model.numbers import Number, Rational, describe, nonnegative, rational
from exactgame.model.sharing import FairSharing
from exactgame.model.state import State, TreeState
from exactgame.solvers.enforcement.fractional import Enforcement, least_subsidy
from exactgame.solvers.enforcement.greedy import greedy_subsidies
from exactgame.solvers.enforcement.knapsack_shares import knapsack_subsidies
from exactgame.solvers.enforcement.minimum_tree import lighter_edge
from exactgame.solvers.result import Result, attributes_json, subsidy_lines
from exactgame.sums import exact_sum

FORMULATIONS = ("auto", "broadcast", "path", "compact")


@dataclass(frozen=True)
class EnforceResult(Result):
    """Subsidies that enforce the state, and a proved bound below which none do.

    `status` is "optimal" when `lower_bound` equals `total`. `within_budget` is None without a
    budget, or when the bounds leave the question open.
    """

    game: Game = field(repr=False)
    status: Literal["optimal", "bounded"]
    total: Rational
    lower_bound: Rational
    weight: Rational
    subsidies: Mapping[int, Rational]
    all_or_nothing: bool
    budget: Rational | None
    _evidence: Json = field(repr=False, compare=False)
    notion: Notion = field(default=Notion(), repr=False)

    @property
    def within_budget(self) -> bool | None:
        if self.budget is None or self.lower_bound <= self.budget < self.total:
            return None
        return self.total <= self.budget

    def __str__(self) -> str:
        kind = "all-or-nothing subsidy" if self.all_or_nothing else "subsidy"
        if self.status == "optimal":
            lines = [f"Least {kind}: {describe(self.total)}, proved optimal."]
        else:
            lines = [
                f"Stopped before the optimum was proved. The least {kind} is at least "
                f"{describe(self.lower_bound)} and at most {describe(self.total)}."
            ]
        if self.budget is not None:
            verdict = {True: "is enough", False: "is not enough", None: "is undecided"}
            lines.insert(0, f"A budget of {describe(self.budget)} {verdict[self.within_budget]}.")
        lines.append(f"The state weighs {describe(self.weight)}.")
        return "\n".join(
            lines + subsidy_lines(self.game, self.subsidies) + self.notion.lines(self.game)
        )

    def to_json(self) -> Json:
        decision = () if self.budget is None else ("budget", "within_budget")
        return (
            attributes_json(
                self, "status", "total", "lower_bound", "weight", "subsidies", *decision
            )
            | self.notion.to_json()
        )

    def _problem(self) -> str:
        return "enforce-all-or-nothing" if self.all_or_nothing else "enforce"

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        return self.game.with_subsidies(self.subsidies), ()


def enforce(
    game: Game,
    *,
    all_or_nothing: bool = False,
    budget: Number | None = None,
    formulation: str = "auto",
    alpha: Number | None = None,
    coalitions: int | str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> EnforceResult:
    """The least subsidies that make the game's state an equilibrium; its own are ignored.

    `formulation` picks the linear program: "broadcast", "path" or "compact". `alpha` and
    `coalitions` are those of `check`. With coalitions or all-or-nothing subsidies the problem is
    hard, and the search by default stops after 120 seconds; `math.inf` lifts that limit.
    At the limit, or on Ctrl-C, the result holds the best subsidies found and a proved bound.
    On a minimum spanning tree they are within the guarantees of 1/e and of the greedy rule.

    >>> from exactgame import Game
    >>> result = enforce(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r"))
    >>> result.status, result.subsidies
    ('optimal', {1: Rational(1, 2)})
    """
    notion = read_notion(alpha, coalitions)
    state = notion.state_of(game)
    _check_formulation(state.network, formulation, all_or_nothing)
    limit = None if budget is None else nonnegative(budget, "budget")
    if time_limit is None and (all_or_nothing or state.network.coalitions > 1):
        time_limit = DEFAULT_TIME_LIMIT
    clock = Clock(time_limit, progress)
    with clock.catching_interrupt():
        if state.network.coalitions > 1:
            from exactgame.solvers.coalitions.disjunctions import CoalitionSubsidy

            found = Enforcement(*CoalitionSubsidy(state, all_or_nothing, clock).solve())
        elif all_or_nothing:
            from exactgame.solvers.enforcement.all_or_nothing import AllOrNothing

            found = AllOrNothing(state, clock).solve(limit)
        else:
            found = least_subsidy(state, clock, formulation=formulation)
    subsidies, total = found.subsidies, _total(found.subsidies)
    if total > found.lower_bound and (guaranteed := _guaranteed(state, all_or_nothing)) is not None:
        total, subsidies = min(
            (total, subsidies), (_total(guaranteed), guaranteed), key=itemgetter(0)
        )
    return EnforceResult(
        game,
        "optimal" if found.lower_bound == total else "bounded",
        rational(total),
        rational(found.lower_bound),
        game.weight,
        public_subsidies(subsidies),
        all_or_nothing,
        None if limit is None else rational(limit),
        found.proof,
        notion,
    )


def _total(subsidies: Mapping[int, fmpq]) -> fmpq:
    return exact_sum(sorted(subsidies.values(), key=fmpq.height_bits))


def _guaranteed(state: State, all_or_nothing: bool) -> dict[int, fmpq] | None:
    """Subsidies for a minimum spanning tree, in near-linear time and whatever the clock says.

    What stops every gain also stops a gain by the factor alpha.
    """
    network = state.network
    if network.directed or network.coalitions > 1 or not isinstance(state.sharing, FairSharing):
        return None
    if not isinstance(state, TreeState) or lighter_edge(state) is not None:
        return None
    with expiring_when(lambda: False):
        return greedy_subsidies(state, Clock()) if all_or_nothing else knapsack_subsidies(state)


def _check_formulation(network: Network, formulation: str, all_or_nothing: bool) -> None:
    if formulation not in FORMULATIONS:
        choices = ", ".join(FORMULATIONS)
        raise InputError(f"formulation: {quoted(formulation)} is not one of {choices}")
    if formulation == "broadcast" and network.root is None:
        raise InputError("formulation: the broadcast LP needs a broadcast game, one with a root")
    if network.coalitions > 1 and formulation != "auto":
        raise InputError("formulation: it does not apply to coalitions, which no one LP stops")
    if formulation == "broadcast" and not network.is_plain:
        raise InputError(
            "formulation: the broadcast LP does not apply with player_weights, "
            "priority sharing or alpha"
        )
    if all_or_nothing and formulation != "auto":
        raise InputError("formulation: it applies to fractional subsidies, not to all-or-nothing")
