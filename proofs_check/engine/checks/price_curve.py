"""The price of stability along one parameter.

The line is cut wherever a player's margin, a weight or a difference of weights is zero. On each
cell the equilibria and the order of the weights are then fixed, so one exact sign decides each.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from exactgame.clock import Clock
from proofs_check.algebra.cells import Cell, cells_of
from proofs_check.algebra.conditions import Condition, met_in
from proofs_check.algebra.functions import Function
from proofs_check.algebra.signs import NEGATIVE, NONNEGATIVE, signs
from proofs_check.engine.all_states import AllStates
from proofs_check.engine.checks.stability import Obligation, Stability


class Stretch(NamedTuple):
    """Neighbouring cells, with the states that are `best` equilibria, or `optimal`, on all.

    The optimum is `free`, of weight zero, on all of them or on none. `joined` says that no gap in
    the range comes before.
    """

    cells: list[Cell]
    best: set[int]
    optimal: set[int]
    free: bool
    joined: bool

    @property
    def states(self) -> tuple[int, int]:
        """A best equilibrium and an optimum: the same state, if one is both."""
        both = self.optimal if self.free else self.best & self.optimal
        return (min(both), min(both)) if both else (min(self.best), min(self.optimal))


class PriceCurve:
    """States are known by their positions in `obligations`, which say when each is stable."""

    def __init__(self, states: AllStates, clock: Clock) -> None:
        self.line, self._clock = states.region, clock
        check, gadgets = Stability(states.gadget), states.gadgets(clock)
        self.obligations: list[Obligation] = [
            each for gadget in gadgets for each in check._obligations_of(gadget, clock)
        ]
        self.weights = list(map(states.weight, gadgets))
        self._stable = {
            state: condition
            for state, condition in enumerate(o.requirement.sufficient for o in self.obligations)
            if not any(signs(margin, self.line) <= NEGATIVE for margin in condition.terms)
        }
        # Among states of one weight function, any serves as the optimum.
        self._light = self._undominated(dict.fromkeys(self.weights))

    def _undominated(self, weights: Iterable[Function]) -> list[Function]:
        kept: list[Function] = []
        for weight in weights:
            self._clock.check()
            if not any(signs(weight - other, self.line) <= NONNEGATIVE for other in kept):
                kept = [k for k in kept if not signs(k - weight, self.line) <= NONNEGATIVE]
                kept.append(weight)
        return kept

    def price(self, stretch: Stretch) -> Function | None:
        """None where there is no equilibrium. A free optimum is one, and its price counts as 1."""
        if not stretch.best:
            return None
        best, optimum = stretch.states
        if best == optimum:
            return self.line.field.number(1)
        return self.weights[best] / self.weights[optimum]

    def stretches(self, cuts: Iterable[Function] = ()) -> list[Stretch]:
        """In order, each as long as it can be. The roots of `cuts` also separate cells."""
        found: list[Stretch] = []
        for new in self._cell_by_cell(cuts):
            old = found[-1] if new.joined else None
            if (
                old is not None
                and old.free == new.free
                and old.optimal & new.optimal
                and (old.best & new.best or not old.best | new.best)
            ):
                old.cells.extend(new.cells)
                found[-1] = old._replace(
                    best=old.best & new.best, optimal=old.optimal & new.optimal
                )
            else:
                found.append(new)
        return found

    def _cell_by_cell(self, cuts: Iterable[Function]) -> Iterator[Stretch]:
        limits = [Condition((each.polynomial,), each.allowed) for each in self.line.constraints]
        candidates = list(dict.fromkeys(self.weights[state] for state in self._stable))
        functions = [*cuts, *self._light]
        functions.extend(term for each in (*limits, *self._stable.values()) for term in each.terms)
        for group in (self._light, candidates):
            for first, second in combinations(group, 2):
                self._clock.check()
                functions.append(first - second)
        joined = False
        for cell in cells_of(dict.fromkeys(functions), 0, self.line.axes[0]):
            self._clock.check()
            if inside := met_in(cell, limits, 0):
                stable = [s for s, each in self._stable.items() if met_in(cell, [each], 0)]
                lowest = _least([self.weights[state] for state in stable], cell)
                lightest = _least(self._light, cell)
                best = {state for state in stable if self.weights[state] in lowest}
                optimal = {s for s, weight in enumerate(self.weights) if weight in lightest}
                yield Stretch([cell], best, optimal, cell.sign(lightest[0], 0) == 0, joined)
            joined = inside


def _least(weights: Sequence[Function], cell: Cell) -> list[Function]:
    least: list[Function] = []
    for weight in dict.fromkeys(weights):
        sign = cell.sign(weight - least[0], 0) if least else -1
        if sign <= 0:
            least = [weight] if sign else [*least, weight]
    return least
