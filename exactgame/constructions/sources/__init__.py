"""Exact solvers for the problems that the reductions start from. They know nothing of games."""
