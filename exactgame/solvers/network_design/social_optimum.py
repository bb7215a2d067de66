"""The lightest state of all: a spanning or Steiner tree, forest or arborescence."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock, TimeSlice
from exactgame.model.game import Json
from exactgame.model.network import Demand, Network
from exactgame.model.numbers import ZERO, Rational, rational
from exactgame.model.spanning_trees import DisjointSets
from exactgame.model.state import State, weight_of
from exactgame.model.state_input import default_state, state_of_tree
from exactgame.solvers.network_design.branch_and_bound.objective import Evaluation, Objective
from exactgame.solvers.network_design.branch_and_bound.proof_tree import Step
from exactgame.solvers.network_design.branch_and_bound.search import Search
from exactgame.solvers.network_design.branch_and_bound.subproblem import common_target
from exactgame.solvers.result_states import state_json


class Optimum(NamedTuple):
    """The lightest state found, and the `steps` that prove `lower` for every state."""

    state: State
    lower: fmpq
    upper: fmpq
    steps: list[Step]

    def proved(self) -> Rational | None:
        return rational(self.lower) if self.lower == self.upper else None

    def bounds(self) -> tuple[Rational, Rational]:
        return rational(self.lower), rational(self.upper)

    def proof_with(self, main_steps: list[Step]) -> Json:
        """A certificate's proof: the optimum's, beside the proof tree of the main question."""
        return {"lightest": state_json(self.state), "optimum": self.steps, "cases": main_steps}

    def improved_by(self, state: State) -> Optimum:
        weight = weight_of(state)
        return self._replace(state=state, upper=weight) if weight < self.upper else self


class _Lightest(Objective):
    def __init__(self, state: State) -> None:
        self.net = state.network.weights
        self.state, self.weight = state, weight_of(state)

    def evaluate(self, state: State) -> Evaluation:
        if state.network is not self.state.network:
            state = state_of_tree(self.state.network, state.edges)
        if (weight := weight_of(state)) < self.weight:
            self.state, self.weight = state, weight
        return Evaluation(ZERO)

    def upper(self) -> fmpq:
        return self.weight


def _as_steiner_tree(network: Network) -> Network:
    """A multicast game with the same optimum, if there is one, since its bounds are far better."""
    if network.directed or common_target(network) is not None:
        return network
    pairs = [(source, target) for source, target, _ in network.entries if source != target]
    ends, groups = list(dict.fromkeys(chain(*pairs))), DisjointSets(len(network.names))
    if sum(groups.join(*pair) for pair in pairs) != len(ends) - 1:
        return network
    return replace(network, entries=[Demand(end, ends[0], 1) for end in ends])


def lightest_state(given: State, clock: Clock) -> Optimum:
    """Spends at most a third of the time left, since the main question is still to come."""
    network = given.network
    if network.root is not None:
        tree = default_state(network)
        return Optimum(tree, weight := weight_of(tree), weight, [["heavy", []]])
    objective = _Lightest(given)
    network = _as_steiner_tree(network)
    search = Search(network, common_target(network) is not None, objective, ZERO)
    search.run(TimeSlice(clock, 1 / 3), "lightest state")
    lower = search.bound_below(objective.weight)
    return Optimum(objective.state, lower, objective.weight, search.proof(lower))
