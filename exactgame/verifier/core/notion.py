"""The notion of equilibrium that a claim is about, and the words that name it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from .arithmetic import number
from .game import Game, Subsidies
from .rules import reject, require, show
from .state import State

Judge = Callable[[State, Subsidies, dict[str, Any], object], str]


def with_notion(*keys: str) -> Callable[[Judge], Judge]:
    """Let a claim hold these of `alpha` and `coalitions`. The game then carries them for it.

    The sentence ends with its notion.
    """

    def decorate(judge: Judge) -> Judge:
        @wraps(judge)
        def verify_claim(
            state: State, given: Subsidies, claim: dict[str, Any], proof: object
        ) -> str:
            notion = {key: claim[key] for key in keys if key in claim}
            _apply(state.game, notion)
            rest = {key: value for key, value in claim.items() if key not in notion}
            sentence = judge(state, given, rest, proof)
            return f"{sentence} {_in_words(state.game, notion.get('coalitions', 1))}"

        return verify_claim

    return decorate


def _apply(game: Game, notion: dict[str, Any]) -> None:
    game.alpha = number(notion.get("alpha", 1), "alpha")
    require(game.alpha >= 1, "alpha-range", "alpha is {}, which is below 1", game.alpha)
    everyone = sum(sorted(size for *_, size in game.players.values())) or 1
    size = notion.get("coalitions", 1)
    if size != "all" and (type(size) is not int or size < 1):
        reject("shape", 'coalitions must be a positive integer or "all", not {}', size)
    # Under priority, what a coalition's first member pays depends on no other: she gains alone too.
    game.coalitions = 1 if game.priority else everyone if size == "all" else min(size, everyone)


def _in_words(game: Game, size: int | str) -> str:
    gains = "gains"
    if game.alpha != 1:
        gains = f"cuts her cost by a factor of more than {show(game.alpha)}"
    condition = f"no single player {gains} by moving"
    if size != 1:
        limit = "any size" if size == "all" else f"up to {show(size)} players"
        condition = f"no coalition of {limit} can move so that each member {gains}"
    rule = "the users of an edge pay equal parts"
    if game.priority:
        rule = "an edge's first user pays all of it"
    elif game.player_weights:
        rule = "players pay in proportion to their weights"
    return f"Here {rule}, and in an equilibrium {condition}."
