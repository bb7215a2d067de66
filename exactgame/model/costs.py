"""What players pay. `net` is the list of weights less subsidies."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq

from exactgame.model.network import Network
from exactgame.model.numbers import ZERO, harmonic_number
from exactgame.model.shortest_paths import cheapest_path
from exactgame.model.state import State
from exactgame.sums import exact_sum


def net_weights(network: Network, subsidies: Mapping[int, fmpq]) -> list[fmpq]:
    net = list(network.weights)
    for edge, amount in subsidies.items():
        net[edge] -= amount
    return net


def path_cost(path: Iterable[int], loads: Sequence[int], net: Sequence[fmpq]) -> fmpq:
    """What a player pays for the path that she is on."""
    return exact_sum([net[edge] / loads[edge] for edge in path])


def cost_of(state: State, net: Sequence[fmpq], player: int) -> fmpq:
    return path_cost(state.path(player), state.loads, net)


def better_response(
    state: State, net: Sequence[fmpq], player: int
) -> tuple[fmpq, tuple[int, ...]] | None:
    """The cost and edges of a player's cheapest path, if it strictly beats her own."""
    own, loads = set(state.path(player)), state.loads
    source, target, _ = state.network.demand(player)

    def price_of(edge: int) -> fmpq:
        return net[edge] / (loads[edge] if edge in own else loads[edge] + 1)

    return cheapest_path(state.network, source, target, price_of, ZERO, cost_of(state, net, player))


def potential_of(loads: Sequence[int], net: Sequence[fmpq]) -> fmpq:
    """Rosenthal's potential: each edge's net weight times the harmonic number of its load."""
    weight_with_load: dict[int, fmpq] = defaultdict(fmpq)
    for load, weight in zip(loads, net, strict=True):
        if load and weight:
            weight_with_load[load] += weight
    # One harmonic number a load would take quadratic time on a long path. Summing by parts needs
    # only the stretch of 1/k between neighbouring loads.
    terms, weight_above = [], ZERO
    steps = sorted(weight_with_load, reverse=True)
    for load, lower in zip(steps, [*steps[1:], 0], strict=False):
        weight_above += weight_with_load[load]
        terms.append(weight_above * _harmonic_stretch(lower, load))
    return exact_sum(terms)


def _harmonic_stretch(lower: int, upper: int) -> fmpq:
    if lower and upper - lower <= 100_000:
        return exact_sum(fmpq(1, k) for k in range(lower + 1, upper + 1))
    return harmonic_number(upper, "potential") - harmonic_number(lower, "potential")
