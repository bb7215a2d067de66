"""A small game in strategic form, as Gambit's .nfg. Payoffs are costs, negated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple, NoReturn
from urllib.parse import quote

from exactgame.errors import InputError
from exactgame.exporting.programs import sharing_comments
from exactgame.model.costs import cost_of
from exactgame.model.game import Game, net_of, state_of
from exactgame.model.network import Demand, Network
from exactgame.model.state import PathState

MOST_PLAYERS = 64
MOST_PAYOFFS = 1_000_000
_MOST_SEARCH_STEPS = 3_000_000
_MOST_REMEMBERED = 50_000


class _Player(NamedTuple):
    label: str
    position: int
    demand: Demand
    paths: Sequence[tuple[int, ...]]


def nfg_lines(game: Game) -> Iterator[str]:
    network = state_of(game).network
    players, net = _players(network), net_of(game)
    labels = " ".join(f'"{player.label}"' for player in players)
    yield f'NFG 1 R "exactgame: a network design game" {{ {labels} }}'
    yield "{"
    for player in players:
        strategies = (" ".join(f"e{edge}" for edge in path) or "stay" for path in player.paths)
        yield "{ " + " ".join(f'"{strategy}"' for strategy in strategies) + " }"
    yield "}"
    payoff = "A payoff is the cost after subsidies, negated."
    yield '"' + " ".join(["A strategy lists its edges.", payoff, *sharing_comments(network)]) + '"'
    weights = network.player_weights
    singles = replace(
        network,
        root=None,
        counts=(),
        entries=[player.demand for player in players],
        player_weights=[weights[player.position] for player in players] if weights else (),
    )
    # Profiles repeat a player's path with the same usage of its edges, and so her payoff.
    payoffs: dict[tuple[object, ...], str] = {}
    # In this format the first player's strategy varies fastest.
    for backwards in product(*(player.paths for player in reversed(players))):
        if len(payoffs) > _MOST_REMEMBERED:
            payoffs.clear()
        profile, line = PathState(singles, reversed(backwards)), []
        for at, path in enumerate(profile.paths):
            if (key := (at, path, *map(profile.sharing.usage.__getitem__, path))) not in payoffs:
                payoffs[key] = str(-cost_of(profile, net, at))
            line.append(payoffs[key])
        yield " ".join(line)


def _too_large(reason: str) -> NoReturn:
    raise InputError(f"the game is too large for .nfg, which lists every profile: {reason}")


def _players(network: Network) -> list[_Player]:
    """One for each single player: a count of k gives k of them."""
    count = sum(network.demand(player).size for player in network.players)
    if not count:
        raise InputError("an .nfg file needs at least one player, and this game has none")
    if count > MOST_PLAYERS:
        _too_large(f"it has more than {MOST_PLAYERS} players")
    players, payoffs = [], count
    for position in network.players:
        source, target, size = demand = network.demand(position)
        paths = []
        for path in _simple_paths(network, source, target):
            paths.append(path)
            if payoffs * len(paths) ** size > MOST_PAYOFFS:
                _too_large(f"it has more than {MOST_PAYOFFS:,} payoffs (players times profiles)")
        payoffs *= len(paths) ** size
        label = _label(network.names[source])
        if network.root is None:
            label = f"{position}: {label} to {_label(network.names[target])}"
        labels = [f"{label} #{k + 1}" for k in range(size)] if size > 1 else [label]
        players += [_Player(each, position, demand._replace(size=1), paths) for each in labels]
    return players


def _label(name: str) -> str:
    """Percent-encoded, since Gambit refuses or misreads many characters in a label."""
    return quote(name, safe="(),:;=+*/[]", errors="surrogatepass") or "''"


def _simple_paths(network: Network, source: int, target: int) -> Iterator[tuple[int, ...]]:
    if source == target:
        yield ()
        return
    path: list[int] = []
    stack, visited, steps = [(source, iter(network.leaving[source]))], {source}, 0
    while stack:
        if (steps := steps + 1) > _MOST_SEARCH_STEPS:
            _too_large(f"listing one player's paths takes more than {_MOST_SEARCH_STEPS:,} steps")
        node, edges = stack[-1]
        if (edge := next(edges, None)) is None:
            visited.remove(stack.pop()[0])
            del path[-1:]
        elif (onward := network.other_end(edge, node)) == target:
            steps += len(path)
            yield (*path, edge)
        elif onward not in visited:
            visited.add(onward)
            path.append(edge)
            stack.append((onward, iter(network.leaving[onward])))
