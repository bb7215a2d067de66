"""A player's paths in a game of numbers, and what she pays on their edges."""

from collections.abc import Callable, Sequence

from flint import fmpq

from exactgame.model.costs import prices_for
from exactgame.model.game import Game, Node, net_of, state_of
from exactgame.model.numbers import ZERO, rational
from exactgame.model.shortest_paths import cheapest_path
from exactgame.solvers.stability.check import CheckResult, _deviation
from exactgame.sums import exact_sum


def position(game: Game, player: Node) -> int:
    return int(player) if game.root is None else state_of(game).network.index[str(player)]


def own_path(game: Game, player: Node) -> tuple[int, ...]:
    return state_of(game).path(position(game, player))


def prices(game: Game, player: Node) -> Callable[[int], fmpq]:
    return prices_for(state_of(game), net_of(game), position(game, player))


def path_cost(game: Game, player: Node, path: Sequence[int]) -> fmpq:
    return exact_sum(map(prices(game, player), path))


def closest_other(game: Game, player: Node) -> tuple[fmpq, tuple[int, ...]] | None:
    """Her cheapest other path, after what it costs more than her own."""
    network, own, price = state_of(game).network, own_path(game, player), prices(game, player)
    source, target, _ = network.demand(position(game, player))
    barrier = exact_sum(net_of(game)) + 1  # No path costs as much.
    found = []
    for avoided in own:  # Any other path avoids some edge of hers.

        def price_without(edge: int, avoided: int = avoided) -> fmpq:
            return barrier if edge == avoided else price(edge)

        if best := cheapest_path(network, source, target, price_without, ZERO, barrier):
            found.append((best[0] - path_cost(game, player, own), best[1]))
    return min(found, default=None)


def with_path_marked(game: Game, player: Node, path: Sequence[int]) -> CheckResult:
    """A result only to be drawn: the path need not be better than hers."""
    network, at = state_of(game).network, position(game, player)
    cost = rational(path_cost(game, player, path))
    marked = _deviation(network, at, tuple(path), game.cost(player), cost, 1)
    return CheckResult(game, False, game.weight, marked)
