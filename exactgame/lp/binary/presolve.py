"""Exact presolve: fix what is forced, merge equivalent variables, and shrink the coefficients.

Rows whose huge coefficients nearly cancel often come out as clauses.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from exactgame.clock import Clock
from exactgame.lp.binary.clauses import implied_clause, is_clause, literal_sizes
from exactgame.lp.binary.inequalities import Inequality, Step, Sum, divided
from exactgame.lp.binary.propagation import BinaryProgram, Domain

Implications = dict[int, dict[int, Inequality]]
"""For each literal, those that it implies, each with the row that says so."""

Glue = dict[Inequality, int]
"""Rows, with the number of decision levels that each tied together when it was learnt.

A row that must never be forgotten has 0.
"""

_MOST_PASSES = 10


class Presolve:
    """Keeps `rows` equivalent to the rows given, over the variables neither fixed nor merged."""

    def __init__(self, rows: Iterable[Inequality], steps: list[Step], clock: Clock) -> None:
        self.rows: Glue = dict.fromkeys(rows, 0)
        self.fixed: dict[int, int] = {}
        self._steps, self._clock = steps, clock
        self._merged: list[tuple[int, int]] = []

    def simplify(self) -> Inequality | None:
        """Returns a row that cannot be met, if any. Otherwise no single row forces a value."""
        for passes_left in reversed(range(_MOST_PASSES)):
            if conflict := self._propagate():
                return conflict
            self._rewrite(self._tightened)
            if not (passes_left and self._merge()):
                break
        return None

    def ones(self, literals: Iterable[int]) -> set[int]:
        """The solution of the rows given that a solution of `rows` stands for."""
        ones = {literal >> 1 for literal in literals if literal & 1}
        ones.update(variable for variable, value in self.fixed.items() if value)
        for literal, leader in reversed(self._merged):
            if literal & 1 and (leader >> 1 in ones) == leader & 1:
                ones.add(literal >> 1)
        return ones

    def _propagate(self) -> Inequality | None:
        self._rewrite(self._without_fixed)
        variables = dict.fromkeys((v for row in self.rows for v in row.terms), 1)
        domain = Domain(BinaryProgram(variables, list(self.rows), self._clock), self._clock)
        conflict = domain.propagate(self._steps)
        self.fixed.update(domain.fixed)
        self.rows = {row: self.rows[row] for row in domain.open_rows()}
        return conflict

    def _rewrite(self, rewritten: Callable[[Inequality], Inequality]) -> None:
        self.rows = {rewritten(row): self.rows[row] for row in self._clock.watching(self.rows)}

    def _sum(self, parts: Sum) -> Inequality:
        self._steps.append(step := divided(parts, self.fixed, 1))
        return step.row

    def _without_fixed(self, row: Inequality) -> Inequality:
        return row if self.fixed.keys().isdisjoint(row.terms) else self._sum([(row, 1)])

    def _tightened(self, row: Inequality) -> Inequality:
        row = self._without_fixed(row)
        return row if is_clause(row) else row.tightened(self.fixed, self._steps)

    def _merge(self) -> bool:
        """Replace the literals of each cycle of implications by one of them, their leader."""
        implications = self._implications()
        to_leader: dict[int, Inequality] = {}
        for cycle in self._clock.watching(_strong_components(implications)):
            # The negations form a component too, and it is given the negation of this leader.
            leader = min(cycle)
            consequences = self._consequences(leader, cycle, implications)
            if leader ^ 1 in cycle:
                self.rows[consequences[leader ^ 1]] = 0
                return True
            to_leader.update((literal ^ 1, clause) for literal, clause in consequences.items())
            self._merged += [(literal, leader) for literal in consequences]

        def substituted(row: Inequality) -> Inequality:
            sizes = literal_sizes(row)
            parts = [
                (to_leader[literal], a) for literal, a in sizes.items() if literal in to_leader
            ]
            return self._sum([(row, 1), *parts]) if parts else row

        if to_leader:
            self._rewrite(substituted)
        return bool(to_leader)

    def _implications(self) -> Implications:
        """Only those with a row's largest term, as all pairs could be quadratically many."""
        implications: Implications = defaultdict(dict)
        for row in self._clock.watching(self.rows):
            sizes = literal_sizes(row)
            largest = max(sizes, key=sizes.__getitem__)
            slack = row.slack() - sizes.pop(largest)
            for literal, a in sizes.items():
                if a > slack:
                    implications[largest ^ 1][literal] = implications[literal ^ 1][largest] = row
        return dict(implications)

    def _consequences(
        self, leader: int, cycle: set[int], implications: Implications
    ) -> dict[int, Inequality]:
        """For each other literal of the cycle, the clause by which the leader implies it."""
        clauses: dict[int, Inequality] = {}
        for premise in (reached := [leader]):
            for literal, row in implications[premise].items():
                if literal in cycle and literal != leader and literal not in clauses:
                    if not is_clause(row):
                        row = implied_clause(row, [premise ^ 1, literal], self._steps)
                    if premise != leader:
                        row = self._sum([(clauses[premise], 1), (row, 1)])
                    clauses[literal] = row
                    reached.append(literal)
        return clauses


def _strong_components(implications: Implications) -> Iterator[set[int]]:
    """Those of several literals, by Kosaraju's method. The reverse of p ⇒ q is ¬q ⇒ ¬p."""
    finished, seen = [], set()
    path = [(-1, iter(implications))]
    while path:
        literal = next((implied for implied in path[-1][1] if implied not in seen), None)
        if literal is None:
            finished.append(path.pop()[0])
        else:
            seen.add(literal)
            path.append((literal, iter(implications.get(literal, ()))))
    for first in reversed(finished):
        if first in seen:
            seen.remove(first)
            for literal in (component := [first]):
                premises = [p ^ 1 for p in implications.get(literal ^ 1, ()) if p ^ 1 in seen]
                seen.difference_update(premises)
                component += premises
            if len(component) > 1:
                yield set(component)
