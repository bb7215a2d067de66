"""The tree of a search, and its steps as a certificate holds them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

from exactgame.model.arborescence import Units
from exactgame.model.moves import player_json
from exactgame.model.network import Network
from exactgame.solvers.network_design.branch_and_bound.lower_bounds import Floor
from exactgame.solvers.network_design.branch_and_bound.subproblem import Case, Split
from exactgame.solvers.network_design.branch_and_bound.symmetry import Symmetry

Step: TypeAlias = list[Any]


class Node:
    """A case, which `split` made from its parent's. It ends in a `step` or has two `children`."""

    __slots__ = ("case", "children", "floor", "parent", "split", "step", "symmetries")

    def __init__(self, parent: Node | None, split: Split | None) -> None:
        self.parent, self.split = parent, split
        self.case: Case | None = None
        self.floor: Floor | None = None
        self.step: Step | None = None
        self.children: tuple[Node, Node] | None = None
        self.symmetries: Sequence[Symmetry] = ()


def floor_step(network: Network, kind: str, floor: Floor | None) -> Step:
    moats = floor.moats if floor else ()
    return [kind, [[player_json(network, player), size] for player, size in moats]]


def steps_of(network: Network, root: Node, enough: Units, known: Units) -> list[Step]:
    """A case whose floor reaches `enough` is closed as heavy, whatever was done below it.

    Floors above `known` are recorded for the steps below them. Either number may be None.
    """
    steps, stack = [], [(root, known)]
    numbers: dict[Symmetry, int] = {}
    while stack:
        node, known = stack.pop()
        if node.floor and enough is not None and node.floor.units >= enough:
            steps.append(floor_step(network, "heavy", node.floor))
            continue
        if node.floor and known is not None and node.floor.units > known:
            steps.append(floor_step(network, "floor", node.floor))
            known = node.floor.units
        if not node.children:
            assert node.step is not None, "every case lighter than the bound is closed"
            steps.append(node.step)
            continue
        taken, refused = node.children
        assert taken.split is not None
        arc = [player_json(network, taken.split.player), taken.split.edge]
        used = [numbers.setdefault(symmetry, len(numbers)) for symmetry in node.symmetries]
        steps.append(["orbit", *arc, used] if used else ["split", *arc])
        stack += [(refused, known), (taken, known)]
    return [symmetry.step(network.names) for symmetry in numbers] + steps
