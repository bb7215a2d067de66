"""The least subsidy against coalitions: branch on which member of each is kept from gaining."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from heapq import heappop, heappush
from itertools import count
from typing import Any

from flint import fmpq

from exactgame.clock import Clock, OutOfTime
from exactgame.lp.program import Infeasible, Optimum, Program, Row
from exactgame.lp.simplex import solve
from exactgame.model.costs import net_weights
from exactgame.model.game import Json
from exactgame.model.moves import Move, move_json
from exactgame.model.numbers import ONE, ZERO, rational
from exactgame.model.state import State, weight_of
from exactgame.solvers.coalitions.members import coalition_step, gain_rates
from exactgame.solvers.coalitions.search import gaining_coalition, lone_movers
from exactgame.sums import exact_sum


@dataclass(eq=False)
class _Case:
    """The subsidies that meet `rows` and have the `fixed` amounts, by column.

    `duals`, on the rows and on the moves of single players, prove `bound`. A case that has been
    split has a `step` and `parts`.
    """

    rows: tuple[Row, ...] = ()
    fixed: dict[int, fmpq] = field(default_factory=dict)
    bound: fmpq = ZERO
    duals: tuple[Sequence[fmpq], Sequence[fmpq]] = ((), ())
    step: list[Any] | None = None
    parts: Sequence[_Case] = ()


class CoalitionSubsidy:
    """`best` always enforces the state. A subsidy off the state could only tempt a mover."""

    def __init__(self, state: State, all_or_nothing: bool, clock: Clock) -> None:
        self.state, self.all_or_nothing, self.clock = state, all_or_nothing, clock
        self.weights = state.network.weights
        self.edges = [edge for edge in state.edges if self.weights[edge]]
        self.best = {edge: self.weights[edge] for edge in self.edges}
        self.upper = weight_of(state)
        self.lone_rows: dict[Move, Row] = {}
        self.root = _Case()

    def solve(self, budget: fmpq | None = None) -> tuple[dict[int, fmpq], fmpq, Json]:
        """Subsidies, a lower bound and its proof. It stops once a `budget` is decided."""
        with suppress(OutOfTime):
            self._search(budget)
        lower = min(self.upper, *(case.bound for case in self._cases(None) if not case.parts))
        steps = [
            case.step if case.parts and case.bound < lower else self._bound_step(case)
            for case in self._cases(lower)
        ]
        return self.best, lower, {"cases": steps}

    def _search(self, budget: fmpq | None) -> None:
        """One dive finds good subsidies early; after it the least bound goes first."""
        waiting: list[tuple[fmpq, int, _Case]] = []
        newest_first, case, diving = count(0, -1), self.root, True
        while budget is None or self.upper > budget:
            self._expand(case)
            parts = list(case.parts)
            if diving := diving and bool(parts):
                case = parts.pop(0)
            for part in parts:
                heappush(waiting, (part.bound, next(newest_first), part))
            if not diving:
                if not waiting:
                    return
                bound, _, case = heappop(waiting)
                if bound >= self.upper or (budget is not None and bound > budget):
                    return
                self.clock.report("branching on coalitions", rational(bound), rational(self.upper))

    def _expand(self, case: _Case) -> None:
        if (subsidies := self._relax(case)) is None:
            return
        partial = [edge for edge, amount in subsidies.items() if amount != self.weights[edge]]
        if self.all_or_nothing and partial:
            edge = max(partial, key=self.weights.__getitem__)
            fixings = [{self.edges.index(edge): amount} for amount in (self.weights[edge], ZERO)]
            case.parts = [replace(case, fixed=case.fixed | fixing) for fixing in fixings]
            case.step = ["edge", edge]
            return
        net = net_weights(self.state.network, subsidies)
        if coalition := gaining_coalition(self.state, net, self.clock):
            rows = map(self._row, gain_rates(self.state, coalition))
            case.parts = [replace(case, rows=(*case.rows, row)) for row in rows]
            case.step = coalition_step(self.state, coalition)
        else:
            self.best, self.upper = subsidies, case.bound

    def _relax(self, case: _Case) -> dict[int, fmpq] | None:
        """The case's least subsidies against single players, unless they are no improvement."""
        lower = [case.fixed.get(at, ZERO) for at in range(len(self.edges))]
        upper = [case.fixed.get(at, self.weights[edge]) for at, edge in enumerate(self.edges)]
        while True:
            rows = [*case.rows, *self.lone_rows.values()]
            program = Program([ONE] * len(lower), [*lower], [*upper], rows)
            answer = solve(program, use_floats=False, clock=self.clock)
            if isinstance(answer, Infeasible):
                scale = self.upper / _shortfall(rows, answer.farkas, lower, upper)
                self._record(case, self.upper, [scale * y for y in answer.farkas])
                return None
            assert isinstance(answer, Optimum), "every subsidy is bounded"
            self._record(case, answer.value, answer.duals)
            if answer.value >= self.upper:
                return None
            subsidies = {e: b for e, b in zip(self.edges, answer.point, strict=True) if b}
            net = net_weights(self.state.network, subsidies)
            if not (movers := list(lone_movers(self.state, net, self.clock))):
                return subsidies
            for mover in movers:
                [rates] = gain_rates(self.state, [mover])
                self.lone_rows[Move(mover.player, mover.path)] = self._row(rates)

    def _record(self, case: _Case, bound: fmpq, duals: list[fmpq]) -> None:
        case.bound, case.duals = bound, (duals[: len(case.rows)], duals[len(case.rows) :])

    def _row(self, rates: dict[int, fmpq]) -> Row:
        columns = [at for at, edge in enumerate(self.edges) if rates.get(edge)]
        need = exact_sum([rate * self.weights[edge] for edge, rate in rates.items()])
        return Row(columns, [rates[self.edges[at]] for at in columns], need, None)

    def _cases(self, enough: fmpq | None) -> Iterator[_Case]:
        """Depth first, but not below a case whose bound is `enough`."""
        stack = [self.root]
        while stack:
            yield (case := stack.pop())
            if enough is None or case.bound < enough:
                stack += reversed(case.parts)

    def _bound_step(self, case: _Case) -> list[Any]:
        on_rows, on_moves = case.duals
        deviations = [
            {**move_json(self.state.network, move), "weight": str(y)}
            for move, y in zip(self.lone_rows, on_moves, strict=False)
            if y
        ]
        return ["bound", [[at, str(y)] for at, y in enumerate(on_rows) if y], deviations]


def _shortfall(rows: list[Row], farkas: list[fmpq], lower: list[fmpq], upper: list[fmpq]) -> fmpq:
    """By how much every point within the bounds misses this combination of the rows."""
    need, rates = ZERO, [ZERO] * len(lower)
    for row, y in zip(rows, farkas, strict=True):
        need += y * (row.lower or ZERO)
        for column, rate in zip(row.columns, row.coefficients, strict=True):
            rates[column] += y * rate
    ranges = zip(rates, lower, upper, strict=True)
    return need - exact_sum([rate * (high if rate > 0 else low) for rate, low, high in ranges])
