"""`design --method approximate`: some design for a positive budget, without a search."""

from collections.abc import Callable
from dataclasses import dataclass

from exactgame.clock import Clock, OutOfTime, Progress
from exactgame.errors import InputError
from exactgame.model.game import Game, public_subsidies
from exactgame.model.numbers import Number, describe, nonnegative, rational
from exactgame.model.state import TreeState, weight_of
from exactgame.solvers.enforcement.minimum_tree import require_undirected_broadcast
from exactgame.solvers.network_design.design import DesignResult
from exactgame.solvers.network_design.small_budget import affordable_tree
from exactgame.solvers.network_design.social_optimum import lightest_state
from exactgame.sums import exact_sum


@dataclass(frozen=True, repr=False)
class _Approximation(DesignResult):
    def _weight_line(self) -> str:
        if self.weight is None or self.status == "optimal":
            return super()._weight_line()
        return f"A {self._subject()} weighs {describe(self.weight)}; a lighter one may exist."


def approximate_design(
    game: Game,
    *,
    budget: Number,
    time_limit: float | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> DesignResult:
    """A tree of an undirected broadcast game that a positive `budget` enforces.

    The time is polynomial in the game and wgt(MST)/`budget`. The tree need not be the lightest,
    and `lower_bound` is wgt(MST). At `time_limit` (default: none), or on Ctrl-C, there is no tree.

    >>> from exactgame import Game
    >>> game = Game([("r", "a", 2), ("a", "b", 2), ("b", "r", "5/2")], root="r")
    >>> result = approximate_design(game, budget="1/10")
    >>> result.status, result.tree, result.total
    ('bounded', (0, 2), Rational(9, 320))
    """
    given = require_undirected_broadcast(game, "approximate design")
    if not (allowed := nonnegative(budget, "budget")):
        raise InputError("approximate design needs a positive budget")
    clock = Clock(time_limit, progress)
    with clock.catching_interrupt():
        optimum = lightest_state(given, clock)
        assert isinstance(optimum.state, TreeState)
        try:
            clock.check()
            tree, subsidies = affordable_tree(optimum.state, allowed, clock)
        except OutOfTime:
            tree, subsidies = None, {}
    weight = weight_of(tree) if tree else None
    return _Approximation(
        game=game,
        status="optimal" if weight == optimum.lower else "bounded",
        weight=None if weight is None else rational(weight),
        lower_bound=rational(optimum.lower),
        optimum=optimum.proved(),
        optimum_bounds=optimum.bounds(),
        tree=tree.edges if tree else None,
        paths=None,
        subsidies=public_subsidies(subsidies),
        total=rational(exact_sum(subsidies.values())) if tree else None,
        budget=rational(allowed),
        all_or_nothing=False,
        max_weight=None,
        _evidence=optimum.proof_with([["heavy", []]]),
    )
