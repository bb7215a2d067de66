"""Lemma 4 and Theorem 3: the Bypass gadget, and the reduction from Bin Packing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement, product

from flint import fmpz_mat
from sympy import symbols

from exactgame import strategies
from exactgame.constructions import (
    BinPacking,
    Blueprint,
    bypass,
    bypass_length,
    reduce_bin_packing,
    to_strict,
)
from exactgame.constructions.gadgets.bypass import bypass_blueprint
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import Rational, harmonic
from exactgame.model.spanning_trees import DisjointSets, greedy_forest
from exactgame.solvers.stability.check import check
from proofs_check import Claim, Exhaustive, Gadget, Relations, Sampled, Stability, require
from proofs_check.algebra.functions import Expression
from proofs_check.paper.small_games import deviators
from proofs_check.paper.windows import in_tree

kappa, beta, i = symbols("kappa beta i", integer=True)
FULL = [kappa >= 1, beta >= kappa]
SHORT = [beta >= 0, kappa > beta]


def lemma_4(thorough: bool) -> Claim:
    lengths = range(1, 17 if thorough else 9)
    capacities = range(1, 121 if thorough else 31)
    edge = bypass_blueprint(kappa + i - 1, beta + i - 1, length=1)
    return Claim(
        "lemma-4",
        "In a Bypass gadget of capacity kappa with beta players attached, the connector deviates "
        "if beta < kappa; otherwise no player of the basic path does.",
        Stability(_bypass(edge, "edge i alone", False, i >= 1), stable=False),
        Stability(_bypass(edge, "edge i alone", True, i >= 1), stable=True),
        Relations(
            {"an edge below the player": (_detour_term(i), ">", 0)},
            where=[kappa >= 1, beta >= 0, i >= 1],
        ),
        scope="all kappa >= 1, beta >= 0 and lengths of the basic path, edge by edge",
        assumptions=[
            "The gadget is a cycle, so each player has one other path. Edge i from the connector "
            "has load beta + i, and the bypass edge weighs the sum of 1/(kappa + i).",
            "So her margin is a sum over i: for an edge of her own path, the margin in the "
            "one-edge gadget 'edge i alone'; for an edge below her, a positive term.",
        ],
        cross_checks=[
            Relations(
                {
                    f"length {length}, {below} edges below her": _margin_by_edges(length, below)
                    for length in lengths
                    for below in range(length)
                },
                where=[kappa >= 1, beta >= 0],
                scope=f"the margins are those sums in the gadgets of length up to {lengths[-1]}",
            ),
            Stability(*(_whole(length, False) for length in lengths), stable=False, players=["c"]),
            Stability(*(_whole(length, True) for length in lengths), stable=True),
            Exhaustive(
                [(k, b) for k in capacities for b in sorted({0, k - 1, k, k + 1})],
                _true_length_gadget,
                scope=f"the paper's length for kappa up to {capacities[-1]}, beta 0 or near kappa",
            ),
        ],
    )


def _bypass(blueprint: Blueprint, name: str, full: bool, *more: object) -> Gadget:
    return Gadget(
        blueprint,
        name=f"Bypass gadget, {name}",
        where=[*(FULL if full else SHORT), *more],
        example={kappa: 4, beta: 4 if full else 3} | ({i: 1} if more else {}),
    )


@cache
def _whole(length: int, full: bool) -> Gadget:
    return _bypass(bypass_blueprint(kappa, beta, length=length), f"length {length}", full)


def _detour_term(position: Expression) -> Expression:
    return 1 / (beta + position + 1) + 1 / (kappa + position)


def _margin_by_edges(length: int, below: int) -> tuple[Expression, str, Expression]:
    own = length - below
    whole, player = _whole(length, True), "c" if below == 0 else f"c.{own}"
    margin = whole.cost(player, range(own, length + 1)) - whole.cost(player)
    alone = _whole(1, True)
    one_edge = alone.cost("c", [1]) - alone.cost("c")
    terms = [
        _detour_term(at + 1)
        if at < below
        else one_edge.xreplace({kappa: kappa + at, beta: beta + at})
        for at in range(length)
    ]
    return margin, "==", sum(terms)


def _true_length_gadget(case: tuple[int, int]) -> str:
    capacity, attached = case
    game, length = bypass(capacity, attached), bypass_length(capacity)
    weight = harmonic(capacity + length) - harmonic(capacity)
    require(weight - Rational(1, capacity + length) <= 1 < weight, "The length is not the least.")
    shape = [(1, attached + at) for at in range(length, 0, -1)] + [(weight, 0)]
    built = [(edge.weight, load) for edge, load in zip(game.edges, game.loads, strict=True)]
    require(built == shape, "The gadget is not the cycle that the proof assumes.", witness=game)
    right = deviators(game, ["c"]) if attached < capacity else check(game)
    require(right, "The lemma fails.", witness=game)
    return f"length {length}: {'c deviates' if attached < capacity else 'stable'}"


def theorem_3(thorough: bool) -> Claim:
    capacity, items = (8, 6) if thorough else (6, 5)
    reduction = reduce_bin_packing(BinPacking([2, 2, 4], capacity=4, bins=2))
    packed, unpacked = (
        Gadget(in_tree(reduction.blueprint, reduction.gadgets.tree(bins)), name=name)
        for bins, name in (([0, 0, 1], "bins 2+2 and 4"), ([0, 1, 1], "bins 2 and 2+4"))
    )
    return Claim(
        "theorem-3",
        "The minimum spanning trees are the ways to hang each item on one bin, and they weigh K. "
        "One is an equilibrium exactly when its items fill every bin.",
        Exhaustive(
            lambda: _strict_instances(capacity, items),
            _trees_match_packings,
            scope=f"every MST of every strict instance of up to {items} items in up to 3 bins "
            f"of capacity up to {capacity}",
        ),
        assumptions=[
            "Bin Packing is strongly NP-hard (Garey and Johnson).",
            "Equilibria are decided by the test of Lemma 2.",
        ],
        cross_checks=[
            Exhaustive(
                [
                    BinPacking(sizes, capacity=4, bins=2)
                    for sizes in combinations_with_replacement(range(1, 5), 3)
                ],
                lambda instance: _packs(instance) == _packs(to_strict(instance).instance),
                scope="the strict form keeps the answer, for 3 items in 2 bins of capacity 4",
            ),
            Stability(packed, stable=True),
            Stability(unpacked, stable=False),
            Sampled(
                strategies.strict_packings(max_bins=2, max_capacity=12),
                _trees_match_packings,
                scope="generated strict instances",
                examples=15,
            ),
        ],
    )


def _strict_instances(most_capacity: int, most_items: int) -> Iterator[BinPacking]:
    for capacity, count in product(range(2, most_capacity + 1, 2), range(1, most_items + 1)):
        for sizes in combinations_with_replacement(range(2, capacity + 1, 2), count):
            bins, rest = divmod(sum(sizes), capacity)
            if rest == 0 and bins <= 3:
                yield BinPacking(sizes, capacity=capacity, bins=bins)


def _packs(instance: BinPacking) -> bool:
    return any(map(instance.fits, product(range(instance.bins), repeat=len(instance.sizes))))


def _trees_match_packings(instance: BinPacking) -> str:
    reduction, items, capacity = (
        reduce_bin_packing(instance),
        len(instance.sizes),
        instance.capacity,
    )
    length = bypass_length(int(capacity))
    bypass_weight = harmonic(int(capacity) + length) - harmonic(int(capacity))
    least = instance.bins * length + 2 * items * bypass_weight
    require(reduction.game.with_state().weight == least == reduction.max_weight, "K is wrong.")
    trees = instance.bins**items
    require(_count_minimum_trees(reduction.game) == trees, "There are other minimum trees.")
    stable = 0
    for packing in product(range(instance.bins), repeat=items):
        game = reduction.game.with_state(tree=reduction.gadgets.tree(packing))
        result = check(game)
        require(game.weight == least, f"The tree of {packing} is not minimum.", witness=result)
        agree = result.equilibrium == instance.fits(packing)
        require(agree, f"The tree and the packing {packing} disagree.", witness=result)
        stable += result.equilibrium
    return f"{stable} of {trees} MSTs are equilibria"


def _count_minimum_trees(game: Game) -> int:
    """Kirchhoff's theorem for each weight in turn, with all lighter edges contracted."""
    network = state_of(game).network
    by_weight = defaultdict(list)
    for edge, weight in enumerate(network.weights):
        by_weight[weight].append(edge)
    levels = [by_weight[weight] for weight in sorted(by_weight)]
    forest = set(greedy_forest(network, [edge for level in levels for edge in level]))
    parts, count = DisjointSets(len(network.names)), 1
    for level in levels:
        ends = [(parts.find(network.tails[e]), parts.find(network.heads[e])) for e in level]
        for edge in forest.intersection(level):
            parts.join(network.tails[edge], network.heads[edge])
        kept = sorted({end for pair in ends for end in pair if parts.find(end) != end})
        if kept:
            incidence = fmpz_mat([[(u == node) - (v == node) for node in kept] for u, v in ends])
            count *= int((incidence.transpose() * incidence).det())
    return count
