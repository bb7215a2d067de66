"""A game of symbols in each of its states."""

from collections.abc import Iterable, Iterator
from copy import copy
from itertools import islice, product
from typing import Any, Self

from sympy import S

from exactgame.clock import Clock
from exactgame.constructions.blueprint import Blueprint
from exactgame.errors import InputError, quoted
from exactgame.model.game import Json, state_of
from exactgame.model.network import Network
from exactgame.model.state import PathState, State, TreeState
from exactgame.model.validation import as_list
from proofs_check.algebra.functions import Expression, Function
from proofs_check.engine.certificates.drafts import written_game
from proofs_check.engine.gadget import Gadget

MOST_STATES = 20_000

_PartialTree = tuple[set[int], tuple[int, ...]]  # Its nodes and its edges.


class _InSomeState(Gadget):
    def _first_state(self) -> State:
        return state_of(self.blueprint._mapped(lambda *_: 1).game())

    def _with_listed_players(self) -> Self:
        """Without equal shares an equilibrium need not be a tree, so each node picks a whole path.

        The region stays: a node's sum of leaves no longer shows which symbols are whole.
        """
        given, network, moved = self.blueprint, self._state.network, copy(self)
        listed = Blueprint(given.root, directed=given.directed, sharing=given.sharing)
        for u, v, weight, tree, role in given.edges:
            listed.add_edge(u, v, weight, tree=tree, role=role)
        moved.blueprint, moved._counts, moved._player_weights = listed, {}, {}
        for node in network.players:
            count, weight = self._counts.get(node, S.One), self._player_weights.get(node, S.One)
            player = listed.add_player(network.names[node], count=count, weight=weight)
            moved._counts[player] = count
            moved._player_weights |= {} if weight == 1 else {player: weight}
        return moved._in_state(moved._first_state(), self.name)


class AllStates:
    """Those of a broadcast game with equal shares are its spanning trees.

    In any other game, a state is a path for each entry of the players, or for each node's.
    """

    def __init__(self, blueprint: Blueprint, where: Iterable[Expression], place: str) -> None:
        if not isinstance(blueprint, Blueprint):
            raise InputError(
                f"{place}: expected a Blueprint, got {quoted(blueprint)}; "
                "a Gadget's state, 'subsidizable' and 'outside' do not apply to all states"
            )
        self.plain = blueprint.sharing == "fair" and not blueprint.player_weights
        self.gadget = _InSomeState(blueprint, name=place, where=where)
        if not (self.plain or blueprint.players):
            self.gadget = self.gadget._with_listed_players()
        self.region, self._network = self.gadget._region, self.gadget._state.network
        self._place = place

    @property
    def scope(self) -> str:
        kind = "all spanning trees"
        if self._network.root is None:
            together = any(count != 1 for count in self.gadget._counts.values())
            kind = "all choices of paths" + ", each group keeping together" * together
        return ", ".join(filter(None, [kind, str(self.region)]))

    def gadgets(self, clock: Clock) -> list[Gadget]:
        """One for each state, with that state's `key` in its name."""
        listing = _profiles if self._network.root is None else _trees
        states = list(islice(listing(self._network, clock), MOST_STATES + 1))
        if len(states) > MOST_STATES:
            raise InputError(f"{self._place}: the game has more than {MOST_STATES:,} states")
        return [self.gadget._in_state(state, f"state {key(state)}") for state in states]

    def read(self, given: object) -> State:
        """A state from a tree's edges, or from a path for each entry of the players."""
        parts = as_list(given, f"{self._place}: a state")
        shape = self.gadget.blueprint._mapped(lambda *_: 1).game()
        if any(isinstance(part, Iterable) for part in parts):
            return state_of(shape.with_state(paths=parts))
        return state_of(shape.with_state(tree=parts))

    def weight(self, gadget: Gadget) -> Function:
        used = (w for w, load in zip(gadget._weights, gadget._state.loads, strict=True) if load)
        return self.region.field.sum(map(gadget._function, used))

    def written(self) -> Json:
        return {k: v for k, v in written_game(self.gadget).items() if k not in ("tree", "paths")}


def edges_of(state: State) -> list[Any]:
    """The state as a game file gives it."""
    if state.network.root is None:
        return [list(state.path(player)) for player in state.network.players]
    return sorted(state.edges)


def key(state: State) -> str:
    return str(edges_of(state))


def _paths(
    network: Network, source: int, ends: set[int], clock: Clock
) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    """The nodes and edges of each simple path that stops at the first of `ends` it meets."""
    waiting: list[tuple[tuple[int, ...], tuple[int, ...]]] = [((source,), ())]
    while waiting:
        clock.check()
        nodes, edges = waiting.pop()
        if nodes[-1] in ends:
            yield nodes, edges
            continue
        for edge in reversed(network.leaving[nodes[-1]]):
            if (node := network.other_end(edge, nodes[-1])) not in nodes:
                waiting.append(((*nodes, node), (*edges, edge)))


def _profiles(network: Network, clock: Clock) -> Iterator[State]:
    ways = []
    for demand in map(network.demand, network.players):
        found = _paths(network, demand.source, {demand.target}, clock)
        ways.append([edges for _, edges in islice(found, MOST_STATES + 1)])
    return (PathState(network, paths) for paths in product(*ways))


def _trees(network: Network, clock: Clock) -> Iterator[State]:
    """The first node that is not yet joined takes each of its paths to those that are."""

    def grown(joined: set[int], tree: tuple[int, ...], source: int) -> Iterator[_PartialTree]:
        for nodes, edges in _paths(network, source, joined, clock):
            yield joined.union(nodes), tree + edges

    assert network.root is not None
    choices: list[Iterator[_PartialTree]] = [iter([({network.root}, ())])]
    while choices:
        if (partial := next(choices[-1], None)) is None:
            choices.pop()
        elif (source := next((p for p in network.players if p not in partial[0]), None)) is None:
            yield TreeState(network, sorted(partial[1]))
        else:
            choices.append(grown(*partial, source))
