"""Satisfiability, by conflict-driven clause learning."""

from __future__ import annotations

from collections import defaultdict

from exactgame.clock import Clock
from exactgame.constructions.sources import within_limit
from exactgame.constructions.sources.cnf import Assignment, Formula
from exactgame.model.frozen import FrozenMapping

_ACTIVITY_DECAY = 0.9
_CONFLICTS_BETWEEN_DECAYS = 8


def solve_sat(formula: Formula, *, time_limit: float | None = None) -> Assignment | None:
    """A satisfying assignment, or None if there is none. Raises TimeoutError at the limit.

    >>> solve_sat(Formula([[1, 2], [-1]])), solve_sat(Formula([[1], [-1]]))
    ({1: False, 2: True}, None)
    """
    return within_limit(find_assignment, formula, time_limit)


def find_assignment(formula: Formula, clock: Clock) -> Assignment | None:
    search = _Search(formula.variables)
    if not all(search.add(list(dict.fromkeys(clause))) for clause in formula.clauses):
        return None
    while True:
        conflict = search.propagate()
        if conflict is None and len(search.trail) == len(search.activity):
            return FrozenMapping({v: v in search.level_of for v in search.activity})
        if conflict is not None and not search.level_starts:
            return None
        clock.check()
        if conflict is None:
            search.decide()
        else:
            search.learn(conflict)


class _Search:
    """A literal is true when it is in `level_of`. Each clause watches its first two literals."""

    def __init__(self, variables: tuple[int, ...]) -> None:
        self.activity = dict.fromkeys(variables, 0.0)
        self.last_choice = {variable: -variable for variable in variables}
        self.watchers: defaultdict[int, list[list[int]]] = defaultdict(list)
        self.level_of: dict[int, int] = {}
        self.reason: dict[int, list[int]] = {}
        self.trail: list[int] = []
        self.level_starts: list[int] = []
        self.propagated = 0
        self.conflicts = 0

    def add(self, clause: list[int]) -> bool:
        """Add a clause; False if it is empty, or a unit that is already false."""
        if len(clause) < 2:
            return bool(clause) and self._assign(clause[0], clause)
        self.watchers[clause[0]].append(clause)
        self.watchers[clause[1]].append(clause)
        return True

    def _assign(self, literal: int, reason: list[int]) -> bool:
        if -literal in self.level_of:
            return False
        if literal not in self.level_of:
            self.level_of[literal], self.reason[literal] = len(self.level_starts), reason
            self.last_choice[abs(literal)] = literal
            self.trail.append(literal)
        return True

    def decide(self) -> None:
        free = (v for v in self.activity if v not in self.level_of and -v not in self.level_of)
        self.level_starts.append(len(self.trail))
        self._assign(self.last_choice[max(free, key=self.activity.__getitem__)], [])

    def propagate(self) -> list[int] | None:
        """Assign what is forced; give a clause that became false, if one did."""
        while self.propagated < len(self.trail):
            false = -self.trail[self.propagated]
            self.propagated += 1
            watching, self.watchers[false] = self.watchers[false], []
            for at, clause in enumerate(watching):
                if not self._moved_watch(clause, false):
                    self.watchers[false].append(clause)
                    if not self._assign(clause[0], clause):
                        self.watchers[false] += watching[at + 1 :]
                        return clause
        return None

    def _moved_watch(self, clause: list[int], false: int) -> bool:
        if clause[0] == false:
            clause[0], clause[1] = clause[1], false
        if clause[0] not in self.level_of:
            for at in range(2, len(clause)):
                if -clause[at] not in self.level_of:
                    clause[1], clause[at] = clause[at], false
                    self.watchers[clause[1]].append(clause)
                    return True
        return False

    def learn(self, conflict: list[int]) -> None:
        """Resolve until one literal of this level is left, go back, and assert it."""
        learned = set(conflict)
        for literal in reversed(self.trail):
            if -literal in learned:
                self.activity[abs(literal)] += 1
                if sum(self.level_of[-each] == len(self.level_starts) for each in learned) == 1:
                    break
                learned.update(self.reason[literal])
                learned -= {literal, -literal}
        clause = sorted(learned, key=lambda each: -self.level_of[-each])
        self._go_back(self.level_of[-clause[1]] if len(clause) > 1 else 0)
        self.add(clause)
        self._assign(clause[0], clause)
        self._reward(clause)

    def _go_back(self, level: int) -> None:
        self.propagated = self.level_starts[level]
        for literal in self.trail[self.propagated :]:
            del self.level_of[literal]
        del self.trail[self.propagated :], self.level_starts[level:]

    def _reward(self, clause: list[int]) -> None:
        for literal in clause:
            self.activity[abs(literal)] += 1
        self.conflicts += 1
        if self.conflicts % _CONFLICTS_BETWEEN_DECAYS == 0:
            self.activity = {v: score * _ACTIVITY_DECAY for v, score in self.activity.items()}
