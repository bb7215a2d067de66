"""Theorem 3: from bin packing to Stable Network Design."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.constructions.definitions.bin_packing import packing_graph
from exactgame.constructions.gadgets.bypass import (
    MAX_CAPACITY,
    BypassGadget,
    add_bypass,
    bypass_length,
)
from exactgame.constructions.inspection import building
from exactgame.constructions.reductions.base import BaseReduction, inspect_reduction
from exactgame.constructions.size_limits import size_within
from exactgame.constructions.sources.bin_packing import BinPacking, StrictForm, to_strict
from exactgame.errors import InputError
from exactgame.model.game import Game
from exactgame.model.numbers import Rational, abbreviated, counted, describe

MAX_EDGES = 2_000_000
MAX_DIGITS = 500_000_000


@dataclass(frozen=True)
class PackingGadgets:
    """A Bypass gadget for each bin; `links[item][bin]` is the edge from x_i to c_j."""

    bins: tuple[BypassGadget, ...]
    links: tuple[tuple[int, ...], ...]

    @property
    def max_weight(self) -> Quantity:
        """The paper's K, the weight of every minimum spanning tree."""
        return len(self.bins) * len(self.bins[0].path) + 2 * len(self.links) * self.bins[0].weight

    def tree(self, packing: Sequence[int]) -> tuple[int, ...]:
        """The minimum spanning tree that hangs each item on the connector of its bin."""
        basic = (edge for gadget in self.bins for edge in gadget.path)
        return (*basic, *(edges[bin_] for edges, bin_ in zip(self.links, packing, strict=True)))


def add_packing(
    blueprint: Blueprint,
    sizes: Iterable[Quantity],
    *,
    capacity: Quantity,
    bins: int,
    length: int | None = None,
) -> PackingGadgets:
    """Add the bins and the items' stars, whatever the numbers. The tree has every item in bin 0."""
    gadgets = tuple(
        add_bypass(blueprint, capacity, connector=f"c{number}", length=length)
        for number in range(1, bins + 1)
    )
    weight = 2 * gadgets[0].weight
    links = []
    for number, size in enumerate(sizes, 1):
        centre = f"x{number}"
        edges = (
            blueprint.add_edge(centre, gadget.connector, weight, tree=not at, role="packing.x-c")
            for at, gadget in enumerate(gadgets)
        )
        links.append(tuple(edges))
        blueprint.add_leaves(centre, size - 1, role="packing.star")
    return PackingGadgets(gadgets, tuple(links))


@dataclass(frozen=True)
class BinPackingReduction(BaseReduction):
    """`game` has an equilibrium of weight at most `max_weight` exactly when `source` packs."""

    strict: StrictForm = field(repr=False)
    gadgets: PackingGadgets = field(repr=False)

    @property
    def source(self) -> BinPacking:
        return self.strict.source

    @property
    def max_weight(self) -> Rational:
        return Rational(self.gadgets.max_weight)

    def __str__(self) -> str:
        instance = self.strict.instance
        made = "" if instance == self.source else f", the strict form of {_size(self.source)}"
        if self.source.overfull:
            made = f", which do not pack and stand for {_size(self.source)}, too large to fit"
        return (
            f"Theorem 3 on {_size(instance)}{made}. The items pack exactly when a tree of weight "
            f"at most K = {describe(self.max_weight)} is an equilibrium."
        )

    def to_game(self, packing: Sequence[int]) -> Game:
        """The game in the tree that stands for a packing of `source`."""
        return self.game.with_state(tree=self.gadgets.tree(self.strict.forward(packing)))

    def to_source(self, tree: Iterable[int]) -> tuple[int, ...]:
        """The packing of `source` that a minimum spanning tree in equilibrium stands for."""
        state = self.game.with_state(tree=tree)
        if state.weight != self.max_weight:
            raise InputError("tree: it is not a minimum spanning tree, so it stands for no packing")
        used = set(state.tree or ())
        links = self.gadgets.links
        return self.strict.back([j for edges in links for j, e in enumerate(edges) if e in used])


def _size(instance: BinPacking) -> str:
    return (
        f"{counted(len(instance.sizes), 'item')} in {counted(instance.bins, 'bin')} "
        f"of capacity {abbreviated(instance.capacity)}"
    )


def reduce_bin_packing(instance: BinPacking) -> BinPackingReduction:
    """Build Theorem 3's game for any instance.

    >>> reduction = reduce_bin_packing(BinPacking([2, 2], capacity=2, bins=2))
    >>> str(reduction.max_weight)
    '503/35'
    """
    strict = to_strict(instance)
    sizes, bins = strict.instance.sizes, strict.instance.bins
    capacity = size_within(strict.instance.capacity, "capacity in strict form", 2, MAX_CAPACITY)
    length = bypass_length(capacity)
    size_within(bins * (length + 1 + len(sizes)), "edges of the game", 1, MAX_EDGES)
    # Both parts of H(C + ℓ) − H(C) have about (C + ℓ) / ln 10 digits.
    size_within(bins * len(sizes) * (capacity + length), "digits of the game", 1, MAX_DIGITS)
    blueprint = Blueprint()
    with building():
        gadgets = add_packing(blueprint, sizes, capacity=capacity, bins=bins)
        reduction = BinPackingReduction(strict, gadgets, blueprint=blueprint)
        inspect_reduction(reduction, packing_graph(sizes, capacity, bins, reduction.max_weight))
    return reduction
