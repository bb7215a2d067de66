"""Best-first branch and bound, in which a case may fall apart into independent searches.

A search proves `cost >= bound` by supposing the opposite, its `cutoff` line, and refuting that in
every case. The cutoff gets its number last: what is refuted under one cutoff is refuted under any
lower one, so the search can stop at any time and prove the least bound of its open cases.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from math import gcd

from exactgame.clock import Clock
from exactgame.lp.binary.cover_bounds import Estimate, Guide, Memory
from exactgame.lp.binary.dive import any_solution
from exactgame.lp.binary.greedy import completed
from exactgame.lp.binary.inequalities import Line, Refute, Step, Sum, Suppose, combine, tightened
from exactgame.lp.binary.propagation import BinaryProgram, Component, Domain

# Each level of nested searches takes a few frames of Python's stack.
_DEEPEST_NESTING = 30
# New searches pay for new cuts, so a case waits until its largest part is this share of the whole.
_SHRINKAGE_TO_SPLIT = 0.7
_EAGER_SPLIT_ATTEMPTS = 100
# Up to these many variables, the search is over sooner than HiGHS is loaded, or called.
_TINY_PROGRAM, _TINY_PART = 20, 8


@dataclass(eq=False, slots=True)
class Case:
    """After `steps`, the sum `parts` refutes every cutoff up to `bound`.

    An open case has a `domain`. It ends there, or in two `children`, or in a `split`.
    """

    domain: Domain | None
    bound: int
    parts: Sum
    premise: Line | None = None
    steps: list[Step] = field(default_factory=list)
    children: tuple[Case, Case] | None = None
    split: Split | None = None


class Search:
    """`bound` is proved; `best` is the cheapest solution found, if any, and costs `best_cost`.

    Solutions that cost `limit` or more are not looked for. The caller may lower it.
    """

    def __init__(
        self,
        program: BinaryProgram,
        clock: Clock,
        start: Iterable[int],
        parent: Search | None = None,
        cuts: Sequence[Line] = (),
    ) -> None:
        self.program, self.clock, self._inherited_cuts = program, clock, cuts
        self._depth: int = parent._depth + 1 if parent else 0
        self._tiny: bool = parent._tiny if parent else len(program.costs) <= _TINY_PROGRAM
        self._memory: Memory = parent._memory if parent and cuts else Memory()
        self.best: set[int] | None = None
        # Without a solution, a part must cost enough to close the case that it belongs to.
        self._ceiling: int = parent._ceiling if parent else sum(program.costs.values()) + 1
        self.best_cost = self.limit = self._ceiling
        self._cutoff = Line({variable: -cost for variable, cost in program.costs.items()}, 0)
        self._root = Case(Domain(program), 0, [(self._cutoff, 1)])
        self._guide: Guide | None = None
        self._split_attempts = 0
        self._tickets = count(0, -1)
        self._open = [(0, next(self._tickets), self._root)]
        self._offer(completed(program, start))

    @property
    def bound(self) -> int:
        return min(self.limit, self._open[0][0]) if self._open else self.limit

    @property
    def finished(self) -> bool:
        return self.bound == self.limit

    @property
    def cuts(self) -> Sequence[Line]:
        return self._guide.cuts if self._guide else self._inherited_cuts

    def advance(self) -> None:
        """Do a little work on the case with the least bound. `OutOfTime` loses nothing."""
        case = heappop(self._open)[2]
        try:
            if case.split:
                case.split.advance(self.limit)
            else:
                self._expand(case)
        finally:
            self._put_back(case)

    def _put_back(self, case: Case) -> None:
        if case.split:
            self._offer(case.split.solution_below(self.best_cost))
        for pending in case.children or [case]:
            bound = max(pending.bound, pending.split.bound if pending.split else 0)
            if bound < self.limit:
                heappush(self._open, (bound, next(self._tickets), pending))
            else:
                pending.domain = None

    def release(self) -> None:
        """Keep only what the proof needs. The search cannot advance after this."""
        self._guide = None

    def _offer(self, ones: set[int] | None) -> None:
        if ones is not None and (cost := self.program.cost(ones)) < self.best_cost:
            self.best, self.best_cost, self.limit = ones, cost, min(cost, self.limit)

    def _expand(self, case: Case) -> None:
        domain = case.domain
        assert domain is not None
        if not all(self._settle(case, domain, e) for e in self._from_premises(case, domain)):
            return
        if self._guide is None:
            if not self._settle(case, domain, Estimate([], 1)) or self._split(case, domain):
                return
            self.clock.check()
            self._guide = self._new_guide(domain)
        estimate = self._guide.estimate(domain)
        if (ones := self._guide.proposal(self.best)) is not None:
            self._offer(completed(self.program, ones))
        if not self._settle(case, domain, estimate) or self._split(case, domain):
            return
        if not self._guide.reconsider():
            self._branch(case, domain, self._guide.premise(self.limit))

    def _from_premises(self, case: Case, domain: Domain) -> Iterator[Estimate]:
        """What the premises force and cost. One on a single variable has its say just once."""
        for premise in domain.premises:
            if premise is case.premise or len(premise.terms) > 1:
                yield Estimate([(premise, 1)], 0)
        if case.premise and len(case.premise.terms) > 1 and case.premise.least > 0:
            cheapest = min(map(self.program.costs.__getitem__, case.premise.terms))
            yield Estimate([(case.premise, cheapest)], 1)

    def _new_guide(self, root: Domain) -> Guide:
        if self._tiny or len(self.program.costs) <= _TINY_PART:
            return Guide(root)
        from exactgame.lp.binary.lp_bounds import FloatGuide

        if self.best is None and not self._inherited_cuts:
            self._offer(any_solution(root, self.clock))
        return FloatGuide(root, self._root.steps, self._inherited_cuts, self._memory, self.clock)

    def _settle(self, case: Case, domain: Domain, estimate: Estimate) -> bool:
        """Bound the case exactly, and fix what that forces. False if this closes the case."""
        parts = (
            [*estimate.parts, (self._cutoff, estimate.unit)] if estimate.unit else estimate.parts
        )
        self._cutoff.least = 1 - self.limit
        line = combine(parts, domain.fixed)
        while (conflict := domain.propagate(case.steps)) is None:
            line = combine([(line, 1)], domain.fixed)
            slack = line.slack()
            if estimate.unit and (bound := self.limit - 1 - slack // estimate.unit) > case.bound:
                case.bound, case.parts = bound, parts
            if slack < 0:
                case.bound, case.parts = max(case.bound, self.limit), parts
            if case.bound >= self.limit:
                return False
            if not (values := domain.forced(line, slack)):
                return domain.is_open() or self._solved(case, domain)
            domain.fix(parts, values, case.steps)
        case.bound, case.parts = self.limit, [(conflict, 1)]
        return False

    def _solved(self, case: Case, domain: Domain) -> bool:
        """With every row met, the cheapest solution of a case adds nothing to its fixed values."""
        ones = set(domain.ones())
        self._offer(ones)
        case.bound, case.parts = self.program.cost(ones), [(self._cutoff, 1)]
        return False

    def _split(self, case: Case, domain: Domain) -> bool:
        """Hand the case to new searches if it has shrunk, or its costs share a new factor."""
        costs = self.program.costs
        small = _SHRINKAGE_TO_SPLIT * len(costs)
        self._split_attempts += 1
        due = self._split_attempts <= _EAGER_SPLIT_ATTEMPTS or self._split_attempts % 4 == 0
        if self._depth >= _DEEPEST_NESTING or not (due or len(costs) - len(domain.fixed) <= small):
            return False
        components = domain.components()
        largest = max((component.variables for component in components), key=len)
        if self._depth and len(largest) > small and gcd(*map(costs.__getitem__, largest)) == 1:
            return False
        case.split, case.domain = Split(self, domain, components, case.steps), None
        return True

    def _branch(self, case: Case, domain: Domain, premise: Line) -> None:
        denied, granted = (
            Case(domain.copy(line), case.bound, case.parts, line)
            for line in (premise.negation(), premise)
        )
        case.children, case.domain = (denied, granted), None

    def prove(self, steps: list[Step]) -> Line:
        """Append the steps that derive `cost >= bound`, and give that line."""
        bound = self.bound
        self._cutoff.least = 1 - bound
        steps.append(Suppose(self._cutoff))
        conclusion = self._cutoff.negation()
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
                lemmas = [(search.prove(steps), unit) for search, unit in case.split.searches]
                steps.append(Refute(consequence, [*lemmas, (self._cutoff, 1)]))
            else:
                steps.append(Refute(consequence, case.parts))
        return conclusion


class Split:
    """Independent searches that take turns. Each counts costs in its own greatest unit."""

    def __init__(
        self, parent: Search, domain: Domain, components: list[Component], steps: list[Step]
    ) -> None:
        self._parent, self._domain, self._steps = parent, domain, steps
        self._unstarted = sorted(components, key=lambda component: len(component.variables))
        self.bound = self._best_cost = parent.program.cost(domain.ones())
        self.searches: list[tuple[Search, int]] = []
        self._waiting: deque[tuple[Search, int]] = deque()

    def _start(self) -> None:
        """Most splits are never reached, so their searches are only set up on first use."""
        parent, fixed, steps = self._parent, self._domain.fixed, self._steps
        cuts = self._cuts_by_variable()
        for variables, rows in self._unstarted:
            parent.clock.check()
            unit = gcd(*map(parent.program.costs.__getitem__, variables))
            costs = {v: parent.program.costs[v] // unit for v in sorted(variables)}
            program = BinaryProgram(costs, [tightened(row, fixed, steps) for row in rows])
            inside = [cut for v in costs for cut, free in cuts.get(v, ()) if free <= variables]
            inherited = [tightened(cut, fixed, steps) for cut in inside]
            start = variables.intersection(parent.best or ())
            search = Search(program, parent.clock, start, parent, inherited)
            self.searches.append((search, unit))
            self._best_cost += unit * search.best_cost
        self._unstarted = []
        self._waiting += self.searches

    def _cuts_by_variable(self) -> dict[int, list[tuple[Line, set[int]]]]:
        """The parent's cuts that still say something, each under one of its free variables."""
        cuts: dict[int, list[tuple[Line, set[int]]]] = {}
        for cut in self._parent.cuts:
            free = combine([(cut, 1)], self._domain.fixed)
            if free.terms and free.need() > 0:
                cuts.setdefault(min(free.terms), []).append((cut, set(free.terms)))
        return cuts

    def advance(self, limit: int) -> None:
        if self._unstarted:
            self._start()
        search, unit = self._waiting.popleft()
        others = self.bound - unit * search.bound
        self._best_cost -= unit * search.best_cost
        search.limit = min(search.limit, -((others - limit) // unit))
        try:
            if not search.finished:
                search.advance()
        finally:
            self.bound = others + unit * search.bound
            self._best_cost += unit * search.best_cost
        if search.finished:
            search.release()
        else:
            self._waiting.append((search, unit))

    def solution_below(self, cost: int) -> set[int] | None:
        if self._unstarted or self._best_cost >= cost:
            return None
        return set(self._domain.ones()).union(*(search.best or () for search, _ in self.searches))
