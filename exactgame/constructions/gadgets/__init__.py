"""The parts from which the reductions build their games."""
