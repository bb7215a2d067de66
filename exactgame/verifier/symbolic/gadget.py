"""A game of formulas in one state, and what each player pays there."""

from collections import defaultdict
from functools import reduce

from ..core.game import Edge, Node
from ..core.limits import spend
from ..core.rules import as_table, require, with_keys
from ..core.state import read_state
from .formula_game import GAME_KEYS, FormulaGame, at_least, quoted
from .formulas import Formula
from .polynomials import ZERO, Quotient
from .region import Region


class Gadget:
    """`outside` is the least that a path pays after it leaves the graph at a node."""

    def __init__(
        self, formulas: FormulaGame, paths: dict[int, list[Edge]], outside: dict[Node, Formula]
    ) -> None:
        self.formulas, self.game, self.paths, self.outside = formulas, formulas.game, paths, outside
        self._users: defaultdict[Edge, list[int]] = defaultdict(list)
        for player, path in paths.items():
            spend(len(path))
            for edge in path:
                self._users[edge].append(player)
        self._loads: dict[Edge, Quotient] = {}
        self._prices: dict[tuple[Edge, bool, Quotient], Quotient] = {}

    def price(self, player: int, edge: Edge) -> Quotient:
        """The sharing rule. Of several players at one place, she is the first in the order."""
        cost = self.formulas.weights[edge].value
        if self.game.priority:
            spend(len(self._users[edge]) // 16)
            return Quotient(ZERO) if min(self._users[edge], default=player) < player else cost
        key = _, uses, own = edge, edge in self.paths[player], self.formulas.player_weight(player)
        if key not in self._prices:
            load = self._load(edge) if uses else self._load(edge).plus(own)
            self._prices[key] = cost.times(own).times(load.inverse())
        return self._prices[key]

    def _load(self, edge: Edge) -> Quotient:
        if edge not in self._loads:
            counts, weight = self.formulas.counts, self.formulas.player_weight
            parts = (counts[user].value.times(weight(user)) for user in self._users[edge])
            self._loads[edge] = reduce(Quotient.plus, parts, Quotient(ZERO))
        return self._loads[edge]

    def lines(self) -> list[str]:
        return self.formulas.lines(self.paths) + [
            f"  a path may leave at {quoted(self.game.names[node])}, "
            f"and pay at least {cost.text} more"
            for node, cost in self.outside.items()
        ]


def read_gadget(region: Region, document: object, outside: object) -> Gadget:
    fields = with_keys(document, "the game", ["edges"], [*GAME_KEYS, "tree", "paths"])
    require("tree" in fields or "paths" in fields, "state-given", "the game gives no state")
    formulas = FormulaGame(region, fields)
    game, state = formulas.game, read_state(formulas.game, fields)
    paths = {}
    for player in game.players:
        paths[player] = state.path(player)
        spend(len(paths[player]))
    leaving = {
        game.node(name): at_least(region, cost, 0, "outside-sign")
        for name, cost in as_table(outside, "outside").items()
    }
    return Gadget(formulas, paths, leaving)
