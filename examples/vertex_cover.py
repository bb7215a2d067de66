"""Vertex Cover as all-or-nothing enforcement in a directed game. A graph is a list of pairs."""

from itertools import combinations

from hypothesis import strategies

from exactgame import Game, enforce
from proofs_check import Claim, Reduction

LOAD = 6  # Above every degree.


def build(graph):
    """The player of (u, v) pays 1 on the arc of u and 1 on that of v, and can go direct for 1."""
    nodes = sorted({node for pair in graph for node in pair})
    arcs = [(f"{node}.in", f"{node}.out", LOAD) for node in nodes]
    players = [
        (f"{node}.in", f"{node}.out", LOAD - sum(node in pair for pair in graph)) for node in nodes
    ]
    paths = [[position] for position in range(len(nodes))]
    for u, v in graph:
        source, target, first = f"s{u},{v}", f"t{u},{v}", len(arcs)
        arcs += [(source, f"{u}.in", 0), (f"{u}.out", f"{v}.in", 0), (f"{v}.out", target, 0)]
        arcs += [(source, target, 1)]
        players.append((source, target))
        paths.append([first, nodes.index(u), first + 1, nodes.index(v), first + 2])
    return Game(arcs, directed=True, players=players, paths=paths)


def least_cover(graph):
    nodes = {node for pair in graph for node in pair}
    sets = (set(each) for size in range(len(nodes) + 1) for each in combinations(nodes, size))
    return next(len(cover) for cover in sets if all(cover.intersection(pair) for pair in graph))


def subsidised_nodes(game, graph):
    result = enforce(game, all_or_nothing=True)
    return result.total / LOAD, result


graphs = strategies.lists(
    strategies.sampled_from(list(combinations(range(5), 2))), min_size=1, unique=True
)

Claim(
    "vertex-cover",
    "The least all-or-nothing subsidy is LOAD times the size of a least vertex cover.",
    Reduction(
        graphs,
        build=build,
        solve_source=least_cover,
        solve_game=subsidised_nodes,
        scope="graphs of up to 5 nodes",
        examples=30,
    ),
)
