"""The claim of `design`: the budget enforces this state, and none lighter than the lower bound."""

from fractions import Fraction
from typing import Any

from ..core.arithmetic import number
from ..core.claims import between, is_at_most, require_derived, require_enforcing, state_key
from ..core.game import Game, Subsidies
from ..core.rules import as_flag, reject, require, show, with_keys
from ..core.state import State, read_state
from .proof import ratio_of, verify_proof
from .proof_tree import Pruning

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


def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    if not state.game.is_plain:
        reject("shape", "this claim needs equal shares")
    game = state.game
    decision = ["max_weight", "feasible"] if "max_weight" in claim else []
    with_keys(claim, "the claim", [*_KEYS, state_key(game), *decision])
    whole = as_flag(claim["all_or_nothing"], "all_or_nothing")
    budget, lower = number(claim["budget"], "the budget"), number(claim["lower_bound"], "the bound")
    require(budget >= 0, "budget-sign", "the budget is negative")
    weight = None
    if claim[state_key(game)] is None:
        require_derived(claim, weight=None, total=None, subsidies={})
    else:
        weight, paid = require_design(game, claim, whole)
        require(paid <= budget, "design-budget", "subsidies of {} exceed the budget", paid)
    pruning = Pruning(lower, game.weights, game.has_one_target, all_or_nothing=whole)
    pruning.is_too_much = lambda _, subsidy: subsidy > budget
    optimum, optimum_sentence = verify_proof(game, claim, proof, pruning)
    ratio = ratio_of(weight if weight == lower else None, optimum)
    require_derived(claim, status="optimal" if weight == lower else "bounded", ratio=ratio)
    kind = "all-or-nothing subsidies" if whole else "subsidies"
    subject = f"state that {kind} of at most {show(budget)} enforce"
    subject = subject if budget else "equilibrium without subsidies"
    sentence = f"The lightest {subject} weighs {between(lower, weight)}. {optimum_sentence}"
    if ratio is not None:
        sentence += f" The {'ratio' if budget else 'price of stability'} is {show(ratio)}."
    return sentence + (_decision(claim, lower, weight, subject) if decision else "")


def _decision(claim: dict[str, Any], lower: Fraction, weight: Fraction | None, subject: str) -> str:
    limit = number(claim["max_weight"], "max_weight")
    feasible = is_at_most(limit, lower, weight)
    require_derived(claim, feasible=feasible)
    opening = {True: "Some", False: "No", None: "It is left open whether some"}[feasible]
    return f" {opening} {subject} weighs at most {show(limit)}."
