"""Finding incumbents: states that a search meets, with the subsidies that enforce them."""

from abc import abstractmethod
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeGuard

from flint import fmpq

from exactgame.clock import Clock, OutOfTime, Overtime, Stage, TimeSlice
from exactgame.model.network import Network
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.state import State, TreeState, weight_of
from exactgame.solvers.coalitions.members import refutation
from exactgame.solvers.coalitions.search import gaining_coalition
from exactgame.solvers.enforcement.fractional import Enforcement, least_subsidy
from exactgame.solvers.enforcement.greedy import greedy_subsidies
from exactgame.solvers.enforcement.knapsack_shares import knapsack_subsidies
from exactgame.solvers.fair_broadcast.edge_swaps import round_of_swaps
from exactgame.solvers.network_design.branch_and_bound.objective import Evaluation, Objective
from exactgame.solvers.network_design.branch_and_bound.proof_tree import Step
from exactgame.solvers.network_design.branch_and_bound.search import Search
from exactgame.solvers.network_design.branch_and_bound.subproblem import trees_suffice
from exactgame.solvers.network_design.local_search import descent
from exactgame.solvers.network_design.small_budget import affordable_tree
from exactgame.solvers.network_design.social_optimum import Optimum, lightest_state
from exactgame.solvers.network_design.trade_off import proposals
from exactgame.solvers.stability.deviations import profitable_moves
from exactgame.sums import exact_sum

_MOST_NODES_REMEMBERED = 1_000_000
_MOST_MIDWAY_STATES = 8
# Keeps the hunt for good states to a small part of the work, and the same on every run.
_SUBPROBLEMS_FOR_EACH_ROUND = 24
# In a smaller game the search itself soon meets the good trees.
FEWEST_NODES_FOR_PROPOSALS = 30


class Solution(NamedTuple):
    """A state with subsidies that enforce it."""

    weight: fmpq
    total: fmpq
    state: State
    subsidies: dict[int, fmpq]


class _UntilInterrupt(Stage):
    """Runs on past the time limit, but not past Ctrl-C."""

    def remaining(self) -> float:
        return 0.0 if self.whole.interrupted else Clock.remaining(self)


def coalition_against(state: State, net: Sequence[fmpq], clock: Clock) -> Step | None:
    """The step that rules out a state which no single player leaves, if some coalition does."""
    coalition = state.network.coalitions > 1 and gaining_coalition(state, net, clock)
    return ["coalitions", refutation(state, coalition)] if coalition else None


class DesignObjective(Objective):
    """Prices the states that a search meets, and leaves it to a subclass which solutions to keep.

    A `budget` says that only totals up to it matter; None asks for each state's least total.
    """

    def __init__(
        self, network: Network, budget: fmpq | None, all_or_nothing: bool, clock: Clock
    ) -> None:
        self.network, self.net, self.budget = network, network.weights, budget
        self.all_or_nothing, self.clock = all_or_nothing, clock
        self._evaluations: dict[object, Evaluation] = {}
        self._wait = 0
        self._latest_edges: Sequence[int] = ()

    @abstractmethod
    def consider(self, solution: Solution) -> None: ...

    def evaluate(self, state: State) -> Evaluation:
        key = state.edges if isinstance(state, TreeState) else state.paths
        if key not in self._evaluations:
            if len(self._evaluations) * len(self.network.names) > _MOST_NODES_REMEMBERED:
                self._evaluations.clear()
            self._evaluations[key] = self._price(state, self.clock)
        return self._evaluations[key]

    def _price(self, state: State, clock: Clock) -> Evaluation:
        """Raises OutOfTime unless the evaluation settles the state."""
        weight, quiet = weight_of(state), Stage(clock, silent=True)
        if (upper := self.upper()) is not None and weight >= upper:
            return Evaluation(ZERO)
        if self.budget == 0:
            if next(profitable_moves(state, self.net, clock), None) is None:
                if step := coalition_against(state, self.net, quiet):
                    return Evaluation(ZERO, step=step)
                self.consider(Solution(weight, ZERO, state, {}))
            return Evaluation(ZERO)
        found = least_subsidy(state, quiet)
        evaluation = Evaluation(found.lower_bound, found.dual)
        together = self.network.coalitions > 1
        if (together or self.all_or_nothing) and self._rules_out(weight, found.lower_bound):
            return evaluation
        if together:
            from exactgame.solvers.coalitions.disjunctions import CoalitionSubsidy

            search = CoalitionSubsidy(state, self.all_or_nothing, quiet)
            found = Enforcement(*search.solve(self.budget))
            evaluation = evaluation._replace(step=["coalitions", found.proof])
        elif self.all_or_nothing:
            from exactgame.solvers.enforcement.all_or_nothing import AllOrNothing

            found = AllOrNothing(state, quiet).solve(self.budget)
            evaluation = evaluation._replace(step=["all-or-nothing", found.proof])
        self._take(state, weight, found)
        return evaluation

    def _rules_out(self, weight: fmpq, need: fmpq) -> bool:
        cutoff = self.cutoff(weight)
        return cutoff is not None and cutoff.is_below(need)

    def _take(self, state: State, weight: fmpq, found: Enforcement) -> None:
        total = exact_sum(found.subsidies.values())
        self.consider(Solution(weight, total, state, found.subsidies))
        if self.is_open(weight) and not self._rules_out(weight, found.lower_bound):
            raise OutOfTime

    def explore_from(self, state: State) -> None:
        self._wait -= 1
        if self._wait <= 0:
            self._descend(state, self.clock)

    def _descend(self, state: State, clock: Clock) -> None:
        """Reach an equilibrium. With a budget, the states on the way are candidates too."""
        passed: deque[State] = deque(maxlen=_MOST_MIDWAY_STATES + 1)
        for reached in descent(state, self.net, clock):
            passed.append(reached)
            self._latest_edges = reached.edges
            self._wait += _SUBPROBLEMS_FOR_EACH_ROUND
            clock.report("best responses")
        last = passed.pop()
        if self.network.is_plain:
            self.consider(Solution(weight_of(last), ZERO, last, {}))
        else:
            self._price(last, clock)
        while passed and self.budget != 0 and not self.clock.expired():
            self.evaluate(passed.pop())

    def _is_owed_a_design(self, lightest: State) -> TypeGuard[TreeState]:
        """Whether there is none yet, in a game where any positive budget is sure to buy one."""
        network = self.network
        if not self.budget or self.upper() is not None or not isinstance(lightest, TreeState):
            return False
        return network.shares_equally and not network.directed and network.coalitions == 1

    def _try_guarantee(self, lightest: TreeState) -> None:
        """A minimum spanning tree has subsidies that take near-linear time, and they may fit."""
        if self.all_or_nothing:
            self._offer(lightest, greedy_subsidies(lightest, Clock()))
        else:
            self._offer(lightest, knapsack_subsidies(lightest))

    def _ensure_design(self, lightest: TreeState, budget: fmpq) -> None:
        """Go on from where best responses stopped to some design. Alpha could only help."""
        network, clock = replace(self.network, alpha=ONE), _UntilInterrupt(self.clock)
        clock.check()
        if self.all_or_nothing:
            tree = TreeState(network, self._latest_edges)
            while following := round_of_swaps(tree, self.net, clock):
                tree = following
                clock.report("best responses")
            self._offer(tree, {})
        else:
            start = TreeState(network, lightest.edges)
            self._offer(*affordable_tree(start, budget, clock, self._latest_edges))

    def _offer(self, tree: State, subsidies: dict[int, fmpq]) -> None:
        self.consider(Solution(weight_of(tree), exact_sum(subsidies.values()), tree, subsidies))

    def _spend_budget(self, lightest: TreeState) -> None:
        """Price trees between the lightest and an equilibrium, where the search comes late."""
        time_slice, least = TimeSlice(self.clock, 3 / 4), weight_of(lightest)
        if self.is_open(least):
            for tree in proposals(lightest, self.upper, time_slice):
                with suppress(OutOfTime):
                    self._price(tree, TimeSlice(time_slice, 1 / 3))
                if not self.is_open(least):
                    return

    def solve(self, given: State) -> tuple[Optimum, Search]:
        optimum = lightest_state(given, self.clock)
        network, lightest, need = self.network, optimum.state, ZERO
        with suppress(OutOfTime):
            need, _, _ = self._price(lightest, TimeSlice(self.clock, 1 / 2))
        if self._is_owed_a_design(lightest) and not self._rules_out(optimum.upper, need):
            with suppress(OutOfTime):
                self._try_guarantee(lightest)
        if self.upper() is None or self.is_open(optimum.upper):
            # With alpha each response searches the whole game, and the swaps below are far quicker.
            can_wait = network.is_plain or not self._is_owed_a_design(lightest)
            with suppress(OutOfTime):
                self._descend(lightest, Overtime(self.clock) if can_wait else self.clock)
        if self.budget and isinstance(lightest, TreeState) and network.shares_equally:
            if self._is_owed_a_design(lightest):
                with suppress(OutOfTime):
                    self._ensure_design(lightest, self.budget)
            if len(network.names) >= FEWEST_NODES_FOR_PROPOSALS:
                self._spend_budget(lightest)
        search = Search(self.network, trees_suffice(self.network), self, optimum.lower)
        search.run(self.clock, "design")
        return optimum, search
