"""Theorems 6, 11 and 21: the share of its weight that enforces a minimum spanning tree."""
