"""Is the state an equilibrium?"""

from collections.abc import Callable
from dataclasses import dataclass, field

from flint import fmpq

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, OutOfTime, Overtime, Progress
from exactgame.model.game import Game, Json, net_of, state_of
from exactgame.model.moves import player_json
from exactgame.model.network import Network
from exactgame.model.notion import Notion, read_notion, sharing_lines
from exactgame.model.numbers import Number, Rational, abbreviated, describe, rational, text
from exactgame.model.state import State
from exactgame.solvers.result import Result, attributes_json, printable, route_label
from exactgame.solvers.stability.deviations import profitable_moves


@dataclass(frozen=True)
class Deviation:
    """A player's best response, which costs her less than her path in the state.

    In a coalition, it is the move of `count` players of one group, priced after all have moved.
    """

    player: str | int
    source: str
    target: str
    cost: Rational
    better_cost: Rational
    gain: Rational
    path: tuple[int, ...]
    nodes: tuple[str, ...]
    count: int = field(default=1, repr=False)
    _shares_ends: bool = field(default=False, repr=False, compare=False)

    def __str__(self) -> str:
        who = "The player" if self.count == 1 else f"Each of {abbreviated(self.count)} players"
        entry = f" (entry {self.player} of players)" if self._shares_ends else ""
        return (
            f"{who} from {printable(self.source)} to {printable(self.target)}{entry} "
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
    """The verdict on a state. The result is true exactly when the state is an equilibrium.

    `deviation` is a move that one player makes alone. If coalitions were asked about, `coalition`
    holds the moves of some players who gain together, or that one move.
    """

    game: Game = field(repr=False)
    equilibrium: bool
    weight: Rational
    deviation: Deviation | None
    coalition: tuple[Deviation, ...] | None = field(default=None, repr=False)
    notion: Notion = field(default=Notion(), repr=False)

    def __bool__(self) -> bool:
        return self.equilibrium

    def __str__(self) -> str:
        weight = f"The state weighs {describe(self.weight)}."
        if self.equilibrium:
            lines = [f"Equilibrium: {self.notion.condition()}.", weight, *sharing_lines(self.game)]
            return "\n".join(lines)
        lines = ["Not an equilibrium.", str(self.deviation)]
        if self.deviation is None:
            lines[1:] = ["No player moves alone, but these do together:"]
            lines += map(str, self.coalition or ())
        return "\n".join([*lines, weight, *self.notion.lines(self.game)])

    def to_json(self) -> Json:
        keys = attributes_json(self, "equilibrium", "weight", "deviation")
        if self.notion.coalitions is not None:
            members = [
                each.to_json() | {"count": text(each.count)} for each in self.coalition or ()
            ]
            keys["coalition"] = members or None
        return keys | self.notion.to_json()

    def _problem(self) -> str:
        return "check"

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        return self.game, self.deviation.path if self.deviation else ()


def check(
    game: Game,
    *,
    alpha: Number | None = None,
    coalitions: int | str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> CheckResult:
    """Decide whether the game's state is an equilibrium under the game's subsidies.

    With `alpha`, a player moves only if she pays more than that many times her new cost. With
    `coalitions`, a number or "all", that many may move together if each of them gains. There is no
    partial answer, so `time_limit` raises `TimeoutError`. It is 120 seconds by default with
    coalitions, and otherwise there is none.

    >>> from exactgame import Game
    >>> result = check(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r"))
    >>> result.equilibrium, result.deviation.nodes, str(result.deviation.gain)
    (False, ('b', 'r'), '1/2')
    """
    notion = read_notion(alpha, coalitions)
    state = notion.state_of(game)
    if time_limit is None and state.network.coalitions > 1:
        time_limit = DEFAULT_TIME_LIMIT
    clock = Clock(time_limit, progress)
    try:
        move = next(profitable_moves(state, net_of(game), Overtime(clock)), None)
    except OutOfTime:
        raise TimeoutError("the time limit came before every player was checked") from None
    deviation = None if move is None else _best_deviation(game, move.player)
    movers: tuple[Deviation, ...] = () if deviation is None else (deviation,)
    if deviation is None and state.network.coalitions > 1:
        movers = _coalition(state, net_of(game), clock)
    coalition = movers if movers and coalitions is not None else None
    return CheckResult(game, not movers, game.weight, deviation, coalition, notion)


def _coalition(state: State, net: list[fmpq], clock: Clock) -> tuple[Deviation, ...]:
    from exactgame.solvers.coalitions.members import member_costs
    from exactgame.solvers.coalitions.search import gaining_coalition

    try:
        members = gaining_coalition(state, net, clock) or []
    except OutOfTime:
        raise TimeoutError(
            "no player moves alone, but the time limit came before every coalition was ruled out"
        ) from None
    return tuple(
        _deviation(state.network, player, path, rational(cost), rational(better_cost), size)
        for (player, path, size), (cost, better_cost) in zip(
            members, member_costs(state, net, members), strict=True
        )
    )


def _best_deviation(game: Game, position: int) -> Deviation:
    network = state_of(game).network
    player = player_json(network, position)
    better_cost, path = game.best_response(player)
    return _deviation(network, position, path, game.cost(player), better_cost, 1)


def _deviation(
    network: Network,
    position: int,
    path: tuple[int, ...],
    cost: Rational,
    better: Rational,
    count: int,
) -> Deviation:
    source, target, _ = network.demand(position)
    nodes = tuple(network.names[node] for node in network.nodes_along(source, path))
    player, gain = player_json(network, position), Rational(cost - better)
    twins = sum(entry[:2] == (source, target) for entry in network.entries) > 1
    return Deviation(player, nodes[0], nodes[-1], cost, better, gain, path, nodes, count, twins)
