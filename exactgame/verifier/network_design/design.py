"""The claim of `design`: the budget enforces this state, and none lighter than the lower bound."""

from fractions import Fraction
from typing import Any

from ..core.arithmetic import number
from ..core.game import Game, Subsidies
from ..core.rules import as_flag, require, show, with_keys
from ..core.state import State, read_state
from ..enforcement.fractional import require_enforcing
from . import proof_tree as coverage
from .proof_tree import require_keys, state_key

_KEYS = (
    *("problem", "status", "weight", "lower_bound", "optimum", "optimum_bounds", "ratio"),
    *("subsidies", "total", "budget", "all_or_nothing"),
)


def require_design(game: Game, fields: dict[str, Any], whole: bool) -> tuple[Fraction, Fraction]:
    """The weight and the total of a state with subsidies that enforce it."""
    for edge, amount in require_enforcing(read_state(game, fields), fields).items():
        allowed = not whole or amount in (0, game.weights[edge])
        require(allowed, "design-whole", "edge {} is subsidised in part", edge)
    return number(fields["weight"], "the weight"), number(fields["total"], "the total")


def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: Any) -> str:
    game = state.game
    decision = ["max_weight", "feasible"] if "max_weight" in claim else []
    with_keys(claim, "the claim", [*_KEYS, state_key(game), *decision])
    whole = as_flag(claim["all_or_nothing"], "all_or_nothing")
    budget, lower = number(claim["budget"], "the budget"), number(claim["lower_bound"], "the bound")
    require(budget >= 0, "budget-sign", "the budget is negative")
    weight = None
    if claim[state_key(game)] is None:
        require_keys(claim, weight=None, total=None, subsidies={})
    else:
        weight, paid = require_design(game, claim, whole)
        require(paid <= budget, "design-budget", "subsidies of {} exceed the budget", paid)
    known, optimum, optimum_words = coverage.verify_optimum(game, claim, proof)
    goal = coverage.Goal(lower, game.weights, coverage.has_one_target(game), all_or_nothing=whole)
    goal.is_too_much = lambda floor, need: need > budget
    coverage.require_coverage(game, goal, proof["cases"], known)
    ratio = coverage.ratio_of(weight if weight == lower else None, optimum)
    require_keys(claim, status="optimal" if weight == lower else "bounded", ratio=ratio)
    kind = "all-or-nothing subsidies" if whole else "subsidies"
    subject = f"state that {kind} of at most {show(budget)} enforce"
    subject = subject if budget else "equilibrium without subsidies"
    words = f"The lightest {subject} weighs {coverage.between(lower, weight)}. {optimum_words}"
    if ratio is not None:
        words += f" The {'ratio' if budget else 'price of stability'} is {show(ratio)}."
    return words + (_decision(claim, lower, weight, subject) if decision else "")


def _decision(claim: dict[str, Any], lower: Fraction, weight: Fraction | None, subject: str) -> str:
    limit = number(claim["max_weight"], "max_weight")
    feasible = True if weight is not None and weight <= limit else False if lower > limit else None
    require_keys(claim, feasible=feasible)
    opening = {True: "Some", False: "No", None: "It is left open whether some"}[feasible]
    return f" {opening} {subject} weighs at most {show(limit)}."
