"""The labels from which a reader works out who pays what: loads, player weights and priorities."""

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq

from exactgame.drawing.label_text import short_amount, short_number
from exactgame.model.numbers import ONE, abbreviated
from exactgame.model.state import State

_MOST_PLAYERS_LISTED = 3


class Shares:
    def __init__(self, state: State) -> None:
        self._state, self._network = state, state.network
        self._weights = state.network.player_weights

    def on(self, edge: int) -> int:
        """What decides the shares of an edge in use: its users' number or weight, or the first."""
        return self._state.sharing.usage[edge]

    @cached_property
    def traffic(self) -> Sequence[int]:
        """What the thickness of each edge follows, in players of the least weight."""
        if self._network.priority or not self._weights:
            return self._state.loads
        whole = self._network.whole_player_weights
        least = min(map(whole.__getitem__, self._network.players))
        return [total // least for total in self._state.sharing.usage]

    def _users_weight(self, edge: int) -> fmpq:
        unit = self._weights[0] / self._network.whole_player_weights[0] if self._weights else ONE
        return self.on(edge) * unit

    def _rank(self, player: int) -> str:
        root = self._network.root
        return _ordinal(player if root is not None and root < player else player + 1)

    def edge_text(self, edge: int) -> str:
        if self._network.priority:
            return self._rank(self.on(edge))
        if self._weights:
            return f"w={short_amount(self._users_weight(edge))}"
        return short_number(self.on(edge), 2)

    def edge_key(self) -> str:
        """What `edge_text` means."""
        return "who pays" if self._network.priority else "users' w" if self._weights else "load"

    def edge_facts(self, edge: int) -> list[str]:
        if self._network.shares_equally or not self._state.loads[edge]:
            return []
        if self._network.priority:
            return [f"paid by the {self._rank(self.on(edge))} in priority"]
        return [f"its users weigh {abbreviated(self._users_weight(edge))}"]

    def players_text(self, players: Sequence[int]) -> str:
        """What follows these players' names: their weights and their places in the order."""
        first, parts = players[:_MOST_PLAYERS_LISTED], []
        more = ", …" if len(players) > len(first) else ""
        if self._weights and len({self._weights[player] for player in players}) == 1:
            parts.append(f"w={short_amount(self._weights[first[0]])}")
        elif self._weights:
            parts.append("w=" + ", ".join(short_amount(self._weights[p]) for p in first) + more)
        if self._network.priority:
            parts.append(", ".join(map(self._rank, first)) + more)
        return f" ({'; '.join(parts)})" if parts else ""

    def player_facts(self, player: int) -> list[str]:
        facts = [f"player weight {abbreviated(self._weights[player])}"] if self._weights else []
        return facts + ([f"{self._rank(player)} in priority"] if self._network.priority else [])

    def rule_text(self, explained: bool) -> str:
        """The sharing rule, unless it is equal shares. `explained` adds how to read the labels."""
        if self._network.priority:
            despite = ", whatever her weight w" if self._weights else ""
            reading = f": an edge's first user pays{despite}" if explained else ""
            return f"priority sharing{reading}"
        if self._weights:
            return "w: a player's weight" if explained else "weighted players"
        return ""


def _ordinal(number: int) -> str:
    """
    >>> [_ordinal(number) for number in (1, 2, 3, 4, 11, 12, 21, 113)]
    ['1st', '2nd', '3rd', '4th', '11th', '12th', '21st', '113th']
    """
    endings = {} if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"
