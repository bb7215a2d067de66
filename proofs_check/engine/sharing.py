"""The sharing rule over symbols: the one place where the engine says what a player pays."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import sympy

from exactgame.model.state import State
from proofs_check.algebra.functions import Expression


class Shares:
    """What players pay in one state. A count or a player's weight that is not given is 1."""

    def __init__(
        self,
        state: State,
        weights: Sequence[Expression],
        counts: Mapping[int, Expression],
        player_weights: Mapping[int, Expression],
    ) -> None:
        self._weights, self._player_weights = weights, player_weights
        self._priority = state.network.priority
        self._users: defaultdict[int, dict[int, Expression]] = defaultdict(dict)
        for player in state.network.players:
            load = counts.get(player, sympy.S.One) * player_weights.get(player, sympy.S.One)
            for edge in state.path(player):
                self._users[edge][player] = load
        self._prices: dict[tuple[int, bool, Expression], Expression] = {}

    def price(self, player: int, edge: int) -> Expression:
        """What she pays for an edge of her path, or would pay if she alone moved to it.

        Under priority she is the first of her group. The others pay nothing, and so never move.
        """
        users = self._users[edge]
        if self._priority:
            return sympy.S.Zero if min(users, default=player) < player else self._weights[edge]
        key = _, uses, own = edge, player in users, self._player_weights.get(player, sympy.S.One)
        if key not in self._prices:
            load = sympy.Add(*users.values(), 0 if uses else own)
            self._prices[key] = self._weights[edge] * own / load
        return self._prices[key]
