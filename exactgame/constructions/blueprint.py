"""A game under construction, whose weights and counts may be symbols."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpz

from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, Node
from exactgame.model.numbers import Number, Rational, abbreviated, exact, rational, whole_number
from exactgame.model.validation import as_list, node_name

MAX_EXPLICIT_LEAVES = 2_000_000
_LEAVES_OR_PLAYERS = "only a broadcast game has leaves; give 'add_player' a count in their place"
_NODES_OR_PLAYERS = (
    "'weigh_players' is for broadcast games; give 'add_player' a weight in its place"
)

# A number, or anything that computes like one, such as a sympy expression.
Quantity: TypeAlias = Any


def quantity(value: Quantity, place: str) -> Quantity:
    """A number as a `Rational`, so that dividing it stays exact; a symbol as it is."""
    if type(value) is Rational:
        return value
    is_number = isinstance(value, str | Decimal | numbers.Real | fmpq | fmpz)
    if is_number or not hasattr(value, "__truediv__"):
        return rational(exact(value, place))
    return value


class BlueprintEdge(NamedTuple):
    u: str
    v: str
    weight: Quantity
    tree: bool
    role: str


class Leaves(NamedTuple):
    """`size` further players, each on her own zero-weight edge to `node`."""

    node: str
    size: Quantity
    role: str


class BlueprintPlayer(NamedTuple):
    """`size` players who travel along `path`, or if that is None through the tree edges."""

    source: str
    target: str
    size: Quantity
    path: tuple[int, ...] | None


class Blueprint:
    """Collects edges and leaves; `game` then turns them into a `Game`.

    It is a broadcast game until `add_player` says who plays.
    A role names what an edge or a count is for, and all copies of a gadget share their roles.

    >>> plan = Blueprint("r")
    >>> plan.add_path(["r", "a", "b"], 1, tree=True, role="path")
    (0, 1)
    >>> plan.add_edge("b", "r", "3/2", role="shortcut")
    2
    >>> plan.add_leaves("b", 10)
    >>> plan.game().loads
    (12, 11, 0)
    """

    def __init__(self, root: Node = "r", *, directed: bool = False, sharing: str = "fair") -> None:
        if sharing not in ("fair", "priority"):
            raise InputError(f"sharing: expected 'fair' or 'priority', got {quoted(sharing)}")
        self.sharing = sharing
        self.root = node_name(root, "root")
        self.directed = directed
        self._edges: list[BlueprintEdge] = []
        self._leaves: list[Leaves] = []
        self._players: list[BlueprintPlayer] = []
        self._player_weights: dict[str | int, Quantity] = {}

    def add_edge(
        self, u: Node, v: Node, weight: Quantity, *, tree: bool = False, role: str | None = None
    ) -> int:
        """Add an edge, and give its position. Without a role, it gets the role "u-v"."""
        place = f"edges[{len(self._edges)}]"
        u, v = node_name(u, place), node_name(v, place)
        weight = quantity(weight, f"{place}: weight")
        self._edges.append(BlueprintEdge(u, v, weight, bool(tree), role or f"{u}-{v}"))
        return len(self._edges) - 1

    def add_path(
        self,
        nodes: Iterable[Node],
        weight: Quantity,
        *,
        tree: bool = False,
        role: str | None = None,
    ) -> tuple[int, ...]:
        """Join each node to the next by an edge of this weight, and give the positions."""
        weight = quantity(weight, "weight")
        return tuple(self.add_edge(u, v, weight, tree=tree, role=role) for u, v in pairwise(nodes))

    def add_leaves(self, node: Node, count: Quantity, *, role: str | None = None) -> None:
        """Hang `count` more players on a node, besides its own."""
        node = node_name(node, "leaves")
        if self._players:
            raise InputError(_LEAVES_OR_PLAYERS)
        size = quantity(count, f"leaves at {quoted(node)}")
        self._leaves.append(Leaves(node, size, role or f"{node}.leaves"))

    def add_player(
        self,
        source: Node,
        target: Node | None = None,
        *,
        count: Quantity = 1,
        path: Iterable[int] | None = None,
        weight: Quantity = 1,
    ) -> int:
        """Add `count` players, and give their position. Nodes then hold no player of their own.

        They travel to `target`, by default the root, on the edges `path`, by default tree edges.
        """
        if self._leaves:
            raise InputError(_LEAVES_OR_PLAYERS)
        if self._player_weights and not self._players:
            raise InputError(_NODES_OR_PLAYERS)
        place = f"players[{len(self._players)}]"
        weight = quantity(weight, f"{place}: weight")
        ends = (node_name(end, place) for end in (source, self.root if target is None else target))
        edges = None if path is None else tuple(as_list(path, f"{place}: path"))
        self._players.append(BlueprintPlayer(next(ends), next(ends), quantity(count, place), edges))
        if weight != 1:
            self._player_weights[len(self._players) - 1] = weight
        return len(self._players) - 1

    def weigh_players(self, node: Node, weight: Quantity) -> None:
        """In a broadcast game, give this weight to a node's player and to each of its leaves."""
        node = node_name(node, "player weight")
        if self._players:
            raise InputError(_NODES_OR_PLAYERS)
        self._player_weights[node] = quantity(weight, f"player weight at {quoted(node)}")

    @property
    def player_weights(self) -> Mapping[str | int, Quantity]:
        """Those that were given: by node in a broadcast game, otherwise by position."""
        return dict(self._player_weights)

    @property
    def players(self) -> tuple[BlueprintPlayer, ...]:
        """Those of `add_player`; none in a broadcast game."""
        return tuple(self._players)

    @property
    def edges(self) -> tuple[BlueprintEdge, ...]:
        return tuple(self._edges)

    @property
    def leaves(self) -> tuple[Leaves, ...]:
        return tuple(self._leaves)

    @property
    def nodes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(end for edge in self._edges for end in (edge.u, edge.v)))

    @property
    def tree(self) -> tuple[int, ...]:
        return tuple(position for position, edge in enumerate(self._edges) if edge.tree)

    @property
    def multiplicity(self) -> Mapping[str, Quantity]:
        """The players at each node that has leaves: its own, and theirs."""
        players: dict[str, Quantity] = {}
        for node, size, _ in self._leaves:
            players[node] = players.get(node, 1) + size
        return players

    @property
    def roles(self) -> tuple[str, ...]:
        """The roles of the edges, then those of the leaves."""
        parts: list[BlueprintEdge | Leaves] = [*self._edges, *self._leaves]
        return tuple(dict.fromkeys(part.role for part in parts))

    def positions(self, role: str) -> tuple[int, ...]:
        """The edges that have this role."""
        self._require_role(role)
        return tuple(position for position, edge in enumerate(self._edges) if edge.role == role)

    def changed(self, role: str, change: Callable[[Quantity], Quantity]) -> Blueprint:
        """A copy in which each weight or count `x` of this role is `change(x)`."""
        self._require_role(role)
        return self._mapped(lambda value, its_role: change(value) if its_role == role else value)

    def substituted(self, values: Mapping[Any, Quantity]) -> Blueprint:
        """A copy with values in place of sympy symbols, each given as itself or by its name."""
        by_name = {str(symbol): quantity(value, str(symbol)) for symbol, value in values.items()}

        def substitute(value: Quantity, _: str) -> Quantity:
            symbols = getattr(value, "free_symbols", ())
            known = {symbol: by_name[str(symbol)] for symbol in symbols if str(symbol) in by_name}
            return value.subs(known) if known else value

        return self._mapped(substitute)

    def game(
        self,
        *,
        subsidies: Mapping[Any, Number] | None = None,
        explicit_leaves: bool = False,
        comment: str | None = None,
    ) -> Game:
        """The game, in the state of the tree edges; if there is none, in the default state.

        Leaves become multiplicities, or with `explicit_leaves` nodes whose edges come last.
        """
        edges = [(u, v, _number(weight, role)) for u, v, weight, _, role in self._edges]
        if self._players:
            return self._general_game(edges, subsidies, comment)
        tree = list(self.tree)
        extra: dict[str, int] = {}
        for node, size, role in self._leaves:
            extra[node] = extra.get(node, 0) + whole_number(_number(size, role), quoted(role))
        weights = self._numeric_player_weights()
        if explicit_leaves:
            leaf_edges = self._leaf_edges(extra)
            weights |= {leaf: weights[node] for leaf, node, _ in leaf_edges if node in weights}
            tree += range(len(edges), len(edges) + len(leaf_edges)) if tree else ()
            edges += leaf_edges
            extra = {}
        return Game(
            edges,
            root=self.root,
            multiplicity={node: size + 1 for node, size in extra.items()},
            player_weights=weights or None,
            sharing=self.sharing,
            directed=self.directed,
            tree=tree or None,
            subsidies=subsidies,
            comment=comment,
        )

    def __repr__(self) -> str:
        return f"<Blueprint: {len(self.nodes):,} nodes, {len(self._edges):,} edges>"

    def _general_game(
        self,
        edges: list[tuple[str, str, Rational]],
        subsidies: Mapping[Any, Number] | None,
        comment: str | None,
    ) -> Game:
        players = [(s, t, _number(size, f"players at {s}")) for s, t, size, _ in self._players]
        keys: dict[str, Any] = {"directed": self.directed, "comment": comment}
        paths = [each.path for each in self._players]
        if pathless := [each for each, path in zip(players, paths, strict=True) if path is None]:
            found = iter(Game(edges, players=pathless, tree=self.tree or None, **keys).paths)
            paths = [next(found) if path is None else path for path in paths]
        ways = [path or () for path in paths]
        if weights := self._numeric_player_weights():
            keys["player_weights"] = [weights.get(at, 1) for at in range(len(players))]
        keys["sharing"] = self.sharing
        return Game(edges, players=players, paths=ways, subsidies=subsidies, **keys)

    def _numeric_player_weights(self) -> dict[str | int, Rational]:
        return {
            who: _number(w, f"weight of player {who}") for who, w in self._player_weights.items()
        }

    def _leaf_edges(self, extra: Mapping[str, int]) -> list[tuple[str, str, Rational]]:
        if (total := sum(extra.values())) > MAX_EXPLICIT_LEAVES:
            raise InputError(
                f"{abbreviated(total)} explicit leaves are past the limit of "
                f"{MAX_EXPLICIT_LEAVES:,}; keep them as multiplicities"
            )
        taken, zero = set(self.nodes), Rational(0)
        return [
            (unused_name(f"{node}.{leaf}", taken), node, zero)
            for node, size in extra.items()
            for leaf in range(1, size + 1)
        ]

    def _mapped(self, change: Callable[[Quantity, str], Quantity]) -> Blueprint:
        copy = Blueprint(self.root, directed=self.directed, sharing=self.sharing)
        for u, v, weight, tree, role in self._edges:
            copy.add_edge(u, v, change(weight, role), tree=tree, role=role)
        for node, size, role in self._leaves:
            copy.add_leaves(node, change(size, role), role=role)
        for source, target, size, path in self._players:
            copy.add_player(source, target, count=change(size, ""), path=path)
        copy._player_weights = {
            who: quantity(change(weight, ""), f"weight of player {who}")
            for who, weight in self._player_weights.items()
        }
        return copy

    def _share_as(self, other: Blueprint) -> None:
        self.sharing, self._player_weights = other.sharing, dict(other._player_weights)

    def _require_role(self, role: str) -> None:
        if role not in self.roles:
            raise InputError(f"unknown role {quoted(role)}; there are {quoted(self.roles, 300)}")


def unused_name(name: str, taken: set[str]) -> str:
    """Reserve the name, with as many primes as set it apart from those already taken."""
    while name in taken:
        name += "'"
    taken.add(name)
    return name


def _number(value: Quantity, role: str) -> Rational:
    if not isinstance(value, Rational):
        raise InputError(
            f"{quoted(role)}: {quoted(value)} is not a rational number; "
            "give each symbol a value with 'substituted'"
        )
    return value
