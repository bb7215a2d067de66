"""The sharing rule: which part of an edge's cost a player pays."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from flint import fmpq

from exactgame.model.network import Network

Cost = TypeVar("Cost", fmpq, float)


class SharingRule(ABC):
    """What players pay in one profile. A payment is proportional to the edge's cost.

    `usage` holds for each edge the one number through which other players affect a payment.
    """

    usage: Sequence[int]

    def __init__(self, network: Network, usage: Sequence[int]) -> None:
        self.network, self.usage = network, usage

    @abstractmethod
    def user_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        """Her part of an edge in use. The answer counts only if the edge is on her path."""

    @abstractmethod
    def newcomer_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        """Her part of an edge off her path, if she alone moved to it."""

    def representative(self, player: int) -> int:
        """A player who is charged as she is. Solvers work out prices once for each of these."""
        return player


class FairSharing(SharingRule):
    """The users of an edge pay equal parts."""

    def user_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        return cost / self.usage[edge]

    def newcomer_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        return cost / with_newcomer(self.usage[edge])

    def representative(self, player: int) -> int:
        return 0


class WeightedSharing(SharingRule):
    """A user pays the part that her weight is of all the weight on the edge, its `usage`."""

    def user_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        return in_proportion(cost, self.network.whole_player_weights[player], self.usage[edge])

    def newcomer_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        weight = self.network.whole_player_weights[player]
        return in_proportion(cost, weight, self.usage[edge] + weight)

    def representative(self, player: int) -> int:
        return self._first_of_weight[self.network.whole_player_weights[player]]

    @cached_property
    def _first_of_weight(self) -> dict[int, int]:
        weights = self.network.whole_player_weights
        return {weights[player]: player for player in reversed(self.network.players)}


class PrioritySharing(SharingRule):
    """An edge's first user, its `usage`, pays all of it.

    A player here is the first of her group. The others follow her in the order, and pay nothing.
    """

    def user_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        return cost * 0 if self.usage[edge] < player else cost

    def newcomer_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        return self.user_pays(player, edge, cost)


def in_proportion(cost: Cost, weight: int, load: int) -> Cost:
    """What a player of this weight pays on an edge whose users, with her, weigh `load`."""
    return cost * (weight / load) if isinstance(cost, float) else cost * weight / load


def sharing_among(network: Network, edges_used: Iterable[Iterable[int]]) -> SharingRule:
    """The game's rule if each player in turn uses these edges. More users never raise a share."""
    used = zip(network.players, edges_used, strict=True)
    if network.priority:
        first = [len(network.whole_player_weights)] * len(network.tails)
        for player, edges in used:
            for edge in edges:
                first[edge] = min(first[edge], player)
        return PrioritySharing(network, first)
    loads = [0] * len(network.tails)
    for player, edges in used:
        weight = network.demand(player).size * network.whole_player_weights[player]
        for edge in edges:
            loads[edge] += weight
    return (WeightedSharing if network.player_weights else FairSharing)(network, loads)


def with_newcomer(load: int) -> int:
    """Among how many a newcomer shares an edge fairly. It also takes a bound on the load."""
    return load + 1


class Profile(ABC):
    """A path for every player, whether or not the paths form a state."""

    network: Network

    @abstractmethod
    def path(self, player: int) -> tuple[int, ...]: ...

    @cached_property
    def loads(self) -> list[int]:
        loads = [0] * len(self.network.tails)
        for player in self.network.players:
            size = self.network.demand(player).size
            for edge in self.path(player):
                loads[edge] += size
        return loads

    @cached_property
    def sharing(self) -> SharingRule:
        """The game's rule, applied to these paths."""
        if self.network.shares_equally:
            return FairSharing(self.network, self.loads)
        return sharing_among(self.network, map(self.path, self.network.players))
