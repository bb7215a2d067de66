"""Rational functions of parameters, and rigorous decisions about their signs."""
