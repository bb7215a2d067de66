"""What every kind of claim needs: numbers, games, states and the equilibrium condition."""
