"""The claim of `design --frontier`: no state beats these designs in weight or in subsidy."""

from bisect import bisect_left
from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import Any

from ..core.arithmetic import number
from ..core.claims import require_derived, state_key
from ..core.game import Subsidies
from ..core.notion import with_notion
from ..core.rules import as_flag, as_list, require, show, with_keys
from ..core.state import State
from .design import require_design
from .lower_bounds import Bound
from .proof import verify_proof
from .proof_tree import Pruning
from .scope import scope_keys, scope_sentence, trees_suffice

_KEYS = ("problem", "status", "points", "lower_bound", "optimum", "optimum_bounds")


@with_notion("alpha", "coalitions")
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    game = state.game
    with_keys(claim, "the claim", [*_KEYS, "all_or_nothing", *scope_keys(game)])
    whole = as_flag(claim["all_or_nothing"], "all_or_nothing")
    points = []
    for point in as_list(claim["points"], "points"):
        with_keys(point, "a point", ["budget", "weight", "subsidies", state_key(game)])
        points.append(require_design(game, {**point, "total": point["budget"]}, whole))
    ordered = all(w1 > w2 and b1 < b2 for (w1, b1), (w2, b2) in pairwise(points))
    require(ordered, "frontier-order", "the weights must fall as the budgets rise")
    lower = number(claim["lower_bound"], "the bound")
    free = points[0][0] if points and not points[0][1] else None
    reason = "the lower bound lies above an equilibrium"
    require(free is None or lower <= free, "frontier-bound", reason)
    # Without an equilibrium, no weight is too high to matter: a whole frontier covers every state.
    endless = claim["status"] == "optimal" and free is None and points and lower == points[0][0]
    complete = lower == free or endless
    pruning = Pruning(
        inf if endless else lower, game.weights, trees_suffice(game), all_or_nothing=whole
    )

    def is_matched(bound: Bound, subsidy: Fraction) -> bool:
        """The first point that is no heavier than the bound is the cheapest such."""
        first = bisect_left(points, True, key=lambda point: point[0] <= bound)
        return first < len(points) and points[first][1] <= subsidy

    pruning.is_too_much = is_matched
    _, optimum_sentence = verify_proof(game, claim, proof, pruning)
    require_derived(claim, status="optimal" if complete else "bounded")
    listed = "; ".join(f"{show(budget)} buys weight {show(weight)}" for weight, budget in points)
    scope = "every state" if complete else f"every state lighter than {show(lower)}"
    return (
        f"With {'all-or-nothing' if whole else 'fractional'} subsidies: {listed or 'no design'}. "
        f"For {scope}, one of these designs is no heavier and no dearer. {optimum_sentence}"
    ) + scope_sentence(game, claim)
