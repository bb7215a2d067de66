"""Kruskal's forest of a large network, by Borůvka's algorithm on arrays of integers."""

import numpy as np

from exactgame.model.network import Network
from exactgame.model.numbers import sort_key


def boruvka_forest(network: Network) -> list[int]:
    """Weight and position order the edges strictly, so both algorithms find the same forest."""
    order = np.argsort(_weight_ranks(network)[np.array(network.weight_ids)], kind="stable")
    ends = np.array([network.tails, network.heads])[:, order]
    groups = np.arange(len(network.names))
    chosen = np.zeros(len(order), bool)
    while (crossing := ends[0] != ends[1]).any():
        order, ends = order[crossing], ends[:, crossing]
        first_exit = np.full(len(groups), len(order))
        for side in ends:
            np.minimum.at(first_exit, side, np.arange(len(order)))
        leaving = np.flatnonzero(first_exit < len(order))
        exits = first_exit[leaving]
        chosen[order[exits]] = True
        leader = groups.copy()
        leader[leaving] = ends[0, exits] + ends[1, exits] - leaving
        # Where two groups chose each other, the first one leads.
        leader = np.where((leader[leader] == groups) & (groups < leader), groups, leader)
        while ((further := leader[leader]) != leader).any():
            leader = further
        ends = leader[ends]
    return list(np.flatnonzero(chosen).tolist())


def _weight_ranks(network: Network) -> np.ndarray:
    """Integers that compare as the distinct weights do. "1" and "1.0" get the same one."""
    keys = list(map(sort_key, network.distinct_weights))
    ranks, rank, previous = [0] * len(keys), 0, None
    for place in sorted(range(len(keys)), key=keys.__getitem__):
        rank += keys[place] != previous
        ranks[place], previous = rank, keys[place]
    return np.array(ranks, np.min_scalar_type(rank))
