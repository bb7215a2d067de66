"""A majority gate: p stays exactly when two of A, B and C are subsidised."""

from sympy import symbols

from proofs_check import Blueprint, Claim, Gadget, Stability

n, K = symbols("n K")

plan = Blueprint("r")
plan.add_edge("r", "a", 1, tree=True, role="A")
plan.add_edge("a", "b", 1, tree=True, role="B")
plan.add_edge("b", "c", 1, tree=True, role="C")
plan.add_leaves("c", n, role="crowd")
plan.add_edge("c", "p", K, tree=True, role="stem")
plan.add_edge("p", "r", K + 1 / (n + 2), role="exit")

gate = Gadget(plan, name="gate", where=[n >= 0, K >= 1], subsidizable=["A", "B", "C"])

Claim(
    "majority",
    "The tree is stable exactly when at least two inputs are subsidised.",
    Stability(gate, stable=lambda paid: len(paid) >= 2),
)
