"""Every budget at which a lighter design becomes affordable."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, Progress
from exactgame.model.game import Game, Json, public_subsidies, state_of, subsidies_json
from exactgame.model.numbers import Rational, describe, rational
from exactgame.solvers import reporting as answers
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import Allowance
from exactgame.solvers.network_design.incumbents import Enforcing, Offer
from exactgame.solvers.reporting import Paths, Tree
from exactgame.solvers.result import Result


@dataclass(frozen=True)
class FrontierPoint:
    """A state of this `weight`, and `subsidies` that enforce it and add up to `budget`."""

    budget: Rational
    weight: Rational
    tree: Tree | None
    paths: Paths | None
    subsidies: Mapping[int, Rational]

    def to_json(self) -> Json:
        return {
            "budget": str(self.budget),
            "weight": str(self.weight),
            **answers.state_json(self.tree is not None, self.tree, self.paths),
            "subsidies": subsidies_json(self.subsidies),
        }


@dataclass(frozen=True)
class FrontierResult(Result):
    """`points` in order of rising budget and falling weight.

    With `status` "optimal" they are the whole frontier. With "bounded" they are exact at the
    weights below `lower_bound`, and heavier points are only the best found.
    """

    game: Game = field(repr=False)
    status: Literal["optimal", "bounded"]
    points: tuple[FrontierPoint, ...]
    lower_bound: Rational
    optimum: Rational | None
    optimum_bounds: tuple[Rational, Rational]
    all_or_nothing: bool
    _evidence: Json = field(repr=False, compare=False)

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
        return "\n".join([*lines, answers.optimum_line(self.optimum_bounds)])

    def to_json(self) -> Json:
        return {
            "status": self.status,
            "points": [point.to_json() for point in self.points],
            "lower_bound": str(self.lower_bound),
            **answers.optimum_json(self.optimum_bounds),
            "all_or_nothing": self.all_or_nothing,
        }

    def _problem(self) -> str:
        return "frontier"

    def _proof(self) -> Json:
        return self._evidence


class _Undominated(Enforcing):
    allowance_varies = True
    offers: tuple[Offer, ...] = ()

    def consider(self, offer: Offer) -> None:
        if not any(_dominates(kept, offer) for kept in self.offers):
            kept = [other for other in self.offers if not _dominates(offer, other)]
            self.offers = tuple(sorted([*kept, offer], key=lambda each: each.total))

    def upper(self) -> fmpq | None:
        return self.offers[0].weight if self.offers and not self.offers[0].total else None

    def is_open(self, floor: fmpq) -> bool:
        return (upper := self.upper()) is None or floor < upper

    def allowance(self, floor: fmpq) -> Allowance | None:
        for offer in self.offers:
            if offer.weight <= floor:
                return Allowance(offer.total, ties_lose=True, all_or_nothing=self.all_or_nothing)
        return None


def _dominates(first: Offer, second: Offer) -> bool:
    return first.weight <= second.weight and first.total <= second.total


def frontier(
    game: Game,
    *,
    all_or_nothing: bool = False,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> FrontierResult:
    """The answers of `design` for all budgets at once. Time limits and Ctrl-C act as they do there.

    >>> from exactgame import Game
    >>> game = Game([("r", "a", 2), ("a", "b", 2), ("b", "r", "5/2")], root="r")
    >>> [(str(point.budget), str(point.weight)) for point in frontier(game).points]
    [('0', '9/2'), ('1/2', '4')]
    """
    given = state_of(game)
    clock = Clock(DEFAULT_TIME_LIMIT if time_limit is None else time_limit, progress)
    goal = _Undominated(given.network, None, all_or_nothing, clock)
    with clock.catching_interrupt():
        optimum, search = goal.solve(given)
        cases = search.proof(lower := search.bound_below(goal.upper()))
    if goal.offers:
        optimum = optimum.improved_by(goal.offers[-1].state)
    return FrontierResult(
        game,
        "optimal" if lower == goal.upper() else "bounded",
        tuple(map(_point, goal.offers)),
        rational(lower),
        optimum.proved(),
        optimum.bounds(),
        bool(all_or_nothing),
        {**optimum.proof(), "cases": cases},
    )


def _point(offer: Offer) -> FrontierPoint:
    tree, paths = answers.tree_and_paths(offer.state)
    subsidies = public_subsidies(offer.subsidies)
    return FrontierPoint(rational(offer.total), rational(offer.weight), tree, paths, subsidies)
