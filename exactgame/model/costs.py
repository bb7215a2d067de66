"""Costs of paths, and best responses. `net` is the list of weights less subsidies."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from flint import fmpq

from exactgame.model.network import Network
from exactgame.model.numbers import ZERO, harmonic_number
from exactgame.model.sharing import Cost, Profile
from exactgame.model.shortest_paths import cheapest_path
from exactgame.sums import exact_sum


def net_weights(network: Network, subsidies: Mapping[int, fmpq]) -> list[fmpq]:
    net = list(network.weights)
    for edge, amount in subsidies.items():
        net[edge] -= amount
    return net


def cost_of(profile: Profile, net: Sequence[fmpq], player: int) -> fmpq:
    pays = profile.sharing.user_pays
    return exact_sum([pays(player, edge, net[edge]) for edge in profile.path(player)])


def prices_for(profile: Profile, net: Sequence[Cost], player: int) -> Callable[[int], Cost]:
    """What an edge would cost her as part of any path, while all others stay."""
    own, sharing = set(profile.path(player)), profile.sharing
    as_user, as_newcomer = sharing.user_pays, sharing.newcomer_pays
    return lambda edge: (as_user if edge in own else as_newcomer)(player, edge, net[edge])


def user_prices(profile: Profile, net: Sequence[Cost], player: int) -> list[Cost]:
    pays, loads = profile.sharing.user_pays, profile.loads
    return [pays(player, edge, cost) if loads[edge] else cost for edge, cost in enumerate(net)]


def newcomer_prices(profile: Profile, net: Sequence[Cost], player: int) -> list[Cost]:
    pays = profile.sharing.newcomer_pays
    return [pays(player, edge, cost) for edge, cost in enumerate(net)]


def better_response(
    profile: Profile, net: Sequence[fmpq], player: int
) -> tuple[fmpq, tuple[int, ...]] | None:
    """The cost and edges of a player's cheapest path, if her own costs over alpha times that."""
    source, target, _ = profile.network.demand(player)
    price_of, cost = prices_for(profile, net, player), cost_of(profile, net, player)
    return cheapest_path(
        profile.network, source, target, price_of, ZERO, cost / profile.network.alpha
    )


def potential_of(loads: Sequence[int], net: Sequence[fmpq]) -> fmpq:
    """Rosenthal's potential of fair sharing: each net weight times H(the edge's load)."""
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
