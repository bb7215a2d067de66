"""Seeded claims, each with z3's verdict on a translation that owes nothing to the engine.

`python tests/generated_claims.py 1000` counts how the engine fares on that many of each kind.
"""

import operator
import sys
from collections import Counter
from math import prod
from random import Random
from typing import NamedTuple

import sympy
import z3

from exactgame import InputError
from proofs_check import Blueprint, Claim, Gadget, Relations, Stability, prove

x, y, z = sympy.symbols("x y z")
n, m = sympy.symbols("n m", integer=True)
COMPARE = {
    ">": operator.gt,
    ">=": operator.ge,
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
}


class Generated(NamedTuple):
    """`holds` is None if z3 took over a second."""

    check: Relations | Stability
    holds: bool | None
    where: list
    stable: bool = True


def in_z3(value):
    value = sympy.sympify(value)
    if value.is_Symbol:
        return z3.ToReal(z3.Int(value.name)) if value.is_integer else z3.Real(value.name)
    if value.is_Rational:
        return z3.Q(value.p, value.q)
    if value.is_Pow:
        power = prod([in_z3(value.base)] * abs(int(value.exp)))
        return power if value.exp > 0 else 1 / power
    return (sum if value.is_Add else prod)(map(in_z3, value.args))


def always(statement, where, seconds=1):
    solver = z3.Solver()
    solver.set(timeout=1000 * seconds)
    relations = (each for each in where if each is not sympy.true)
    solver.add(z3.Not(statement), *(COMPARE[r.rel_op](*map(in_z3, r.args)) for r in relations))
    return {"unsat": True, "sat": False}.get(str(solver.check()))


def polynomial(random, symbols, degree, terms=3):
    monomials = (random.choices(symbols, k=random.randint(1, degree)) for _ in range(terms))
    return sum(random.choice([-3, -2, -1, 1, 1, 2, 3]) * prod(each) for each in monomials)


def _relations(random):
    symbols = random.choice([[x], [n], [x, y], [x, y], [x, y], [x, n], [n, m], [x, y, z]])
    slacks = []
    for symbol in symbols:
        low = random.randint(-2, 2)
        ends = [symbol - low, low + random.randint(1, 4) - symbol]
        slacks += ends[: random.choice([0, 1, 1, 2])]
    for _ in range(random.choice([0, 0, 1, 1, 2])):
        slacks.append(polynomial(random, symbols, random.randint(1, 2), 2) + random.randint(-2, 4))
    signs = random.choices([">=", ">", "==", "!="], [12, 8, 1, 1], k=len(slacks))
    where = [sympy.Rel(slack, 0, sign) for slack, sign in zip(slacks, signs, strict=True)]
    # Most random claims are plainly false, so most of these are built to be true, or nearly.
    value = polynomial(random, symbols, 3) if random.random() < 0.3 else sympy.S.Zero
    for _ in range(random.randint(1, 3)):
        root = polynomial(random, symbols, random.choice([1, 1, 2]), 2) + random.randint(-2, 2)
        value += prod(random.choices([root**2, *slacks], k=1)) * random.choice([1, 1, 2, *slacks])
    value = sympy.expand(value) + random.choice([0, 0, 1, 3, -1, sympy.Rational(-1, 100)])
    left, right = value, 0
    if random.random() < 0.2:
        left, right = (value + 1) / (1 + symbols[0] ** 2), 1 / (2 + symbols[-1] ** 2)
    sign = random.choice([">=", ">=", ">", ">", "!="])
    check = Relations({"it": (left, sign, right)}, where=where)
    return Generated(check, always(COMPARE[sign](in_z3(left), in_z3(right)), where), where)


def simple_paths(plan, node, target, seen=()):
    if node == target:
        yield ()
        return
    for at, (u, v, *_) in enumerate(plan.edges):
        for near, far in [(u, v), (v, u)][: 1 if plan.directed else 2]:
            if near == node and far not in (*seen, node):
                yield from ((at, *rest) for rest in simple_paths(plan, far, target, (*seen, node)))


def _stability(random):
    weights = [
        0,
        1,
        2,
        x,
        y,
        x + y,
        x + 1,
        2 * y,
        x * y,
        x**2,
        (x - y) ** 2,
        1 / (1 + x),
        3 * x + 3,
    ]
    plan, size = Blueprint(0, directed=random.random() < 0.4), random.randint(2, 4)
    for node in range(1, size):
        plan.add_edge(node, random.randrange(node), random.choice(weights), tree=True)
    extra = random.choice([0, 0, x + y, 2 * x + 2 * y + 2])
    for _ in range(random.randint(1, 3)):
        plan.add_edge(*random.sample(range(size), 2), random.choice(weights) + extra)
    crowd, players = random.choice([1, 2, n + 1]), []
    if random.random() < 0.5:
        plan.add_leaves(1, crowd - 1)
        for node in map(str, range(1, size)):
            path = next(p for p in simple_paths(plan, node, "0") if set(p) <= set(plan.tree))
            players.append((node, "0", crowd if node == "1" else 1, path))
    else:
        for count in [crowd, 1, 1][: random.randint(1, 3)]:
            source, target = map(str, sorted(random.sample(range(size), 2), reverse=True))
            target = target if any(simple_paths(plan, source, target)) else "0"
            path = random.choice(list(simple_paths(plan, source, target)))
            plan.add_player(source, target, count=count, path=path)
            players.append((source, target, count, path))
    more = [x <= 1, y > x, x + y <= 2, x * y >= 1, x**2 + y**2 <= 4, y >= 2, x >= 2 * y + 1]
    where = [x >= 0, y >= 0, n >= 0, *random.sample(more, random.randint(0, 2))]
    paid, stable = random.randrange(len(plan.edges)), random.random() < 0.5

    def cost(player, path):
        total = z3.Q(0, 1)
        for edge in set(path) - {paid}:
            load = sum(other[2] for other in players if edge in other[3])
            total += in_z3(plan.edges[edge].weight) / in_z3(load + int(edge not in player[3]))
        return total

    stays = z3.And(
        [cost(p, way) >= cost(p, p[3]) for p in players for way in simple_paths(plan, *p[:2])]
    )
    gadget = Gadget(plan, where=where, subsidizable={"e": paid})
    check = Stability(gadget, stable=stable, given=lambda chosen: "e" in chosen)
    return Generated(check, always(stays == stable, where), where, stable)


def generated(kind, seed):
    """None if the drawn `where` leaves no rational point, which the engine refuses."""
    try:
        return {"relations": _relations, "stability": _stability}[kind](Random(seed))
    except InputError as error:
        if not str(error).startswith("where: "):
            raise
        return None


def verdict(check):
    return prove(Claim("c", "", check))["c"]


if __name__ == "__main__":
    for kind in ("relations", "stability"):
        tally = Counter()
        for seed in range(int(sys.argv[1])):
            if (drawn := generated(kind, seed)) is None or drawn.holds is None:
                tally["refused" if drawn is None else "too hard for z3"] += 1
                continue
            result = verdict(drawn.check)
            assert result.status in ("undecided", "proved" if drawn.holds else "refuted"), seed
            tally[" ".join([result.status, *result.checked_by])] += 1
        print(kind, dict(sorted(tally.items())), flush=True)
