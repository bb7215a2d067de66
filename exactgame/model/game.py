"""The game as users see it: named nodes, exact numbers, one state and its subsidies."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn, TypeAlias

from flint import fmpq

from exactgame.errors import InputError, quoted
from exactgame.model import costs, state_input, validation
from exactgame.model.frozen import FrozenMapping
from exactgame.model.network import Network
from exactgame.model.numbers import Number, Rational, rational, text
from exactgame.model.state import PathState, State, TreeState, weight_of

if TYPE_CHECKING:
    import networkx

Node: TypeAlias = str | int
Json: TypeAlias = dict[str, Any]


class Edge(NamedTuple):
    u: str
    v: str
    weight: Rational


class Player(NamedTuple):
    """`size` players who each travel from `source` to `target`, and each deviate alone."""

    source: str
    target: str
    size: int


class Response(NamedTuple):
    cost: Rational
    path: tuple[int, ...]


class Game:
    """A network design game in one state. The arguments are the keys of a game file.

    In a broadcast game a player is named by her node; in any other, by her place in `players`.

    >>> game = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r")
    >>> game.tree, game.loads, str(game.cost("b"))
    ((0, 1), (2, 1, 0), '3/2')
    """

    _network: Network
    _state: State
    _subsidies: dict[int, fmpq]
    _given_tree: tuple[int, ...] | None
    _coordinates: dict[str, tuple[Rational, Rational]]
    comment: str | None

    def __init__(
        self,
        edges: Iterable[Sequence[Any]],
        *,
        root: Node | None = None,
        multiplicity: Mapping[Any, Number] | None = None,
        players: Iterable[Sequence[Any]] | None = None,
        player_weights: Mapping[Any, Number] | Iterable[Number] | None = None,
        sharing: str = "fair",
        directed: bool = False,
        tree: Iterable[int] | None = None,
        paths: Iterable[Iterable[int]] | None = None,
        subsidies: Mapping[Any, Number] | None = None,
        coordinates: Mapping[Any, Sequence[Number]] | None = None,
        comment: str | None = None,
    ) -> None:
        if comment is not None and not isinstance(comment, str):
            raise InputError(f"comment: expected text, got {quoted(comment)}")
        network = validation.read_network(edges, root, multiplicity, players, directed)
        network = validation.with_sharing(network, player_weights, sharing)
        vars(self).update(
            _network=network,
            _subsidies=validation.read_subsidies(network, subsidies),
            _coordinates=validation.read_coordinates(network, coordinates),
            comment=comment,
            **_read_state(network, tree, paths),
        )

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Game is frozen; use with_state or with_subsidies")

    def _changed(self, **fields: object) -> Game:
        changed = object.__new__(Game)
        vars(changed).update({name: vars(self)[name] for name in Game.__annotations__}, **fields)
        return changed

    def with_state(
        self, *, tree: Iterable[int] | None = None, paths: Iterable[Iterable[int]] | None = None
    ) -> Game:
        """The same game in another state; with no argument, in the default one."""
        return self._changed(**_read_state(self._network, tree, paths))

    def with_subsidies(self, subsidies: Mapping[Any, Number] | None) -> Game:
        """The same game and state, with these subsidies in place of its own."""
        return self._changed(_subsidies=validation.read_subsidies(self._network, subsidies))

    @property
    def nodes(self) -> tuple[str, ...]:
        return tuple(self._network.names)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        weights = self._network.map_weights(rational)
        return tuple(map(Edge, *self._named_ends(), weights))

    def _named_ends(self) -> tuple[Iterable[str], Iterable[str]]:
        name_of = self._network.names.__getitem__
        return map(name_of, self._network.tails), map(name_of, self._network.heads)

    @property
    def directed(self) -> bool:
        return self._network.directed

    @property
    def root(self) -> str | None:
        """The root of a broadcast game; None for any other."""
        return None if self._network.root is None else self._network.names[self._network.root]

    @property
    def multiplicity(self) -> Mapping[str, int]:
        """The nodes of a broadcast game that hold more than one player."""
        names = self._network.names
        counts = enumerate(self._network.counts)
        return FrozenMapping({names[node]: size for node, size in counts if size != 1})

    @cached_property
    def players(self) -> tuple[Player, ...]:
        """Every group of players; in a broadcast game, one for each node but the root."""
        names = self._network.names
        demands = map(self._network.demand, self._network.players)
        return tuple(Player(names[source], names[target], size) for source, target, size in demands)

    @property
    def player_weights(self) -> Mapping[str, Rational] | tuple[Rational, ...] | None:
        """None if all are 1. Else by node where it is not 1, or without a root, by position."""
        if not (weights := self._network.player_weights):
            return None
        if self.root is None:
            return tuple(map(rational, weights))
        named = zip(self.nodes, weights, strict=True)
        return FrozenMapping({name: rational(weight) for name, weight in named if weight != 1})

    @property
    def sharing(self) -> str:
        """The rule for what a player pays: "fair" or "priority"."""
        return "priority" if self._network.priority else "fair"

    @property
    def tree(self) -> tuple[int, ...] | None:
        """The state's edges, if it is a broadcast game's or was given as a tree."""
        return self._state.edges if isinstance(self._state, TreeState) else self._given_tree

    @cached_property
    def paths(self) -> tuple[tuple[int, ...], ...]:
        """The edges of each of `players`, from source to target."""
        return tuple(map(self._state.path, self._network.players))

    @property
    def subsidies(self) -> Mapping[int, Rational]:
        return public_subsidies(self._subsidies)

    @property
    def coordinates(self) -> Mapping[str, tuple[Rational, Rational]]:
        return FrozenMapping(self._coordinates)

    @cached_property
    def loads(self) -> tuple[int, ...]:
        """The number of players on each edge."""
        return tuple(self._state.loads)

    @cached_property
    def weight(self) -> Rational:
        """The weight of the edges that the state uses, before subsidies."""
        return rational(weight_of(self._state))

    @cached_property
    def _net(self) -> list[fmpq]:
        return costs.net_weights(self._network, self._subsidies)

    def _player(self, player: Node) -> int:
        if self._network.root is not None:
            return validation.known_node(self._network.index, player, "player")
        if isinstance(player, bool) or player not in self._network.players:
            raise InputError(f"player: {quoted(player)} is not a position in 'players'")
        return int(player)

    def cost(self, player: Node) -> Rational:
        """What one player pays, after subsidies. Under priority, she is the first of her group."""
        return rational(costs.cost_of(self._state, self._net, self._player(player)))

    def best_response(self, player: Node) -> Response:
        """A cheapest path for one player while all others stay; her own, if that is one."""
        position = self._player(player)
        if better := costs.better_response(self._state, self._net, position):
            return Response(rational(better[0]), better[1])
        return Response(self.cost(player), self._state.path(position))

    def potential(self) -> Rational:
        """Rosenthal's potential of the state, after subsidies."""
        require_plain(self, "Rosenthal's potential")
        return rational(costs.potential_of(self._state.loads, self._net))

    def to_json(self) -> Json:
        """The game file, with the state written out."""
        weights = self._network.map_weights(str)
        return document_with(self, list(map(list, zip(*self._named_ends(), weights, strict=True))))

    @staticmethod
    def from_json(document: object) -> Game:
        """The game of a parsed game file."""
        return Game(**validation.game_arguments(document))

    @staticmethod
    def from_networkx(graph: networkx.Graph[Any], *, weight: str = "weight", **keys: Any) -> Game:
        """The game on a networkx graph of any class, its edges in the order of `graph.edges`.

        `keys` are `Game`'s arguments. Those left out come from what `to_networkx` stored.
        """
        from exactgame.model.networkx_conversion import arguments_of

        return Game(**arguments_of(graph, weight, keys))

    def to_networkx(self) -> networkx.MultiGraph[str]:
        """A multigraph whose edge keys are positions, with `weight`, `load` and `subsidy`."""
        from exactgame.model.networkx_conversion import graph_of

        subsidies = self.subsidies
        attributes = [
            {"weight": edge.weight, "load": self.loads[at], "subsidy": subsidies.get(at, 0)}
            for at, edge in enumerate(self.edges)
        ]
        return graph_of(self.to_json(), attributes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Game) and self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash((self.nodes, self._state.edges))

    def __reduce__(self) -> tuple[Any, ...]:
        return Game.from_json, (self.to_json(),)

    def __repr__(self) -> str:
        if len(self._network.tails) > 40:
            return f"<Game: {len(self._network.names):,} nodes, {len(self._network.tails):,} edges>"
        document = self.to_json()
        keys = [f"{key}={document[key]!r}" for key in validation.KEYS[3:] if key in document]
        return f"Game({document['edges']!r}, {', '.join(keys)})"

    def _repr_html_(self) -> str:
        from exactgame.drawing.notebook import game_html

        return game_html(self)


def document_with(game: Game, edges: object) -> Json:
    """The game file, with the edges in a form that the caller has made."""
    document: Json = {"format": validation.GAME_FORMAT}
    if game.comment is not None:
        document["comment"] = game.comment
    if game.directed:
        document["directed"] = True
    if game.root is None:
        document["players"] = [
            [source, target] if size == 1 else [source, target, text(size)]
            for source, target, size in game.players
        ]
    else:
        document["root"] = game.root
    document["edges"] = edges
    if game.tree is None:
        document["paths"] = list(map(list, game.paths))
    else:
        document["tree"] = list(game.tree)
    optional = {
        "player_weights": _player_weights_json(game.player_weights),
        "sharing": None if game.sharing == "fair" else game.sharing,
        "multiplicity": {name: text(size) for name, size in game.multiplicity.items()},
        "subsidies": subsidies_json(game._subsidies),
        "coordinates": {name: [str(x), str(y)] for name, (x, y) in game._coordinates.items()},
    }
    return document | {key: table for key, table in optional.items() if table}


def _player_weights_json(weights: Mapping[str, Rational] | Sequence[Rational] | None) -> object:
    if isinstance(weights, Mapping):
        return {name: text(weight) for name, weight in weights.items()}
    return list(map(text, weights or ()))


def require_plain(game: Game, what: str) -> None:
    """Refuse a game in which the users of an edge do not pay equal parts, naming `what` and why."""
    network = game._network
    keys = ["'player_weights'"] if network.player_weights else []
    if keys := keys + (["priority 'sharing'"] if network.priority else []):
        raise InputError(f"{what} does not apply to a game with {' and '.join(keys)}")


def state_of(game: Game) -> State:
    """The game as solvers work on it: its state, which holds its network."""
    return game._state


def net_of(game: Game) -> list[fmpq]:
    """The weights less the game's own subsidies."""
    return game._net


def public_subsidies(subsidies: Mapping[int, fmpq]) -> Mapping[int, Rational]:
    return FrozenMapping(
        (edge, rational(subsidies[edge])) for edge in sorted(subsidies) if subsidies[edge]
    )


def subsidies_json(subsidies: Mapping[int, fmpq] | Mapping[int, Rational]) -> dict[str, str]:
    return {str(edge): text(amount) for edge, amount in subsidies.items()}


def _read_state(network: Network, tree: object, paths: object) -> dict[str, object]:
    if tree is not None and paths is not None:
        raise InputError("a game gives its state as 'tree' or as 'paths', not both")
    state: State
    given = None
    if tree is not None:
        given = validation.read_edge_list(network, tree, "tree")
        state = state_input.state_of_tree(network, given)
    elif paths is not None:
        state = state_input.state_of_paths(network, paths)
    else:
        state = state_input.default_state(network)
    kept = tuple(sorted(given)) if given is not None and isinstance(state, PathState) else None
    return {"_state": state, "_given_tree": kept}
