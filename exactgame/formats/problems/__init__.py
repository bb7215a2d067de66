"""Readers of the problems that the reductions start from."""

from exactgame.formats.problems.bin_packing import read_bin_packing
from exactgame.formats.problems.cnf import read_cnf
from exactgame.formats.problems.cubic import read_cubic_graph

__all__ = ["read_bin_packing", "read_cnf", "read_cubic_graph"]
