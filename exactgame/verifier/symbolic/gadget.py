"""A game in one state, whose weights and counts are formulas."""

import re
from collections import defaultdict
from functools import reduce
from typing import Any

from ..core.game import Edge, Node, read_game
from ..core.limits import spend
from ..core.rules import as_list, as_table, require, with_keys
from ..core.state import read_state
from .formulas import Formula
from .polynomials import ONE, ZERO, Quotient
from .region import Region, as_triple

_OPTIONAL_KEYS = ("root", "multiplicity", "players", "directed", "tree", "paths")


class Gadget:
    """`game` is its graph and its players, with 1 for every weight and count."""

    def __init__(self, region: Region, document: object, outside: object) -> None:
        fields = with_keys(document, "the game", ["edges"], _OPTIONAL_KEYS)
        require("tree" in fields or "paths" in fields, "state-given", "the game gives no state")
        edges = [as_triple(edge) for edge in as_list(fields["edges"], "edges")]
        shape = fields | {"edges": [[u, v, 1] for u, v, _ in edges]}
        entries = [as_triple(entry) for entry in as_list(fields.get("players", []), "players")]
        crowds = as_table(fields.get("multiplicity", {}), "multiplicity")
        shape |= {"players": [entry[:2] for entry in entries]} if "players" in fields else {}
        shape |= {"multiplicity": dict.fromkeys(crowds, 1)} if "multiplicity" in fields else {}
        self.game = game = read_game(shape)
        state = read_state(game, shape)
        counts: dict[int, Any] = dict.fromkeys(game.players, "1")
        counts |= {at: entry[2] for at, entry in enumerate(entries)}
        counts |= {game.player(name): count for name, count in crowds.items()}

        self.weights = [_at_least(region, weight, 0, "weight-sign") for *_, weight in edges]
        self.counts = {p: _at_least(region, c, 1, "count-positive") for p, c in counts.items()}
        self.outside: dict[Node, Formula] = {
            game.node(name): _at_least(region, cost, 0, "outside-sign")
            for name, cost in as_table(outside, "outside").items()
        }
        self.paths: dict[int, list[Edge]] = {}
        users = defaultdict(list)
        for player in game.players:
            self.paths[player] = state.path(player)
            spend(len(self.paths[player]))
            for edge in self.paths[player]:
                users[edge].append(self.counts[player].value)
        self._loads = {edge: reduce(Quotient.plus, sizes) for edge, sizes in users.items()}
        self._prices: dict[tuple[Edge, bool], Quotient] = {}

    def price(self, player: int, edge: Edge) -> Quotient:
        """The sharing rule: an edge's users pay equal parts, and she would be one of them."""
        key = edge, edge in self.paths[player]
        if key not in self._prices:
            load = self._loads.get(edge, Quotient(ZERO))
            sharers = load if key[1] else load.plus(Quotient(ONE))
            self._prices[key] = self.weights[edge].value.times(sharers.inverse())
        return self._prices[key]

    def player_name(self, player: int) -> str:
        return str(player) if self.game.root is None else quoted(self.game.names[player])

    def lines(self) -> list[str]:
        game, names = self.game, [quoted(name) for name in self.game.names]
        kind, joint = ("directed", "->") if game.directed else ("undirected", "-")
        root = "" if game.root is None else f" broadcast game with root {names[game.root]}"
        lines = [f"In this {kind}{root or ' game'}, with fair sharing (* is in use):"]
        for edge, weight in enumerate(self.weights):
            ends = f"{names[game.tails[edge]]} {joint} {names[game.heads[edge]]}"
            lines.append(f"  {'*' if edge in self._loads else ' '} {edge}: {ends}, {weight.text}")
        for player, (source, target, _) in game.players.items():
            count = self.counts[player].text
            if game.root is None:
                way = f"from {names[source]} to {names[target]} by edges {self.paths[player]}"
                lines.append(f"  player {player}: {count} {way}")
            elif count != "1":
                lines.append(f"  players at {names[source]}: {count}")
        for node, cost in self.outside.items():
            lines.append(f"  a path may leave at {names[node]}, and pay at least {cost.text} more")
        return lines


def _at_least(region: Region, text: object, least: int, rule: str) -> Formula:
    formula = region.read(text)
    value = formula.value.minus(Quotient(ONE)) if least else formula.value
    region.require_some([value], ">=", rule)
    return formula


def quoted(name: str) -> str:
    """An author's name for something, which must not pass for part of the statement."""
    return name if re.fullmatch(r"[\w.:~']+", name) else repr(name)
