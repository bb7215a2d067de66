"""Which states a claim ranges over, and when that loses nothing."""

from typing import Any

from ..core.claims import require_derived
from ..core.game import Game


def trees_suffice(game: Game) -> bool:
    """Whether a proof about designs need cover only trees. A broadcast game's states are trees."""
    return game.root is not None or (game.has_one_target and game.alpha == 1 and not game.priority)


def can_part(game: Game) -> bool:
    """Whether some choices of a path for each single player are no states."""
    sizes = [size for source, target, size in game.players.values() if source != target]
    return (max(sizes, default=0) if game.root is None else sum(sizes)) > 1


def is_restricted(game: Game) -> bool:
    return game.alpha != 1 and can_part(game)


def states_in_words(game: Game) -> str:
    return "choices of one path for each entry" if game.root is None else "spanning trees"


def scope_keys(game: Game) -> list[str]:
    return [] if game.is_plain else ["restricted"]


def scope_sentence(game: Game, claim: dict[str, Any]) -> str:
    require_derived(claim, **dict.fromkeys(scope_keys(game), is_restricted(game)))
    if not is_restricted(game):
        return ""
    return f" The lightest state of all aside, this is about the {states_in_words(game)} only."
