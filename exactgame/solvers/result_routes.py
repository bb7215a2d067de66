"""States for people: each player's route by node names, and what she pays."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, islice

from flint import arb, fmpq

from exactgame.model.network import Network
from exactgame.model.numbers import Exact, abbreviated, approximate, describe, exact
from exactgame.model.state import State, TreeState
from exactgame.solvers.result import route_label
from exactgame.sums import exact_sum

_LONGEST_NUMBER = 12
_MOST_BITS_SUMMED = 10_000


def brief(value: Exact) -> str:
    """A short form of the number. Whatever is rounded follows the word "about"."""
    number, in_full, decimal = exact(value), abbreviated(value), approximate(value)
    is_short = len(in_full) <= _LONGEST_NUMBER
    if is_short and number.q == 1:
        return in_full
    # The power of ten of an extreme number is too dear to work out for the comparison.
    if len(decimal.partition("e")[2]) <= 4 and exact(Fraction(decimal)) == number:
        return decimal
    return describe(number) if is_short else f"about {decimal}"


def route_of(network: Network, player: int, path: Sequence[int]) -> str:
    """The path by node names. An edge that has a parallel one is named as well."""
    nodes = network.nodes_along(network.demand(player).source, path)

    def arrow(at: int) -> str:
        tail, head = nodes[at], nodes[at + 1]
        nearby = min(network.leaving[tail], network.entering[head], key=len)
        twins = sum(network.tails[e] + network.heads[e] == tail + head for e in nearby)
        return f"-[edge {path[at]}]->" if twins > 1 else "->"

    return route_label([network.names[node] for node in nodes], arrow=arrow)


def route_lines(
    state: State, net: Sequence[fmpq], most: int = 10, unlike: State | None = None
) -> list[str]:
    """A line for each of the first few players; those who go otherwise in `unlike` come first."""
    network = state.network
    players = network.players
    differing = [] if unlike is None else _differing(state, unlike, most)
    shown = islice(chain(differing, (each for each in players if each not in differing)), most)
    lines = [f"  {_route_line(state, net, player)}" for player in sorted(shown)]
    if (rest := len(players) - most) > 0:
        lines.append(f"  and {rest:,} more {'route' if rest == 1 else 'routes'} (see --json)")
    return lines


def _differing(state: State, other: State, most: int) -> list[int]:
    players = state.network.players
    if isinstance(state, TreeState) and isinstance(other, TreeState):
        found = (node for node in players if state.parent_edge[node] != other.parent_edge[node])
    else:
        found = (player for player in players if state.path(player) != other.path(player))
    return list(islice(found, most))


def _route_line(state: State, net: Sequence[fmpq], player: int) -> str:
    network, path, pays = state.network, state.path(player), state.sharing.user_pays
    size = network.demand(player).size
    entry = f"player {player}: " if network.root is None else ""
    payers = "pays" if size == 1 else f"{brief(size)} players, each pays"
    cost = _brief_sum([pays(player, edge, net[edge]) for edge in path])
    if size > 1 and network.priority:
        payers = f"{brief(size)} players, only the first pays:"
    return f"{entry}{route_of(network, player, path)}, {payers} {cost}"


def _brief_sum(shares: list[fmpq]) -> str:
    """The exact cost of a very long route can have millions of digits, of which six are shown."""
    if sum(share.q.bit_length() - 1 for share in shares) <= _MOST_BITS_SUMMED:
        return brief(exact_sum(shares))
    mantissa, exponent = sum(map(arb, shares), arb(0)).mid().man_exp()
    return f"about {approximate(mantissa * fmpq(2) ** int(exponent))}"
