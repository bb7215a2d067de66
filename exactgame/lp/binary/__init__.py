"""Exact branch and bound for 0/1 programs with whole coefficients, with a proof of its bound."""
