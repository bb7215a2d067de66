"""Gadgets, reductions and families of games."""
