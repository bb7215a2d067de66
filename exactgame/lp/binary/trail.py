"""Decisions and what they force, each with its reason, so that a conflict can be explained."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from exactgame.lp.binary.clauses import implied_clause, is_clause, literal_sizes
from exactgame.lp.binary.inequalities import Fix, Inequality, Step


class Clause(NamedTuple):
    """Its first two literals are watched: neither is false while the clause can force nothing."""

    row: Inequality
    literals: list[int]


class Knapsack:
    """Any other row, with its largest terms first, and its slack on the trail."""

    def __init__(self, row: Inequality) -> None:
        self.row = row
        self.sizes = dict(sorted(literal_sizes(row).items(), key=lambda term: -term[1]))
        self.slack = self.full_slack = row.slack()
        self.clauses: dict[frozenset[int], Clause] = {}


Reason = Clause | Knapsack


class Trail:
    """The true `literals` in order, with the `level` and `place` of each.

    No row given may force a value at once. What is true at level 0 goes into `fixed` and the proof.
    """

    def __init__(
        self, rows: Iterable[Inequality], fixed: dict[int, int], steps: list[Step]
    ) -> None:
        self._fixed, self._steps = fixed, steps
        self.literals: list[int] = []
        self.level: dict[int, int] = {}
        self.place: dict[int, int] = {}
        self.reasons: dict[int, Reason | None] = {}
        self.work = 0
        self._level_starts: list[int] = []
        self._propagated = 0
        self._watchers: dict[int, list[Clause]] = defaultdict(list)
        self._knapsacks: dict[int, list[tuple[Knapsack, int]]] = defaultdict(list)
        for row in rows:
            if is_clause(row):
                self.watch(Clause(row, list(literal_sizes(row))))
            else:
                knapsack = Knapsack(row)
                for literal, size in knapsack.sizes.items():
                    self._knapsacks[literal].append((knapsack, size))

    @property
    def depth(self) -> int:
        return len(self._level_starts)

    def is_free(self, literal: int) -> bool:
        return literal not in self.level and literal ^ 1 not in self.level

    def watch(self, clause: Clause) -> None:
        for literal in clause.literals[:2]:
            self._watchers[literal].append(clause)

    def decide(self, literal: int) -> None:
        self._level_starts.append(len(self.literals))
        self.assign(literal, None)

    def assign(self, literal: int, reason: Reason | None) -> None:
        self.level[literal] = depth = len(self._level_starts)
        self.place[literal], self.reasons[literal] = len(self.literals), reason
        self.literals.append(literal)
        if reason and not depth:
            self._fixed[literal >> 1] = literal & 1
            self._steps.append(Fix([(reason.row, 1)], {literal >> 1: literal & 1}))

    def backtrack(self, depth: int) -> list[int]:
        """Undo the levels above this one, and give their literals."""
        if depth >= self.depth:
            return []
        start = self._level_starts[depth]
        for literal in self.literals[start : self._propagated]:
            for knapsack, size in self._knapsacks.get(literal ^ 1, ()):
                knapsack.slack += size
        undone = self.literals[start:]
        for literal in undone:
            del self.level[literal]
        del self.literals[start:], self._level_starts[depth:]
        self._propagated = start
        return undone

    def propagate(self) -> Reason | None:
        """Assign all that single rows force. Returns a row that can no longer be met, if any."""
        while self._propagated < len(self.literals):
            false = self.literals[self._propagated] ^ 1
            self._propagated += 1
            if conflict := self._visit_knapsacks(false) or self._visit_clauses(false):
                return conflict
        return None

    def _visit_knapsacks(self, false: int) -> Knapsack | None:
        knapsacks = self._knapsacks.get(false, ())
        for knapsack, size in knapsacks:
            knapsack.slack -= size
        for knapsack, _ in knapsacks:
            if knapsack.slack < 0:
                return knapsack
            for literal, size in knapsack.sizes.items():
                self.work += 1
                if size <= knapsack.slack:
                    break
                if self.is_free(literal):
                    self.assign(literal, knapsack)
        return None

    def _visit_clauses(self, false: int) -> Clause | None:
        true, watchers = self.level, self._watchers
        staying: list[Clause] = []
        clauses, watchers[false] = watchers[false], staying
        self.work += 1 + len(clauses)
        for clause in (remaining := iter(clauses)):
            literals = clause.literals
            if (other := literals[0]) == false:
                literals[0] = other = literals[1]
                literals[1] = false
            if other in true:
                staying.append(clause)
                continue
            for position in range(2, len(literals)):
                if (literal := literals[position]) ^ 1 not in true:
                    literals[1], literals[position] = literal, false
                    watchers[literal].append(clause)
                    break
            else:
                staying.append(clause)
                if other ^ 1 in true:
                    staying += remaining
                    return clause
                self.assign(other, clause)
        return None

    def explanation(self, reason: Reason, forced: int | None = None) -> Clause:
        """A clause whose literals are all false, but for the one that the reason forced, if any."""
        if isinstance(reason, Clause):
            return reason
        sizes, level = reason.sizes, self.level
        self.work += len(sizes)
        before = len(self.literals) if forced is None else self.place[forced]
        false = [q for q in sizes if q ^ 1 in level and self.place[q ^ 1] < before]
        literals = [] if forced is None else [forced]
        lost = literals + [q for q in false if not level[q ^ 1]]
        slack = reason.full_slack - sum(map(sizes.__getitem__, lost))
        for literal in false:
            if slack >= 0 and level[literal ^ 1]:
                literals.append(literal)
                slack -= sizes[literal]
        if (key := frozenset(literals)) not in reason.clauses:
            row = implied_clause(reason.row, literals, self._steps)
            reason.clauses[key] = Clause(row, literals)
        return reason.clauses[key]
