"""Best-response dynamics: players take turns to move to a cheapest path until nobody gains."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import cycle

from flint import fmpq

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, OutOfTime, Progress
from exactgame.model.costs import better_response, cost_of, potential_of
from exactgame.model.game import Game, Json, net_of, state_of
from exactgame.model.moves import player_json
from exactgame.model.notion import Notion, read_notion
from exactgame.model.numbers import Number, Rational, approximate, counted, describe, rational, text
from exactgame.model.sharing import Profile, sharing_among
from exactgame.model.state import PathState, State, TreeState, weight_of
from exactgame.solvers.fair_multicast.responses import Responses
from exactgame.solvers.fair_multicast.tree import common_target
from exactgame.solvers.result import Result, attributes_json, printable
from exactgame.solvers.result_routes import brief, route_lines, route_of
from exactgame.solvers.result_states import Paths, Tree, state_from, state_key, tree_and_paths
from exactgame.solvers.stability.deviations import profitable_moves

# H(n) has about 0.87 n digits, and every step would repeat that many.
MOST_PLAYERS_FOR_POTENTIAL = 20_000
_MOST_SHOWN = 20


@dataclass(frozen=True)
class DynamicsStep:
    """The `count` players of one node or entry move to `path`, one after another.

    The first paid `cost` and pays `better_cost`; each later one gains at least as much.
    `potential` is the potential afterwards.
    """

    player: str | int
    count: int
    path: tuple[int, ...]
    cost: Rational
    better_cost: Rational
    potential: Rational | None

    def __str__(self) -> str:
        name = printable(self.player) if isinstance(self.player, str) else self.player
        group = "" if self.count == 1 else f" (the first of {brief(self.count)})"
        before, after = brief(self.cost), brief(self.better_cost)
        line = f"player {name}{group} pays {after} instead of {before}"
        if approximate(self.cost) == approximate(self.better_cost):
            line += f", a gain of {brief(self.cost - self.better_cost)}"
        return line if self.potential is None else f"{line}; potential {brief(self.potential)}"

    def to_json(self) -> Json:
        movers = {"player": self.player, "count": text(self.count)}
        return movers | attributes_json(self, "path", "cost", "better_cost", "potential")


@dataclass(frozen=True)
class DynamicsResult(Result):
    """The `steps` from the game's state, and the state that they reach.

    `equilibrium` is None if time ran out first; then the state and its `weight` are None too.
    It is False, with no state either, if the steps return to where the first `cycle_start` led.
    Potentials are None with unequal shares, and in a game of more than 20,000 players. A broadcast
    game that is not plain may end in `paths`, one for each of its `players`, that form no tree.
    """

    game: Game = field(repr=False)
    equilibrium: bool | None
    initial_potential: Rational | None
    steps: tuple[DynamicsStep, ...]
    weight: Rational | None
    tree: Tree | None
    paths: Paths | None
    cycle_start: int | None = field(default=None, repr=False)
    notion: Notion = field(default=Notion(), repr=False)
    _within_paths: bool = field(default=False, repr=False, compare=False)

    def __str__(self) -> str:
        moves = counted(len(self.steps), "step")
        if self.cycle_start is not None:
            earlier = f"after step {self.cycle_start:,}" if self.cycle_start else "at the start"
            lines = [f"A cycle: after {moves} every player is where she was {earlier}."]
        elif self.weight is None:
            lines = [f"Stopped after {moves}, before an equilibrium was confirmed."]
        elif self._within_paths:
            lines = [
                f"Nobody gains after {moves}. The paths reached hold a tree that gives everyone "
                f"the same costs: an equilibrium of weight {describe(self.weight)}."
            ]
        else:
            lines = [f"An equilibrium of weight {describe(self.weight)} is reached in {moves}."]
        network = state_of(self.game).network
        lines += self.notion.lines(self.game)
        if self.initial_potential is not None:
            lines.append(f"The potential starts at {brief(self.initial_potential)}.")
        elif network.shares_equally:
            lines.append(
                f"With over {MOST_PLAYERS_FOR_POTENTIAL:,} players the potential is too long to "
                "write out. It falls by each mover's gain."
            )
        for at, step in enumerate(self.steps[:_MOST_SHOWN], 1):
            player = network.index[step.player] if isinstance(step.player, str) else step.player
            lines += [f"{at:3}. {step}", f"     by {route_of(network, player, step.path)}"]
        if len(self.steps) > _MOST_SHOWN:
            lines.append(f"  and {len(self.steps) - _MOST_SHOWN:,} more (see --json)")
        if self.weight is not None:
            final = state_from(self.game, self.tree, self.paths)
            after = ", with costs after subsidies" if self.game.subsidies else ""
            heading = "That tree" if self._within_paths else "Final state"
            lines += [f"{heading}{after}:", *route_lines(final, net_of(self.game))]
        return "\n".join(lines)

    def to_json(self) -> Json:
        state = state_key(self.game)
        keys = ["equilibrium", "initial_potential", "steps", "weight", state]
        if not self.notion.state_of(self.game).network.is_plain:
            keys += ["paths", "cycle_start"]
        return attributes_json(self, *keys) | self.notion.to_json()

    def _problem(self) -> str:
        return "dynamics"

    def _pictured(self) -> tuple[Game, tuple[int, ...]]:
        if self.weight is None:
            return self.game, ()
        if self.game.root is not None and self.tree is None:
            return _with_players_listed(self.game, self.paths), ()
        return self.game.with_state(tree=self.tree, paths=self.paths), ()


def _with_players_listed(game: Game, paths: Paths | None) -> Game:
    """A broadcast game as one with `players`, whose state can be any paths."""
    document, network = game.to_json(), state_of(game).network
    for key in ("root", "multiplicity", "tree"):
        document.pop(key, None)
    if network.player_weights:
        document["player_weights"] = [network.player_weights[p] for p in network.players]
    return Game.from_json(document | {"players": game.players, "paths": paths})


class _Play(Profile):
    """A path for each node or entry. In a broadcast game they need not form a tree."""

    def __init__(self, start: State, net: Sequence[fmpq]) -> None:
        self.start, self.network, self.net = start, start.network, net
        self.loads = list(start.loads)
        self.sharing = start.sharing
        self.moved: dict[int, tuple[int, ...]] = {}
        players = sum(self.network.demand(player).size for player in self.network.players)
        self.cycle_start: int | None = None
        writable = self.network.shares_equally and players <= MOST_PLAYERS_FOR_POTENTIAL
        self.potential = potential_of(self.loads, net) if writable else None

    def path(self, player: int) -> tuple[int, ...]:
        return self.moved[player] if player in self.moved else self.start.path(player)

    def public_potential(self) -> Rational | None:
        return None if self.potential is None else rational(self.potential)

    def steps(self, clock: Clock) -> Iterator[DynamicsStep]:
        """Players take turns in order, until a round passes without a move or the paths recur."""
        if next(profitable_moves(self.start, self.net, clock), None) is None:
            return
        players, content, made = self.network.players, 0, 0
        # Only weights can make a cycle: other games have a potential, or an order of players.
        seen = {self._changes(): 0} if self.network.player_weights else None
        for player in cycle(players):
            if content == len(players):
                return
            clock.check()
            clock.report(f"{made:,} steps")
            if step := self._respond(player):
                content, made = 0, made + 1
                yield step
                if seen and (first := seen.setdefault(self._changes(), made)) < made:
                    self.cycle_start = first
                    return
                self._share_anew(clock)
            content += 1

    def _share_anew(self, clock: Clock) -> None:
        """Unequal shares take a walk along every path, which is long in a deep tree."""
        if self.network.shares_equally:
            del self.sharing
        else:
            paths = map(self.path, clock.watching(self.network.players))
            self.sharing = sharing_among(self.network, paths)

    def _changes(self) -> frozenset[tuple[int, tuple[int, ...]]]:
        return frozenset(item for item in self.moved.items() if item[1] != self.start.path(item[0]))

    @cached_property
    def _responses(self) -> Responses | None:
        target = common_target(self)
        return None if target is None else Responses(self, self.net, target)

    def _better_response(self, player: int) -> tuple[fmpq, fmpq, tuple[int, ...]] | None:
        if self._responses:
            return self._responses.better_response(player)
        better = better_response(self, self.net, player)
        return better and (cost_of(self, self.net, player), *better)

    def _respond(self, player: int) -> DynamicsStep | None:
        if (better := self._better_response(player)) is None:
            return None
        own, size = set(self.path(player)), self.network.demand(player).size
        cost, better_cost, path = better
        self.moved[player] = path
        changes = {e: -size if e in own else size for e in own.symmetric_difference(path)}
        self._shift(changes, cost - better_cost if size == 1 else None)
        if self._responses:
            self._responses.moved(player, changes)
        costs = rational(cost), rational(better_cost)
        name = player_json(self.network, player)
        return DynamicsStep(name, size, path, *costs, self.public_potential())

    def _shift(self, changes: dict[int, int], lone_gain: fmpq | None) -> None:
        """If one player moves alone, the potential falls by her gain."""
        net, before = [self.net[edge] for edge in changes], [self.loads[edge] for edge in changes]
        for edge, change in changes.items():
            self.loads[edge] += change
        if self.potential is not None and lone_gain is not None:
            self.potential -= lone_gain
        elif self.potential is not None:
            after = [self.loads[edge] for edge in changes]
            self.potential += potential_of(after, net) - potential_of(before, net)

    def final_state(self) -> State:
        """At an equilibrium of a plain broadcast game, paths that meet differ only in free edges.

        So any tree within them gives every player the same costs.
        """
        network = self.network
        if not self.moved:
            return self.start
        if network.root is None:
            return PathState(network, map(self.path, network.players))
        if not network.is_plain and sum(map(bool, self.loads)) >= len(network.names):
            return PathState(network, map(self.path, range(len(network.names))))
        arcs: list[list[tuple[int, int]]] = [[] for _ in network.names]
        used: set[tuple[int, int]] = set()
        for player in network.players:
            path = self.path(player)
            used.update(zip(network.nodes_along(player, path), path, strict=False))
        for tail, edge in sorted(used):
            arcs[network.other_end(edge, tail)].append((tail, edge))
        way_out, queue = {}, [network.root]
        for node in queue:
            for tail, edge in arcs[node]:
                if tail not in way_out:
                    way_out[tail] = edge
                    queue.append(tail)
        return TreeState(network, way_out.values())


def dynamics(
    game: Game,
    *,
    alpha: Number | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> DynamicsResult:
    """Follow best responses from the game's state, under its subsidies, by default for 120 seconds.

    With `alpha`, a player moves only if she pays more than that many times her new cost.

    >>> from exactgame import Game
    >>> result = dynamics(Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r"))
    >>> result.initial_potential, [step.potential for step in result.steps], result.tree
    (Rational(5, 2), [Rational(2, 1)], (0, 2))
    """
    notion = read_notion(alpha)
    clock = Clock(DEFAULT_TIME_LIMIT if time_limit is None else time_limit, progress)
    play = _Play(notion.state_of(game), net_of(game))
    initial, steps, final = play.public_potential(), [], None
    with clock.catching_interrupt(), suppress(OutOfTime):
        for step in play.steps(clock):
            steps.append(step)
        final = play.final_state() if play.cycle_start is None else None
    return DynamicsResult(
        game,
        False if play.cycle_start is not None else None if final is None else True,
        initial,
        tuple(steps),
        None if final is None else rational(weight_of(final)),
        *tree_and_paths(final),
        play.cycle_start,
        notion,
        final is not None and final.loads != play.loads,
    )
