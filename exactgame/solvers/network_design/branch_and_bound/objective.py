"""What branch and bound looks for: which states still matter, and what to do with each."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from exactgame.model.moves import Move
from exactgame.model.state import State
from exactgame.solvers.network_design.branch_and_bound.deviation_cuts import SubsidyCutoff
from exactgame.solvers.network_design.branch_and_bound.proof_tree import Step


class Evaluation(NamedTuple):
    """The weighted `moves` prove that a state needs `need`. `step` deals with that state alone."""

    need: fmpq
    moves: Sequence[tuple[Move, fmpq]] = ()
    step: Step | None = None


class Objective(ABC):
    """`net` holds the weights that the players share."""

    net: Sequence[fmpq]
    cutoff_varies = False
    lists_states = False

    def is_open(self, bound: fmpq) -> bool:
        """Whether states of this weight or more still matter."""
        upper = self.upper()
        return upper is None or bound < upper

    def cutoff(self, bound: fmpq) -> SubsidyCutoff | None:
        """The subsidy past which no state of this weight or more matters."""
        return None

    @abstractmethod
    def evaluate(self, state: State) -> Evaluation:
        """Take note of a state that no single deviation rules out."""

    def upper(self) -> fmpq | None:
        """The weight of a state that leaves no heavier one of interest."""
        return None

    def explore_from(self, state: State) -> None:  # noqa: B027
        """A chance to look for good states near one that the search has met."""
