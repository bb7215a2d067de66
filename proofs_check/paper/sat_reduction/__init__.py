"""Theorem 12 and its lemmas: all-or-nothing enforcement is hard to approximate."""
