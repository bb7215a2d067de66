"""Does anything beat the record? The best all-or-nothing share found on other shapes.

Run `python examples/extremal_shapes.py forks|scales|paths|ramps`. Each share is certified;
that it is the shape's best is not.
"""

import argparse
from collections.abc import Iterator, Sequence
from math import inf
from random import Random

import numpy as np

from exactgame.clock import Clock
from exactgame.search.annealing import hopped, rounded
from exactgame.search.landscape import normalised
from exactgame.search.objectives import OBJECTIVES, Candidate
from exactgame.search.shapes import Shape, loads_of, path, root_paths

# The edges of the trunk and of the two branches.
FORKS = [
    *((trunk, 4, 4) for trunk in (1, 4, 8, 12)),
    *((trunk, 7, 7) for trunk in (1, 3, 6, 10)),
    *((trunk, 12, 12) for trunk in (1, 2, 4)),
    *((20 - long - short, long, short) for long in (3, 7, 12) for short in (1, 2, 3)),
    (1, 20, 4),
    (2, 19, 4),
]


def best_share(tree: Shape, starts: Sequence[Sequence[float]], hops: int) -> float:
    objective, rng, clock = OBJECTIVES["all-or-nothing"], Random(0), Clock()
    landscape = objective.landscape(tree)
    found = [hopped(landscape, normalised(np.array(w)), rng, hops, clock) for w in starts]
    estimate, weights = rounded(landscape, max(found, key=landscape.ratio), clock)
    ratio, _ = objective.certify(objective.game(Candidate(estimate, tree, weights)), inf)
    return float(ratio or 0)


def ramp(tree: Shape, rise: float) -> list[float]:
    loads = loads_of(tree)
    leaf = 0.6 / loads.count(1) * len(tree)
    return [leaf if load == 1 else max(1, rise * load / (load - 1)) for load in loads]


def forks() -> Iterator[tuple[str, float]]:
    for trunk, first, second in FORKS:
        edges = list(path(trunk + first + second))
        edges[trunk + first] = (trunk + first + 1, trunk)
        tree = tuple(edges)
        share = best_share(tree, [ramp(tree, 0.5), ramp(tree, 0.75)], 5)
        yield f"trunk {trunk}, branches {first} and {second}", share


def scales() -> Iterator[tuple[str, float]]:
    """Starting weights that grow or shrink by a factor at every few levels."""
    trees = {
        "path of 20": path(20),
        "binary tree of 15": tuple((node, node // 2) for node in range(1, 16)),
        "caterpillar of 16": tuple((node, 2 * ((node - 1) // 2)) for node in range(1, 17)),
    }
    for name, tree in trees.items():
        depths = list(map(len, root_paths(tree)))
        for count in (3, 4):
            levels = [(depth - 1) * count // max(depths) for depth in depths]
            starts = [[factor**level for level in levels] for factor in (0.5, 2.0, 6.0)]
            yield f"{name}, {count} scales", best_share(tree, starts, 6)


def paths() -> Iterator[tuple[str, float]]:
    for players in (23, 31, 26, 39):
        tree = path(players)
        yield f"path of {players}", best_share(tree, [ramp(tree, 1 - 5 / players)], 40)


def double_ramp(players: int) -> list[float]:
    """The record's pattern: a second, gentler ramp, and lighter edges at the root."""
    filled = np.cumsum(1 / np.arange(players, 0, -1))
    kept = int(np.searchsorted(filled, 1))
    excess = filled[kept] - 1
    steep, gentle = filled[kept - 2 : kept] - excess - 0.001
    rises = [load / (load - 1) for load in range(players, 1, -1)]
    weights = [max(1, steep * rise, min(1.12, gentle * rise)) for rise in rises]
    weights[:7] = [1 - 0.12 * excess * players] * 7
    return [*weights, kept]


def ramps() -> Iterator[tuple[str, float]]:
    for players in (39, 34, 23):
        yield f"double ramp of {players}", best_share(path(players), [double_ramp(players)], 20)


if __name__ == "__main__":
    experiments = {experiment.__name__: experiment for experiment in (forks, scales, paths, ramps)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", choices=experiments)
    for shape, share in experiments[parser.parse_args().experiment]():
        print(f"{share:.5f}  {shape}", flush=True)
