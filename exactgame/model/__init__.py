"""Exact numbers, games, states and what players pay."""
