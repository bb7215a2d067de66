"""Cases in which the Bypass gadget and Theorem 3's graph are held against their definitions."""

from functools import cache, partial
from itertools import product
from random import Random

from exactgame.constructions import (
    BinPacking,
    BinPackingReduction,
    bypass,
    bypass_length,
    reduce_bin_packing,
)
from exactgame.constructions.definitions.bin_packing import (
    bypass_graph,
    least_length,
    packing_graph,
)
from exactgame.constructions.definitions.graph import expect
from exactgame.constructions.gadgets.bypass import MAX_CAPACITY, bypass_blueprint
from exactgame.constructions.inspection import building, inspect_game
from exactgame.model.game import Game
from proofs_check.engine.claim import Check
from proofs_check.paper.built_graphs import BuiltGraphs, Specimen


@cache
def bypass_checks(thorough: bool) -> list[Check]:
    whole, lengths, large = (500, 5_000, MAX_CAPACITY) if thorough else (100, 600, 5_000)
    return [
        BuiltGraphs(
            [(kappa, kappa - kappa % 2) for kappa in (*range(1, whole + 1), large)],
            built_bypass,
            scope=f"the Bypass gadget for kappa up to {whole}, and {large:,}",
            specimen=_bypass_specimen,
        ),
        BuiltGraphs(
            range(1, lengths + 1),
            _inspect_length,
            scope=f"the length of the basic path for kappa up to {lengths:,}",
        ),
    ]


def built_bypass(case: tuple[int, int]) -> Game:
    with building():
        inspect_game(game := bypass(*case), bypass_graph(*case))
    return game


def _inspect_length(kappa: int) -> None:
    with building():
        built, (least, _) = bypass_length(kappa), least_length(kappa)
        expect(built == least, f"the basic path has {built} edges, not {least}")


def _bypass_specimen() -> Specimen:
    defined = partial(bypass_graph, 2, 2)
    return Specimen("the Bypass gadget of capacity 2", bypass_blueprint(2, 2), defined, {})


def packing_check(thorough: bool) -> BuiltGraphs:
    capacity, bins = (120, 12) if thorough else (30, 6)
    return BuiltGraphs(
        [*product(range(2, capacity + 1, 2), range(1, bins + 1)), (10, 40), (1_000, 3)],
        _reduced,
        scope=f"seeded items for each even capacity up to {capacity} and up to {bins} bins; "
        "40 bins of capacity 10; 3 of capacity 1,000",
        specimen=_packing_specimen,
    )


def _reduced(case: tuple[int, int]) -> BinPackingReduction:
    capacity, bins = case
    random, sizes, left = Random(capacity * bins), [], capacity * bins
    while left:
        sizes.append(size := 2 * random.randint(1, min(capacity, left) // 2))
        left -= size
    return reduce_bin_packing(BinPacking(sizes, capacity=capacity, bins=bins))


def _packing_specimen() -> Specimen:
    reduction = reduce_bin_packing(items := BinPacking([2, 2, 4], capacity=4, bins=2))
    defined = partial(packing_graph, items.sizes, items.capacity, items.bins, reduction.max_weight)
    gadgets = {"Bypass gadget": reduction.gadgets.bins[1].nodes, "star": ["x1"]}
    return Specimen("Theorem 3's graph of two bins", reduction.blueprint, defined, gadgets)
