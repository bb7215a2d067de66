"""Guessing the optimal basis of the subsidy LP in floats. A wrong guess only costs time."""
