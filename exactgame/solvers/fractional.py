"""The least fractional subsidy, by generating the rows of the path LP or of the broadcast LP."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock, OutOfTime
from exactgame.lp.program import Optimum, Program, Row
from exactgame.lp.simplex import solve
from exactgame.model.costs import net_weights
from exactgame.model.game import Json
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.state import State
from exactgame.solvers.moves import (
    Move,
    best_moves,
    constraint_of,
    profitable_moves,
    weighted_moves_json,
)

Oracle = Callable[[State, Sequence[fmpq]], Iterator[Move]]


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
        self.column_of: dict[int, int] = {}
        self.program = Program([], [], [], [])

    def add(self, moves: Iterable[Move]) -> None:
        program, column_of = self.program, self.column_of
        for move in moves:
            edges, coefficients, need = constraint_of(self.state, move)
            for edge in edges:
                if edge not in column_of:
                    column_of[edge] = len(column_of)
                    program.costs.append(ONE)
                    program.lower.append(ZERO)
                    program.upper.append(self.state.network.weights[edge])
            self.moves.append(move)
            program.rows.append(Row([column_of[edge] for edge in edges], coefficients, need, None))


def least_subsidy(state: State, clock: Clock, *, formulation: str = "auto") -> Enforcement:
    """The optimum, or if the clock runs out, full subsidies with the best bound reached."""
    best = Enforcement(full_subsidies(state), ZERO, {"deviations": []})
    relaxed = MoveProgram(state)
    oracle: Oracle = best_moves if formulation == "path" else profitable_moves
    subsidies: dict[int, fmpq] = {}
    try:
        while moves := list(oracle(state, net_weights(state.network, subsidies))):
            clock.check()
            relaxed.add(moves)
            optimum = solve(relaxed.program, clock=clock)
            assert isinstance(optimum, Optimum), "full subsidies satisfy every row"
            subsidies = {e: b for e, b in zip(relaxed.column_of, optimum.point, strict=True) if b}
            weighted = [(m, y) for m, y in zip(relaxed.moves, optimum.duals, strict=True) if y]
            proof = {"deviations": weighted_moves_json(state.network, weighted)}
            best = best._replace(lower_bound=optimum.value, proof=proof)
    except OutOfTime:
        return best
    return best._replace(subsidies=subsidies)
