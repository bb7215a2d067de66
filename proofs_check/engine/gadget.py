"""A blueprint together with the ranges of its symbols and what surrounds it."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, combinations
from typing import Any, TypeAlias

import sympy
from flint import fmpq

from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, Node, state_of
from exactgame.model.numbers import exact
from exactgame.model.sharing import with_newcomer
from exactgame.model.state import TreeState
from exactgame.model.validation import known_node, read_edge_list
from proofs_check.algebra.functions import Expression, Function, Point, as_expression
from proofs_check.algebra.signs import NONNEGATIVE, signs
from proofs_check.algebra.where import read_region

Pattern: TypeAlias = frozenset[str]

MOST_SUBSIDIZABLE = 20
# What has this role stands for the rest of a larger graph, so mutations leave it alone.
OUTSIDE_ROLE = "outside"


class Gadget:
    """A broadcast game in the state of its tree edges, whose weights and counts may be symbols.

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
        self._state = skeleton(blueprint)
        network = self._state.network
        self._subsidizable = self._read_subsidizable(subsidizable)
        self._weights = [as_expression(e.weight, f"weight of {e.role}") for e in blueprint.edges]
        self._counts = {
            network.index[node]: as_expression(count, f"players at {quoted(node)}")
            for node, count in blueprint.multiplicity.items()
        }
        self._outside_costs = {
            known_node(network.index, node, "outside"): as_expression(cost, "outside")
            for node, cost in _table(outside, "outside").items()
        }
        counted = {s for count in self._counts.values() for s in count.free_symbols}
        used = {
            s for each in (*self._weights, *self._outside_costs.values()) for s in each.free_symbols
        }
        self._region = read_region(where, used | counted, whole=counted)
        self._require_sound()
        self._example = self._read_point(example, "example")

    def cost(
        self, player: Node, edges: Iterable[int] | None = None, *, subsidized: Iterable[str] = ()
    ) -> Expression:
        """What a player would pay on these edges, by default her path, as a sympy expression."""
        node, paid = self._player(player), self._paid(subsidized)
        own = self._state.path(node)
        used = own if edges is None else read_edge_list(self._state.network, edges, "edges")
        shares = (self._share(edge, edge in own) for edge in used if edge not in paid)
        return sympy.Add(*shares)

    def game(
        self, values: Mapping[Any, Quantity] | None = None, *, subsidized: Iterable[str] = ()
    ) -> Game:
        """The game for these values of the symbols, and the example's for the others."""
        point = self._read_point(values, "values", self._example)
        return self._game_at(point, self._paid(subsidized))

    def __repr__(self) -> str:
        return f"<Gadget {self.name!r}: {len(self._weights)} edges>"

    @property
    def _caption(self) -> str:
        values = self._region.describe(self._example)
        return f"{self.name}, at {values}" if values else self.name

    def _picture(self) -> tuple[str, Game]:
        return self._caption, self.game()

    def _game_at(self, point: Point, paid: Collection[int]) -> Game:
        weights = [self._function(weight).at(point) for weight in self._weights]
        names = self._state.network.names
        return Game(
            [(e.u, e.v, weight) for e, weight in zip(self.blueprint.edges, weights, strict=True)],
            root=self.blueprint.root,
            directed=self.blueprint.directed,
            multiplicity={names[n]: self._function(c).at(point) for n, c in self._counts.items()},
            tree=self._state.edges,
            subsidies={edge: weights[edge] for edge in paid},
        )

    def _function(self, expression: Expression) -> Function:
        return self._region.field.read(expression, self.name)

    @cached_property
    def _loads(self) -> dict[int, Expression]:
        state = self._state
        below = [self._counts.get(node, sympy.S.One) for node in range(len(state.parent))]
        for node in state.order:
            below[state.parent[node]] += below[node]
        return {state.parent_edge[node]: below[node] for node in state.order}

    def _share(self, edge: int, own: bool) -> Expression:
        load = self._loads.get(edge, sympy.S.Zero)
        return self._weights[edge] / (load if own else with_newcomer(load))

    def _player(self, name: Node) -> int:
        node = known_node(self._state.network.index, name, f"{self.name}: player")
        if node == self._state.root:
            raise InputError(f"{self.name}: the root {quoted(name)} has no player")
        return node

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
        if idle := [name for name, edges in edge_sets.items() if not edges]:
            raise InputError(f"subsidizable: {quoted(idle[0])} names no edge")
        return edge_sets

    def _require_sound(self) -> None:
        """The search for better paths relies on prices that are defined and never negative."""
        names, edges = self._state.network.names, self.blueprint.edges
        limits = [
            *((f"weight of {e.role}", w, 0) for e, w in zip(edges, self._weights, strict=True)),
            *((f"players at {quoted(names[n])}", count, 1) for n, count in self._counts.items()),
            *((f"outside {quoted(names[n])}", cost, 0) for n, cost in self._outside_costs.items()),
        ]
        for place, value, least in limits:
            function = self._region.field.read(value, place)
            if not signs(function - least, self._region) <= NONNEGATIVE:
                raise InputError(
                    f"{place}: {quoted(value)} may be undefined or below {least}"
                    + (f" for {self._region}; narrow 'where'" if function.variables else "")
                )

    def _read_point(self, given: object, place: str, default: Point = ()) -> Point:
        position = {str(symbol): at for at, symbol in enumerate(self._region.field.symbols)}
        values: dict[int, fmpq] = {}
        for symbol, value in _table(given, place).items():
            if str(symbol) not in position:
                raise InputError(f"{place}: {self.name} has no symbol {quoted(symbol)}")
            values[position[str(symbol)]] = exact(value, f"{place}: {symbol}")
        preferred = dict(enumerate(default)) | values
        for point in chain(self._region.samples(preferred), self._region.samples(values)):
            if self._counts_are_whole(point):
                return point
        raise InputError(
            f"{self.name}: found no values with whole numbers of players"
            + (f" and {self._region}" if position else "")
            + (f" that agree with {quoted(given)}" if values else "")
        )

    def _counts_are_whole(self, point: Point) -> bool:
        return all(self._function(count).at(point).q == 1 for count in self._counts.values())


def _table(given: object, place: str) -> Mapping[Any, Any]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{place}: expected a dictionary, got {quoted(given)}")
    return given or {}


def skeleton(blueprint: Blueprint) -> TreeState:
    """The graph and its tree, checked by the rules of any game."""
    if not blueprint.tree:
        raise InputError("Gadget: no edge is in the state; add the tree's edges with tree=True")
    game = Game(
        [(edge.u, edge.v, 1) for edge in blueprint.edges],
        root=blueprint.root,
        directed=blueprint.directed,
        multiplicity=dict.fromkeys(blueprint.multiplicity, 1),
        tree=blueprint.tree,
    )
    state = state_of(game)
    assert isinstance(state, TreeState)
    return state
