"""Gadgets, reductions and families of games. See docs/constructions.md."""

from exactgame.constructions.blueprint import Blueprint
from exactgame.constructions.families import (
    all_or_nothing_path,
    bypass,
    cycle,
    directed_harmonic,
    fan,
    grid,
    random_game,
)
from exactgame.constructions.gadgets.bypass import add_bypass, bypass_length
from exactgame.constructions.gadgets.sat import (
    add_auxiliary,
    add_clause,
    add_literal,
    add_opposite_consistency,
    add_same_consistency,
    label_load,
)
from exactgame.constructions.inspection import ConstructionError
from exactgame.constructions.reductions.bin_packing import (
    BinPackingReduction,
    add_packing,
    reduce_bin_packing,
)
from exactgame.constructions.reductions.comparison import ReductionCheck, check_reduction
from exactgame.constructions.reductions.independent_set import (
    IndependentSetReduction,
    add_cubic_graph,
    reduce_independent_set,
)
from exactgame.constructions.reductions.sat import SatReduction, add_formula, reduce_sat
from exactgame.constructions.sat_gadget_games import clause_game, consistency_game, literal_game
from exactgame.constructions.sources.bin_completion import solve_bin_packing
from exactgame.constructions.sources.bin_packing import BinPacking, to_strict
from exactgame.constructions.sources.cnf import Formula, to_3sat4
from exactgame.constructions.sources.cubic_graphs import CubicGraph
from exactgame.constructions.sources.independent_set import solve_independent_set
from exactgame.constructions.sources.satisfiability import solve_sat

__all__ = [
    "BinPacking",
    "BinPackingReduction",
    "Blueprint",
    "ConstructionError",
    "CubicGraph",
    "Formula",
    "IndependentSetReduction",
    "ReductionCheck",
    "SatReduction",
    "add_auxiliary",
    "add_bypass",
    "add_clause",
    "add_cubic_graph",
    "add_formula",
    "add_literal",
    "add_opposite_consistency",
    "add_packing",
    "add_same_consistency",
    "all_or_nothing_path",
    "bypass",
    "bypass_length",
    "check_reduction",
    "clause_game",
    "consistency_game",
    "cycle",
    "directed_harmonic",
    "fan",
    "grid",
    "label_load",
    "literal_game",
    "random_game",
    "reduce_bin_packing",
    "reduce_independent_set",
    "reduce_sat",
    "solve_bin_packing",
    "solve_independent_set",
    "solve_sat",
    "to_3sat4",
    "to_strict",
]
