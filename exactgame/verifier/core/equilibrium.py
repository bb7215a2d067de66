"""Whether a state is an equilibrium. `net` is the list of weights less subsidies."""

from collections.abc import Callable, Container, Iterable, Iterator
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush

from .arithmetic import Amount, Ratio, in_common_unit, quick
from .coalitions import CoalitionSearch
from .cost_sharing import newcomer_share, player_cost, rate_of, share, times
from .game import Edge, Node, Subsidies
from .limits import allow_pass
from .long_numbers import common_multiple, fraction, metered, product, quotient
from .multicast import multicast_deviators
from .rules import reject, require
from .shortcuts import shortcut_takers
from .state import State

Prices = Callable[[Edge, bool], Amount]
_LONGEST_SCALE = 10_000


def require_equilibrium(state: State, subsidies: Subsidies) -> None:
    require_nobody_moves_alone(state, subsidies)
    if state.game.coalitions > 1:
        found = CoalitionSearch(state, state.game.net_weights(subsidies)).finds_one()
        require(not found, "no-coalition", "not an equilibrium: some players gain together")


def require_nobody_moves_alone(state: State, subsidies: Subsidies) -> None:
    game = state.game
    for player in deviators(state, game.net_weights(subsidies)):
        source = game.names[game.players[player][0]]
        reject("equilibrium", "not an equilibrium: a player from {} has a cheaper path", source)


def deviators(state: State, net: list[Fraction]) -> Iterator[int]:
    """Some players who would move alone; none exactly when nobody would."""
    allow_pass(4)
    if not state.game.shares_equally or state.game.alpha != 1:
        return (
            player
            for player in _one_for_each_path(state)
            if has_path_below(
                state, net, player, metered(player_cost(state, net, player)) / state.game.alpha
            )
        )
    if state.tree:
        return shortcut_takers(state, state.tree, net)
    test = cache(lambda: can_gain(state, net))
    if (in_a_tree := multicast_deviators(state, net, lambda player: test()(player))) is not None:
        return in_a_tree
    return filter(test(), _one_for_each_path(state))


def _one_for_each_path(state: State) -> Iterable[int]:
    """Players on the same path face the same prices, unless weights or priorities part them."""
    game, first = state.game, dict[object, int]()
    if game.root is not None:
        return game.players
    for player, (source, _, _) in game.players.items():
        rank = player if game.priority else game.whole_player_weights[player]
        first.setdefault((source, rank, *state.path(player)), player)
    return first.values()


def can_gain(state: State, net: list[Fraction]) -> Callable[[int], bool]:
    """The test of whether a player has a cheaper path, at equal shares of the present loads.

    Any unit is right for prices. This one makes them integers, unless they would get too long:
    then rounded prices show which nodes a cheaper path could visit, and exact ones decide.
    """
    scale, loads, weights = 1, state.loads, in_common_unit(net)
    for bottom, load in {(bottom, load) for (_, bottom), load in zip(weights, loads, strict=True)}:
        if scale.bit_length() < _LONGEST_SCALE:
            scale = common_multiple(scale, bottom * product(load or 1, load + 1))
    if scale.bit_length() < _LONGEST_SCALE:
        whole = _prices(weights, loads, lambda top, bottom: _whole(top * scale, bottom))
        return lambda player: has_better_path(state, whole, player)
    bits = 64 + max(loads).bit_length()
    rounded = _prices(weights, loads, lambda top, bottom: _whole(top << bits, bottom))
    exact = _prices(weights, loads, lambda top, bottom: quick(fraction(top, bottom)))

    def test(player: int) -> bool:
        edges = _promising_edges(state, rounded, player)
        return bool(edges - {*state.path(player)}) and has_better_path(state, exact, player, edges)

    return test


def has_path_below(state: State, net: list[Fraction], player: int, bound: Fraction) -> bool:
    """Under any sharing rule: whether a path costs her less than `bound`, at most her own cost."""
    game, usage = state.game, state.usage
    bits = 64 + max(map(usage.__getitem__, state.path(player)), default=0).bit_length()

    @cache
    def price(edge: Edge, newcomer: bool) -> Ratio:
        return times(net[edge].as_integer_ratio(), rate_of(game, player, usage[edge], newcomer))

    def rounded(edge: Edge, newcomer: bool) -> Amount:
        top, bottom = price(edge, newcomer)
        return _whole(top << bits, bottom)

    source, target, _ = game.players[player]
    edges = _promising_edges(state, rounded, player)
    if source == target or edges <= {*state.path(player)}:
        return False
    return target in _distances(
        state, lambda edge, newcomer: quick(fraction(*price(edge, newcomer))), player, bound, edges
    )


def has_better_path(
    state: State, price: Prices, player: int, among: Container[Edge] | None = None
) -> bool:
    source, target, _ = state.game.players[player]
    cost = sum(price(edge, False) for edge in state.path(player))
    return target in _distances(state, price, player, cost, among) and source != target


def _distances(
    state: State, price: Prices, player: int, bound: Amount, among: Container[Edge] | None = None
) -> dict[Node, Amount]:
    """Dijkstra's algorithm from her source, following only what stays below the bound."""
    allow_pass()
    game, own = state.game, set(state.path(player))
    source, target, _ = game.players[player]
    leaving = state.blocks.beside(own)
    settled: dict[Node, Amount] = {}
    heap: list[tuple[Amount, Node]] = [(0, source)]
    while heap:
        distance, node = heappop(heap)
        if node not in settled:
            settled[node] = distance
            for edge in leaving(node) if node != target else ():
                neighbour = game.tails[edge] + game.heads[edge] - node
                if neighbour in settled or (among is not None and edge not in among):
                    continue
                if (reach := distance + price(edge, edge not in own)) < bound:
                    heappush(heap, (reach, neighbour))
    return settled


def _promising_edges(state: State, rounded: Prices, player: int) -> set[Edge]:
    """All the edges of her cheaper paths, and perhaps more, from prices that are rounded down.

    Such a path stays below `bound`, so it reaches each node within `slack` of its distance.
    """
    game, own, target = state.game, set(state.path(player)), state.game.players[player][1]
    bound = sum(rounded(edge, False) + 1 for edge in own) + 1
    distance = _distances(state, rounded, player, bound)
    slack = bound - distance[target]
    arriving: dict[Node, list[tuple[Edge, Node]]] = {node: [] for node in distance}
    leaving = state.blocks.beside(own)
    for node in distance:
        for edge in leaving(node):
            head = game.other_end(edge, node)
            reach = distance[node] + rounded(edge, edge not in own)
            if head in distance and reach < distance[head] + slack:
                arriving[head].append((edge, node))
    edges, queue = set(), [target]
    for node in queue:
        for edge, tail in arriving.pop(node, ()):
            edges.add(edge)
            queue.append(tail)
    return state.blocks.usable(edges, own)  # A free dead end ties, but lies on no path.


def _prices(weights: list[Ratio], loads: list[int], value: Callable[[int, int], Amount]) -> Prices:
    """What an edge costs a player on it (False) and a newcomer (True)."""

    @cache
    def price(edge: Edge, newcomer: bool) -> Amount:
        return value(*(newcomer_share if newcomer else share)(weights[edge], loads[edge]))

    return price


def _whole(top: int, bottom: int) -> Amount:
    return quick(Fraction(quotient(top, bottom)))
