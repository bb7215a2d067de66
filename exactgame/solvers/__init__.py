"""The solvers. Each returns a frozen result that carries its certificate."""
