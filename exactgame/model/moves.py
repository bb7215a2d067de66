"""A player's move to another route, and the linear constraint on subsidies that rules it out."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, Generic, NamedTuple, TypeVar

from flint import fmpq

from exactgame.model.game import Json
from exactgame.model.network import Network
from exactgame.model.numbers import ONE
from exactgame.model.state import State, TreeState
from exactgame.sums import exact_sum

Term = TypeVar("Term")


class Move(NamedTuple):
    """A player and her other route: a whole path, or a shortcut.

    A shortcut, in a broadcast game, is one edge outside the tree; after it she follows the tree.
    """

    player: int
    route: int | tuple[int, ...]


def exchanged_edges(state: State, move: Move) -> tuple[list[int], list[int]]:
    """The edges that the move leaves, and those that it joins."""
    if isinstance(move.route, int):
        assert isinstance(state, TreeState)
        landing = state.network.other_end(move.route, move.player)
        meeting = state.meeting_point(move.player, landing)
        return state.climb(move.player, meeting), [move.route, *state.climb(landing, meeting)]
    own = state.path(move.player)
    kept = set(own).intersection(move.route)
    return [e for e in own if e not in kept], [e for e in move.route if e not in kept]


def kept_edges(state: State, move: Move) -> list[int]:
    """The edges on both of her paths, if they count: with an alpha of 1 they cancel."""
    if state.network.alpha == 1:
        return []
    assert not isinstance(move.route, int), "shortcuts settle only plain games"
    own = set(state.path(move.player))
    return [edge for edge in move.route if edge in own]


def gain_terms(state: State, term: Callable[[int, fmpq], Term]) -> Callable[..., list[Term]]:
    """A function of a player and the edges left, joined and kept: `term(edge, rate)` for each.

    Her cost less alpha times her new cost is the sum of rate * net weight. Moves share most edges,
    so terms are cached.
    """
    sharing, alpha = state.sharing, state.network.alpha

    @cache
    def tables(player: int) -> tuple[Callable[[int], Term], Callable[[int], Term]]:
        leaving = cache(lambda edge: term(edge, sharing.user_pays(player, edge, ONE)))
        joining = cache(lambda edge: term(edge, -sharing.newcomer_pays(player, edge, alpha)))
        return leaving, joining

    def terms(
        player: int, left: list[int], joined: list[int], kept: Sequence[int] = ()
    ) -> list[Term]:
        leaving, joining = tables(sharing.representative(player))
        keeping = [term(edge, sharing.user_pays(player, edge, 1 - alpha)) for edge in kept]
        return [*map(leaving, left), *map(joining, joined), *keeping]

    return terms


class Constraint(NamedTuple, Generic[Term]):
    """A move does not pay iff sum(rate * subsidy) >= need, with subsidies on the state only."""

    edges: list[int]
    terms: list[Term]
    need: fmpq


class MoveConstraints(Generic[Term]):
    """The constraints of one state's moves, with each edge's rate given as `term(edge, rate)`."""

    def __init__(self, state: State, term: Callable[[int, fmpq], Term]) -> None:
        self._state, weights = state, state.network.weights
        self._terms = gain_terms(state, term)
        self._gains = gain_terms(state, lambda edge, rate: rate * weights[edge])

    def of(self, move: Move) -> Constraint[Term]:
        left, joined = exchanged_edges(self._state, move)
        kept = kept_edges(self._state, move)
        need = exact_sum(self._gains(move.player, left, joined, kept))
        in_use = list(filter(self._state.loads.__getitem__, joined))
        terms = self._terms(move.player, left, in_use, kept)
        return Constraint(left + in_use + kept, terms, need)


def player_json(network: Network, player: int) -> str | int:
    return player if network.root is None else network.names[player]


def move_json(network: Network, move: Move) -> Json:
    route = {"edge": move.route} if isinstance(move.route, int) else {"path": list(move.route)}
    return {"player": player_json(network, move.player), **route}


def move_from_json(network: Network, move: Mapping[str, Any]) -> Move:
    player = move["player"] if network.root is None else network.index[move["player"]]
    return Move(player, move["edge"] if "edge" in move else tuple(move["path"]))
