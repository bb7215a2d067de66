"""The sharing rule over symbols: the one place where the engine says what a player pays."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import sympy

from exactgame.model.sharing import with_newcomer
from exactgame.model.state import State
from proofs_check.algebra.functions import Expression


class FairShares:
    """The users of an edge pay equal parts. A player who is not in `counts` is alone."""

    def __init__(
        self, state: State, weights: Sequence[Expression], counts: Mapping[int, Expression]
    ) -> None:
        self._weights = weights
        self._users: defaultdict[int, dict[int, Expression]] = defaultdict(dict)
        for player in state.network.players:
            for edge in state.path(player):
                self._users[edge][player] = counts.get(player, sympy.S.One)
        self._prices: dict[tuple[int, bool], Expression] = {}

    def price(self, player: int, edge: int) -> Expression:
        """What she pays for an edge of her path, or would pay if she alone moved to it."""
        key = edge, player in self._users[edge]
        if key not in self._prices:
            load = sympy.Add(*self._users[edge].values())
            self._prices[key] = self._weights[edge] / (load if key[1] else with_newcomer(load))
        return self._prices[key]
