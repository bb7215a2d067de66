"""The main loop: best-first search over subproblems. Its tree is the proof."""

from heapq import heappop, heappush
from itertools import count

from flint import fmpq

from exactgame.clock import Clock, OutOfTime, TimeSlice
from exactgame.model.arborescence import Units
from exactgame.model.network import Network
from exactgame.model.numbers import rational
from exactgame.model.state import TreeState
from exactgame.solvers.network_design.branch_and_bound.branching import Brancher
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import (
    DeviationCut,
)
from exactgame.solvers.network_design.branch_and_bound.lower_bounds import (
    Scale,
    lower_bound_of,
    state_at,
)
from exactgame.solvers.network_design.branch_and_bound.objective import Objective
from exactgame.solvers.network_design.branch_and_bound.proof_tree import (
    Node,
    Step,
    bound_step,
    steps_of,
)
from exactgame.solvers.network_design.branch_and_bound.share_bounds import ShareBrancher
from exactgame.solvers.network_design.branch_and_bound.subproblem import Split, Subproblem
from exactgame.solvers.network_design.branch_and_bound.symmetry import Symmetries

# Waiting subproblems keep copies of up to about this many nodes in all; the rest are rebuilt.
_MOST_NODES_KEPT = 3_000_000
# Probing and symmetries do not repay their cost in a smaller or a larger game.
_TIPS_PREPARED = range(10, 5_000)


class Search:
    """Covers every state of `network`, all of which are known to weigh at least `bound`."""

    def __init__(self, network: Network, trees: bool, objective: Objective, bound: fmpq) -> None:
        self.network, self.trees = network, trees
        self.objective, self.known_bound = objective, bound
        self._root = Node(None, None)
        self._waiting: list[tuple[Units, int, Node]] = []
        self._newest_first = count(0, -1)
        self._symmetries: Symmetries | None = None
        self.lower_bound: fmpq | None = bound
        """No open subproblem holds a lighter state. None when there is no open one."""

    def run(self, clock: Clock, note: str) -> None:
        """Work until no open state matters or the clock runs out."""
        if clock.expired() or not self.objective.is_open(self.known_bound):
            return
        self._scale = Scale(self.network)
        self._whole = Subproblem(self.network, self.trees)
        try:
            self._enqueue(self._root, self._whole, self._scale.to_units(self.known_bound), clock)
            for done in count():
                if not self._waiting:
                    self.lower_bound = None
                    return
                units, _, node = heappop(self._waiting)
                self.lower_bound = bound = self._scale.to_weight(units)
                if not self.objective.is_open(bound):
                    return
                clock.check()
                if clock.report_due():
                    upper = self.objective.upper()
                    shown = None if upper is None else rational(upper)
                    clock.report(f"{note}, {done:,} subproblems", rational(bound), shown)
                if not self._expand(node, units, done, clock):
                    return
        except OutOfTime:
            return

    def _enqueue(self, node: Node, subproblem: Subproblem, inherited: Units, clock: Clock) -> None:
        bound = lower_bound_of(subproblem, self._scale.units, clock)
        if bound is None or bound.units is None:
            node.step = bound_step(self.network, "heavy", bound)
            return
        node.bound, units = bound, max(inherited, bound.units)
        room = len(self._waiting) * len(self.network.names) < _MOST_NODES_KEPT
        if room and self.objective.is_open(self._scale.to_weight(units)):
            node.subproblem = subproblem
        heappush(self._waiting, (units, next(self._newest_first), node))

    def _subproblem_of(self, node: Node) -> Subproblem:
        if (subproblem := node.subproblem) is not None:
            node.subproblem = None
            return subproblem
        splits = []
        while node.parent and node.split:
            splits.append(node.split)
            node = node.parent
        return self._whole.after(*reversed(splits))

    def _expand(self, node: Node, units: Units, done: int, clock: Clock) -> bool:
        """Close or split the lightest subproblem. False if its own state ends the search."""
        assert node.bound is not None
        objective, bound = self.objective, self._scale.to_weight(units)
        subproblem = self._subproblem_of(node)
        kind = Brancher if self.network.is_plain else ShareBrancher
        brancher = kind(state := state_at(subproblem, node.bound), objective.net, clock)
        node.bound = node.bound._replace(edges=())
        cut, last_step = self._find_cut(brancher, subproblem, bound)
        objective.explore_from(state)
        if not objective.is_open(bound):
            return False
        tips = subproblem.commodities[0].tips if subproblem.trees else {}
        if not done and isinstance(state, TreeState) and len(tips) in _TIPS_PREPARED:
            node, subproblem = self._probe(node, subproblem, state, units, clock)
            if self.network.is_plain and not (objective.lists_states or self.network.directed):
                self._symmetries = Symmetries(self.network, self._scale.units)
        while True:
            if cut:
                outcome = brancher.closing_step(subproblem, cut)
            elif last_step and subproblem.is_single():
                outcome = last_step
            else:
                outcome = brancher.any_split(subproblem)
            if not isinstance(outcome, Split):
                node.step = outcome
                return True
            commodity = subproblem.commodities[0]
            if self._symmetries and (orbit := self._symmetries.orbit(commodity, outcome)):
                outcome, node.symmetries = outcome._replace(images=(*orbit,)), [*orbit.values()]
            node, subproblem = self._split(node, subproblem, outcome, units, clock)
            # Images may shut the state out, and a dual bound may rise although it stays in.
            if outcome.images or self.network.root is None:
                self._enqueue(node, subproblem, units, clock)
                return True
            clock.check()

    def _find_cut(
        self, brancher: Brancher, subproblem: Subproblem, bound: fmpq
    ) -> tuple[DeviationCut | None, Step | None]:
        """Deviations against the brancher's state, or else a step that deals with it alone."""
        cutoff = self.objective.cutoff(bound)
        if cutoff and (cut := brancher.single_cut(subproblem, cutoff)):
            return cut, None
        need, moves, step = self.objective.evaluate(brancher.state)
        if (cutoff := self.objective.cutoff(bound)) and moves and cutoff.is_below(need):
            deviations = [brancher.deviation(move) for move, _ in brancher.clock.watching(moves)]
            return DeviationCut(deviations, [weight for _, weight in moves], cutoff), None
        return None, step

    def _probe(
        self, node: Node, subproblem: Subproblem, tree: TreeState, units: Units, clock: Clock
    ) -> tuple[Node, Subproblem]:
        """Settle each edge whose other side is too heavy, so that no branch has to repeat it."""
        tips = subproblem.commodities[0].tips
        deepest_first = sorted(tips, key=tree.depth.__getitem__, reverse=True)
        splits = [Split(tip, tree.parent_edge[tip], True) for tip in deepest_first]
        splits += [Split(v, e, False) for v in tips for e in tips[v] if e != tree.parent_edge[v]]
        time_slice = TimeSlice(clock, 1 / 4)
        for split in splits:
            undecided = subproblem.commodities[0].is_open(split.player, split.edge)
            if undecided and not time_slice.expired():
                bound = lower_bound_of(subproblem.after(split.opposite()), self._scale.units, clock)
                if bound is None or not self.objective.is_open(self._scale.to_weight(bound.units)):
                    node, subproblem = self._split(node, subproblem, split, units, clock)
        return node, subproblem

    def _split(
        self, node: Node, subproblem: Subproblem, split: Split, units: Units, clock: Clock
    ) -> tuple[Node, Subproblem]:
        """Queue the side without the state, and give the side with it."""
        kept, other = Node(node, split), Node(node, split.opposite())
        node.children = (kept, other) if split.taken else (other, kept)
        self._enqueue(other, subproblem.after(split.opposite()), units, clock)
        return kept, subproblem.after(split)

    def bound_below(self, upper: fmpq | None) -> fmpq:
        """The lower bound, given an incumbent that weighs `upper`."""
        return min(bound for bound in (self.lower_bound, upper) if bound is not None)

    def proof(self, claimed: fmpq | None) -> list[Step]:
        """The steps for a claim about the states lighter than `claimed`, at most `lower_bound`."""
        if claimed is not None and claimed <= self.known_bound:
            return [["heavy", []]]
        enough = None if claimed is None else self._scale.to_units(claimed)
        known = self._scale.to_units(self.known_bound) if self.objective.cutoff_varies else None
        return steps_of(self.network, self._root, enough, known)
