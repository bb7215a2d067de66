"""Exact linear programming on rationals. Nothing here knows of games."""
