"""Holding what a builder made against the paper's definition of it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.constructions.definitions.graph import Graph, NotAsDefined, compare
from exactgame.errors import InputError
from exactgame.model.game import Game


class ConstructionError(RuntimeError):
    """exactgame built a graph that is not the paper's. That says nothing about the input.

    `game` is the faulty graph, if it makes a game at all.
    """

    def __init__(self, reason: str, game: Game | None = None) -> None:
        super().__init__(f"the built graph is not the paper's: {reason}")
        self.reason, self.game = reason, game

    def __reduce__(self) -> tuple[type, tuple[str, Game | None]]:
        return ConstructionError, (self.reason, self.game)


@contextmanager
def building() -> Iterator[None]:
    """Around a builder whose input is known to be good, so that any error is the builder's."""
    try:
        yield
    except (ConstructionError, MemoryError):
        raise
    except NotAsDefined as fault:
        raise ConstructionError(str(fault)) from None
    except Exception as error:
        raise ConstructionError(f"building it ended in {type(error).__name__}: {error}") from error


def _shares_equally(built: Game | Blueprint) -> bool:
    return built.sharing == "fair" and not built.player_weights


def inspect_game(game: Game, defined: Graph) -> None:
    """Raise `ConstructionError` unless the game is the defined graph, in its tree, unsubsidised."""
    if game.subsidies:
        raise ConstructionError("it has subsidies", game)
    tree = set(game.tree or ())
    edges = ((u, v, weight, at in tree) for at, (u, v, weight) in enumerate(game.edges))
    built = Graph(edges, game.multiplicity, game.root, game.directed, _shares_equally(game))
    try:
        compare(built, defined)
    except NotAsDefined as fault:
        raise ConstructionError(str(fault), game) from None


def inspect_blueprint(
    blueprint: Blueprint, defined: Graph, example: Mapping[Quantity, Quantity] | None = None
) -> None:
    """The same for a blueprint, which may be too broken to make a game.

    It may hold symbols. The error's game then has the values of `example`.
    """
    edges = ((u, v, weight, tree) for u, v, weight, tree, _ in blueprint.edges)
    root = None if blueprint.players else blueprint.root
    equally = _shares_equally(blueprint)
    try:
        compare(Graph(edges, blueprint.multiplicity, root, blueprint.directed, equally), defined)
    except NotAsDefined as fault:
        game = None
        with suppress(InputError):
            game = blueprint.substituted(example or {}).game()
        raise ConstructionError(str(fault), game) from None
