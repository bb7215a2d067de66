"""What the three reductions have in common."""

from dataclasses import dataclass, field
from functools import cached_property

from exactgame.constructions.blueprint import Blueprint
from exactgame.model.game import Game


@dataclass(frozen=True)
class BaseReduction:
    """A finished blueprint and its game, whose comment is `str(self)`."""

    blueprint: Blueprint = field(compare=False, kw_only=True)

    @cached_property
    def game(self) -> Game:
        return self.blueprint.game(comment=str(self))
