"""The least fractional subsidy, by generating the rows of the path LP or of the broadcast LP."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, count
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from exactgame.clock import Clock, OutOfTime
from exactgame.lp.program import Basis, Optimum, Program, Row, Status
from exactgame.lp.simplex import solve
from exactgame.model.costs import net_weights
from exactgame.model.game import Json
from exactgame.model.moves import Move, MoveConstraints, move_json
from exactgame.model.numbers import ONE, ZERO, rational
from exactgame.model.state import State
from exactgame.solvers.enforcement.compact_lp import solve_compact
from exactgame.solvers.fair_broadcast.exact_basis import confirmed_optimum
from exactgame.solvers.fair_broadcast.shortcuts import is_fair_broadcast, profitable_shortcuts
from exactgame.solvers.fair_multicast.shortcut_search import ShortcutSearch
from exactgame.solvers.stability.deviations import best_moves
from exactgame.sums import exact_sum

if TYPE_CHECKING:
    from exactgame.solvers.enforcement.warm_start import WarmStart

# Below this, exact pivots take less time than loading numpy and HiGHS.
FEWEST_EDGES_FOR_FLOATS = 150


class Enforcement(NamedTuple):
    """Subsidies that enforce a state, and the `proof` of a certificate for `lower_bound`.

    For fractional subsidies, that proof is the `dual` solution: moves with their multipliers.
    """

    subsidies: dict[int, fmpq]
    lower_bound: fmpq
    proof: Json
    dual: Sequence[tuple[Move, fmpq]] = ()


def least_subsidy(state: State, clock: Clock, *, formulation: str = "auto") -> Enforcement:
    """The optimum, or if the clock runs out, full subsidies with the best bound reached."""
    latest = _with_proof(state, {}, ZERO, [])
    try:
        if formulation == "compact":
            subsidies, dual = solve_compact(state, clock)
            return _with_proof(state, subsidies, exact_sum(subsidies.values()), dual.items())
        for latest in _relaxations(state, clock, whole_paths=formulation == "path"):
            clock.report("adding rows", lower=rational(latest.lower_bound))
    except OutOfTime:
        return latest._replace(subsidies={e: state.network.weights[e] for e in state.edges})
    return latest


def _relaxations(state: State, clock: Clock, *, whole_paths: bool) -> Iterator[Enforcement]:
    """The optima of ever more rows. The last one violates no row; there is none if 0 suffices."""
    relaxation = _Relaxation(state, clock, whole_paths)
    warm_start, confirmed = relaxation.warm_start()
    if warm_start is None or not warm_start.moves:
        if not relaxation.add_violated_rows({}):
            return
    else:
        if confirmed:
            yield confirmed
            if not any(relaxation.violated_moves(confirmed.subsidies, warm_start.moves)):
                return
        relaxation.start_from(warm_start)
    while True:
        optimum = relaxation.solve()
        yield optimum
        if not relaxation.add_violated_rows(optimum.subsidies):
            return


class _Relaxation:
    """The linear program with a row for each of some moves, and a column for each edge in them.

    The moves are shortcuts if there is a `tree`, and otherwise whole paths.
    """

    def __init__(self, state: State, clock: Clock, whole_paths: bool) -> None:
        self.state, self.clock = state, clock
        self.tree = state if is_fair_broadcast(state) and not whole_paths else None
        self.search = None if whole_paths else ShortcutSearch.of(state, state.network.weights)
        self.moves: list[Move] = []
        self.constraints = MoveConstraints(state, lambda _, rate: rate)
        self.column_of: defaultdict[int, int] = defaultdict(count().__next__)
        self.program, self.basis = Program([], [], [], []), Basis([], [])

    def warm_start(self) -> tuple[WarmStart | None, Enforcement | None]:
        """With it comes the optimum over its rows, if sums over the tree can prove that."""
        if len(self.state.edges) < FEWEST_EDGES_FOR_FLOATS:
            return None, None
        if self.search:
            return self._multicast_start(self.search)
        from exactgame.solvers.enforcement.warm_start import find_warm_start

        start = find_warm_start(self.state, self.clock, self.tree)
        if not (start and start.moves and self.tree):
            return start, None
        found = confirmed_optimum(self.tree, *start, self.clock)
        return start, found and self._read_off(found[0], start.moves, found[1])

    def _multicast_start(
        self, search: ShortcutSearch
    ) -> tuple[WarmStart | None, Enforcement | None]:
        """The same, worked out in a broadcast game and put in terms of whole paths."""
        from exactgame.solvers.enforcement.warm_start import WarmStart, find_multicast_start

        shortcuts, start = find_multicast_start(search, self.clock) or ([], None)
        if not (shortcuts and start):
            return None, None
        found = confirmed_optimum(search.tree.with_shortcuts(shortcuts), *start, self.clock)
        moves, edges = list(map(search.tree.move, shortcuts)), self.state.edges
        start = WarmStart(moves, {edges[at]: status for at, status in start.statuses.items()})
        return start, found and self._read_off([edges[at] for at in found[0]], moves, found[1])

    def start_from(self, warm_start: WarmStart) -> None:
        self._add_rows(warm_start.moves)
        columns = [warm_start.statuses.get(edge, Status.LOWER) for edge in self.column_of]
        self.basis = Basis(columns, [Status.LOWER] * len(self.moves))

    def violated_moves(self, subsidies: Mapping[int, fmpq], settled: list[Move]) -> Iterator[Move]:
        net = net_weights(self.state.network, subsidies)
        if self.search:
            return self.search.profitable_moves(net, self.clock)
        if self.tree is None:
            return best_moves(self.state, net, self.clock)
        return profitable_shortcuts(self.tree, net, settled=set(settled), clock=self.clock)

    def add_violated_rows(self, subsidies: Mapping[int, fmpq]) -> bool:
        """False if there are none, so that the subsidies enforce the state."""
        moves = list(self.violated_moves(subsidies, self.moves))
        self._add_rows(moves)
        return bool(moves)

    def _add_rows(self, moves: list[Move]) -> None:
        program = self.program
        self.moves += moves
        for edges, rates, need in map(self.constraints.of, self.clock.watching(moves)):
            if self.state.network.priority:  # An edge that an earlier player pays for has no rate.
                edges, rates = list(compress(edges, rates)), list(filter(None, rates))
            program.rows.append(
                Row(list(map(self.column_of.__getitem__, edges)), rates, need, None)
            )
        fresh = list(self.column_of)[len(program.costs) :]
        program.costs += [ONE] * len(fresh)
        program.lower += [ZERO] * len(fresh)
        program.upper += map(self.state.network.weights.__getitem__, fresh)

    def solve(self) -> Enforcement:
        optimum = solve(self.program, basis=self.basis, clock=self.clock)
        assert isinstance(optimum, Optimum), "full subsidies satisfy every row"
        self.basis = optimum.basis
        return self._read_off(self.column_of, self.moves, optimum)

    def _read_off(self, edges: Iterable[int], moves: list[Move], optimum: Optimum) -> Enforcement:
        subsidies = {e: amount for e, amount in zip(edges, optimum.point, strict=True) if amount}
        dual = zip(moves, optimum.duals, strict=True)
        return _with_proof(self.state, subsidies, optimum.value, dual)


def _with_proof(
    state: State, subsidies: dict[int, fmpq], bound: fmpq, dual: Iterable[tuple[Move, fmpq]]
) -> Enforcement:
    used = [(move, weight) for move, weight in dual if weight]
    listed = [{**move_json(state.network, move), "weight": str(weight)} for move, weight in used]
    return Enforcement(subsidies, bound, {"deviations": listed}, used)
