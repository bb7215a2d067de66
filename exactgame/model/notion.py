"""The notion of equilibrium that a question asks about: who may move, and for what gain."""

from dataclasses import dataclass, replace

from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, Json, state_of
from exactgame.model.numbers import (
    Number,
    Rational,
    abbreviated,
    exact,
    rational,
    text,
    whole_number,
)
from exactgame.model.state import State, moved_to


@dataclass(frozen=True)
class Notion:
    """Up to `coalitions` players move if each pays more than `alpha` times her new cost.

    None stands for an option that was not given, and means 1.
    """

    alpha: Rational | None = None
    coalitions: int | str | None = None

    def state_of(self, game: Game) -> State:
        """The game's state, on a network that tells the solvers of this notion."""
        state = state_of(game)
        network, size = state.network, 1
        # Under priority a coalition's first member gains as much alone, so coalitions add nothing.
        if self.coalitions is not None and not network.priority:
            everyone = max(1, sum(network.demand(player).size for player in network.players))
            size = min(self.coalitions, everyone) if isinstance(self.coalitions, int) else everyone
        if (alpha := exact(self.alpha or 1)) == 1 and size == 1:
            return state
        return moved_to(replace(network, alpha=alpha, coalitions=size), state)

    def to_json(self) -> Json:
        keys: Json = {} if self.alpha is None else {"alpha": text(self.alpha)}
        return keys if self.coalitions is None else keys | {"coalitions": self.coalitions}

    def condition(self) -> str:
        """What holds at an equilibrium, in words."""
        gains = "gains"
        if self.alpha not in (None, 1):
            gains = f"cuts her cost by a factor of more than {abbreviated(self.alpha or 1)}"
        if self.coalitions in (None, 1):
            return f"no player {gains} by changing her path"
        size = self.coalitions
        who = f"coalition of up to {abbreviated(size)}" if isinstance(size, int) else "coalition"
        return f"no {who} can move so that each member {gains}"

    def lines(self, game: Game) -> list[str]:
        """What a result adds to its text, unless the game and the notion are the plain ones."""
        lines = []
        if self.alpha not in (None, 1) or self.coalitions not in (None, 1):
            lines.append(f"In an equilibrium, {self.condition()}.")
        return lines + sharing_lines(game)


def sharing_lines(game: Game) -> list[str]:
    if game.sharing == "priority":
        despite = ", whatever the players' weights" if game.player_weights else ""
        return [f"An edge's first user pays all of it{despite}."]
    return ["Players pay in proportion to their weights."] if game.player_weights else []


def read_notion(alpha: Number | None = None, coalitions: int | str | None = None) -> Notion:
    if alpha is not None and (factor := exact(alpha, "alpha")) < 1:
        raise InputError(f"alpha: expected at least 1, got {abbreviated(factor)}")
    if coalitions is not None and coalitions != "all":
        try:
            coalitions = whole_number(coalitions, "coalitions", least=1)
        except InputError:
            expected = "a whole number of at least 1, or 'all'"
            raise InputError(f"coalitions: expected {expected}, got {quoted(coalitions)}") from None
        if coalitions >= 10**1000:
            raise InputError("coalitions: a size has at most 1,000 digits; 'all' sets no limit")
    return Notion(None if alpha is None else rational(exact(alpha)), coalitions)
