"""The game of a certificate, read and checked. Nodes and edges are positions in lists."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Any

from .arithmetic import number
from .limits import hold, measure_game, spend
from .long_numbers import common_multiple, division_work, product, quotient
from .rules import as_flag, as_list, as_table, reject, require, with_keys

Edge = int
Node = int
Subsidies = dict[Edge, Fraction]

_POSITION = re.compile("0|[1-9][0-9]{0,17}")
_OPTIONAL_KEYS = (
    *("format", "comment", "root", "multiplicity", "players", "directed"),
    *("tree", "paths", "subsidies", "coordinates", "player_weights", "sharing"),
)


@dataclass
class Game:
    """`players` maps each player to (source, target, count).

    In a broadcast game, which has a `root`, a player is her node; otherwise, her position.
    `player_weights` holds those that are not 1. A claim may set `alpha`, and `coalitions`, the most
    players who move together.
    """

    index: dict[str, Node]
    tails: list[Node]
    heads: list[Node]
    weights: list[Fraction]
    directed: bool
    root: Node | None = None
    players: dict[int, tuple[Node, Node, int]] = field(default_factory=dict)
    player_weights: dict[int, Fraction] = field(default_factory=dict)
    priority: bool = False
    alpha: Fraction = Fraction(1)
    coalitions: int = 1

    @property
    def shares_equally(self) -> bool:
        return not (self.player_weights or self.priority)

    @property
    def is_plain(self) -> bool:
        """Whether shares are equal, and one player moves at a time, for any gain."""
        return self.shares_equally and self.alpha == 1 and self.coalitions == 1

    @cached_property
    def whole_player_weights(self) -> dict[int, int]:
        """In a unit that makes them whole: only their ratios matter."""
        unit = common_multiple(*{weight.denominator for weight in self.player_weights.values()})
        hold(len(self.player_weights) * unit.bit_length() // 7)
        return dict.fromkeys(self.players, unit) | {
            player: product(weight.numerator, quotient(unit, weight.denominator))
            for player, weight in self.player_weights.items()
        }

    @cached_property
    def names(self) -> list[str]:
        return list(self.index)

    @property
    def has_one_target(self) -> bool:
        return len({target for _, target, _ in self.players.values()}) <= 1

    def node(self, name: object) -> Node:
        if (node := self.index.get(_name(name))) is None:
            reject("shape", "the game has no node {}", name)
        return node

    def edge(self, position: object) -> Edge:
        if type(position) is not int or not 0 <= position < len(self.weights):
            reject("shape", "the game has no edge {}", position)
        return position

    def edge_list(self, positions: object, what: str) -> list[Edge]:
        listed = as_list(positions, what)
        if set(map(type, listed)) == {int} and min(listed) >= 0 and max(listed) < len(self.weights):
            return list(listed)  # Paths can hold millions of edges in all.
        return [self.edge(position) for position in listed]

    def edge_table(self, table: object, what: str) -> dict[Edge, Any]:
        """An object whose keys are edges, spelt in plain digits so that none can repeat."""
        entries = {}
        for key, value in as_table(table, what).items():
            plain = isinstance(key, str) and _POSITION.fullmatch(key)
            entries[self.edge(int(key) if plain else repr(key))] = value
        return entries

    def player(self, name: object) -> int:
        player = name if self.root is None else self.node(name)
        if type(player) is not int or player not in self.players:
            reject("shape", "the game has no player {}", name)
        return player

    def other_end(self, edge: Edge, node: Node) -> Node:
        return self.tails[edge] + self.heads[edge] - node

    def leaves(self, edge: Edge, node: Node) -> bool:
        """Whether a player at `node` may take the edge."""
        return node == self.tails[edge] or (node == self.heads[edge] and not self.directed)

    @cached_property
    def leaving(self) -> list[list[Edge]]:
        leaving: list[list[Edge]] = [[] for _ in self.index]
        for edge, (tail, head) in enumerate(zip(self.tails, self.heads, strict=True)):
            leaving[tail].append(edge)
            if not self.directed:
                leaving[head].append(edge)
        return leaving

    def path(self, player: int, positions: object) -> list[Edge]:
        """Edges that lead the player from her source to her target, and to no node twice."""
        path = self.edge_list(positions, "a path")
        source, target, _ = self.players[player]
        node, nodes, tails, heads = source, [source], self.tails, self.heads
        for edge in path:
            if node == tails[edge]:
                node = heads[edge]
            else:
                if node != heads[edge] or self.directed:
                    reject("path-joined", "a path breaks at edge {}", edge)
                node = tails[edge]
            nodes.append(node)
        require(nodes[-1] == target, "path-arrives", "a path misses {}", self.names[target])
        require(len(set(nodes)) == len(nodes), "path-simple", "a path visits a node twice")
        return path

    def subsidies(self, table: object) -> Subsidies:
        entries = self.edge_table(table, "subsidies").items()
        return self.within_weights({edge: number(value, "a subsidy") for edge, value in entries})

    def within_weights(self, subsidies: Subsidies) -> Subsidies:
        reason = "the subsidy {} on edge {} is not between 0 and its weight"
        for edge, amount in subsidies.items():
            require(0 <= amount <= self.weights[edge], "subsidy-range", reason, amount, edge)
        return subsidies

    def net_weights(self, subsidies: Subsidies) -> list[Fraction]:
        net = list(self.weights)
        for edge, amount in subsidies.items():
            net[edge] -= amount
        return net


def _name(value: object) -> str:
    if type(value) is int:
        spend(division_work(value.bit_length(), 4 * value.bit_length()))
        return str(Decimal(value))
    if not isinstance(value, str):
        reject("shape", "a node must be a string or an integer, not {}", value)
    return value


def _count(value: object) -> int:
    size = number(value, "a count")
    require(size.denominator == 1 and size >= 1, "count-positive", "{} is no player count", size)
    return size.numerator


def read_game(document: object) -> Game:
    fields = with_keys(document, "the game", ["edges"], _OPTIONAL_KEYS)
    version = fields.get("format", "exactgame/1")
    require(version == "exactgame/1", "game-format", "unknown game format {}", version)
    game = _read_edges(fields["edges"], as_flag(fields.get("directed", False), "directed"))
    if "players" in fields:
        mixed = "root" in fields or "multiplicity" in fields
        require(not mixed, "one-kind", "a game with players has no root and no multiplicity")
        for position, entry in enumerate(as_list(fields["players"], "players")):
            if len(as_list(entry, "a player")) not in (2, 3):
                reject("shape", "player {} must be [source, target] and perhaps a count", position)
            source, target, size = [*entry, 1][:3]
            game.players[position] = game.node(source), game.node(target), _count(size)
    else:
        game.root = root = game.node(fields.get("root"))
        game.players = {node: (node, root, 1) for node in range(len(game.index))}
        for name, size in as_table(fields.get("multiplicity", {}), "multiplicity").items():
            game.players[game.node(name)] = game.node(name), root, _count(size)
        del game.players[root]
    everyone = sum(sorted(size for _, _, size in game.players.values()))
    _read_sharing(game, fields)
    if game.player_weights:
        everyone = product(everyone, max(game.whole_player_weights.values()))
    measure_game(document, len(game.weights), everyone)
    return game


def _read_sharing(game: Game, fields: dict[str, Any]) -> None:
    rule = fields.get("sharing", "fair")
    require(rule in ("fair", "priority"), "sharing-rule", "unknown sharing rule {}", rule)
    game.priority = rule == "priority"
    if "player_weights" not in fields:
        return
    if game.root is None:
        given = dict(enumerate(as_list(fields["player_weights"], "player_weights")))
        if len(given) != len(game.players):
            reject("shape", "{} weights for {} players", len(given), len(game.players))
    else:
        table = as_table(fields["player_weights"], "player_weights")
        given = {game.node(name): value for name, value in table.items()}
    for player, value in given.items():
        weight = number(value, "a player's weight")
        require(weight > 0, "player-weight-sign", "a player has the weight {}", weight)
        if weight != 1 and player in game.players:
            game.player_weights[player] = weight


def _read_edges(edges: object, directed: bool) -> Game:
    index: dict[str, Node] = defaultdict(count().__next__)
    tails, heads, weights = [], [], []
    known: dict[str, Fraction] = {}  # Large games repeat few weights.
    for edge in as_list(edges, "edges"):
        if type(edge) is not list or len(edge) != 3:
            reject("shape", "an edge must be [u, v, weight], not {}", edge)
        tail, head, value = edge
        tails.append(index[tail if type(tail) is str else _name(tail)])
        heads.append(index[head if type(head) is str else _name(head)])
        weight = known.get(value) if type(value) is str else None
        if weight is None:
            weight = known[value] = number(value, "a weight")
            require(weight >= 0, "weight-sign", "the weight {} is negative", weight)
        weights.append(weight)
    return Game(dict(index), tails, heads, weights, directed)
