"""For a game without an equilibrium: the least alpha and the least budget that give it one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock, TimeSlice
from exactgame.model.game import Game, Json, state_of, subsidies_json
from exactgame.model.numbers import ZERO, Rational, describe, rational
from exactgame.model.state import State, TreeState, moved_to
from exactgame.solvers.coalitions.members import Coalition, member_costs, refutation
from exactgame.solvers.coalitions.search import gaining_coalition
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import SubsidyCutoff
from exactgame.solvers.network_design.branch_and_bound.objective import Evaluation, Objective
from exactgame.solvers.network_design.branch_and_bound.search import Search
from exactgame.solvers.network_design.branch_and_bound.subproblem import trees_suffice
from exactgame.solvers.network_design.incumbents import DesignObjective, Solution
from exactgame.solvers.network_design.parting import can_part, states_searched
from exactgame.solvers.result_states import state_json


class Remedies(NamedTuple):
    """Each is None unless it was proved in time."""

    least_alpha: Rational | None
    least_budget: Rational | None
    proof: Json


NO_REMEDIES = Remedies(None, None, {})


class _LeastBudget(DesignObjective):
    best: Solution | None = None

    def consider(self, solution: Solution) -> None:
        if self.best is None or solution.total < self.best.total:
            self.best = solution

    def cutoff(self, bound: fmpq) -> SubsidyCutoff | None:
        if self.best is None:
            return None
        return SubsidyCutoff(self.best.total, ties_lose=True, all_or_nothing=self.all_or_nothing)


class _LeastAlpha(Objective):
    """No state is an equilibrium at the network's own alpha."""

    def __init__(self, net: Sequence[fmpq], clock: Clock) -> None:
        self.net, self.clock = net, clock
        self.best: State | None = None

    def cutoff(self, bound: fmpq) -> SubsidyCutoff | None:
        return SubsidyCutoff(ZERO, until_alpha=self.best.network.alpha) if self.best else None

    def evaluate(self, state: State) -> Evaluation:
        """Raise alpha to what stops the latest coalition, until none is left or it is too high."""
        raised = state
        strongest: Coalition = []
        while coalition := gaining_coalition(raised, self.net, self.clock):
            strongest, costs = coalition, member_costs(state, self.net, coalition)
            alpha = min((cost / better for cost, better in costs if better), default=None)
            if alpha is None or (self.best and alpha >= self.best.network.alpha):
                break
            raised = moved_to(replace(state.network, alpha=alpha), state)
        else:
            self.best = raised
        return Evaluation(ZERO, step=["coalitions", refutation(state, strongest)])


def remedies(given: State, net: list[fmpq], all_or_nothing: bool, clock: Clock) -> Remedies:
    """Both come on top of the subsidies that leave `net`."""
    network = replace(given.network, distinct_weights=net, weight_ids=range(len(net)))
    found, half = NO_REMEDIES, TimeSlice(clock, 1 / 2)
    by_alpha = _LeastAlpha(net, half)
    search = Search(network, isinstance(given, TreeState), by_alpha, ZERO)
    search.run(half, "least alpha")
    if search.lower_bound is None and (state := by_alpha.best):
        proof = {**state_json(state), "cases": search.proof(None)}
        found = Remedies(rational(state.network.alpha), None, {"least_alpha": proof})
    by_budget = _LeastBudget(network, None, all_or_nothing, clock)
    search = Search(network, trees_suffice(network), by_budget, ZERO)
    search.run(clock, "least budget")
    if search.lower_bound is None and (best := by_budget.best):
        paid = subsidies_json(best.subsidies)
        proof = {**state_json(best.state), "subsidies": paid, "cases": search.proof(None)}
        found = Remedies(
            found.least_alpha, rational(best.total), found.proof | {"least_budget": proof}
        )
    return found


def remedy_lines(
    game: Game, alpha: Rational | None, budget: Rational | None, kind: str
) -> list[str]:
    among = f", among the {states_searched(game)}" if can_part(state_of(game).network) else ""
    values = ["not proved in time" if each is None else describe(each) for each in (alpha, budget)]
    return [
        f"The least alpha that gives an equilibrium{among}: {values[0]}.",
        f"The least {kind} that enforces some state: {values[1]}.",
    ]
