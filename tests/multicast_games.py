"""Seeded games with one target, too large for brute force, with many ties and near ties."""

import random
from fractions import Fraction

NUDGES = {
    "ties": 0,
    "near ties": Fraction(1, 10**9),
    "nearer than any estimate": Fraction(1, 10**60),
}


def multicast_file(seed, nudge=0, size=14, huge=False):
    """Its paths form a tree, which misses some nodes, and need not be a light one."""
    chance = random.Random(seed)
    parent = {node: chance.randrange(max(0, node - 3), node) for node in range(1, size)}
    ends = [*parent.items(), *(chance.choices(range(size + 3), k=2) for _ in range(size + 4))]
    weights = [chance.choice([0, 1, 1, 2, 2, 3]) + (at >= size - 1) for at in range(len(ends))]
    weights = [w * chance.choice([0, 1, 1, 1, 1, 1]) + nudge * chance.randrange(3) for w in weights]
    counts = [1, 1, 1, 2, 10**30 if huge else 3]
    sources = chance.choices(range(size), k=chance.randint(1, size // 3 + 1))

    def path(node):
        return [node - 1, *path(parent[node])] if node else []

    return {
        "edges": [[str(u), str(v), str(w)] for (u, v), w in zip(ends, weights, strict=True)],
        "directed": chance.random() < 0.3,
        "players": [[str(source), "0", str(chance.choice(counts))] for source in sources],
        "paths": list(map(path, sources)),
    }


def ladder_file(steps, cheap=None):
    """One player goes along a rail, and ties with the other, unless one step there is cheaper."""
    weights = [1 + Fraction(at == cheap, 10**60) for at in range(steps)]
    own = [[f"a{at}", f"a{at + 1}", str(weight)] for at, weight in enumerate(weights)]
    other = [[f"b{at}", f"b{at + 1}", "1"] for at in range(steps)]
    rungs = [[f"a{at}", f"b{at}", "0"] for at in range(steps + 1)]
    players = [["a0", f"a{steps}"]]
    return {"edges": own + other + rungs, "players": players, "paths": [list(range(steps))]}


def around(subsidies, weights, step=Fraction(1, 10**70)):
    """The subsidies, and each way of changing one of them by a hair."""
    yield dict(subsidies)
    for edge, amount in subsidies.items():
        for changed in (amount - step, amount + step):
            if 0 <= changed <= weights[edge]:
                yield {**subsidies, edge: changed}
