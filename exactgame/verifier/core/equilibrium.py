"""Whether a state is an equilibrium. `net` is the list of weights less subsidies."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from math import lcm

from .arithmetic import Ratio, add_ratios, sum_ratios
from .game import Edge, Node, Subsidies
from .rules import reject
from .state import Forest, State

Prices = Callable[[Edge, bool], Fraction | int]


def exchange(state: State, player: int, path: list[Edge]) -> tuple[list[Edge], list[Edge]]:
    """The edges that a player leaves, and those that she joins, by moving to `path`."""
    own = set(state.path(player))
    return list(own.difference(path)), [edge for edge in path if edge not in own]


def gain(state: State, net: list[Fraction], left: list[Edge], joined: list[Edge]) -> Fraction:
    """What a player saves by leaving some edges and joining others."""
    loads = state.loads
    return sum_ratios(
        [(net[edge].numerator, net[edge].denominator * loads[edge]) for edge in left]
        + [(-net[edge].numerator, net[edge].denominator * (loads[edge] + 1)) for edge in joined]
    )


def has_better_path(state: State, net: list[Fraction], player: int) -> bool:
    return _can_gain(state, _prices(state, net), player)


def _prices(state: State, net: list[Fraction]) -> Prices:
    """What an edge costs a player on it (False) and a newcomer (True), in some common unit.

    The unit makes the prices integers, which add faster, unless they would get too long.
    """
    scale, loads = 1, state.loads
    for denominator, load in {(x.denominator, load) for x, load in zip(net, loads, strict=True)}:
        if scale.bit_length() < 10_000:
            scale = lcm(scale, denominator * (load or 1) * (load + 1))

    @cache
    def price(edge: Edge, newcomer: bool) -> Fraction | int:
        share = net[edge] * scale / (loads[edge] + newcomer)
        return share.numerator if share.denominator == 1 else share

    return price


def _can_gain(state: State, price: Prices, player: int) -> bool:
    """Dijkstra's algorithm, following only what stays cheaper than her own path."""
    game, own = state.game, set(state.path(player))
    source, target, _ = game.players[player]
    cost = sum(price(edge, False) for edge in own)
    settled: set[Node] = set()
    heap: list[tuple[Fraction | int, Node]] = [(0, source)]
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


def shortcut_takers(state: State, tree: Forest, net: list[Fraction]) -> Iterator[Node]:
    """Players who gain by one edge outside the tree, followed by the tree.

    `stay` and `join` are the costs of a node's way to the root, for a player on it and for a
    newcomer, in units of 2**-bits. Each term is rounded down, so an estimate made of them is off
    by less than `error`. Only an estimate that close to zero needs the exact sum.
    """
    game, loads = state.game, state.loads
    bits, error = 64 + 2 * max(loads).bit_length(), len(game.index) + 1
    ratios = list(map(Fraction.as_integer_ratio, net))
    scaled = [(top << bits) // bottom for top, bottom in ratios]
    saved: dict[Edge, Ratio] = {}
    paid: dict[Edge, Ratio] = {}
    stay, join = [0] * len(game.index), [0] * len(game.index)
    for node in tree.order:
        edge, parent = tree.parent_edge[node], tree.parent[node]
        stay[node] = stay[parent] + scaled[edge] // loads[edge]
        join[node] = join[parent] + scaled[edge] // (loads[edge] + 1)
        top, bottom = ratios[edge]
        saved[edge], paid[edge] = (top, bottom * loads[edge]), (-top, bottom * (loads[edge] + 1))
    for starts, ends in [(game.tails, game.heads), (game.heads, game.tails)][: 2 - game.directed]:
        for edge, (player, landing) in enumerate(zip(starts, ends, strict=True)):
            estimate = stay[player] - scaled[edge] - join[landing]
            if estimate <= -error or loads[edge]:
                continue  # The correction below, for the shared way to the root, only lowers it.
            meeting = tree.meeting_point(player, landing)
            if estimate - stay[meeting] + join[meeting] > -error:
                left, joined = tree.sides(player, landing)
                top, bottom = add_ratios([saved[e] for e in left] + [paid[e] for e in joined])
                if top * net[edge].denominator > net[edge].numerator * bottom:
                    yield player


def deviators(state: State, net: list[Fraction]) -> Iterator[int]:
    """Some players who can gain; none exactly when the state is an equilibrium."""
    if state.tree:
        return shortcut_takers(state, state.tree, net)
    price = _prices(state, net)
    return (player for player in state.game.players if _can_gain(state, price, player))


def require_equilibrium(state: State, subsidies: Subsidies) -> None:
    game = state.game
    for player in deviators(state, game.net_weights(subsidies)):
        source = game.names[game.players[player][0]]
        reject("equilibrium", "not an equilibrium: a player from {} has a cheaper path", source)
