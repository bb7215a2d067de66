"""Best-first search over cases. Its tree is the proof."""

from __future__ import annotations

from heapq import heappop, heappush
from itertools import count

from flint import fmpq

from exactgame.clock import Clock, OutOfTime
from exactgame.model.arborescence import Units
from exactgame.model.network import Network
from exactgame.model.numbers import rational
from exactgame.model.state import TreeState
from exactgame.solvers.network_design.branch_and_bound.branching import Brancher, Objection
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import detour_of
from exactgame.solvers.network_design.branch_and_bound.lower_bounds import Scale, floor_of, state_at
from exactgame.solvers.network_design.branch_and_bound.objective import Goal
from exactgame.solvers.network_design.branch_and_bound.proof_tree import (
    Node,
    Step,
    floor_step,
    steps_of,
)
from exactgame.solvers.network_design.branch_and_bound.stage_clocks import Portion
from exactgame.solvers.network_design.branch_and_bound.subproblem import Case, Split
from exactgame.solvers.network_design.branch_and_bound.symmetry import Symmetries

# Waiting cases keep their own copies up to about this many nodes in all; the rest are rebuilt.
_MOST_NODES_KEPT = 3_000_000
# Probing and symmetries do not repay their cost in a smaller or a larger game.
_TIPS_PREPARED = range(10, 5_000)


class Search:
    """Covers every state of `network`, all of which are known to weigh at least `floor`."""

    def __init__(self, network: Network, trees: bool, goal: Goal, floor: fmpq) -> None:
        self.network, self.trees, self.goal, self.known_floor = network, trees, goal, floor
        self._root = Node(None, None)
        self._waiting: list[tuple[Units, int, Node]] = []
        self._newest_first = count(0, -1)
        self._symmetries: Symmetries | None = None
        self.lower_bound: fmpq | None = floor
        """No case that is still open holds a lighter state. None when no case is open."""

    def run(self, clock: Clock, note: str) -> None:
        """Work until the goal is met or the clock runs out."""
        if clock.expired() or not self.goal.is_open(self.known_floor):
            return
        self._scale = Scale(self.network)
        self._whole = Case(self.network, self.trees)
        try:
            self._enqueue(self._root, self._whole, self._scale.to_units(self.known_floor), clock)
            for done in count():
                if not self._waiting:
                    self.lower_bound = None
                    return
                units, _, node = heappop(self._waiting)
                self.lower_bound = floor = self._scale.to_weight(units)
                if not self.goal.is_open(floor):
                    return
                clock.check()
                if clock.report_due():
                    upper = self.goal.upper()
                    shown = None if upper is None else rational(upper)
                    clock.report(f"{note}, {done:,} cases", rational(floor), shown)
                if not self._expand(node, units, done, clock):
                    return
        except OutOfTime:
            return

    def _enqueue(self, node: Node, case: Case, inherited: Units, clock: Clock) -> None:
        floor = floor_of(case, self._scale.units, clock)
        if floor is None or floor.units is None:
            node.step = floor_step(self.network, "heavy", floor)
            return
        node.floor, units = floor, max(inherited, floor.units)
        room = len(self._waiting) * len(self.network.names) < _MOST_NODES_KEPT
        if room and self.goal.is_open(self._scale.to_weight(units)):
            node.case = case
        heappush(self._waiting, (units, next(self._newest_first), node))

    def _case_of(self, node: Node) -> Case:
        if (case := node.case) is not None:
            node.case = None
            return case
        splits = []
        while node.parent and node.split:
            splits.append(node.split)
            node = node.parent
        return self._whole.after(*reversed(splits))

    def _expand(self, node: Node, units: Units, done: int, clock: Clock) -> bool:
        """Close or split the lightest case. False if its own state turns out to meet the goal."""
        assert node.floor is not None
        goal, case, floor = self.goal, self._case_of(node), self._scale.to_weight(units)
        brancher = Brancher(state := state_at(case, node.floor), goal.net, clock)
        node.floor = node.floor._replace(edges=())
        objection, last_step = self._object(brancher, case, floor)
        goal.explore_from(state)
        if not goal.is_open(floor):
            return False
        if not done and isinstance(state, TreeState) and len(case.layers[0].tips) in _TIPS_PREPARED:
            node, case = self._probe(node, case, state, units, clock)
            if not (goal.lists_states or self.network.directed):
                self._symmetries = Symmetries(self.network, self._scale.units)
        while True:
            if objection:
                outcome = brancher.closing_step(case, objection)
            else:
                outcome = last_step if last_step and case.is_single() else brancher.any_split(case)
            if not isinstance(outcome, Split):
                node.step = outcome
                return True
            if self._symmetries and (orbit := self._symmetries.orbit(case.layers[0], outcome)):
                outcome, node.symmetries = outcome._replace(images=(*orbit,)), [*orbit.values()]
            node, case = self._split(node, case, outcome, units, clock)
            # Images may shut the state out, and a floor of moats may rise although it stays in.
            if outcome.images or self.network.root is None:
                self._enqueue(node, case, units, clock)
                return True
            clock.check()

    def _object(
        self, brancher: Brancher, case: Case, floor: fmpq
    ) -> tuple[Objection | None, Step | None]:
        """Detours against the brancher's state, or else a step that deals with it alone."""
        allowance = self.goal.allowance(floor)
        if allowance and (objection := brancher.simple_objection(case, allowance)):
            return objection, None
        need, moves, step = self.goal.examine(brancher.state)
        if (allowance := self.goal.allowance(floor)) and moves and allowance.is_below(need):
            detours = [detour_of(brancher.state, move) for move, _ in moves]
            return Objection(detours, [weight for _, weight in moves], allowance), None
        return None, step

    def _probe(
        self, node: Node, case: Case, tree: TreeState, units: Units, clock: Clock
    ) -> tuple[Node, Case]:
        """Settle each edge whose other side is too heavy, so that no branch has to repeat it."""
        tips = case.layers[0].tips
        deepest_first = sorted(tips, key=tree.depth.__getitem__, reverse=True)
        splits = [Split(tip, tree.parent_edge[tip], True) for tip in deepest_first]
        splits += [Split(v, e, False) for v in tips for e in tips[v] if e != tree.parent_edge[v]]
        portion = Portion(clock, 1 / 4)
        for split in splits:
            if split.edge in case.layers[0].tips.get(split.player, ()) and not portion.expired():
                floor = floor_of(case.after(split.opposite()), self._scale.units, clock)
                if floor is None or not self.goal.is_open(self._scale.to_weight(floor.units)):
                    node, case = self._split(node, case, split, units, clock)
        return node, case

    def _split(
        self, node: Node, case: Case, split: Split, units: Units, clock: Clock
    ) -> tuple[Node, Case]:
        """Queue the side without the state, and give the side with it."""
        kept, other = Node(node, split), Node(node, split.opposite())
        node.children = (kept, other) if split.taken else (other, kept)
        self._enqueue(other, case.after(split.opposite()), units, clock)
        return kept, case.after(split)

    def bound_below(self, upper: fmpq | None) -> fmpq:
        """The lower bound of a goal whose best state so far weighs `upper`."""
        return min(bound for bound in (self.lower_bound, upper) if bound is not None)

    def proof(self, claimed: fmpq | None) -> list[Step]:
        """The steps for a claim about the states lighter than `claimed`, at most `lower_bound`."""
        if claimed is not None and claimed <= self.known_floor:
            return [["heavy", []]]
        enough = None if claimed is None else self._scale.to_units(claimed)
        known = self._scale.to_units(self.known_floor) if self.goal.allowance_varies else None
        return steps_of(self.network, self._root, enough, known)
