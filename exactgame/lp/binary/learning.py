"""Conflict-driven search for any solution of some rows, or a proof that they have none."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import count

from exactgame.clock import Clock
from exactgame.lp.binary.conflict_analysis import Analysis
from exactgame.lp.binary.inequalities import Inequality, Step
from exactgame.lp.binary.presolve import Presolve
from exactgame.lp.binary.propagation import Domain
from exactgame.lp.binary.trail import Trail

# In conflicts. Between two rounds, half of the learnt clauses go and presolve runs again.
_RESTART_UNIT, _FIRST_ROUND, _ROUND_GROWTH = 50, 300, 150
_GLUE_KEPT_FOR_GOOD = 2
_ACTIVITY_GROWTH, _MOST_ACTIVITY = 1.05, 1e100


class Activities:
    """Prefers the variables of recent conflicts, each with the value that it had last."""

    def __init__(self) -> None:
        self._scores: dict[int, float] = defaultdict(float)
        self._values: dict[int, int] = defaultdict(int)
        self._reward = 1.0
        self._variables: set[int] = set()
        self._heap: list[tuple[float, int]] = []

    def restrict(self, variables: set[int]) -> None:
        self._variables = variables
        self._heap = [(-self._scores[variable], variable) for variable in variables]
        heapify(self._heap)

    def reward(self, literals: set[int]) -> None:
        for literal in literals:
            self._scores[literal >> 1] += self._reward
        self._reward *= _ACTIVITY_GROWTH
        if self._reward > _MOST_ACTIVITY:
            for variable in self._scores:
                self._scores[variable] /= self._reward
            self._reward = 1.0
            self.restrict(self._variables)

    def release(self, literals: list[int]) -> None:
        for literal in literals:
            self._values[variable := literal >> 1] = literal & 1
            heappush(self._heap, (-self._scores[variable], variable))
        if len(self._heap) > 4 * len(self._variables):
            self.restrict(self._variables)

    def choose(self, trail: Trail) -> int | None:
        while self._heap:
            variable = heappop(self._heap)[1]
            if trail.is_free(literal := 2 * variable + self._values[variable]):
                return literal
        return None


class LearningSearch:
    """Ends with a `solution`, or with `steps` that derive a `contradiction` from the domain.

    It takes no notice of costs. Its work is counted in visits to a row or a term.
    """

    def __init__(self, domain: Domain, clock: Clock) -> None:
        self.steps: list[Step] = []
        self.solution: set[int] | None = None
        self.contradiction: Inequality | None = None
        self._clock, self._activities = clock, Activities()
        self._presolve = Presolve(domain.open_rows(), self.steps, clock)
        self._presolve.fixed.update(domain.fixed)
        self._trail = Trail((), {}, self.steps)
        self._conflicts = 0
        self._pauses = self._rounds()

    def advance(self, work: int) -> int:
        """Do about this much work, unless the search ends first, and say how much it was."""
        done = 0
        for _ in self._pauses:
            done, self._trail.work = done + self._trail.work, 0
            if done >= work or self.contradiction or self.solution is not None:
                return done
            self._clock.check()
        return work

    def _rounds(self) -> Iterator[None]:
        """Pauses after each decision. It is not resumed once it has an answer."""
        restarts = _luby()
        for length in count(_FIRST_ROUND, _ROUND_GROWTH):
            self._start_round()
            yield
            end = self._conflicts + length
            while self._conflicts < end:
                yield from self._descend(_RESTART_UNIT * next(restarts))

    def _start_round(self) -> None:
        presolve = self._presolve
        learnt = [row for row, glue in presolve.rows.items() if glue > _GLUE_KEPT_FOR_GOOD]
        for row in sorted(learnt, key=presolve.rows.__getitem__, reverse=True)[: len(learnt) // 2]:
            del presolve.rows[row]
        self.contradiction = presolve.simplify()
        if not self.contradiction:
            self._trail = Trail(self._clock.watching(presolve.rows), presolve.fixed, self.steps)
            self._activities.restrict({v for row in presolve.rows for v in row.terms})

    def _descend(self, conflicts: int) -> Iterator[None]:
        restart_at = self._conflicts + conflicts
        while self._conflicts < restart_at:
            if (literal := self._activities.choose(self._trail)) is None:
                self.solution = self._presolve.ones(self._trail.literals)
            else:
                self._decide(literal)
            yield
        self._backtrack(0)

    def _decide(self, literal: int) -> None:
        """Make the literal true, and learn from conflicts until none is left."""
        trail = self._trail
        trail.decide(literal)
        while conflict := trail.propagate():
            if not trail.depth:
                self.contradiction = conflict.row
                return
            self._conflicts += 1
            analysis = Analysis(trail, conflict, self.steps)
            self._activities.reward(analysis.involved)
            clause = analysis.clause
            levels = [trail.level[false ^ 1] for false in clause.literals]
            self._backtrack(max(levels[1:], default=0))
            if len(levels) > 1:
                self._presolve.rows[clause.row] = len(set(levels))
                trail.watch(clause)
            trail.assign(clause.literals[0], clause)

    def _backtrack(self, depth: int) -> None:
        self._activities.release(self._trail.backtrack(depth))


def _luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, 1, ...: the lengths of the runs between restarts."""
    for number in count(1):
        yield from (1 << power for power in range((number & -number).bit_length()))
