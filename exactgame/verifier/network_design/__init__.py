"""The claims about all states: those of `design` and `equilibria`."""
