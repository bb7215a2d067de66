"""What a player pays. Shares are linear in `amount`, which may be a weight or a multiplier."""

from fractions import Fraction

from .arithmetic import Ratio, sum_ratios
from .game import Edge
from .long_numbers import product
from .state import State

Exchange = tuple[list[Edge], list[Edge]]  # The edges that a player leaves, and those she joins.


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


def player_cost(state: State, net: list[Fraction], player: int) -> Fraction:
    return gain(state, net, state.path(player), [])
