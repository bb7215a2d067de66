"""Theorem 5: the price of stability is hard to approximate."""
