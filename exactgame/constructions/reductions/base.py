"""What the three reductions have in common."""

from dataclasses import dataclass, field
from functools import cached_property

from exactgame.constructions.blueprint import Blueprint
from exactgame.constructions.definitions.graph import Graph
from exactgame.constructions.inspection import inspect_blueprint, inspect_game
from exactgame.errors import InputError
from exactgame.model.game import Game


@dataclass(frozen=True)
class BaseReduction:
    """A finished blueprint and its game, whose comment is `str(self)`."""

    blueprint: Blueprint = field(compare=False, kw_only=True)

    @cached_property
    def game(self) -> Game:
        return self.blueprint.game(comment=str(self))


def inspect_reduction(reduction: BaseReduction, defined: Graph) -> None:
    """Raise `ConstructionError` unless the reduction's game is the graph that the paper defines."""
    try:
        game = reduction.game
    except InputError:
        inspect_blueprint(reduction.blueprint, defined)  # It can say what is amiss.
        raise
    inspect_game(game, defined)
