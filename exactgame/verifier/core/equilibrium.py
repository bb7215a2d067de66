"""Whether a state is an equilibrium. `net` is the list of weights less subsidies."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from math import lcm

from .arithmetic import Amount, quick
from .cost_sharing import newcomer_share, share
from .game import Edge, Node, Subsidies
from .rules import reject
from .shortcuts import shortcut_takers
from .state import State

Prices = Callable[[Edge, bool], Amount]


def require_equilibrium(state: State, subsidies: Subsidies) -> None:
    game = state.game
    for player in deviators(state, game.net_weights(subsidies)):
        source = game.names[game.players[player][0]]
        reject("equilibrium", "not an equilibrium: a player from {} has a cheaper path", source)


def deviators(state: State, net: list[Fraction]) -> Iterator[int]:
    """Some players who can gain; none exactly when the state is an equilibrium."""
    if state.tree:
        return shortcut_takers(state, state.tree, net)
    price = prices(state, net)
    return (player for player in state.game.players if has_better_path(state, price, player))


def has_better_path(state: State, price: Prices, player: int) -> bool:
    """Dijkstra's algorithm, following only what stays cheaper than her own path."""
    game, own = state.game, set(state.path(player))
    source, target, _ = game.players[player]
    cost = sum(price(edge, False) for edge in own)
    settled: set[Node] = set()
    heap: list[tuple[Amount, Node]] = [(0, source)]
    while heap and target not in settled:
        distance, node = heappop(heap)
        if node not in settled:
            settled.add(node)
            for edge in game.leaving[node]:
                neighbour = game.tails[edge] + game.heads[edge] - node
                if neighbour in settled:
                    continue
                if (reach := distance + price(edge, edge not in own)) < cost:
                    heappush(heap, (reach, neighbour))
    return target in settled and source != target


def prices(state: State, net: list[Fraction]) -> Prices:
    """What an edge costs a player on it (False) and a newcomer (True), in some common unit.

    Any unit is right. This one makes the prices integers, unless they would get too long.
    """
    scale, loads = 1, state.loads
    for denominator, load in {(x.denominator, load) for x, load in zip(net, loads, strict=True)}:
        if scale.bit_length() < 10_000:
            scale = lcm(scale, denominator * (load or 1) * (load + 1))

    @cache
    def price(edge: Edge, newcomer: bool) -> Amount:
        rule = newcomer_share if newcomer else share
        top, bottom = rule(net[edge].as_integer_ratio(), loads[edge])
        return quick(Fraction(top * scale, bottom))

    return price
