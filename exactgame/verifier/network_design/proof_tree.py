"""Replaying a branch-and-bound tree, whose leaves together must hold every state."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ..core.game import Edge, Game
from ..core.rules import as_list, reject, require
from ..core.state import State
from ..enforcement.all_or_nothing import proved_integer_bound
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
    reason = "the proof leaves {} of its subproblems open"
    require(not tree.open, "cases-closed", reason, len(tree.open))


class _ProofTree:
    """A step acts on the last of the `open` subproblems. Each has a lower bound on its weight."""

    def __init__(self, game: Game, pruning: Pruning, root_bound: Bound) -> None:
        self.game, self.pruning, self.bounds = game, pruning, WeightBounds(game)
        self.open = [(Subproblem(game, pruning.trees), root_bound)]
        self.symmetries: list[Symmetry] = []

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
            case ["listed"]:
                self.prune_as_listed()
            case _:
                reject("shape", "a step is malformed")

    def branch(self, player: int, edge: Edge, orbit: object) -> None:
        """Into the states that avoid her next edge and its images, and those that take it."""
        subproblem, bound = self.open.pop()
        commodity, tip = subproblem.commodity(player), subproblem.tip(player)
        if edge not in commodity.exits(tip):
            reject("shape", "a split names edge {}, which its player cannot take next", edge)
        images = {(tip, edge)}
        for place in as_list(orbit, "an orbit"):
            if type(place) is not int or not 0 <= place < len(self.symmetries):
                reject("shape", "there is no symmetry {}", place)
            self.symmetries[place].require_keeping(commodity)
            images.add(self.symmetries[place].image(tip, edge))
        others = {(tip, way) for way in commodity.exits(tip) if way != edge}
        self.open.append((subproblem.without(player, images), bound))
        self.open.append((subproblem.without(player, others), bound))

    def raise_bound(self, moats: object) -> None:
        subproblem, bound = self.open[-1]
        self.open[-1] = subproblem, max(bound, self.bounds.lower_bound(subproblem, moats))

    def prune_by_weight(self) -> None:
        _, bound = self.open.pop()
        reason = "a subproblem may weigh as little as {}"
        require(bound >= self.pruning.cutoff, "case-heavy", reason, bound)

    def prune_by_deviation_cuts(self, cuts: object) -> None:
        (subproblem, bound), pruning = self.open.pop(), self.pruning

        def is_unpaid(edge: Edge) -> bool:
            return pruning.all_or_nothing and pruning.is_too_much(bound, pruning.net[edge])

        self._require_too_much(bound, least_subsidy(subproblem, pruning.net, cuts, is_unpaid))

    def prune_by_cutting_planes(self, proof: object) -> None:
        subproblem, bound = self.open.pop()
        state = subproblem.only_state()
        reason = "an all-or-nothing bound says nothing of fractional subsidies"
        require(self.pruning.all_or_nothing, "case-whole", reason)
        self._require_too_much(bound, proved_integer_bound(state, proof))

    def prune_as_listed(self) -> None:
        subproblem, _ = self.open.pop()
        state, is_listed = subproblem.only_state(), self.pruning.is_listed
        require(is_listed and is_listed(state), "case-listed", "a state is missing from the list")

    def _require_too_much(self, weight: Bound, subsidy: Fraction) -> None:
        reason = "a subproblem is closed, but a subsidy of {} may be enough for it"
        require(self.pruning.is_too_much(weight, subsidy), "case-unstable", reason, subsidy)
