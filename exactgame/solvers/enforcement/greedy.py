"""Enforcing a minimum spanning tree with whole edges that weigh at most 15/23 of it.

An edge is *kept* if it gets no subsidy. docs/open-questions.md proves the rule and its share.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from exactgame.clock import Clock, OutOfTime, Progress
from exactgame.model.game import Game, Json, public_subsidies
from exactgame.model.numbers import ZERO, Rational, describe, rational, sort_key
from exactgame.model.state import TreeState
from exactgame.solvers.enforcement.minimum_tree import require_minimum_tree
from exactgame.solvers.result import Result, attributes_json, subsidy_lines
from exactgame.sums import exact_sum

_BITS = 64


@dataclass(frozen=True)
class GreedyResult(Result):
    """All-or-nothing subsidies that enforce the tree, with a `total` of at most 15/23 of it."""

    game: Game = field(repr=False)
    status: Literal["feasible"]
    total: Rational
    weight: Rational
    subsidies: Mapping[int, Rational]

    def __str__(self) -> str:
        lines = [
            f"All-or-nothing subsidies of {describe(self.total)} enforce the tree, "
            f"which weighs {describe(self.weight)}.",
            "That is at most 15/23 of it; smaller ones may do.",
        ]
        return "\n".join(lines + subsidy_lines(self.game, self.subsidies))

    def to_json(self) -> Json:
        return attributes_json(self, "status", "total", "weight", "subsidies")

    def _problem(self) -> str:
        return "enforce-greedy"

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        return self.game.with_subsidies(self.subsidies), ()


def greedy_all_or_nothing(
    game: Game,
    *,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> GreedyResult:
    """Enforce a minimum spanning tree of an undirected broadcast game with whole edges.

    There is no partial answer, so at `time_limit` (default: none) it raises `TimeoutError`.

    >>> from exactgame import Game
    >>> greedy_all_or_nothing(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")).total
    Rational(1, 1)
    """
    clock = Clock(time_limit, progress)
    state = require_minimum_tree(game, "greedy")
    try:
        clock.check()
        subsidies = greedy_subsidies(state, clock)
    except OutOfTime:
        raise TimeoutError("the time limit came before the subsidies were complete") from None
    total = rational(exact_sum(subsidies.values()))
    return GreedyResult(game, "feasible", total, game.weight, public_subsidies(subsidies))


def greedy_subsidies(state: TreeState, clock: Clock) -> dict[int, fmpq]:
    """The caller vouches for a minimum spanning tree of a plain, undirected game."""
    weights = state.network.weights
    leaf_edges = [edge for edge in state.edges if state.loads[edge] == 1]
    choices = greedy_set(state, clock), leaf_edges
    kept = set(max(choices, key=lambda edges: exact_sum(map(weights.__getitem__, edges))))
    return {edge: weights[edge] for edge in state.edges if weights[edge] and edge not in kept}


def greedy_set(state: TreeState, clock: Clock) -> list[int]:
    """Going down, each shared edge whose player pays at most its weight, with weights so capped."""
    weights, loads, parent_edge = state.network.weights, state.loads, state.parent_edge
    first, after = state.preorder_spans
    nodes = [v for v in state.order if loads[parent_edge[v]] > 1 and weights[parent_edge[v]]]
    above = _KeptPath(state, [parent_edge[node] for node in nodes])
    kept: list[int] = []
    subtree_ends: list[int] = []
    for node in clock.watching(sorted(nodes, key=first.__getitem__)):
        while subtree_ends and subtree_ends[-1] <= first[node]:
            subtree_ends.pop()
            above.pop()
        if above.admits(edge := parent_edge[node]):
            above.push(edge)
            subtree_ends.append(after[node])
            kept.append(edge)
    return kept


class _KeptPath:
    """The kept edges above a node, with Fenwick trees over the ranks of their weights.

    The trees sum w/n and 1/n as scaled integers, each rounded down by less than one unit.
    """

    def __init__(self, state: TreeState, candidates: list[int]) -> None:
        self.network, self.loads = state.network, state.loads
        self.edges: list[int] = []
        distinct = self.network.distinct_weights
        used = {self.network.weight_ids[edge] for edge in candidates}
        ranked = sorted(used, key=lambda at: sort_key(distinct[at]))
        lightest = distinct[ranked[0]] if ranked else fmpq(1)
        shift = _BITS + max(0, lightest.q.bit_length() - lightest.p.bit_length())
        self._rank_and_scaled = {
            at: (rank, (int(distinct[at].p) << shift) // int(distinct[at].q))
            for rank, at in enumerate(ranked, 1)
        }
        self._costs, self._shares = [0] * (len(ranked) + 1), [0] * (len(ranked) + 1)
        self._all_shares = 0
        self._exact = _ExactSums(len(ranked))
        # The exact sums hold the first `_summed` of the edges, and those that have since left.
        self._summed = 0
        self._left: list[int] = []

    def push(self, edge: int) -> None:
        self.edges.append(edge)
        self._add(edge, 1)

    def pop(self) -> None:
        self._add(edge := self.edges.pop(), -1)
        if len(self.edges) < self._summed:
            self._summed -= 1
            self._left.append(edge)

    def _add(self, edge: int, sign: int) -> None:
        rank, scaled = self._rank_and_scaled[self.network.weight_ids[edge]]
        cost, share = sign * (scaled // self.loads[edge]), sign * ((1 << _BITS) // self.loads[edge])
        self._all_shares += share
        while rank < len(self._costs):
            self._costs[rank] += cost
            self._shares[rank] += share
            rank += rank & -rank

    def admits(self, edge: int) -> bool:
        """Only a near tie is summed exactly."""
        rank, cap = self._rank_and_scaled[self.network.weight_ids[edge]]
        uncapped, capped_shares = 0, self._all_shares + (1 << _BITS) // self.loads[edge]
        while rank:
            uncapped += self._costs[rank]
            capped_shares -= self._shares[rank]
            rank &= rank - 1
        terms = len(self.edges) + 1
        if uncapped + (cap * capped_shares >> _BITS) > cap:
            return False
        if uncapped + terms + ((cap + 1) * (capped_shares + terms) >> _BITS) < cap:
            return True
        return self._admits_exactly(edge)

    def _admits_exactly(self, edge: int) -> bool:
        """The sums catch up with the path only now, so each edge enters and leaves them once."""
        weights, ids, ranks = self.network.weights, self.network.weight_ids, self._rank_and_scaled
        self._exact.add(
            (ranks[ids[changed]][0], weights[changed], fmpq(sign, self.loads[changed]))
            for sign, edges in ((-1, self._left), (1, self.edges[self._summed :]))
            for changed in edges
        )
        self._summed, self._left = len(self.edges), []
        weight = weights[edge]
        return self._exact.capped(ranks[ids[edge]][0], weight) <= weight - weight / self.loads[edge]


class _ExactSums:
    """Fenwick trees of w/n from the lightest rank up, and of 1/n from the heaviest down."""

    def __init__(self, ranks: int) -> None:
        self._costs, self._shares = [ZERO] * (ranks + 1), [ZERO] * (ranks + 1)

    def add(self, edges: Iterable[tuple[int, fmpq, fmpq]]) -> None:
        """Each has a rank, w and 1/n, which is negative for an edge that leaves."""
        costs: defaultdict[int, list[fmpq]] = defaultdict(list)
        shares: defaultdict[int, list[fmpq]] = defaultdict(list)
        for rank, weight, share in edges:
            cost, up, down = weight * share, rank, rank - 1
            while up < len(self._costs):
                costs[up].append(cost)
                up += up & -up
            while down:
                shares[down].append(share)
                down &= down - 1
        for sums, changes in ((self._costs, costs), (self._shares, shares)):
            for at, terms in changes.items():
                sums[at] += exact_sum(terms)

    def capped(self, rank: int, cap: fmpq) -> fmpq:
        """The sum of min(w, cap)/n, for a cap that has this rank."""
        cost, share, up, down = ZERO, ZERO, rank, rank
        while down:
            cost += self._costs[down]
            down &= down - 1
        while up < len(self._shares):
            share += self._shares[up]
            up += up & -up
        return cost + cap * share
