"""Bounds and branching from the linear relaxation, strengthened by cuts at the root."""

from itertools import accumulate, islice

from exactgame.clock import Clock
from exactgame.lp.binary.branching import Brancher
from exactgame.lp.binary.cuts import TOLERANCE, CutPool
from exactgame.lp.binary.inequalities import Inequality, Step, combine
from exactgame.lp.binary.knapsack_bounds import Cuts, History, KnapsackBounds, Multipliers, is_set
from exactgame.lp.binary.neighbourhoods import Neighbourhoods
from exactgame.lp.binary.propagation import Domain
from exactgame.lp.binary.relaxation import Relaxation

_MOST_ROUNDS, _MOST_ROUNDS_WITH_INHERITED_CUTS = 40, 4
_ROUNDS_OF_SINGLE_ROWS = 2
# Cutting stops when two rounds raise the bound by less than this share of the rise so far.
_STALL = 0.002
_MOST_ROWS_IN_A_CUT = 60
_SHARE_OF_TABLEAU_WITH_INHERITED_CUTS = 0.5
_FEWEST_DOMINATED, _SLIVER = 10, 0.01
_MOST_IDLE_ROUNDS = 2
_SOLVES_A_PROPOSAL = 8


class LpBounds(KnapsackBounds):
    """Falls back on single rows wherever floats see nothing.

    Derivations are appended to `steps`, the proof of the root, and so hold at every node.
    """

    def __init__(
        self, root: Domain, steps: list[Step], cuts: Cuts, history: History, clock: Clock
    ) -> None:
        super().__init__(root)
        self._root, self._clock = root, clock
        self._pool = CutPool(root, steps)
        rows = [self._pool.shortened(row) for row in clock.watching(root.open_rows())]
        self._relaxation = Relaxation(root.program.costs, rows, clock)
        self._relaxation.add([self._pool.shortened(cut) for cut in cuts])
        self._brancher = Brancher(self._relaxation, history.pseudocosts)
        self._inherits = bool(cuts)
        self._neighbourhoods = Neighbourhoods(root.program, history, clock)
        self._rounds_left = _MOST_ROUNDS_WITH_INHERITED_CUTS if cuts else _MOST_ROUNDS
        self._dominant = _dominant(root.program.costs)
        self._solves = 0
        self._root_values: list[float] = []

    @property
    def cuts(self) -> Cuts:
        return self._relaxation.cuts

    def multipliers(self, domain: Domain) -> Multipliers:
        self.domain, self._known = domain, len(domain.fixed)
        self._solves += 1
        multipliers = self._relaxation.multipliers(domain)
        self._brancher.observe(domain)
        return multipliers or super().multipliers(domain)

    def proposal(self, best: set[int] | None) -> list[int] | None:
        point = self._relaxation.support
        found = None if self._rounds_left else self._neighbourhoods.explore(self._relaxation, best)
        if found:
            return found
        whole = min(point.values(), default=0) == 1
        if point and (whole or self._rounds_left or self._solves % _SOLVES_A_PROPOSAL == 0):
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
            for parts, unit in relaxation.tableau_rows(_MOST_ROWS_IN_A_CUT, share):
                self._pool.round_sum(parts, unit, relaxation.support)
        cuts = self._pool.take()
        relaxation.drop_idle_cuts(_MOST_IDLE_ROUNDS)
        relaxation.add(cuts)
        return bool(cuts)

    def decision(self, limit: int) -> Inequality:
        self._rounds_left = 0
        self._relaxation.keep_basis(self.domain)
        if decision := self._on_dominant() or self._brancher.choose(self.domain, limit):
            return decision
        super().multipliers(self.domain)
        return super().decision(limit)

    def _on_dominant(self) -> Inequality | None:
        """If the relaxation does without the free dominant variables, ask if any is set, and which.

        A sliver of one, too thin for floats to see, may meet the rows. Without them, the rest
        is a program of its own, with rows scaled to what matters there.
        """
        fixed = self.domain.fixed
        free = [v for v in self._dominant if v not in fixed]
        if not free or sum(self._relaxation.support.get(v, 0) for v in free) > _SLIVER:
            return None
        for decision in self.domain.decisions:
            if len(decision.terms) > 1 and combine([(decision, 1)], fixed).need() > 0:
                return is_set(free[0])
        return Inequality(dict.fromkeys(free, -1), 0)


def _dominant(costs: dict[int, int]) -> list[int]:
    """Variables that each cost more than all the others together, if those others are many."""
    order = sorted(costs, key=costs.__getitem__)
    below = list(accumulate(map(costs.__getitem__, order)))
    gaps = [k for k in range(_FEWEST_DOMINATED, len(order)) if costs[order[k]] > below[k - 1]]
    return order[gaps[-1] :] if gaps else []
