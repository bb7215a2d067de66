"""The sharing rule: which part of an edge's cost a player pays."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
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

    def __init__(self, profile: Profile) -> None:
        self.usage = profile.loads

    def user_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        return cost / self.usage[edge]

    def newcomer_pays(self, player: int, edge: int, cost: Cost) -> Cost:
        return cost / with_newcomer(self.usage[edge])

    def representative(self, player: int) -> int:
        return 0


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
        return FairSharing(self)
