"""The clause that a conflict teaches: resolution back to the first unique implication point.

Each reason is added as often as cancels its literal, so the proof is one sum and one rounding.
"""

from heapq import heappop, heappush

from exactgame.lp.binary.clauses import resolvent
from exactgame.lp.binary.inequalities import Inequality, Step
from exactgame.lp.binary.trail import Clause, Reason, Trail

_DEEPEST_MINIMISATION = 40


class Analysis:
    """`clause` has its latest literal first. `involved` holds the true literals met on the way."""

    def __init__(self, trail: Trail, conflict: Reason, steps: list[Step]) -> None:
        self._trail = trail
        self._parts: list[tuple[Inequality, int]] = []
        self._sizes: dict[int, int] = {}  # Of the false literals in the sum, under their negations.
        self._latest: list[int] = []
        self._add(trail.explanation(conflict), 1)
        literal = self._pop()
        while self._latest and trail.level[trail.literals[-self._latest[0]]] == trail.depth:
            self._resolve(literal)
            literal = self._pop()
        self.involved = set(self._sizes)
        self._redundant: dict[int, bool] = {}
        kept = {literal ^ 1: self._sizes[literal]}
        while self._latest:
            if self._is_redundant(literal := self._pop(), _DEEPEST_MINIMISATION):
                self._resolve(literal)
            else:
                kept[literal ^ 1] = self._sizes[literal]
        self.clause = Clause(resolvent(self._parts, kept, steps), list(kept))

    def _pop(self) -> int:
        return self._trail.literals[-heappop(self._latest)]

    def _add(self, clause: Clause, times: int) -> None:
        trail, sizes = self._trail, self._sizes
        self._parts.append((clause.row, times))
        trail.work += len(clause.literals)
        for literal in clause.literals:
            if (cause := literal ^ 1) in sizes:
                sizes[cause] += times
            elif trail.level.get(cause):
                sizes[cause] = times
                heappush(self._latest, -trail.place[cause])

    def _resolve(self, literal: int) -> None:
        reason = self._trail.reasons[literal]
        assert reason is not None, "a decision is the earliest literal of its level"
        self._add(self._trail.explanation(reason, literal), self._sizes[literal])

    def _is_redundant(self, literal: int, depth: int) -> bool:
        """Whether the earlier literals of the clause force this one."""
        if literal not in self._redundant:
            trail = self._trail
            if (reason := trail.reasons[literal]) is None or not depth:
                return False
            self._redundant[literal] = all(
                other ^ 1 in self.involved
                or not trail.level.get(other ^ 1)
                or self._is_redundant(other ^ 1, depth - 1)
                for other in trail.explanation(reason, literal).literals
            )
        return self._redundant[literal]
