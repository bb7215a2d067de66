"""The least fractional subsidy, by generating the rows of the path LP or of the broadcast LP."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactgame.clock import Clock, OutOfTime
from exactgame.lp.program import Basis, Optimum, Program, Row, Status
from exactgame.lp.simplex import solve
from exactgame.model.costs import net_weights
from exactgame.model.game import Json
from exactgame.model.numbers import ONE, ZERO, rational
from exactgame.model.state import State, TreeState
from exactgame.solvers.enforcement.compact_lp import solve_compact
from exactgame.solvers.fair_broadcast.shortcuts import profitable_shortcuts
from exactgame.solvers.stability.deviations import (
    Move,
    best_moves,
    exchanged_edges,
    weighted_moves_json,
)
from exactgame.sums import exact_sum

if TYPE_CHECKING:
    from exactgame.solvers.enforcement.warm_start import Guess

# Below this, exact pivots take less time than loading numpy and HiGHS.
FEWEST_EDGES_FOR_FLOATS = 150


class Enforcement(NamedTuple):
    """Subsidies that enforce a state, and the `proof` of a certificate for `lower_bound`."""

    subsidies: dict[int, fmpq]
    lower_bound: fmpq
    proof: Json


def full_subsidies(state: State) -> dict[int, fmpq]:
    """Subsidies that always work: nobody pays anything."""
    return {edge: state.network.weights[edge] for edge in state.edges}


class MoveProgram:
    """The linear program with a row for each of some moves, and a column for each edge in them."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.moves: list[Move] = []
        self.column_of: defaultdict[int, int] = defaultdict(count().__next__)
        self.program = Program([], [], [], [])
        loads, weights = state.loads, state.network.weights
        # Rows share most of their edges, so each edge's numbers are worked out once.
        self._leaving = leaving = cache(lambda edge: fmpq(1, loads[edge]))
        self._joining = joining = cache(lambda edge: fmpq(-1, loads[edge] + 1))
        self._saved = cache(lambda edge: weights[edge] * leaving(edge))
        self._paid = cache(lambda edge: weights[edge] * joining(edge))

    def add(self, moves: Iterable[Move]) -> None:
        program, loads, weights = self.program, self.state.loads, self.state.network.weights
        for move in moves:
            left, joined = exchanged_edges(self.state, move)
            need = exact_sum([*map(self._saved, left), *map(self._paid, joined)])
            joined = list(filter(loads.__getitem__, joined))
            columns = list(map(self.column_of.__getitem__, left + joined))
            rates = [*map(self._leaving, left), *map(self._joining, joined)]
            self.moves.append(move)
            program.rows.append(Row(columns, rates, need, None))
        fresh = list(self.column_of)[len(program.costs) :]
        program.costs += [ONE] * len(fresh)
        program.lower += [ZERO] * len(fresh)
        program.upper += map(weights.__getitem__, fresh)


def least_subsidy(state: State, clock: Clock, *, formulation: str = "auto") -> Enforcement:
    """The optimum, or if the clock runs out, full subsidies with the best bound reached."""
    best = Enforcement(full_subsidies(state), ZERO, _proof(state, []))
    try:
        if formulation == "compact":
            subsidies, weighted = solve_compact(state, clock)
            total = exact_sum(subsidies.values())
            return Enforcement(subsidies, total, _proof(state, weighted.items()))
        relaxed = None
        for relaxed in _relaxations(state, clock, whole_paths=formulation == "path"):
            best = relaxed._replace(subsidies=best.subsidies)
            clock.report("adding rows", lower=rational(relaxed.lower_bound))
    except OutOfTime:
        return best
    return relaxed or best._replace(subsidies={})


def _relaxations(state: State, clock: Clock, *, whole_paths: bool) -> Iterator[Enforcement]:
    """The optima of ever more rows. The last one violates no row; there is none if 0 suffices."""
    tree = state if isinstance(state, TreeState) and not whole_paths else None

    def violated(subsidies: Mapping[int, fmpq], settled: list[Move]) -> Iterator[Move]:
        net = net_weights(state.network, subsidies)
        if tree is None:
            return best_moves(state, net, clock)
        return map(Move._make, profitable_shortcuts(tree, net, settled=set(settled)))

    relaxed, basis = MoveProgram(state), Basis([], [])
    if guess := _guess(state, clock, whole_paths):
        if tree is not None and guess.moves and (confirmed := _confirmed(tree, guess, clock)):
            yield confirmed
            if not any(violated(confirmed.subsidies, guess.moves)):
                return
        relaxed.add(guess.moves)
        columns = [guess.statuses.get(edge, Status.LOWER) for edge in relaxed.column_of]
        basis = Basis(columns, [Status.LOWER] * len(guess.moves))
    if not relaxed.moves:
        relaxed.add(violated({}, []))
    rows = 0
    while rows < len(relaxed.moves):
        rows = len(relaxed.moves)
        optimum = solve(relaxed.program, basis=basis, clock=clock)
        assert isinstance(optimum, Optimum), "full subsidies satisfy every row"
        basis = optimum.basis
        yield (found := _read_off(state, relaxed.column_of, relaxed.moves, optimum))
        relaxed.add(violated(found.subsidies, relaxed.moves))


def _guess(state: State, clock: Clock, whole_paths: bool) -> Guess | None:
    if len(state.edges) < FEWEST_EDGES_FOR_FLOATS:
        return None
    from exactgame.solvers.enforcement.warm_start import guess_basis

    return guess_basis(state, clock, whole_paths=whole_paths)


def _confirmed(state: TreeState, guess: Guess, clock: Clock) -> Enforcement | None:
    from exactgame.solvers.fair_broadcast.exact_basis import confirmed_optimum

    confirmed = confirmed_optimum(state, guess, clock)
    return confirmed and _read_off(state, confirmed[0], guess.moves, confirmed[1])


def _read_off(
    state: State, edges: Iterable[int], moves: list[Move], optimum: Optimum
) -> Enforcement:
    subsidies = {edge: amount for edge, amount in zip(edges, optimum.point, strict=True) if amount}
    return Enforcement(
        subsidies, optimum.value, _proof(state, zip(moves, optimum.duals, strict=True))
    )


def _proof(state: State, weighted: Iterable[tuple[Move, fmpq]]) -> Json:
    return {"deviations": weighted_moves_json(state.network, (m for m in weighted if m[1]))}
