"""The graphs that the search tries, and the small changes that lead from one to the next.

Node 0 is the root. In a tree, edge i joins node i + 1 to its parent, which has a smaller number.
"""

from collections.abc import Sequence
from math import inf
from random import Random
from typing import TypeAlias

from flint import fmpz_mat

Shape: TypeAlias = tuple[tuple[int, int], ...]
Draft: TypeAlias = tuple[Shape, list[float]]


def path(players: int) -> Shape:
    return tuple((node + 1, node) for node in range(players))


def random_tree(players: int, rng: Random) -> Shape:
    """Anything from a path to a bushy tree, mostly with long unbranched stretches."""
    branching = rng.choice((0.0, 0.0, 1 / players, 2 / players, 0.5))
    return tuple(
        (node + 1, rng.randrange(node + 1) if rng.random() < branching else node)
        for node in range(players)
    )


def changed_tree(shape: Shape, weights: Sequence[float], rng: Random) -> Draft:
    """Move a subtree, or take one node out and put it back somewhere else."""
    parent = dict(shape)
    weight = dict(zip(parent, weights, strict=True))
    node = rng.randint(1, len(shape))
    if rng.random() < 0.3:
        below = {node}
        for child, above in shape:
            if above in below:
                below.add(child)
        parent[node] = rng.choice([other for other in range(len(shape) + 1) if other not in below])
    else:
        parent = {child: parent[node] if above == node else above for child, above in shape}
        other = rng.choice([other for other in range(len(shape) + 1) if other != node])
        if other and rng.random() < 0.7:
            parent[node], parent[other] = parent[other], node
            weight[node] = min(weight[other], weight.get(parent[node], weight[other]))
        else:
            parent[node] = other
    ordered, nodes = ordered_tree(parent)
    return ordered, [weight[node] for node in nodes]


def ordered_tree(parent: dict[int, int]) -> tuple[Shape, list[int]]:
    """Number the nodes depth first; give the tree and, for each edge, its node's old number."""
    number: dict[int, int] = {}
    waiting = [0]
    while waiting:
        number[node := waiting.pop()] = len(number)
        waiting += sorted((child for child in parent if parent[child] == node), reverse=True)
    nodes = list(number)[1:]
    return tuple((number[node], number[parent[node]]) for node in nodes), nodes


def root_paths(tree: Shape) -> list[list[int]]:
    """For each edge of a tree, the edges from it up to the root."""
    paths: list[list[int]] = []
    for edge, (_, parent) in enumerate(tree):
        paths.append([edge, *(paths[parent - 1] if parent else ())])
    return paths


def loads_of(tree: Shape) -> list[int]:
    loads = [1] * len(tree)
    for child, parent in reversed(tree):
        if parent:
            loads[parent - 1] += loads[child - 1]
    return loads


def tight_stretches(
    paths: Sequence[Sequence[int]], weights: Sequence[float]
) -> list[tuple[int, int, int]]:
    """(lowest edge, length, heaviest edge) of each stretch that no longer stretch implies."""
    lightest_below: dict[int, float] = {}
    for edge, *above in paths:
        if above:
            lightest_below[above[0]] = min(weights[edge], lightest_below.get(above[0], inf))
    found = []
    for path in paths:
        heaviest, below = path[0], lightest_below.get(path[0], inf)
        for length, edge in enumerate(path):
            if weights[edge] > weights[heaviest]:
                if length > 1 and weights[heaviest] < below:
                    found.append((path[0], length, heaviest))
                heaviest = edge
        if len(path) > 1 and weights[heaviest] < below:
            found.append((path[0], len(path), heaviest))
    return found


def tree_count(shape: Shape, players: int) -> int:
    """By Kirchhoff's theorem."""
    laplacian = [[0] * (players + 1) for _ in range(players + 1)]
    for u, v in shape:
        for one, other in (u, v), (v, u):
            laplacian[one][one] += 1
            laplacian[one][other] -= 1
    return int(fmpz_mat([row[1:] for row in laplacian[1:]]).det())


def random_graph(players: int, rng: Random) -> Draft:
    """A light tree and heavier edges, most of them spokes: a candidate optimum and its rivals."""
    tree = random_tree(players, rng)
    spokes = rng.choice((1.0, 1.0, 0.7, 0.3))
    pairs = [(u, 0 if rng.random() < spokes else rng.randrange(u)) for u in range(1, players + 1)]
    pairs += [_pair(players, rng) for _ in range(rng.randrange(3))]
    extra = [pair for pair in dict.fromkeys(pairs) if pair not in tree]
    light = [rng.uniform(0.5, 1) if parent == 0 else rng.uniform(0.2, 0.7) for _, parent in tree]
    return (*tree, *extra), light + [rng.uniform(0.6, 1) for _ in extra]


def changed_graph(shape: Shape, weights: Sequence[float], rng: Random) -> Draft:
    """Drop an edge, add one, do both, or move a node. The graph may fall apart."""
    edges = list(zip(shape, weights, strict=True))
    players = max(map(max, shape))
    if (change := rng.randrange(6)) > 2:
        return _with_node_moved(edges, rng.randint(1, players), rng)
    if change != 0:
        edges.pop(rng.randrange(len(edges)))
    if change != 1 and (pair := _pair(players, rng)) not in shape:
        edges.append((pair, rng.uniform(0.3, 1) * max(weights)))
    return tuple(ends for ends, _ in edges), [weight for _, weight in edges]


def _with_node_moved(edges: list[tuple[tuple[int, int], float]], node: int, rng: Random) -> Draft:
    """Contract the node's lightest edge, and put the node inside another, with a spoke."""
    lightest, _ = min((edge for edge in edges if node in edge[0]), key=lambda edge: edge[1])
    heaviest = max(weight for _, weight in edges)
    merged: dict[tuple[int, int], float] = {}
    for ends, weight in edges:
        low, high = sorted(sum(lightest) - node if end == node else end for end in ends)
        if low != high:
            merged[high, low] = min(weight, merged.get((high, low), inf))
    split = rng.choice(list(merged))
    weight = merged.pop(split) if split[1] and rng.random() < 0.7 else merged[split]
    merged[node, 0] = heaviest * rng.uniform(0.7, 1)
    for end in split[: rng.choice((1, 2, 2))]:
        merged[max(node, end), min(node, end)] = weight * rng.uniform(0.7, 1.1)
    return tuple(merged), list(merged.values())


def _pair(players: int, rng: Random) -> tuple[int, int]:
    low, high = sorted(rng.sample(range(players + 1), 2))
    return high, low
