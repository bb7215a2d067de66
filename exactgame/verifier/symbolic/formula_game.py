"""A game without a state, whose weights and counts are formulas."""

import re
from collections.abc import Container
from typing import Any

from ..core.game import Edge, read_game
from ..core.rules import as_list, as_table, require
from .formulas import Formula
from .polynomials import ONE, Quotient
from .region import Region, as_triple

GAME_KEYS = ("root", "multiplicity", "players", "directed", "player_weights", "sharing")


class FormulaGame:
    """`game` is its graph, its players and its rule, with 1 for every weight and count."""

    def __init__(self, region: Region, fields: dict[str, Any]) -> None:
        edges = [as_triple(edge) for edge in as_list(fields["edges"], "edges")]
        shape = fields | {"edges": [[u, v, 1] for u, v, _ in edges]}
        shape.pop("player_weights", None)
        entries = [as_triple(entry) for entry in as_list(fields.get("players", []), "players")]
        crowds = as_table(fields.get("multiplicity", {}), "multiplicity")
        shape |= {"players": [entry[:2] for entry in entries]} if "players" in fields else {}
        shape |= {"multiplicity": dict.fromkeys(crowds, 1)} if "multiplicity" in fields else {}
        self.game = game = read_game(shape)
        counts: dict[int, Any] = dict.fromkeys(game.players, "1")
        counts |= {at: entry[2] for at, entry in enumerate(entries)}
        counts |= {game.player(name): count for name, count in crowds.items()}

        self.weights = [at_least(region, weight, 0, "weight-sign") for *_, weight in edges]
        self.counts = {p: at_least(region, c, 1, "count-positive") for p, c in counts.items()}
        self.player_weights = {p: region.read(w) for p, w in self._player_weights(fields).items()}
        for weight in self.player_weights.values():
            region.require_some([weight.value], ">", "player-weight-sign")

    def _player_weights(self, fields: dict[str, Any]) -> dict[int, Any]:
        if "player_weights" not in fields:
            return {}
        if self.game.root is not None:
            table = as_table(fields["player_weights"], "player_weights")
            return {self.game.player(name): weight for name, weight in table.items()}
        listed = as_list(fields["player_weights"], "player_weights")
        require(len(listed) == len(self.game.players), "shape", "each player needs one weight")
        return dict(enumerate(listed))

    def player_weight(self, player: int) -> Quotient:
        return self.player_weights[player].value if player in self.player_weights else Quotient(ONE)

    def player_name(self, player: int) -> str:
        return str(player) if self.game.root is None else quoted(self.game.names[player])

    def lines(self, paths: dict[int, list[Edge]] | None = None) -> list[str]:
        game, names = self.game, [quoted(name) for name in self.game.names]
        kind, joint = ("directed", "->") if game.directed else ("undirected", "-")
        root = "" if game.root is None else f" broadcast game with root {names[game.root]}"
        legend = "" if paths is None else " (* is in use)"
        used: Container[Edge] = {edge for path in (paths or {}).values() for edge in path}
        lines = [f"In this {kind}{root or ' game'}, with {self._rule()}{legend}:"]
        for edge, weight in enumerate(self.weights):
            ends = f"{names[game.tails[edge]]} {joint} {names[game.heads[edge]]}"
            lines.append(f"  {'*' if edge in used else ' '} {edge}: {ends}, {weight.text}")
        for player, (source, target, _) in game.players.items():
            count, own = self.counts[player].text, self.player_weights.get(player)
            each = f", each of weight {own.text}" if own else ""
            if game.root is None:
                way = f" by edges {paths[player]}" if paths else ""
                ends = f"from {names[source]} to {names[target]}"
                lines.append(f"  player {player}: {count} {ends}{way}{each}")
            elif count != "1" or own:
                lines.append(f"  players at {names[source]}: {count}{each}")
        return lines

    def _rule(self) -> str:
        if self.game.priority:
            order = ", ".join(map(self.player_name, self.game.players))
            return f"priority sharing in the order {order}"
        return (
            "sharing in proportion to players' weights" if self.player_weights else "fair sharing"
        )


def at_least(region: Region, text: object, least: int, rule: str) -> Formula:
    formula = region.read(text)
    value = formula.value.minus(Quotient(ONE)) if least else formula.value
    region.require_some([value], ">=", rule)
    return formula


def quoted(name: str) -> str:
    """An author's name for something, which must not pass for part of the statement."""
    return name if re.fullmatch(r"[\w.:~][\w.:~']*", name) else repr(name)
