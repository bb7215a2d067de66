"""What the kinds of claim share: numbers, games, states, cost shares and equilibrium."""
