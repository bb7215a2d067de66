"""Advice from the linear relaxation, strengthened by cuts at the root of a search."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, islice

from exactgame.clock import Clock
from exactgame.lp.binary.branching import Brancher
from exactgame.lp.binary.cover_bounds import Estimate, Guide, Memory, is_set
from exactgame.lp.binary.cuts import TOLERANCE, CutPool
from exactgame.lp.binary.inequalities import Line, Step, combine
from exactgame.lp.binary.neighbourhoods import Neighbourhoods
from exactgame.lp.binary.propagation import Domain
from exactgame.lp.binary.relaxation import Relaxation

_MOST_ROUNDS, _MOST_ROUNDS_WITH_INHERITED_CUTS = 40, 4
_ROUNDS_OF_SINGLE_ROWS = 2
# Cutting stops when two rounds raise the bound by less than this share of the rise so far.
_STALL = 0.002
_MOST_LINES_IN_A_CUT = 60
_SHARE_OF_TABLEAU_WITH_INHERITED_CUTS = 0.5
_FEWEST_DWARFS, _SLIVER = 10, 0.01
_MOST_IDLE_ROUNDS = 2
_ESTIMATES_A_PROPOSAL = 8


class FloatGuide(Guide):
    """Falls back on single rows wherever floats see nothing.

    Derivations are appended to `steps`, the proof of the root, and so hold in every case.
    """

    def __init__(
        self, root: Domain, steps: list[Step], cuts: Sequence[Line], memory: Memory, clock: Clock
    ) -> None:
        super().__init__(root)
        self._root, self._clock = root, clock
        self._pool = CutPool(root, steps)
        rows = [self._pool.shortened(row) for row in root.open_rows()]
        self._relaxation = Relaxation(root.program.costs, rows, clock)
        self._relaxation.add([self._pool.shortened(cut) for cut in cuts])
        self._brancher = Brancher(self._relaxation, memory.rates)
        self._inherits = bool(cuts)
        self._neighbourhoods = Neighbourhoods(root.program, memory, clock)
        self._rounds_left = _MOST_ROUNDS_WITH_INHERITED_CUTS if cuts else _MOST_ROUNDS
        self._giants = _giants(root.program.costs)
        self._estimates = 0
        self._root_values: list[float] = []

    @property
    def cuts(self) -> Sequence[Line]:
        return self._relaxation.cuts

    def estimate(self, domain: Domain) -> Estimate:
        self.domain, self._known = domain, len(domain.fixed)
        self._estimates += 1
        estimate = self._relaxation.estimate(domain)
        self._brancher.observe(domain)
        return estimate or super().estimate(domain)

    def proposal(self, best: set[int] | None) -> list[int] | None:
        point = self._relaxation.support
        if not self._rounds_left and (
            found := self._neighbourhoods.explore(self._relaxation, best)
        ):
            return found
        whole = min(point.values(), default=0) == 1
        if point and (whole or self._rounds_left or self._estimates % _ESTIMATES_A_PROPOSAL == 0):
            return [variable for variable, x in point.items() if x > 0.5]
        return None

    def reconsider(self) -> bool:
        point = self._relaxation.support
        if not point:
            return False
        fresh = islice(self.domain.fixed.items(), self._known, None)
        if any(abs(point.get(variable, 0) - value) > TOLERANCE for variable, value in fresh):
            return True
        if self._rounds_left:
            self._rounds_left = self._rounds_left - 1 if self._cut() else 0
            return True
        return False

    def _cut(self) -> bool:
        """Add a round of cuts, unless they have stopped helping."""
        relaxation, values = self._relaxation, self._root_values
        values.append(relaxation.value)
        if len(values) > 5 and values[-1] - values[-3] <= _STALL * (values[-1] - values[0]):
            relaxation.drop_idle_cuts(1)
            return False
        for row in self._root.open_rows():
            self._clock.check()
            self._pool.round_row(row, relaxation.support)
        if self._inherits or len(values) > _ROUNDS_OF_SINGLE_ROWS or not self._pool.found:
            share = _SHARE_OF_TABLEAU_WITH_INHERITED_CUTS if self._inherits else 1
            for parts, unit in relaxation.tableau_rows(_MOST_LINES_IN_A_CUT, share):
                self._pool.round_sum(parts, unit, relaxation.support)
        cuts = self._pool.take()
        relaxation.drop_idle_cuts(_MOST_IDLE_ROUNDS)
        relaxation.add(cuts)
        return bool(cuts)

    def premise(self, limit: int) -> Line:
        self._rounds_left = 0
        self._relaxation.keep_basis(self.domain)
        if premise := self._on_giants() or self._brancher.choose(self.domain, limit):
            return premise
        super().estimate(self.domain)
        return super().premise(limit)

    def _on_giants(self) -> Line | None:
        """If the relaxation does without the free giants, ask if any is set, and then which.

        A sliver of a giant, too thin for floats to see, may meet the rows. Without them, the rest
        is a program of its own, with rows scaled to what matters there.
        """
        fixed = self.domain.fixed
        free = [giant for giant in self._giants if giant not in fixed]
        if not free or sum(self._relaxation.support.get(giant, 0) for giant in free) > _SLIVER:
            return None
        for premise in self.domain.premises:
            if len(premise.terms) > 1 and combine([(premise, 1)], fixed).need() > 0:
                return is_set(free[0])
        return Line(dict.fromkeys(free, -1), 0)


def _giants(costs: dict[int, int]) -> list[int]:
    """Variables that each cost more than all the others together, if those others are many."""
    order = sorted(costs, key=costs.__getitem__)
    below = list(accumulate(map(costs.__getitem__, order)))
    gaps = [k for k in range(_FEWEST_DWARFS, len(order)) if costs[order[k]] > below[k - 1]]
    return order[gaps[-1] :] if gaps else []
