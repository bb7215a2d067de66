"""Equilibria that no list of states holds: players who have met can part ways."""

from exactgame.model.game import Game, Json, net_of, state_of
from exactgame.model.network import Network
from exactgame.model.notion import Notion
from exactgame.model.spanning_trees import greedy_forest


def can_part(network: Network) -> bool:
    """Whether some choices of a path for each single player are no states of a game file."""
    demands = map(network.demand, network.players)
    sizes = [demand.size for demand in demands if demand.source != demand.target]
    return (max(sizes, default=0) if network.root is None else sum(sizes)) > 1


def states_searched(game: Game) -> str:
    return "choices of one path for each entry" if game.root is None else "spanning trees"


def is_restricted(game: Game, notion: Notion) -> bool:
    """With alpha above 1, an equilibrium in which players part ways may match no state."""
    return notion.alpha not in (None, 1) and can_part(state_of(game).network)


def scope_json(game: Game, notion: Notion) -> Json:
    """The notion, and outside plain games whether the answer holds if players may part ways."""
    if notion.state_of(game).network.is_plain:
        return notion.to_json()
    return {"restricted": is_restricted(game, notion)} | notion.to_json()


def scope_lines(game: Game, notion: Notion) -> list[str]:
    if not is_restricted(game, notion):
        return notion.lines(game)
    scope = (
        f"Only the {states_searched(game)} were searched: "
        "with alpha above 1, players who part ways may form other equilibria."
    )
    return [*notion.lines(game), scope]


def parting_edges(game: Game) -> list[int]:
    """The edges that an equilibrium may use beyond those of a tree, or of one path for each entry.

    Two such paths differ by cycles of free edges, so without one nobody parts. Under priority any
    free edge may serve, since the edges that earlier players pay for close the cycle.
    """
    network = state_of(game).network
    free = [
        edge
        for edge, cost in enumerate(net_of(game))
        if not cost and network.tails[edge] != network.heads[edge]
    ]
    closes_cycle = network.priority or len(greedy_forest(network, free)) < len(free)
    return free if can_part(network) and closes_cycle else []
