"""Equilibria that no list of states holds: players who have met can part ways on free edges."""

from exactgame.model.game import Game, net_of, state_of
from exactgame.model.spanning_trees import greedy_forest


def parting_edges(game: Game) -> list[int]:
    """The edges that an equilibrium may use beyond those of a tree, or of one path for each entry.

    Two such paths differ by cycles of free edges, so without one nobody parts.
    """
    network = state_of(game).network
    demands = map(network.demand, network.players)
    sizes = [demand.size for demand in demands if demand.source != demand.target]
    together = max(sizes, default=0) if network.root is None else sum(sizes)
    free = [
        edge
        for edge, cost in enumerate(net_of(game))
        if not cost and network.tails[edge] != network.heads[edge]
    ]
    return free if together > 1 and len(greedy_forest(network, free)) < len(free) else []
