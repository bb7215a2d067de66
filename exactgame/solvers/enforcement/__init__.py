"""Subsidies that make a given state an equilibrium."""
