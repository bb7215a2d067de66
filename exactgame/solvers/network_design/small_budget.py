"""A tree that any positive budget enforces, in time polynomial in the game and wgt(MST)/budget.

docs/open-questions.md gives the argument.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.network import Network
from exactgame.model.spanning_trees import DisjointSets, greedy_forest
from exactgame.model.state import TreeState, weight_of
from exactgame.solvers.fair_broadcast.edge_swaps import round_of_swaps
from exactgame.sums import exact_sum


def affordable_tree(
    lightest: TreeState, budget: fmpq, clock: Clock, start: Sequence[int] = ()
) -> tuple[TreeState, dict[int, fmpq]]:
    """A tree and its subsidies, from a minimum spanning tree of a plain, undirected game.

    The swaps can take up the work of earlier ones, whose spanning tree is `start`.
    """
    network, weights = lightest.network, lightest.network.weights
    threshold = budget / (2 * len(network.names))
    subsidies = {edge: weights[edge] for edge in lightest.edges if weights[edge] < threshold}
    if len(subsidies) < len(lightest.edges):
        merged = _contracted(network, subsidies)
        tree = TreeState(merged, greedy_forest(merged, start or lightest.edges))
        # The number of binary digits bounds H(players), which may be too long to compute.
        heaviest = sum(network.counts).bit_length() * weight_of(tree)
        share = min(fmpq(1, 2), budget / (2 * heaviest))
        net = network.map_weights(lambda weight: (1 - share) * weight)
        while following := round_of_swaps(tree, net, clock, outside=weights):
            tree = following
            clock.report("best responses")
        subsidies |= {edge: share * weights[edge] for edge in tree.edges}
    assert exact_sum(subsidies.values()) <= budget
    return TreeState(network, subsidies), subsidies


def _contracted(network: Network, edges: Iterable[int]) -> Network:
    """One node for each group that the edges join. Every edge keeps its position, some as loops."""
    assert network.root is not None
    groups = DisjointSets(len(network.names))
    for edge in edges:
        groups.join(network.tails[edge], network.heads[edge])
    numbers: dict[int, int] = {}
    group = [numbers.setdefault(groups.find(v), len(numbers)) for v in range(len(network.names))]
    counts = [0] * len(numbers)
    for node, count in enumerate(network.counts):
        counts[group[node]] += count
    return replace(
        network,
        names=[network.names[leader] for leader in numbers],
        index=dict(zip(network.names, group, strict=True)),
        tails=[group[node] for node in network.tails],
        heads=[group[node] for node in network.heads],
        root=group[network.root],
        counts=counts,
    )
