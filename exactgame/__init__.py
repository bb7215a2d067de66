"""Exact, certified equilibria and subsidies for network design games."""
