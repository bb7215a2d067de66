"""The paper's three reductions, and the check that a game answers as its source does."""
