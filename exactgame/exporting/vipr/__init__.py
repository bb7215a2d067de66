"""The enforcement program and a proof of its optimum in VIPR, for other people's checkers."""

from collections.abc import Mapping
from heapq import heappop, heappush

from flint import fmpq

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock
from exactgame.exporting.programs import program_of
from exactgame.exporting.vipr.derivation import Derivation
from exactgame.exporting.vipr.steps import Translator, move_parts
from exactgame.model.costs import cost_of, net_weights, prices_for
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import ONE, ZERO, describe
from exactgame.model.state import State
from exactgame.solvers.enforcement.all_or_nothing import AllOrNothing
from exactgame.solvers.enforcement.fractional import Enforcement, least_subsidy
from exactgame.solvers.fair_broadcast.shortcuts import is_fair_broadcast
from exactgame.sums import exact_sum

__all__ = ["vipr_text"]


def vipr_text(game: Game, *, all_or_nothing: bool, time_limit: float | None = None) -> str:
    """The program that `export` writes as LP, an optimal solution, and why none is cheaper.

    Raises TimeoutError if the optimum is not proved in time.
    """
    clock = Clock(DEFAULT_TIME_LIMIT if time_limit is None and all_or_nothing else time_limit)
    state = state_of(game)
    if all_or_nothing:
        solver = AllOrNothing(state, clock)
        found = _optimal(solver.solve(None))
        derivation = Derivation(program_of(state, all_or_nothing))
        translator = Translator(state, derivation)
        steps, conclusion = solver.derivation()
        for step in steps:
            translator.translate(step)
        parts = translator.parts(conclusion, solver.unit)
        point = {f"x{edge}": ONE for edge in found.subsidies}
    else:
        found = _optimal(least_subsidy(state, clock))
        derivation = Derivation(program_of(state, all_or_nothing))
        parts = [part for move, y in found.dual for part in move_parts(state, derivation, move, y)]
        point = {f"b{edge}": amount for edge, amount in found.subsidies.items()}
    return derivation.finished(
        parts, found.lower_bound, point | _potentials(state, found.subsidies)
    )


def _optimal(found: Enforcement) -> Enforcement:
    if found.lower_bound < (total := exact_sum(found.subsidies.values())):
        raise TimeoutError(
            f"the optimum, between {describe(found.lower_bound)} and {describe(total)}, was not "
            "proved within the time limit, so there is no proof to write"
        )
    return found


def _potentials(state: State, subsidies: Mapping[int, fmpq]) -> dict[str, fmpq]:
    """The compact program's other columns: each player's distances, capped at what she pays."""
    if is_fair_broadcast(state):
        return {}
    network, net, potentials = state.network, net_weights(state.network, subsidies), {}
    for player in network.players:
        price_of, cost = prices_for(state, net, player), cost_of(state, net, player)
        distances: dict[int, fmpq] = {}
        heap = [(ZERO, network.demand(player).source)]
        while heap and heap[0][0] < cost:
            distance, node = heappop(heap)
            if node not in distances:
                distances[node] = distance
                for edge in network.leaving[node]:
                    heappush(heap, (distance + price_of(edge), network.other_end(edge, node)))
        for node in range(len(network.names)):
            potentials[f"p{player}_{node}"] = distances.get(node, cost)
    return potentials
