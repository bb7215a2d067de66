"""A blueprint together with the ranges of its symbols and what surrounds it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import combinations
from typing import Any, Self, TypeAlias

import sympy
from flint import fmpq

from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, Node, state_of
from exactgame.model.numbers import exact
from exactgame.model.state import State, TreeState
from exactgame.model.validation import known_node, read_edge_list
from proofs_check.algebra.conditions import require_defined, require_signs
from proofs_check.algebra.functions import Expression, Function, Point, as_expression
from proofs_check.algebra.regions import Region
from proofs_check.algebra.signs import NONNEGATIVE, POSITIVE
from proofs_check.algebra.smt import some_point
from proofs_check.algebra.where import is_whole, region_of
from proofs_check.engine.sharing import Shares

Pattern: TypeAlias = frozenset[str]

MOST_SUBSIDIZABLE = 20
# What has this role stands for the rest of a larger graph, so mutations leave it alone.
OUTSIDE_ROLE = "outside"


class Gadget:
    """A game in the state that its blueprint gives, whose weights and counts may be symbols.

    `where` bounds the symbols. `subsidizable` names what may be fully subsidised: roles, or a
    table from names to edge positions. `outside` gives, for each node where a larger graph may
    attach, the least that a player pays from there on if she leaves. `example` fixes the values
    used for drawings and mutations.

    >>> from sympy import symbols
    >>> x = symbols("x")
    >>> plan = Blueprint("r")
    >>> _ = plan.add_path("rab", 1, tree=True), plan.add_edge("b", "r", x)
    >>> Gadget(plan, where=[x >= 0], subsidizable=["a-b"]).cost("b", subsidized=["a-b"])
    1/2
    """

    def __init__(
        self,
        blueprint: Blueprint,
        *,
        name: str = "gadget",
        where: Iterable[Expression] = (),
        subsidizable: Iterable[str] | Mapping[str, int | Iterable[int]] = (),
        outside: Mapping[Any, Quantity] | None = None,
        example: Mapping[Any, Quantity] | None = None,
    ) -> None:
        if not isinstance(blueprint, Blueprint):
            raise InputError(f"Gadget: expected a Blueprint, got {quoted(blueprint)}")
        # A copy, so that editing the blueprint later cannot change what was checked.
        self.blueprint, self.name = blueprint.substituted({}), str(name)
        self._state = self._first_state()
        network = self._state.network
        self._subsidizable = self._read_subsidizable(subsidizable)
        self._weights = [as_expression(e.weight, f"weight of {e.role}") for e in blueprint.edges]
        groups = list(_groups(blueprint, network.index))
        # Of a broadcast game, only the players who have leaves.
        self._counts: dict[int, Expression] = {}
        for player, size, _ in groups:
            alone = sympy.Integer(network.root is not None)
            self._counts[player] = self._counts.get(player, alone) + size
        self._player_weights = {
            self._player(who): as_expression(weight, f"weight of player {quoted(who)}")
            for who, weight in blueprint.player_weights.items()
        }
        self._shares = Shares(self._state, self._weights, self._counts, self._player_weights)
        self._outside_costs = {
            known_node(network.index, node, "outside"): as_expression(cost, "outside")
            for node, cost in _table(outside, "outside").items()
        }
        sizes = [size for _, size, _ in groups]
        formulas = (*self._weights, *self._outside_costs.values(), *sizes)
        formulas += tuple(self._player_weights.values())
        self._region = region = region_of(formulas, where, whole=_made_whole(sizes))
        self._needs_z3 = self._require_sound(groups)
        if partly_whole := [f for f in map(self._function, sizes) if not is_whole(region, f)]:
            self._region = Region(region.field, region.axes, region.constraints, partly_whole)
        self._example = self._read_point(example, "example")

    def cost(
        self, player: Node, edges: Iterable[int] | None = None, *, subsidized: Iterable[str] = ()
    ) -> Expression:
        """What a player would pay on these edges, by default her path, as a sympy expression."""
        who, paid = self._player(player), self._paid(subsidized)
        network = self._state.network
        used = self._state.path(who) if edges is None else read_edge_list(network, edges, "edges")
        return sympy.Add(*(self._shares.price(who, edge) for edge in used if edge not in paid))

    def game(
        self, values: Mapping[Any, Quantity] | None = None, *, subsidized: Iterable[str] = ()
    ) -> Game:
        """The game for these values of the symbols, and the example's for the others."""
        point = self._read_point(values, "values", self._example)
        return self._game_at(point, self._paid(subsidized))

    def __repr__(self) -> str:
        return f"<Gadget {self.name!r}: {len(self._weights)} edges>"

    def _first_state(self) -> State:
        return _state_of(self.blueprint)

    def _in_state(self, state: State, name: str) -> Self:
        moved = copy(self)
        moved._state, moved.name = state, name
        moved._shares = Shares(state, self._weights, self._counts, self._player_weights)
        return moved

    @property
    def _caption(self) -> str:
        values = self._region.describe(self._example)
        return f"{self.name}, at {values}" if values else self.name

    def _picture(self) -> tuple[str, Game]:
        return self._caption, self.game()

    def _game_at(self, point: Point, paid: Collection[int]) -> Game:
        weights = [self._function(weight).at(point) for weight in self._weights]
        ends = zip(self.blueprint.edges, weights, strict=True)
        return Game(
            [(edge.u, edge.v, weight) for edge, weight in ends],
            subsidies={edge: weights[edge] for edge in paid},
            **self._players_and_state(lambda count: self._function(count).at(point)),
        )

    def _players_and_state(self, value: Callable[[Expression], object]) -> dict[str, Any]:
        """Those keys of a game file, with `value(formula)` for each count and player's weight."""
        state, weights = self._state, self._player_weights
        keys: dict[str, Any] = {"directed": self.blueprint.directed}
        keys |= {"sharing": "priority"} if state.network.priority else {}
        if state.network.root is None:
            if weights:
                everyone = state.network.players
                keys["player_weights"] = [value(weights.get(p, sympy.S.One)) for p in everyone]
            listed = enumerate(self.blueprint.players)
            players = [[each.source, each.target, value(self._counts[at])] for at, each in listed]
            paths = [list(state.path(player)) for player in state.network.players]
            return {**keys, "players": players, "paths": paths}
        # Leaves at the root use no edge, and so are no players.
        root = state.network.root
        crowds = {self._name(p): value(count) for p, count in self._counts.items() if p != root}
        if weights:
            keys["player_weights"] = {self._name(p): value(w) for p, w in weights.items()}
        tree = list(state.edges)
        return {**keys, "root": self.blueprint.root, "multiplicity": crowds, "tree": tree}

    def _function(self, expression: Expression) -> Function:
        return self._region.field.read(expression, self.name)

    def _player(self, name: Node) -> int:
        network = self._state.network
        if network.root is None:
            if type(name) is not int or name not in network.players:
                raise InputError(
                    f"{self.name}: player {quoted(name)} is not a position that 'add_player' gave"
                )
            return name
        if (node := known_node(network.index, name, f"{self.name}: player")) == network.root:
            raise InputError(f"{self.name}: the root {quoted(name)} has no player")
        return node

    def _name(self, player: int) -> Node:
        network = self._state.network
        return player if network.root is None else network.names[player]

    def _patterns(self) -> Iterator[Pattern]:
        for size in range(len(self._subsidizable) + 1):
            yield from map(frozenset, combinations(self._subsidizable, size))

    def _paid(self, pattern: Iterable[str]) -> frozenset[int]:
        if unknown := [name for name in set(pattern) if name not in self._subsidizable]:
            raise InputError(f"subsidized: {quoted(unknown[0])} is not among 'subsidizable'")
        return frozenset(edge for name in pattern for edge in self._subsidizable[name])

    def _read_subsidizable(
        self, given: Iterable[str] | Mapping[str, Any]
    ) -> dict[str, Sequence[int]]:
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise InputError(f"subsidizable: expected a list of roles, got {quoted(given)}")
        if not isinstance(given, Mapping):
            given = {role: self.blueprint.positions(role) for role in given}
        if len(given) > MOST_SUBSIDIZABLE:
            raise InputError(f"subsidizable: at most {MOST_SUBSIDIZABLE}, since all sets are tried")
        network = self._state.network
        edge_sets: dict[str, Sequence[int]] = {
            str(name): read_edge_list(network, [at] if isinstance(at, int) else at, "subsidizable")
            for name, at in given.items()
        }
        if len(edge_sets) < len(given):
            raise InputError("subsidizable: two of the names read the same")
        if idle := [name for name, edges in edge_sets.items() if not edges]:
            raise InputError(f"subsidizable: {quoted(idle[0])} names no edge")
        return edge_sets

    def _require_sound(self, groups: list[tuple[int, Expression, str]]) -> bool:
        """The search relies on prices that are defined and never negative. Did z3 say so?"""
        names, edges = self._state.network.names, self.blueprint.edges
        places = {player: place for player, _, place in groups}
        limits = [
            *((f"weight of {e.role}", w, 0) for e, w in zip(edges, self._weights, strict=True)),
            *((places[player], count, 1) for player, count in self._counts.items()),
            *((f"outside {quoted(names[n])}", cost, 0) for n, cost in self._outside_costs.items()),
        ]
        by_z3 = False
        for _, size, place in groups:
            by_z3 |= require_defined(size, self._region, place, f"{quoted(size)} may be undefined")
        for place, value, least in limits:
            function = self._region.field.read(value, place)
            if not (value.is_Rational and value >= least):
                fault = f"{quoted(value)} may be undefined or below {least}"
                by_z3 |= require_defined(value, self._region, place, fault)
                by_z3 |= require_signs(function - least, NONNEGATIVE, self._region, place, fault)
        for player, weight in self._player_weights.items():
            place = f"weight of player {quoted(self._name(player))}"
            fault = f"{quoted(weight)} may be undefined or not positive"
            by_z3 |= require_defined(weight, self._region, place, fault)
            by_z3 |= require_signs(self._function(weight), POSITIVE, self._region, place, fault)
        return by_z3

    def _read_point(self, given: object, place: str, default: Point = ()) -> Point:
        position = {str(symbol): at for at, symbol in enumerate(self._region.field.parameters)}
        values: dict[int, fmpq] = {}
        for symbol, value in _table(given, place).items():
            if str(symbol) not in position:
                raise InputError(f"{place}: {self.name} has no symbol {quoted(symbol)}")
            values[position[str(symbol)]] = exact(value, f"{place}: {symbol}")
        preferred = dict(enumerate(default[: len(position)])) | values
        point = next(self._region.samples(preferred), None)
        if point is not None or (point := some_point(self._region, values)) is not None:
            return point
        raise InputError(
            f"{self.name}: found no values with whole numbers of players"
            + (f" and {self._region}" if position else "")
            + (f" that agree with {quoted(given)}" if values else "")
        )


def _groups(
    blueprint: Blueprint, index: Mapping[str, int]
) -> Iterator[tuple[int, Expression, str]]:
    """Each count as it was written, with its player and its place in messages."""
    sizes = [(index[node], size, node) for node, size, _ in blueprint.leaves]
    sizes += [(at, each.size, each.source) for at, each in enumerate(blueprint.players)]
    for player, size, node in sizes:
        place = f"players at {quoted(node)}"
        yield player, as_expression(size, place), place


def _made_whole(counts: list[Expression]) -> set[sympy.Symbol]:
    """The symbols that must be whole if the counts are: n in n + 1, but not x in x * n."""
    whole = {symbol for count in counts for symbol in count.free_symbols if symbol.is_integer}
    rounds = len({symbol for count in counts for symbol in count.free_symbols} - whole)
    for count in counts * rounds:  # Each symbol found may let an earlier count give another.
        if len(others := count.free_symbols - whole) == 1 and count.is_polynomial():
            (symbol,) = others
            polynomial = sympy.Poly(count, *count.free_symbols)
            if polynomial.domain.is_ZZ and polynomial.diff(symbol).as_expr() in (1, -1):
                whole.add(symbol)
    return whole


def _table(given: object, place: str) -> Mapping[Any, Any]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{place}: expected a dictionary, got {quoted(given)}")
    return given or {}


def _state_of(blueprint: Blueprint) -> State:
    """The graph and its state, checked by the rules of any game."""
    if not blueprint.tree and not (
        blueprint.players and all(each.path is not None for each in blueprint.players)
    ):
        raise InputError(
            "Gadget: no edge is in the state; add the tree's edges with tree=True"
            + (", or give every player a path" if blueprint.players else "")
        )
    return state_of(blueprint._mapped(lambda *_: 1).game())


def skeleton(blueprint: Blueprint) -> TreeState:
    """The graph and the tree of a broadcast game."""
    state = _state_of(blueprint)
    assert isinstance(state, TreeState)
    return state
