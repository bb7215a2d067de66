"""Replaying a branch-and-bound tree, whose leaves together must hold every state."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..core.game import Edge, Game, Node
from ..core.limits import allow_pass
from ..core.rules import as_list, reject, require
from ..core.state import State
from ..enforcement.all_or_nothing import proved_integer_bound
from ..enforcement.disjunctions import bound_by_cases
from .deviation_cuts import least_subsidy
from .lower_bounds import Bound, WeightBounds
from .subproblem import Subproblem
from .symmetry import Symmetry, read_symmetry


@dataclass
class Pruning:
    """Every state weighs `cutoff` or more, or `is_listed`, or needs a subsidy that `is_too_much`.

    That is judged from lower bounds on the weight and on the subsidy. `net` is what players share.
    """

    cutoff: Bound
    net: list[Fraction]
    trees: bool
    is_too_much: Callable[[Bound, Fraction], bool] = lambda weight, subsidy: False
    is_listed: Callable[[State], bool] | None = None
    all_or_nothing: bool = False


def require_proof_tree(game: Game, pruning: Pruning, steps: object, root_bound: Bound) -> None:
    """The steps prove what `pruning` states, given that no state weighs less than `root_bound`."""
    if steps == [["heavy", []]] and root_bound >= pruning.cutoff:
        return
    tree = _ProofTree(game, pruning, root_bound)
    for step in as_list(steps, "the proof tree"):
        tree.replay(step)
    tree.subproblem.journal.undo(0)
    reason = "the proof leaves {} of its subproblems open"
    require(not tree.open, "cases-closed", reason, len(tree.open))


class _Open(NamedTuple):
    """What the subproblem was after this many `changes`, less the exits `forbidden` to `player`."""

    bound: Bound
    changes: int = 0
    player: int = 0
    forbidden: frozenset[tuple[Node, Edge]] = frozenset()
    is_bounded: bool = False


class _ProofTree:
    """A step acts on `subproblem`, the last of those `open`. Each has a lower bound on weight."""

    def __init__(self, game: Game, pruning: Pruning, root_bound: Bound) -> None:
        self.game, self.pruning, self.bounds = game, pruning, WeightBounds(game)
        self.subproblem, self.open = Subproblem(game, pruning.trees), [_Open(root_bound)]
        self.symmetries: list[Symmetry] = []
        allow_pass(4)

    def replay(self, step: object) -> None:
        if not self.open:
            reject("shape", "a step comes after the last subproblem is closed")
        match as_list(step, "a step"):
            case ["split", player, edge]:
                self.branch(self.game.player(player), self.game.edge(edge), [])
            case ["orbit", player, edge, orbit]:
                self.branch(self.game.player(player), self.game.edge(edge), orbit)
            case ["symmetry", nodes, edges]:
                reason = "a list must hold each state itself, not just an image of it"
                require(self.pruning.is_listed is None, "symmetry-listed", reason)
                reason = "a symmetry of the graph need not keep the players' weights or order"
                require(self.game.shares_equally, "symmetry-sharing", reason)
                self.symmetries.append(read_symmetry(self.game, nodes, edges))
            case ["floor", moats]:
                self.raise_bound(moats)
            case ["heavy", moats]:
                self.raise_bound(moats)
                self.prune_by_weight()
            case ["unstable", cuts]:
                self.prune_by_deviation_cuts(cuts)
            case ["all-or-nothing", proof]:
                self.prune_by_cutting_planes(proof)
            case ["coalitions", proof]:
                self.prune_by_coalitions(proof)
            case ["listed"]:
                self.prune_as_listed()
            case _:
                reject("shape", "a step is malformed")

    @property
    def bound(self) -> Bound:
        return self.open[-1].bound

    def close(self) -> None:
        self.open.pop()
        if self.open:
            _, changes, player, forbidden, _ = self.open[-1]
            self.subproblem.journal.undo(changes)
            self.subproblem.commodity(player).forbid(forbidden)

    def branch(self, player: int, edge: Edge, orbit: object) -> None:
        """Into the states that avoid her next edge and its images, and those that take it."""
        allow_pass(2)  # For the two parts, each of which is bounded and closed.
        commodity, tip = self.subproblem.commodity(player), self.subproblem.tip(player)
        if edge not in commodity.exits(tip):
            reject("shape", "a split names edge {}, which its player cannot take next", edge)
        images = {(tip, edge)}
        for place in as_list(orbit, "an orbit"):
            if type(place) is not int or not 0 <= place < len(self.symmetries):
                reject("shape", "there is no symmetry {}", place)
            self.symmetries[place].require_keeping(commodity)
            images.add(self.symmetries[place].image(tip, edge))
        others = {(tip, way) for way in commodity.exits(tip) if way != edge}
        changes = len(self.subproblem.journal.changes)
        self.open[-1:] = _Open(self.bound, changes, player, frozenset(images)), _Open(self.bound)
        commodity.forbid(others)

    def raise_bound(self, moats: object) -> None:
        if moats != [] or not self.open[-1].is_bounded:  # Otherwise it would give nothing new.
            proved = self.bounds.lower_bound(self.subproblem, moats)
            self.open[-1] = _Open(max(self.bound, proved), is_bounded=True)

    def prune_by_weight(self) -> None:
        reason = "a subproblem may weigh as little as {}"
        require(self.bound >= self.pruning.cutoff, "case-heavy", reason, self.bound)
        self.close()

    def prune_by_deviation_cuts(self, cuts: object) -> None:
        pruning = self.pruning

        def is_unpaid(edge: Edge) -> bool:
            return pruning.all_or_nothing and pruning.is_too_much(self.bound, pruning.net[edge])

        self._close_as_too_dear(least_subsidy(self.subproblem, pruning.net, cuts, is_unpaid))

    def prune_by_cutting_planes(self, proof: object) -> None:
        state = self.subproblem.only_state()
        reason = "an all-or-nothing bound says nothing of fractional subsidies"
        require(self.pruning.all_or_nothing, "case-whole", reason)
        self._close_as_too_dear(proved_integer_bound(state, proof))

    def prune_by_coalitions(self, proof: object) -> None:
        state, pruning = self.subproblem.only_state(), self.pruning
        self._close_as_too_dear(bound_by_cases(state, pruning.net, proof, pruning.all_or_nothing))

    def prune_as_listed(self) -> None:
        state, is_listed = self.subproblem.only_state(), self.pruning.is_listed
        require(is_listed and is_listed(state), "case-listed", "a state is missing from the list")
        self.close()

    def _close_as_too_dear(self, subsidy: Fraction) -> None:
        reason = "a subproblem is closed, but a subsidy of {} may be enough for it"
        require(self.pruning.is_too_much(self.bound, subsidy), "case-unstable", reason, subsidy)
        self.close()
