"""Is the state an equilibrium?"""

from dataclasses import dataclass, field

from exactgame.model.game import Game, Json, net_of, state_of
from exactgame.model.moves import player_json
from exactgame.model.numbers import Rational, describe
from exactgame.solvers.result import Result, attributes_json, printable, route_label
from exactgame.solvers.stability.deviations import profitable_moves


@dataclass(frozen=True)
class Deviation:
    """A player's best response, which costs her less than her path in the state."""

    player: str | int
    source: str
    target: str
    cost: Rational
    better_cost: Rational
    gain: Rational
    path: tuple[int, ...]
    nodes: tuple[str, ...]

    def __str__(self) -> str:
        return (
            f"The player from {printable(self.source)} to {printable(self.target)} "
            f"pays {describe(self.cost)}.\n"
            f"By {route_label(self.nodes)} ({_edges_label(self.path)}) "
            f"she would pay {describe(self.better_cost)}, a gain of {describe(self.gain)}."
        )

    def to_json(self) -> Json:
        who = attributes_json(self, "player", "source", "target")
        return who | attributes_json(self, "cost", "better_cost", "gain", "path", "nodes")


def _edges_label(path: tuple[int, ...]) -> str:
    if len(path) > 8:
        return f"{len(path):,} edges"
    return f"{'edge' if len(path) == 1 else 'edges'} {', '.join(map(str, path))}"


@dataclass(frozen=True)
class CheckResult(Result):
    """The verdict on a state. The result is true exactly when the state is an equilibrium."""

    game: Game = field(repr=False)
    equilibrium: bool
    weight: Rational
    deviation: Deviation | None

    def __bool__(self) -> bool:
        return self.equilibrium

    def __str__(self) -> str:
        weight = f"The state weighs {describe(self.weight)}."
        if self.deviation is None:
            return f"Equilibrium: no player gains by changing her path.\n{weight}"
        return f"Not an equilibrium.\n{self.deviation}\n{weight}"

    def to_json(self) -> Json:
        return attributes_json(self, "equilibrium", "weight", "deviation")

    def _problem(self) -> str:
        return "check"

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        return self.game, self.deviation.path if self.deviation else ()


def check(game: Game) -> CheckResult:
    """Decide whether the game's state is an equilibrium under the game's subsidies.

    >>> from exactgame import Game
    >>> result = check(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r"))
    >>> result.equilibrium, result.deviation.nodes, str(result.deviation.gain)
    (False, ('b', 'r'), '1/2')
    """
    move = next(profitable_moves(state_of(game), net_of(game)), None)
    deviation = None if move is None else _best_deviation(game, move.player)
    return CheckResult(game, deviation is None, game.weight, deviation)


def _best_deviation(game: Game, position: int) -> Deviation:
    network = state_of(game).network
    player = player_json(network, position)
    cost = game.cost(player)
    better_cost, path = game.best_response(player)
    source = network.demand(position).source
    nodes = tuple(network.names[node] for node in network.nodes_along(source, path))
    gain = Rational(cost - better_cost)
    return Deviation(player, nodes[0], nodes[-1], cost, better_cost, gain, path, nodes)
