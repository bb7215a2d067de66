"""Deviations, and the linear constraints on subsidies that rule them out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq, fmpz

from exactgame.clock import Clock
from exactgame.model.game import Json
from exactgame.model.network import Network
from exactgame.model.numbers import ZERO
from exactgame.model.shortest_paths import Price, cheapest_path
from exactgame.model.state import State, TreeState
from exactgame.solvers.fair_broadcast.shortcuts import profitable_shortcuts
from exactgame.sums import exact_sum

_LONGEST_SCALE = 10_000


class Move(NamedTuple):
    """A player and her other route: a whole path, or a shortcut.

    A shortcut, in a broadcast game, is one edge outside the tree; after it she follows the tree.
    """

    player: int
    route: int | tuple[int, ...]


class Constraint(NamedTuple):
    """The move does not pay iff sum(coefficient * subsidy) >= need, subsidising the state only."""

    edges: list[int]
    coefficients: list[fmpq]
    need: fmpq


def exchanged_edges(state: State, move: Move) -> tuple[list[int], list[int]]:
    """The edges that the move leaves, and those that it joins."""
    if isinstance(move.route, int):
        assert isinstance(state, TreeState)
        landing = state.network.other_end(move.route, move.player)
        meeting = state.meeting_point(move.player, landing)
        return state.climb(move.player, meeting), [move.route, *state.climb(landing, meeting)]
    own = state.path(move.player)
    kept = set(own).intersection(move.route)
    return [e for e in own if e not in kept], [e for e in move.route if e not in kept]


def gain_rates(state: State, move: Move) -> dict[int, fmpq]:
    """The move gains the sum of rate * net weight over these edges."""
    left, joined = exchanged_edges(state, move)
    loads = state.loads
    rates = {edge: fmpq(1, loads[edge]) for edge in left}
    rates.update((edge, fmpq(-1, loads[edge] + 1)) for edge in joined)
    return rates


def constraint_of(state: State, move: Move) -> Constraint:
    rates, weights, loads = gain_rates(state, move), state.network.weights, state.loads
    edges = [edge for edge in rates if loads[edge] and weights[edge]]
    need = exact_sum([rate * weights[edge] for edge, rate in rates.items()])
    return Constraint(edges, [rates[edge] for edge in edges], need)


def profitable_moves(
    state: State, net: Sequence[fmpq], clock: Clock | None = None
) -> Iterator[Move]:
    """The separation oracle: some moves that pay, and none iff the state is an equilibrium."""
    if isinstance(state, TreeState):
        return map(Move._make, profitable_shortcuts(state, net))
    return best_moves(state, net, clock)


def best_moves(state: State, net: Sequence[fmpq], clock: Clock | None = None) -> Iterator[Move]:
    """The best response of each player who can gain, by shortest paths."""
    loads = state.loads
    staying = [x / load if load else x for x, load in zip(net, loads, strict=True)]
    joining = [x / (load + 1) for x, load in zip(net, loads, strict=True)]
    scale = fmpz(1)
    for price in staying + joining:
        if (scale := scale.lcm(price.q)).bit_length() > _LONGEST_SCALE:
            return cheaper_paths(state, staying, joining, ZERO, clock)
    # Integers over one denominator add and compare several times faster.
    whole = [[int(x.p * (scale // x.q)) for x in prices] for prices in (staying, joining)]
    return cheaper_paths(state, whole[0], whole[1], 0, clock)


def cheaper_paths(
    state: State, staying: list[Price], joining: list[Price], zero: Price, clock: Clock | None
) -> Iterator[Move]:
    """Each player's cheapest path, if it beats her own, at these prices for users and newcomers."""
    network, prices = state.network, list(joining)
    for player in network.players:
        if clock:
            clock.check()
        own, cost = state.path(player), zero
        for edge in own:
            prices[edge] = staying[edge]
            cost += staying[edge]
        source, target, _ = network.demand(player)
        if found := cheapest_path(network, source, target, prices.__getitem__, zero, cost):
            yield Move(player, found[1])
        for edge in own:
            prices[edge] = joining[edge]


def binding_shortcuts(state: TreeState) -> Iterator[Move]:
    """The rows of the broadcast LP, less those that no subsidies on the tree can violate."""
    return map(Move._make, profitable_shortcuts(state, state.network.weights, free_landing=True))


def player_json(network: Network, player: int) -> str | int:
    return player if network.root is None else network.names[player]


def move_json(network: Network, move: Move) -> Json:
    route = {"edge": move.route} if isinstance(move.route, int) else {"path": list(move.route)}
    return {"player": player_json(network, move.player), **route}


def weighted_moves_json(network: Network, moves: Iterable[tuple[Move, fmpq]]) -> list[Json]:
    return [{**move_json(network, move), "weight": str(weight)} for move, weight in moves]
