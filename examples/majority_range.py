"""A majority gate whose exit has a free parameter x: which values work for every n and K?"""

from sympy import symbols

from proofs_check import Blueprint, Claim, Gadget, ParameterRange, Stability

n, K, x = symbols("n K x")

plan = Blueprint("r")
plan.add_edge("r", "a", 1, tree=True, role="A")
plan.add_edge("a", "b", 1, tree=True, role="B")
plan.add_edge("b", "c", 1, tree=True, role="C")
plan.add_leaves("c", n, role="crowd")
plan.add_edge("c", "p", K, tree=True, role="stem")
plan.add_edge("p", "r", K + x / (n + 2), role="exit")

gate = Gadget(plan, name="gate", where=[n >= 0, K >= 1, x >= 0], subsidizable=["A", "B", "C"])

Claim(
    "majority",
    "The tree is stable exactly when at least two inputs are subsidised.",
    ParameterRange(x, Stability(gate, stable=lambda paid: len(paid) >= 2)),
)
