"""Enforcing a minimum spanning tree with exactly 1/e of its weight."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from exactgame.clock import Clock, OutOfTime, Progress
from exactgame.model.costs import net_weights
from exactgame.model.frozen import FrozenMapping
from exactgame.model.game import Game, Json, public_subsidies
from exactgame.model.numbers import Rational, counted, describe, rational
from exactgame.model.over_e import OverE, inverse_e_between
from exactgame.model.state import TreeState
from exactgame.solvers.enforcement.minimum_tree import require_minimum_tree
from exactgame.solvers.enforcement.weight_layers import packed_subsidies
from exactgame.solvers.result import Result, attributes_json
from exactgame.solvers.stability.deviations import profitable_moves
from exactgame.sums import exact_sum

_MOST_DIGITS = 200_000


@dataclass(frozen=True)
class OneOverEResult(Result):
    """Theorem 6's subsidies, and rational ones that also enforce the tree and cost no more."""

    game: Game = field(repr=False)
    status: Literal["feasible"]
    weight: Rational
    total: OverE
    subsidies: Mapping[int, OverE]
    rational_total: Rational
    rational_subsidies: Mapping[int, Rational]
    _enclosure: tuple[Rational, Rational] = field(repr=False)

    def __str__(self) -> str:
        edges = counted(len(self.subsidies), "edge")
        return (
            f"Subsidies of {self.total} on {edges} enforce the tree, "
            f"which weighs {describe(self.weight)}.\n"
            f"So do rational subsidies of {describe(self.rational_total)} (see --json).\n"
            "These are Theorem 6's subsidies; smaller ones may do."
        )

    def to_json(self) -> Json:
        answer = attributes_json(self, "status", "weight", "total", "subsidies")
        return answer | attributes_json(self, "rational_total", "rational_subsidies")

    def _problem(self) -> str:
        return "enforce-one-over-e"

    def _proof(self) -> Json:
        return {"below": str(self._enclosure[0]), "above": str(self._enclosure[1])}

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        return self.game.with_subsidies(self.rational_subsidies), ()


def one_over_e(
    game: Game,
    *,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> OneOverEResult:
    """Enforce a minimum spanning tree of an undirected broadcast game with 1/e of its weight.

    There is no partial answer, so at `time_limit` (default: none) it raises `TimeoutError`.

    >>> from exactgame import Game
    >>> print(one_over_e(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")).total)
    2/e (about 0.735759)
    """
    state = require_minimum_tree(game, "one-over-e")
    clock = Clock(time_limit, progress)
    try:
        amounts = packed_subsidies(state, clock)
        below, above = _enforcing_enclosure(state, amounts, clock)
        rounded = _evaluated(amounts, below)
        constant, over_e = (_total([pair[k] for pair in amounts.values()], clock) for k in (0, 1))
    except OutOfTime:
        raise TimeoutError("the time limit came before the subsidies were complete") from None
    return OneOverEResult(
        game,
        "feasible",
        game.weight,
        OverE(constant, over_e),
        FrozenMapping((edge, OverE(*amounts[edge])) for edge in state.edges if any(amounts[edge])),
        rational(constant + over_e * below),
        public_subsidies(rounded),
        (rational(below), rational(above)),
    )


def _total(values: list[fmpq], clock: Clock) -> fmpq:
    """On a large tree each value has thousands of digits, so the sum too must heed the clock."""
    parts = []
    for start in range(0, len(values), 256):
        clock.check()
        parts.append(exact_sum(values[start : start + 256]))
    return exact_sum(parts)


def _evaluated(amounts: Mapping[int, tuple[fmpq, fmpq]], inverse_e: fmpq) -> dict[int, fmpq]:
    return {edge: constant + over_e * inverse_e for edge, (constant, over_e) in amounts.items()}


def _enforcing_enclosure(
    state: TreeState, amounts: Mapping[int, tuple[fmpq, fmpq]], clock: Clock
) -> tuple[fmpq, fmpq]:
    """Rationals around 1/e that both enforce the tree when put in its place.

    Every condition is linear in 1/e with rational coefficients. One that holds at that
    irrational point is strict there or is constant, so it holds nearby too.
    """
    digits = 12
    while not all(
        _enforces(state, _evaluated(amounts, x), clock) for x in inverse_e_between(digits)
    ):
        clock.check()
        digits *= 2
        if digits > _MOST_DIGITS:
            raise AssertionError("Theorem 6's subsidies do not enforce the tree")
    return inverse_e_between(digits)


def _enforces(state: TreeState, subsidies: Mapping[int, fmpq], clock: Clock) -> bool:
    weights = state.network.weights
    return all(0 <= amount <= weights[edge] for edge, amount in subsidies.items()) and not any(
        profitable_moves(state, net_weights(state.network, subsidies), clock)
    )
