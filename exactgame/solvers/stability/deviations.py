"""Finding the deviations that pay: the separation oracle of the enforcement programs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.costs import newcomer_prices, user_prices
from exactgame.model.moves import Constraint, Move, MoveConstraints
from exactgame.model.numbers import ZERO, common_denominator, to_float
from exactgame.model.shortest_paths import Price, cheapest_path
from exactgame.model.state import State, TreeState
from exactgame.solvers.fair_broadcast.shortcuts import is_fair_broadcast, profitable_shortcuts
from exactgame.solvers.fair_multicast.shortcut_search import ShortcutSearch


def profitable_moves(
    state: State, net: Sequence[fmpq], clock: Clock | None = None
) -> Iterator[Move]:
    """Some moves that pay, and none iff no player moves alone."""
    if is_fair_broadcast(state):
        return profitable_shortcuts(state, net, clock=clock)
    if search := ShortcutSearch.of(state, net):
        return search.profitable_moves(net, clock)
    return best_moves(state, net, clock)


def best_moves(state: State, net: Sequence[fmpq], clock: Clock | None = None) -> Iterator[Move]:
    """The best response of each player who can gain, by shortest paths."""
    for like, players in players_charged_alike(state).items():
        staying, joining = user_prices(state, net, like), newcomer_prices(state, net, like)
        if scale := common_denominator(staying + joining):
            whole = [[int(x.p) * (scale // int(x.q)) for x in xs] for xs in (staying, joining)]
            yield from cheaper_paths(state, players, whole[0], whole[1], 0, clock)
        else:
            yield from cheaper_paths(state, players, staying, joining, ZERO, clock)


def players_charged_alike(state: State) -> dict[int, list[int]]:
    """The players under their representatives."""
    groups = defaultdict(list)
    for player in state.network.players:
        groups[state.sharing.representative(player)].append(player)
    return groups


def cheaper_paths(
    state: State,
    players: Iterable[int],
    staying: list[Price],
    joining: list[Price],
    zero: Price,
    clock: Clock | None,
) -> Iterator[Move]:
    """Each player's cheapest path, if it beats her own, at these prices for users and newcomers."""
    network, prices = state.network, list(joining)
    alpha: Any = to_float(network.alpha) if isinstance(zero, float) else network.alpha
    for player in players:
        if clock:
            clock.check()
        own, cost = state.path(player), zero
        for edge in own:
            prices[edge] = staying[edge]
            cost += staying[edge]
        source, target, _ = network.demand(player)
        found = cheapest_path(network, source, target, prices.__getitem__, zero, cost)
        if found and alpha * found[0] < cost:
            yield Move(player, found[1])
        for edge in own:
            prices[edge] = joining[edge]


def binding_shortcuts(state: TreeState, clock: Clock | None = None) -> Iterator[Move]:
    """The rows of the broadcast LP, less those that no subsidies on the tree can violate."""
    return profitable_shortcuts(state, state.network.weights, free_landing=True, clock=clock)


def constraint_of(state: State, move: Move) -> Constraint[fmpq]:
    """The row of a single move, over the subsidies."""
    return MoveConstraints(state, lambda _, rate: rate).of(move)
