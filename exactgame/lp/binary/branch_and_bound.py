"""Best-first branch and bound, in which a subproblem may decompose into independent searches.

A search proves `cost >= bound` by supposing the opposite, its `cutoff`, and refuting that at every
node. The cutoff gets its number last: what is refuted under one cutoff is refuted under any lower
one, so the search can stop at any time and prove the least bound of its open nodes.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count
from math import gcd

from exactgame.clock import Clock
from exactgame.lp.binary.greedy import greedy_solution
from exactgame.lp.binary.inequalities import Inequality, Refute, Step, Sum, Suppose, combine
from exactgame.lp.binary.knapsack_bounds import Cuts, History, KnapsackBounds, Multipliers
from exactgame.lp.binary.learning import LearningSearch
from exactgame.lp.binary.propagation import BinaryProgram, Component, Domain

# Each level of nested searches takes a few frames of Python's stack.
_DEEPEST_NESTING = 30
# New searches pay for new cuts, so a node waits until its largest part is this share of the whole.
_SHRINKAGE_TO_SPLIT = 0.7
_EAGER_SPLIT_ATTEMPTS = 100
# Up to these many variables, the search is over sooner than HiGHS is loaded, or called.
_TINY_PROGRAM, _TINY_PART = 20, 8
# Work for each term of the program: learning has a head start, and then takes turns with the nodes.
_LEARNING_FIRST, _LEARNING_A_NODE = 100, 3
_LEARNING_AT_ONCE = 200_000


@dataclass(eq=False, slots=True)
class Node:
    """After `steps`, the sum `parts` refutes every cutoff up to `bound`.

    An open node has a `domain`. It ends there, or in two `children`, or in a `split`.
    """

    domain: Domain | None
    bound: int
    parts: Sum
    decision: Inequality | None = None
    steps: list[Step] = field(default_factory=list)
    children: tuple[Node, Node] | None = None
    split: Split | None = None


class Learning:
    """The share of a search that goes to learning from conflicts, while no solution is known.

    Its proof continues the root's `premises`, in place of all that the root derived since.
    """

    def __init__(self, root: Domain, steps: list[Step], clock: Clock) -> None:
        self.premises = steps[:]
        self._search = LearningSearch(root, clock)
        self._terms = sum(len(row.terms) for row in root.program.rows)
        self._credit = _LEARNING_FIRST * self._terms

    def due(self) -> bool:
        """If not, the turn goes to a node, which earns learning its next one."""
        if self._credit > 0:
            return True
        self._credit += _LEARNING_A_NODE * self._terms
        return False

    def advance(self) -> LearningSearch:
        self._credit -= self._search.advance(min(self._credit, _LEARNING_AT_ONCE))
        return self._search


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
        cuts: Cuts = (),
    ) -> None:
        self.program, self.clock, self._inherited_cuts = program, clock, cuts
        self._depth: int = parent._depth + 1 if parent else 0
        self._tiny: bool = parent._tiny if parent else len(program.costs) <= _TINY_PROGRAM
        self._history: History = parent._history if parent and cuts else History()
        self.best: set[int] | None = None
        # Without a solution, a part must cost enough to close the node that it belongs to.
        self._ceiling: int = parent._ceiling if parent else sum(program.costs.values()) + 1
        self.best_cost = self.limit = self._ceiling
        self._cutoff = Inequality({variable: -cost for variable, cost in program.costs.items()}, 0)
        self._root = Node(Domain(program, clock), 0, [(self._cutoff, 1)])
        self._bounds: KnapsackBounds | None = None
        self._learning: Learning | None = None
        self._split_attempts = 0
        self._tie_breaks = count(0, -1)
        self._open = [(0, next(self._tie_breaks), self._root)]
        self._offer(greedy_solution(program, start, clock))

    @property
    def bound(self) -> int:
        return min(self.limit, self._open[0][0]) if self._open else self.limit

    @property
    def finished(self) -> bool:
        return self.bound == self.limit

    @property
    def cuts(self) -> Cuts:
        return self._bounds.cuts if self._bounds else self._inherited_cuts

    def advance(self) -> None:
        """Do a little work on the node with the least bound. `OutOfTime` loses nothing."""
        if self._learning and self._learning.due():
            self._learn(self._learning)
            return
        node = heappop(self._open)[2]
        try:
            if node.split:
                node.split.advance(self.limit)
            else:
                self._expand(node)
        finally:
            self._put_back(node)

    def _learn(self, learning: Learning) -> None:
        search = learning.advance()
        if search.solution is not None:
            self._offer(greedy_solution(self.program, search.solution, self.clock))
            assert self.best is not None, "the solution meets every row"
        elif search.contradiction:
            steps = learning.premises + search.steps
            self._root = Node(None, self.limit, [(search.contradiction, 1)], steps=steps)
            self._open.clear()

    def _put_back(self, node: Node) -> None:
        if node.split:
            self._offer(node.split.solution_below(self.best_cost))
        for pending in node.children or [node]:
            bound = max(pending.bound, pending.split.bound if pending.split else 0)
            if bound < self.limit:
                heappush(self._open, (bound, next(self._tie_breaks), pending))
            else:
                pending.domain = None

    def release(self) -> None:
        """Keep only what the proof needs. The search cannot advance after this."""
        self._bounds = self._learning = None

    def _offer(self, ones: set[int] | None) -> None:
        if ones is not None and (cost := self.program.cost(ones)) < self.best_cost:
            self.best, self.best_cost, self.limit = ones, cost, min(cost, self.limit)
            self._learning = None

    def _expand(self, node: Node) -> None:
        domain = node.domain
        assert domain is not None
        if not all(self._evaluate(node, domain, e) for e in self._from_decisions(node, domain)):
            return
        if self._bounds is None:
            if not self._evaluate(node, domain, Multipliers([], 1)) or self._split(node, domain):
                return
            self.clock.check()
            if (
                not (self._is_small() or self._inherited_cuts or self._learning)
                and self.best is None
            ):
                self._learning = Learning(domain, node.steps, self.clock)
                return
            self._bounds = self._new_bounds(domain)
        multipliers = self._bounds.multipliers(domain)
        if (ones := self._bounds.proposal(self.best)) is not None:
            self._offer(greedy_solution(self.program, ones, self.clock))
        if not self._evaluate(node, domain, multipliers) or self._split(node, domain):
            return
        if not self._bounds.reconsider():
            self._branch(node, domain, self._bounds.decision(self.limit))

    def _from_decisions(self, node: Node, domain: Domain) -> Iterator[Multipliers]:
        """What the decisions force and cost. One on a single variable has its say just once."""
        for decision in domain.decisions:
            if decision is node.decision or len(decision.terms) > 1:
                yield Multipliers([(decision, 1)], 0)
        if node.decision and len(node.decision.terms) > 1 and node.decision.least > 0:
            cheapest = min(map(self.program.costs.__getitem__, node.decision.terms))
            yield Multipliers([(node.decision, cheapest)], 1)

    def _is_small(self) -> bool:
        return self._tiny or len(self.program.costs) <= _TINY_PART

    def _new_bounds(self, root: Domain) -> KnapsackBounds:
        if self._is_small():
            return KnapsackBounds(root)
        from exactgame.lp.binary.lp_bounds import LpBounds

        return LpBounds(root, self._root.steps, self._inherited_cuts, self._history, self.clock)

    def _evaluate(self, node: Node, domain: Domain, multipliers: Multipliers) -> bool:
        """Bound the node exactly, and fix what that forces. False if this closes the node."""
        parts, unit = multipliers
        if unit:
            parts = [*parts, (self._cutoff, unit)]
        self._cutoff.least = 1 - self.limit
        row = combine(parts, domain.fixed)
        while (conflict := domain.propagate(node.steps)) is None:
            row = combine([(row, 1)], domain.fixed)
            slack = row.slack()
            if unit and (bound := self.limit - 1 - slack // unit) > node.bound:
                node.bound, node.parts = bound, parts
            if slack < 0:
                node.bound, node.parts = max(node.bound, self.limit), parts
            if node.bound >= self.limit:
                return False
            if not (values := domain.forced(row, slack)):
                return domain.is_open() or self._solved(node, domain)
            domain.fix(parts, values, node.steps)
        node.bound, node.parts = self.limit, [(conflict, 1)]
        return False

    def _solved(self, node: Node, domain: Domain) -> bool:
        """With every row met, the cheapest solution of a node adds nothing to its fixed values."""
        ones = set(domain.ones())
        self._offer(ones)
        node.bound, node.parts = self.program.cost(ones), [(self._cutoff, 1)]
        return False

    def _split(self, node: Node, domain: Domain) -> bool:
        """Hand the node to new searches if it has shrunk, or its costs share a new factor."""
        costs = self.program.costs
        small = _SHRINKAGE_TO_SPLIT * len(costs)
        self._split_attempts += 1
        due = self._split_attempts <= _EAGER_SPLIT_ATTEMPTS or self._split_attempts % 4 == 0
        if self._depth >= _DEEPEST_NESTING or not (due or len(costs) - len(domain.fixed) <= small):
            return False
        components = domain.components(self.clock)
        largest = max((component.variables for component in components), key=len)
        if self._depth and len(largest) > small and gcd(*map(costs.__getitem__, largest)) == 1:
            return False
        node.split, node.domain = Split(self, domain, components, node.steps), None
        return True

    def _branch(self, node: Node, domain: Domain, decision: Inequality) -> None:
        denied, granted = (
            Node(domain.copy(row), node.bound, node.parts, row)
            for row in (decision.negation(), decision)
        )
        node.children, node.domain = (denied, granted), None

    def prove(self, steps: list[Step]) -> Inequality:
        """Append the steps that derive `cost >= bound`, and give that inequality."""
        bound = self.bound
        self._cutoff.least = 1 - bound
        steps.append(Suppose(self._cutoff))
        conclusion = self._cutoff.negation()
        pending = [(self._root, conclusion)]
        while pending:
            node, consequence = pending.pop()
            steps += node.steps
            if node.children and node.bound < bound:
                first, second = node.children
                assert first.decision and second.decision
                steps.append(Suppose(first.decision))
                pending += [(second, consequence), (first, second.decision)]
            elif node.split and node.bound < bound:
                lemmas = [(search.prove(steps), unit) for search, unit in node.split.searches]
                steps.append(Refute(consequence, [*lemmas, (self._cutoff, 1)]))
            else:
                steps.append(Refute(consequence, node.parts))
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
            tightened = [row.tightened(fixed, steps) for row in parent.clock.watching(rows)]
            program = BinaryProgram(costs, tightened, parent.clock)
            inside = [cut for v in costs for cut, free in cuts.get(v, ()) if free <= variables]
            inherited = [cut.tightened(fixed, steps) for cut in inside]
            start = variables.intersection(parent.best or ())
            search = Search(program, parent.clock, start, parent, inherited)
            self.searches.append((search, unit))
            self._best_cost += unit * search.best_cost
        self._unstarted = []
        self._waiting += self.searches

    def _cuts_by_variable(self) -> dict[int, list[tuple[Inequality, set[int]]]]:
        """The parent's cuts that still say something, each under one of its free variables."""
        cuts: dict[int, list[tuple[Inequality, set[int]]]] = {}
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
