"""What a player pays. Shares are linear in `amount`, which may be a weight or a multiplier.

`share`, `newcomer_share` and `gain` hold for equal shares only; `rate_of` holds for every rule.
"""

from fractions import Fraction

from .arithmetic import Ratio, add_ratios, sum_ratios
from .game import Edge, Game
from .long_numbers import product
from .state import State

Exchange = tuple[list[Edge], list[Edge]]  # The edges that a player leaves, and those she joins.
Rates = dict[Edge, Ratio]  # An amount is the sum of rate * net weight.


def share(amount: Ratio, load: int) -> Ratio:
    """The `load` players on an edge pay equal parts."""
    return amount[0], product(amount[1], load)


def newcomer_share(amount: Ratio, load: int) -> Ratio:
    """A player who joins them pays as one of them."""
    return share(amount, load + 1)


def exchange(state: State, player: int, path: list[Edge]) -> Exchange:
    own = set(state.path(player))
    return list(own.difference(path)), [edge for edge in path if edge not in own]


def gain_by_edge(
    state: State, net: list[Fraction], left: list[Edge], joined: list[Edge]
) -> dict[Edge, Ratio]:
    """A player saves her share of each edge that she leaves, and pays for each that she joins."""
    gains = {edge: share(net[edge].as_integer_ratio(), state.loads[edge]) for edge in left}
    for edge in joined:
        top, bottom = newcomer_share(net[edge].as_integer_ratio(), state.loads[edge])
        gains[edge] = -top, bottom
    return gains


def gain(state: State, net: list[Fraction], left: list[Edge], joined: list[Edge]) -> Fraction:
    return sum_ratios(gain_by_edge(state, net, left, joined).values())


def rate_of(game: Game, player: int, usage: int, newcomer: bool = False) -> Ratio:
    """Her part of an edge with this usage, which counts her unless she is a newcomer.

    Under priority she is the first of her group. The rest pay nothing, so they never move.
    """
    if game.priority:
        return int(player <= usage), 1
    weight = game.whole_player_weights[player]
    return weight, usage + weight if newcomer else usage


def times(first: Ratio, second: Ratio) -> Ratio:
    return product(first[0], second[0]), product(first[1], second[1])


def rates_along(state: State, player: int, path: list[Edge]) -> Rates:
    """Her part of each edge of a path, while all others stay."""
    own = set(state.path(player))
    if state.game.shares_equally:
        return {edge: (1, state.loads[edge] + (edge not in own)) for edge in path}
    return {edge: rate_of(state.game, player, state.usage[edge], edge not in own) for edge in path}


def cost_at(net: list[Fraction], rates: Rates) -> Fraction:
    return sum_ratios(times(net[edge].as_integer_ratio(), rate) for edge, rate in rates.items())


def player_cost(state: State, net: list[Fraction], player: int) -> Fraction:
    if state.game.shares_equally:
        return gain(state, net, state.path(player), [])
    return cost_at(net, rates_along(state, player, state.path(player)))


def excess_rates(alpha: Fraction, before: Rates, after: Rates) -> Rates:
    """The rates of her cost less alpha times her new cost. She moves only if that is positive."""
    rates = dict(before)
    for edge, rate in after.items():
        top, bottom = times(rate, alpha.as_integer_ratio())
        rates[edge] = add_ratios([before.get(edge, (0, 1)), (-top, bottom)])
    return rates


def move_rates(state: State, player: int, after: Rates) -> Rates:
    return excess_rates(state.game.alpha, rates_along(state, player, state.path(player)), after)
