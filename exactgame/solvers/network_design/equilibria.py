"""All pure equilibria of a small game, with the prices of stability and of anarchy."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from flint import fmpq

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, Progress
from exactgame.model.game import Game, Json, net_of, state_of
from exactgame.model.notion import Notion, read_notion
from exactgame.model.numbers import ZERO, Number, Rational, describe, rational
from exactgame.model.state import State, weight_of
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import SubsidyCutoff
from exactgame.solvers.network_design.branch_and_bound.objective import Evaluation, Objective
from exactgame.solvers.network_design.branch_and_bound.search import Search
from exactgame.solvers.network_design.branch_and_bound.subproblem import trees_suffice
from exactgame.solvers.network_design.incumbents import coalition_against
from exactgame.solvers.network_design.parting import (
    can_part,
    is_restricted,
    parting_edges,
    scope_json,
    scope_lines,
    states_searched,
)
from exactgame.solvers.network_design.remedies import NO_REMEDIES, remedies, remedy_lines
from exactgame.solvers.network_design.social_optimum import lightest_state
from exactgame.solvers.result import Result, attributes_json
from exactgame.solvers.result_routes import route_lines
from exactgame.solvers.result_states import (
    Paths,
    Tree,
    optimum_line,
    state_from,
    tree_and_paths,
    weight_ratio,
)

_MOST_SHOWN = 10
_MOST_ROUTES = 40


@dataclass(frozen=True)
class Equilibrium:
    """A broadcast game's `tree` or another game's `paths`, and its weight before subsidies."""

    weight: Rational
    tree: Tree | None
    paths: Paths | None

    def to_json(self) -> Json:
        return attributes_json(self, "weight", "paths" if self.tree is None else "tree")


@dataclass(frozen=True)
class EquilibriaResult(Result):
    """`equilibria`, lightest first. `best` and `worst` are weights; what is unproved is None.

    With `status` "bounded", the list is only sure to hold those lighter than `complete_below`.
    `price_of_anarchy` is also None when it is infinite, or when players who part ways on fully
    subsidised edges may weigh more than `worst`. Both take subsidies.

    If `count` is 0, some state is an equilibrium at `least_alpha`, or with `least_budget` more.
    """

    game: Game = field(repr=False)
    equilibria: tuple[Equilibrium, ...]
    complete_below: Rational | None
    optimum: Rational | None
    optimum_bounds: tuple[Rational, Rational]
    _evidence: Json = field(repr=False, compare=False)
    least_alpha: Rational | None = field(default=None, repr=False)
    least_budget: Rational | None = field(default=None, repr=False)
    notion: Notion = field(default=Notion(), repr=False)

    @property
    def status(self) -> Literal["complete", "bounded"]:
        return "complete" if self.complete_below is None else "bounded"

    @property
    def count(self) -> int | None:
        return len(self.equilibria) if self.complete_below is None else None

    @property
    def best(self) -> Rational | None:
        if not self.equilibria:
            return None
        lightest = self.equilibria[0].weight
        return lightest if self.complete_below is None or lightest <= self.complete_below else None

    @property
    def worst(self) -> Rational | None:
        return self.equilibria[-1].weight if self.count else None

    @property
    def price_of_stability(self) -> Rational | None:
        return weight_ratio(self.best, self.optimum)

    @property
    def price_of_anarchy(self) -> Rational | None:
        return None if self._may_be_worse else weight_ratio(self.worst, self.optimum)

    @cached_property
    def _may_be_worse(self) -> bool:
        """Whether an equilibrium that the list leaves out might be heavier than all in it."""
        if is_restricted(self.game, self.notion):
            return False
        if self.worst is None or not (spare := set(parting_edges(self.game))):
            return False
        weights = state_of(self.game).network.weights
        for each in self.equilibria:
            unused = spare.difference(each.tree or (), *each.paths or ())
            if each.weight + rational(sum((weights[edge] for edge in unused), ZERO)) > self.worst:
                return True
        return False

    def __str__(self) -> str:
        found = len(self.equilibria)
        counted = f"{found:,} {'equilibrium' if found == 1 else 'equilibria'}"
        scope = ""
        network = state_of(self.game).network
        if is_restricted(self.game, self.notion) or (network.priority and can_part(network)):
            scope = f" among the {states_searched(self.game)}"
        elif parting_edges(self.game):
            scope = " in which players do not part ways on edges that cost nothing"
        lines = [f"The game has exactly {counted}{scope}."]
        if self.complete_below is not None:
            limit = describe(self.complete_below)
            lines = [f"Stopped early with {counted}. Any other{scope} weighs at least {limit}."]
        lines += self._state_lines()
        if found > _MOST_SHOWN:
            heaviest = describe(self.equilibria[-1].weight)
            lines.append(f"  and {found - _MOST_SHOWN:,} more, up to {heaviest} (see --json)")
        lines.append(optimum_line(self.optimum_bounds))
        for name, weight in (("stability", self.best), ("anarchy", self.worst)):
            if weight is not None and self.optimum is not None:
                ratio = weight_ratio(weight, self.optimum)
                price = describe(ratio) if ratio else "infinite"
                if ratio and name == "anarchy" and self._may_be_worse:
                    price = f"at least {price}; players who part ways may make it more"
                lines.append(f"Price of {name}: {price}.")
        if self.count == 0:
            kind = "further budget" if self.game.subsidies else "budget"
            lines += remedy_lines(self.game, self.least_alpha, self.least_budget, kind)
        return "\n".join(lines + scope_lines(self.game, self.notion))

    def _state_lines(self) -> list[str]:
        shown, lines = self.equilibria[:_MOST_SHOWN], []
        states = [state_from(self.game, each.tree, each.paths) for each in shown]
        after = ", with costs after subsidies" if self.game.subsidies else ""
        for at, (each, state) in enumerate(zip(shown, states, strict=True)):
            most = min(10, _MOST_ROUTES // len(shown))
            routes = route_lines(state, net_of(self.game), most, unlike=states[at - 1])
            lines += [f"  weight {describe(each.weight)}{after}:", *(f"  {r}" for r in routes)]
        return lines

    def to_json(self) -> Json:
        weights = ("best", "worst", "optimum", "optimum_bounds")
        prices = ("price_of_stability", "price_of_anarchy")
        listing = ("complete_below", "equilibria")
        remedy = ("least_alpha", "least_budget") if self.count == 0 else ()
        keys = attributes_json(self, "status", "count", *weights, *prices, *listing, *remedy)
        return keys | scope_json(self.game, self.notion)

    def _problem(self) -> str:
        return "equilibria"

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        if not self.equilibria:
            return self.game, ()
        best = self.equilibria[0]
        return self.game.with_state(tree=best.tree, paths=best.paths), ()


class _AllEquilibria(Objective):
    lists_states = True

    def __init__(self, net: Sequence[fmpq], clock: Clock) -> None:
        self.net, self.clock = net, clock
        self.found: set[Equilibrium] = set()

    def cutoff(self, bound: fmpq) -> SubsidyCutoff:
        return SubsidyCutoff(ZERO)

    def evaluate(self, state: State) -> Evaluation:
        if step := coalition_against(state, self.net, self.clock):
            return Evaluation(ZERO, step=step)
        self.found.add(Equilibrium(rational(weight_of(state)), *tree_and_paths(state)))
        return Evaluation(ZERO, step=["listed"])


def equilibria(
    game: Game,
    *,
    alpha: Number | None = None,
    coalitions: int | str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> EquilibriaResult:
    """Every state that is an equilibrium under the game's subsidies.

    A state is a spanning tree of a broadcast game, and otherwise one path for each entry of
    `players`. The search runs from light to heavy, by default for at most 120 seconds.
    `alpha` and `coalitions` are those of `check`.

    >>> from exactgame import Game
    >>> result = equilibria(Game([("s", "t", 1), ("s", "t", 3)], players=[("s", "t", 3)]))
    >>> result.count, result.price_of_stability, result.price_of_anarchy
    (2, Rational(1, 1), Rational(3, 1))
    """
    notion = read_notion(alpha, coalitions)
    clock = Clock(DEFAULT_TIME_LIMIT if time_limit is None else time_limit, progress)
    given, objective = notion.state_of(game), _AllEquilibria(net_of(game), clock)
    network = given.network
    # Free edges let the players of a multicast game part again after they have met.
    trees = network.root is not None or (trees_suffice(network) and all(objective.net))
    with clock.catching_interrupt():
        optimum = lightest_state(given, clock)
        search = Search(network, trees, objective, optimum.lower)
        search.run(clock, "equilibria")
        steps, remedy = search.proof(search.lower_bound), NO_REMEDIES
        if search.lower_bound is None and not objective.found:
            remedy = remedies(given, net_of(game), False, clock)
    return EquilibriaResult(
        game,
        tuple(sorted(objective.found, key=lambda each: (each.weight, each.tree, each.paths))),
        None if search.lower_bound is None else rational(search.lower_bound),
        optimum.proved(),
        optimum.bounds(),
        optimum.proof_with(steps) | remedy.proof,
        remedy.least_alpha,
        remedy.least_budget,
        notion,
    )
