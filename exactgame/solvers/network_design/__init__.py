"""Questions about all states: the best design for a budget, and every equilibrium."""
