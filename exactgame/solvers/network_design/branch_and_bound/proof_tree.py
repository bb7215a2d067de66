"""The proof tree of a search, and its steps as a certificate holds them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

from exactgame.model.arborescence import Units
from exactgame.model.moves import player_json
from exactgame.model.network import Network
from exactgame.solvers.network_design.branch_and_bound.lower_bounds import LowerBound
from exactgame.solvers.network_design.branch_and_bound.subproblem import Split, Subproblem
from exactgame.solvers.network_design.branch_and_bound.symmetry import Symmetry

Step: TypeAlias = list[Any]


class Node:
    """A subproblem, made from its parent's by `split`. It has a `step` or two `children`."""

    __slots__ = ("bound", "children", "parent", "split", "step", "subproblem", "symmetries")

    def __init__(self, parent: Node | None, split: Split | None) -> None:
        self.parent, self.split = parent, split
        self.subproblem: Subproblem | None = None
        self.bound: LowerBound | None = None
        self.step: Step | None = None
        self.children: tuple[Node, Node] | None = None
        self.symmetries: Sequence[Symmetry] = ()


def bound_step(network: Network, kind: str, bound: LowerBound | None) -> Step:
    moats = bound.moats if bound else ()
    return [kind, [[player_json(network, player), size] for player, size in moats]]


def steps_of(network: Network, root: Node, enough: Units, known: Units) -> list[Step]:
    """A subproblem whose lower bound reaches `enough` is closed as heavy, whatever lies below it.

    Lower bounds above `known` are recorded for the steps below them. Either number may be None.
    """
    steps, stack = [], [(root, known)]
    numbers: dict[Symmetry, int] = {}
    while stack:
        node, known = stack.pop()
        if node.bound and enough is not None and node.bound.units >= enough:
            steps.append(bound_step(network, "heavy", node.bound))
            continue
        if node.bound and known is not None and node.bound.units > known:
            steps.append(bound_step(network, "floor", node.bound))
            known = node.bound.units
        if not node.children:
            assert node.step is not None, "every subproblem lighter than the bound is closed"
            steps.append(node.step)
            continue
        taken, refused = node.children
        assert taken.split is not None
        arc = [player_json(network, taken.split.player), taken.split.edge]
        used = [numbers.setdefault(symmetry, len(numbers)) for symmetry in node.symmetries]
        steps.append(["orbit", *arc, used] if used else ["split", *arc])
        stack += [(refused, known), (taken, known)]
    return [symmetry.step(network.names) for symmetry in numbers] + steps
