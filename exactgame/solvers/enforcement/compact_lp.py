"""The compact LP: a potential for each player and node stands in for her shortest paths."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.errors import InputError
from exactgame.lp.program import Optimum, Program, Row
from exactgame.lp.simplex import solve
from exactgame.model.costs import cost_of, prices_for
from exactgame.model.moves import Move
from exactgame.model.network import Network
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.state import State

MAX_ROWS = 10_000_000


class Arc(NamedTuple):
    start: int
    end: int
    edge: int


def arcs_of(network: Network) -> list[Arc]:
    return [
        Arc(node, network.other_end(edge, node), edge)
        for node, edges in enumerate(network.leaving)
        for edge in edges
    ]


def compact_program(state: State, clock: Clock | None = None) -> Program:
    """Columns: a subsidy for each of `state.edges`, then for each player a potential a node.

    Rows, for each player: one for each of `arcs_of`, saying that her potential rises along it by
    no more than her price; then one saying that at her target alpha times it reaches her cost.
    """
    network, weights = state.network, state.network.weights
    arcs, size = arcs_of(network), len(network.names)
    if (count := len(network.players) * (len(arcs) + 1)) > MAX_ROWS:
        raise InputError(f"the compact LP has {count:,} rows, past the limit of {MAX_ROWS:,}")
    column_of = {edge: column for column, edge in enumerate(state.edges)}
    program = Program(
        [ONE] * len(column_of), [ZERO] * len(column_of), [weights[e] for e in column_of], []
    )
    unit_costs = [ONE] * len(weights)
    for player in network.players:
        if clock:
            clock.check()
        source, target, _ = network.demand(player)
        first, path = len(program.costs), state.path(player)
        program.costs += [ZERO] * size
        program.lower += [ZERO] * size
        program.upper += [ZERO if node == source else None for node in range(size)]
        share_of = prices_for(state, unit_costs, player)
        for start, end, edge in arcs:
            share = share_of(edge)
            columns, coefficients = [first + end, first + start], [ONE, -ONE]
            if edge in column_of and share:
                columns.append(column_of[edge])
                coefficients.append(share)
            program.rows.append(Row(columns, coefficients, None, weights[edge] * share))
        path = tuple(filter(share_of, path))
        columns = [first + target, *map(column_of.__getitem__, path)]
        coefficients = [network.alpha, *map(share_of, path)]
        program.rows.append(Row(columns, coefficients, cost_of(state, weights, player), None))
    return program


def solve_compact(state: State, clock: Clock) -> tuple[dict[int, fmpq], dict[Move, fmpq]]:
    """Optimal subsidies, and the weighted moves that prove it."""
    optimum = solve(compact_program(state, clock), clock=clock)
    assert isinstance(optimum, Optimum), "full subsidies and zero potentials satisfy every row"
    network, arcs = state.network, arcs_of(state.network)
    weighted: dict[Move, fmpq] = defaultdict(fmpq)
    for block, player in enumerate(network.players):
        *on_arcs, amount = optimum.duals[block * (len(arcs) + 1) : (block + 1) * (len(arcs) + 1)]
        flow = {arc: -dual for arc, dual in zip(arcs, on_arcs, strict=True) if dual}
        source, target, _ = network.demand(player)
        for path, weight in _paths_of_flow(flow, source, target, amount * network.alpha):
            weighted[Move(player, path)] += weight / network.alpha
    return dict(zip(state.edges, optimum.point, strict=False)), weighted


def _paths_of_flow(
    flow: dict[Arc, fmpq], source: int, target: int, amount: fmpq
) -> Iterator[tuple[tuple[int, ...], fmpq]]:
    """Split a player's duals, which are a flow of `amount` into her target, into paths.

    No node but the source sends out more than it takes in, so a walk backwards never sticks.
    """
    entering = defaultdict(list)
    for arc in flow:
        entering[arc.end].append(arc)
    while amount > 0:
        walk: list[Arc] = []
        node, place_of = target, {}
        while node != source and node not in place_of:
            place_of[node] = len(walk)
            walk.append(next(arc for arc in entering[node] if flow[arc]))
            node = walk[-1].start
        if node == source:
            carried = min([amount, *(flow[arc] for arc in walk)])
            amount -= carried
            yield tuple(arc.edge for arc in reversed(walk)), carried
        else:  # A cycle proves nothing, and is cancelled.
            walk = walk[place_of[node] :]
            carried = min(flow[arc] for arc in walk)
        for arc in walk:
            flow[arc] -= carried
