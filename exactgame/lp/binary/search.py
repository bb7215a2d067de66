"""Best-first branch and bound, in which a case may fall apart into independent searches.

A search proves `cost >= bound` by supposing the opposite, its `cutoff` line, and refuting that in
every case. The cutoff gets its number last: what is refuted under one cutoff is refuted under any
lower one, so the search can stop at any time and prove the least bound of its open cases.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from math import gcd

from exactgame.clock import Clock
from exactgame.lp.binary.domain import BinaryProgram, Domain
from exactgame.lp.binary.greedy import completed
from exactgame.lp.binary.knapsack import Estimate, hardest_row
from exactgame.lp.binary.lines import Line, Refute, Step, Sum, Suppose, combine, tightened

_DEEPEST_NESTING = 40
_SHRINKAGE_TO_SPLIT = 0.6


@dataclass(eq=False, slots=True)
class Case:
    """After `steps`, the sum `parts` refutes every cutoff up to `bound`."""

    domain: Domain | None
    bound: int
    parts: Sum
    premise: Line | None = None
    steps: list[Step] = field(default_factory=list)
    children: tuple[Case, Case] | None = None
    split: Split | None = None


class Search:
    """`bound` is proved; `best` is the cheapest solution found, if any, and costs `best_cost`.

    Solutions that cost `limit` or more are not looked for.
    """

    def __init__(
        self, program: BinaryProgram, clock: Clock, start: Iterable[int], depth: int = 0
    ) -> None:
        self.program, self.clock, self.depth = program, clock, depth
        self.best: set[int] | None = None
        self.best_cost = self.limit = sum(program.costs.values()) + 1
        self.cutoff = Line({variable: -cost for variable, cost in program.costs.items()}, 0)
        self._root = Case(Domain(program), 0, [(self.cutoff, 1)])
        self._tickets = count(0, -1)
        self._open = [(0, next(self._tickets), self._root)]
        self.offer(completed(program, start))

    @property
    def bound(self) -> int:
        return min(self.limit, self._open[0][0]) if self._open else self.limit

    @property
    def finished(self) -> bool:
        return self.bound == self.limit

    def offer(self, ones: set[int] | None) -> None:
        if ones is not None and (cost := self.program.cost(ones)) < self.best_cost:
            self.best, self.best_cost, self.limit = ones, cost, min(cost, self.limit)

    def advance(self) -> None:
        """Do a little work on the case with the least bound."""
        case = heappop(self._open)[2]
        if case.split:
            case.split.advance(self.limit)
            if case.split.improves(self.best_cost):
                self.offer(case.split.solution())
        else:
            self._expand(case)
        for pending in case.children or [case]:
            bound = max(pending.bound, pending.split.bound if pending.split else 0)
            if bound < self.limit:
                heappush(self._open, (bound, next(self._tickets), pending))
            else:
                pending.domain = None

    def _expand(self, case: Case) -> None:
        domain = case.domain
        assert domain is not None
        if not self._settle(case, domain, Estimate([], 1, [])):
            return
        if not domain.open_rows():
            self.offer(set(domain.ones()))
            return
        if self._split(case, domain):
            return
        estimate, variable = hardest_row(domain)
        known = len(domain.fixed)
        if self._settle(case, domain, estimate) and len(domain.fixed) == known:
            self._branch(case, domain, variable)

    def _settle(self, case: Case, domain: Domain, estimate: Estimate) -> bool:
        """Bound the case exactly, and fix what that forces. False if this closes the case."""
        parts = [*estimate.parts, (self.cutoff, estimate.unit)]
        while (conflict := domain.propagate(case.steps)) is None:
            self.cutoff.least = 1 - self.limit
            line = combine(parts, domain.fixed)
            slack = line.slack()
            if estimate.unit:
                bound = self.limit - 1 - slack // estimate.unit
            else:
                bound = self.limit if slack < 0 else 0
            if bound > case.bound:
                case.bound, case.parts = bound, parts
            if case.bound >= self.limit:
                return False
            if not (values := domain.forced(line, slack)):
                return True
            domain.fix(parts, values, case.steps)
        case.bound, case.parts = self.limit, [(conflict, 1)]
        return False

    def _split(self, case: Case, domain: Domain) -> bool:
        """Hand the case to new searches if it has shrunk, or its costs share a new factor."""
        if self.depth >= _DEEPEST_NESTING:
            return False
        components, costs = domain.components(), self.program.costs
        largest = max((variables for variables, _ in components), key=len)
        shrunk = len(largest) <= _SHRINKAGE_TO_SPLIT * len(costs)
        if self.depth and not shrunk and gcd(*map(costs.__getitem__, largest)) == 1:
            return False
        case.split, case.domain = Split(self, domain, components, case.steps), None
        return True

    def _branch(self, case: Case, domain: Domain, variable: int) -> None:
        children = []
        for value, part in enumerate([domain.copy(), domain]):
            premise = Line({variable: 2 * value - 1}, value)
            children.append(child := Case(part, case.bound, case.parts, premise))
            part.fix([(premise, 1)], {variable: value}, child.steps)
        case.children, case.domain = (children[0], children[1]), None

    def prove(self, steps: list[Step]) -> Line:
        """Append the steps that derive `cost >= bound`, and give that line."""
        bound = self.bound
        self.cutoff.least = 1 - bound
        steps.append(Suppose(self.cutoff))
        conclusion = self.cutoff.negation()
        pending = [(self._root, conclusion)]
        while pending:
            case, consequence = pending.pop()
            steps += case.steps
            if case.children and case.bound < bound:
                first, second = case.children
                assert first.premise and second.premise
                steps.append(Suppose(first.premise))
                pending += [(second, consequence), (first, second.premise)]
            elif case.split and case.bound < bound:
                lemmas = [(part.prove(steps), unit) for part, unit in case.split.searches]
                steps.append(Refute(consequence, [*lemmas, (self.cutoff, 1)]))
            else:
                steps.append(Refute(consequence, case.parts))
        return conclusion


class Split:
    """Independent searches that take turns. Each counts costs in its own greatest unit."""

    def __init__(
        self,
        parent: Search,
        domain: Domain,
        components: list[tuple[set[int], list[Line]]],
        steps: list[Step],
    ) -> None:
        self._ones = domain.ones()
        self.bound = self._best_cost = parent.program.cost(self._ones)
        self.searches: list[tuple[Search, int]] = []
        start: Collection[int] = parent.best or ()
        for variables, rows in sorted(components, key=lambda component: len(component[0])):
            unit = gcd(*map(parent.program.costs.__getitem__, variables))
            costs = {v: parent.program.costs[v] // unit for v in sorted(variables)}
            program = BinaryProgram(costs, [tightened(row, domain.fixed, steps) for row in rows])
            search = Search(program, parent.clock, variables.intersection(start), parent.depth + 1)
            self.searches.append((search, unit))
            self._best_cost += unit * search.best_cost
        self._waiting = deque(self.searches)

    def advance(self, limit: int) -> None:
        search, unit = self._waiting.popleft()
        others = self.bound - unit * search.bound
        self._best_cost -= unit * search.best_cost
        search.limit = min(search.limit, -((others - limit) // unit))
        if not search.finished:
            search.advance()
        self.bound = others + unit * search.bound
        self._best_cost += unit * search.best_cost
        if not search.finished:
            self._waiting.append((search, unit))

    def improves(self, cost: int) -> bool:
        return self._best_cost < cost and all(part.best is not None for part, _ in self.searches)

    def solution(self) -> set[int]:
        return set(self._ones).union(*(part.best or () for part, _ in self.searches))
