"""What a drawing shows of a game: its state, subsidies and deviation, and their labels."""

from collections import Counter, defaultdict
from functools import cached_property

from flint import fmpq

from exactgame.drawing.graph.caveats import caveats
from exactgame.drawing.graph.detours import Detour, detours_of
from exactgame.drawing.graph.shares import Shares
from exactgame.drawing.graph.traced_routes import TracedRoute, traced_routes
from exactgame.drawing.label_text import (
    distinct_names,
    entries_text,
    notion_text,
    short_amount,
    short_number,
)
from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, net_of, state_of
from exactgame.model.numbers import abbreviated
from exactgame.solvers.result import Result
from exactgame.solvers.stability.check import check

_FEWEST_TO_SHARE_A_LABEL = 6
_MOST_UNUSED_LABELLED = 60


class GameView:
    def __init__(self, shown: Game | Result, with_deviation: bool) -> None:
        if not isinstance(shown, Game | Result):
            raise InputError(f"expected a Game or a solver's result to draw, got {quoted(shown)}")
        if isinstance(shown, Game) and with_deviation:
            shown = check(shown)
        self.game, route = (shown, ()) if isinstance(shown, Game) else shown._pictured()
        self.state = state_of(self.game)
        self.network = network = self.state.network
        self.loads, self.shares = self.state.loads, Shares(self.state)
        self.detours: list[Detour] = []
        if with_deviation and isinstance(shown, Result):
            self.detours = detours_of(shown, network, route)
        self.on_route = dict.fromkeys(edge for detour in self.detours for edge in detour.path)
        self.deviating_nodes = dict.fromkeys(detour.nodes[0] for detour in self.detours)
        self.notion = notion_text(shown)
        self.caveats = caveats(shown)
        net = net_of(self.game)
        self.subsidies = {edge: network.weights[edge] - net[edge] for edge in self.game.subsidies}

    @cached_property
    def names(self) -> list[str]:
        return distinct_names(self.network.names)

    @cached_property
    def sink(self) -> int | None:
        """The root, or the target that all players share."""
        targets = {entry.target for entry in self.network.entries}
        return targets.pop() if len(targets) == 1 else self.network.root

    @cached_property
    def traced(self) -> list[TracedRoute]:
        deviators = {each.deviation.player for each in self.detours if each.deviation}
        return traced_routes(self.state, deviators)

    @cached_property
    def lanes(self) -> dict[int, list[TracedRoute | None]]:
        """The traced routes on each edge that has some, and last None for all other users."""
        lanes: defaultdict[int, list[TracedRoute | None]] = defaultdict(list)
        for route in self.traced:
            for edge in route.path:
                lanes[edge].append(route)
        for edge, routes in lanes.items():
            if sum(route.size for route in routes if route) < self.loads[edge]:
                routes.append(None)
        return dict(lanes)

    @cached_property
    def _users(self) -> dict[int, list[int]]:
        users = defaultdict(list)
        for player in range(len(self.network.entries)):
            for edge in self.state.path(player):
                users[edge].append(player)
        return users

    @cached_property
    def steiner_nodes(self) -> list[int]:
        """The nodes at which no player starts or ends."""
        if self.network.root is not None:
            return []
        ends = {end for entry in self.network.entries for end in (entry.source, entry.target)}
        return [node for node in range(len(self.network.names)) if node not in ends]

    @cached_property
    def unused(self) -> list[int]:
        """The edges with nothing to show but their weight."""
        special = {*self.on_route, *self.subsidies}
        return [edge for edge, load in enumerate(self.loads) if not load and edge not in special]

    @cached_property
    def usual_weight(self) -> tuple[fmpq, list[int]] | None:
        """A weight that many unused edges share, and those edges: the legend gives it once."""
        weights = self.network.weights
        for weight, count in Counter(weights[edge] for edge in self.unused).most_common(1):
            if count >= max(_FEWEST_TO_SHARE_A_LABEL, len(self.unused) / 2):
                return weight, [edge for edge in self.unused if weights[edge] == weight]
        return None

    @cached_property
    def usual_state_edges(self) -> list[int]:
        """The state's edges that share one label, if most do, as in a star."""
        special, weights = {*self.on_route, *self.subsidies}, self.network.weights
        kinds = {e: (weights[e], self.shares.on(e)) for e in self.state.edges if e not in special}
        for kind, count in Counter(kinds.values()).most_common(1):
            if count >= max(_FEWEST_TO_SHARE_A_LABEL, 0.6 * len(self.state.edges)):
                return [edge for edge in kinds if kinds[edge] == kind]
        return []

    @cached_property
    def crowded(self) -> bool:
        """Whether unused edges are so many that they must fade into the background."""
        return len(self.unused) > max(_MOST_UNUSED_LABELLED, 1.5 * len(self.network.names))

    def labelled_edges(self) -> list[int]:
        """Those that matter most come first, and get the first pick of places."""
        shared = {*self.usual_state_edges, *(self.usual_weight[1] if self.usual_weight else ())}
        used = (edge for edge in self.state.edges if edge not in shared)
        edges = dict.fromkeys([*self.on_route, *self.subsidies, *used])
        others = [edge for edge in self.unused if edge not in shared]
        too_many = self.crowded and len(others) > _MOST_UNUSED_LABELLED
        return [*edges, *([] if too_many else others)]

    def node_text(self, node: int) -> str:
        name, count = self.names[node], self._players_at(node)
        text = name if count == 1 else f"{name} ×{short_number(count, 2)}"
        return text + self.shares.players_text([node]) if self._has_player(node) else text

    def _has_player(self, node: int) -> bool:
        return self.network.root not in (None, node)

    def _players_at(self, node: int) -> int:
        return self.network.counts[node] if self._has_player(node) else 1

    def edge_text(self, edge: int) -> str:
        text = short_amount(self.network.weights[edge])
        if edge in self.subsidies:
            amount = short_amount(self.subsidies[edge])
            text += f" − ({amount})" if "+" in amount or "−" in amount else f" − {amount}"
        return f"{text} [{self.shares.edge_text(edge)}]" if self.loads[edge] else text

    def node_tooltip(self, node: int) -> str:
        name, count = quoted(self.network.names[node], 200), self._players_at(node)
        facts = [f"{abbreviated(count)} players"] if count > 1 else []
        facts += self.shares.player_facts(node) if self._has_player(node) else []
        return f"node {name}" + (f": {', '.join(facts)}" if facts else "")

    def edge_tooltip(self, edge: int) -> str:
        facts = {
            "weight": self.network.weights[edge],
            "subsidy": self.subsidies.get(edge, 0),
            "load": self.loads[edge],
        }
        spelled = [f"{key} {abbreviated(value)}" for key, value in facts.items()]
        listed = ", ".join([*spelled, *self.shares.edge_facts(edge)])
        users = f"; {entries_text(self._users[edge], 20)}" if edge in self._users else ""
        return f"{self.network.edge_label(edge)}: {listed}{users}"
