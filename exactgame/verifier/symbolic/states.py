"""All states of a game: its spanning trees if it has a root, or else a path for each entry."""

from collections.abc import Iterator
from itertools import product

from ..core.game import Edge, Game, Node
from ..core.limits import hold, spend
from ..core.rules import as_table, reject, require, with_keys
from ..core.state import read_state
from .formula_game import GAME_KEYS, FormulaGame
from .gadget import Gadget
from .region import Region
from .stability import Cost, Replay

Paths = dict[int, list[Edge]]


class States:
    """A game's states, and the proof's witnesses about them, under each state's `key`."""

    def __init__(self, region: Region, document: object, witnesses: object) -> None:
        self.formulas = FormulaGame(region, with_keys(document, "the game", ["edges"], GAME_KEYS))
        self.region, self.game = region, self.formulas.game
        require(self.game.players, "states-something", "the game has no player")
        self._witnesses = as_table(witnesses, "states")
        self._listed = 0

    def __iter__(self) -> Iterator[Paths]:
        for paths in _profiles(self.game) if self.game.root is None else _trees(self.game):
            self._listed += 1
            yield paths
        require(self._listed, "states-something", "the game has no state")

    def read(self, given: object) -> Paths:
        state = read_state(self.game, {"paths" if self.game.root is None else "tree": given})
        spend(len(self.game.players) * len(self.game.index))
        return {player: state.path(player) for player in self.game.players}

    def key(self, paths: Paths) -> str:
        """As in a game file: a tree's edges in rising order, or the players' paths."""
        if self.game.root is None:
            return str(list(paths.values()))
        return str(sorted(path[0] for path in paths.values()))

    def witness(self, paths: Paths) -> object:
        if (key := self.key(paths)) not in self._witnesses:
            reject("every-state", "nothing is shown for the state {}", key)
        return self._witnesses[key]

    def replay(self, paths: Paths) -> Replay:
        return Replay(self.region, Gadget(self.formulas, paths, {}))

    def weight(self, paths: Paths) -> Cost:
        used = {edge for path in paths.values() for edge in path}
        return tuple(self.formulas.weights[edge].value for edge in used)

    def lines(self) -> list[str]:
        """The game, and the states that were gone through."""
        kind = "a spanning tree"
        if self.game.root is None:
            kind = "a path for each line of players above, who share it"
        elif self.game.priority or self.formulas.player_weights:
            kind += ". With this sharing, other equilibria may exist, of which nothing is stated"
        return [*self.formulas.lines(), f"A state is {kind}. Among all {self._listed:,} states:"]


def _profiles(game: Game) -> Iterator[Paths]:
    ways = [list(_simple_paths(game, *ends)) for *ends, _ in game.players.values()]
    for paths in product(*ways):
        spend(10 + len(paths) + sum(map(len, paths)))
        yield dict(zip(game.players, paths, strict=True))


def _simple_paths(game: Game, source: Node, target: Node) -> Iterator[list[Edge]]:
    waiting: list[tuple[list[Node], list[Edge]]] = [([source], [])]
    while waiting:
        nodes, edges = waiting.pop()
        if nodes[-1] == target:
            yield edges
            continue
        for edge in game.leaving[nodes[-1]]:
            spend(len(nodes))
            if (node := game.other_end(edge, nodes[-1])) not in nodes:
                hold(16 * len(nodes))
                waiting.append(([*nodes, node], [*edges, edge]))


def _trees(game: Game) -> Iterator[Paths]:
    """Each node picks the edge by which it leaves. That is a tree if all then reach the root."""
    for choice in product(*(game.leaving[node] for node in game.players)):
        spend(10 + len(choice) ** 2)
        first_edge, paths = dict(zip(game.players, choice, strict=True)), Paths()
        for player in game.players:
            node, paths[player] = player, []
            while node != game.root and len(paths[player]) < len(choice):
                paths[player].append(first_edge[node])
                node = game.other_end(first_edge[node], node)
            if node != game.root:
                break
        else:
            yield paths
