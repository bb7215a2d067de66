"""Theorem 3: the minimum spanning trees in equilibrium are the packings."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations_with_replacement, product

from flint import fmpz_mat

from exactgame import strategies
from exactgame.constructions import BinPacking, bypass_length, reduce_bin_packing, to_strict
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import harmonic
from exactgame.model.spanning_trees import DisjointSets, greedy_forest
from exactgame.solvers.stability.check import check
from proofs_check.engine import Claim, Exhaustive, Gadget, Sampled, Stability, require
from proofs_check.paper.bin_packing_reduction.whole_graphs import bypass_checks, packing_check
from proofs_check.paper.built_graphs import faults_refute
from proofs_check.paper.subgraphs import with_tree


def theorem_3(thorough: bool) -> Claim:
    capacity, items = (8, 6) if thorough else (6, 5)
    wider = 16 if thorough else 10
    reduction = reduce_bin_packing(BinPacking([2, 2, 4], capacity=4, bins=2))
    packed, unpacked = (
        Gadget(with_tree(reduction.blueprint, reduction.gadgets.tree(bins)), name=name)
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
        Exhaustive(
            lambda: (
                each
                for each in _strict_instances(wider, 5)
                if each.capacity > capacity and not _packs(each)
            ),
            _trees_match_packings,
            scope="every MST of every strict instance of up to 5 items that does not pack in its "
            f"2 or 3 bins of capacity {capacity + 2} to {wider}",
        ),
        assumptions=[
            "Bin Packing is strongly NP-hard (Garey and Johnson).",
            "Equilibria are decided by the test of Lemma 2.",
        ],
        cross_checks=[
            packing_check(thorough),
            *bypass_checks(thorough),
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


@faults_refute
def _trees_match_packings(instance: BinPacking) -> str:
    reduction = reduce_bin_packing(instance)
    items, capacity = len(instance.sizes), int(instance.capacity)
    length = bypass_length(capacity)
    bypass_weight = harmonic(capacity + length) - harmonic(capacity)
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
