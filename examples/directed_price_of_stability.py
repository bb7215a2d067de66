"""The directed game of Anshelevich et al. with three players, at any shared weight."""

from sympy import Rational, symbols

from proofs_check import Blueprint, Claim, Equilibria, PriceOfStability

x = symbols("x")

plan = Blueprint("t", directed=True)
shared = plan.add_edge("v", "t", x)
alone, together = [], []
for i in (1, 2, 3):
    plan.add_player(f"s{i}")
    alone.append([plan.add_edge(f"s{i}", "t", Rational(1, i))])
    together.append([plan.add_edge(f"s{i}", "v", 0), shared])

Claim(
    "only-equilibrium",
    "Below x = 1 the only equilibrium has all three on the shared edge, and above it none of them.",
    Equilibria(plan, [together], where=[x > 0, x < 1]),
    Equilibria(plan, [alone], where=[x > 1]),
)

expected = [(11 / (6 * x), [x > 1, x <= Rational(11, 6)]), (1, True)]
Claim(
    "price",
    "The price of stability is 11/(6x) for 1 < x <= 11/6, and 1 elsewhere.",
    PriceOfStability(x, plan, where=[x > 0], expected=expected),
)
