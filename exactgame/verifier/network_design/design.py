"""The claim of `design`: the budget enforces this state, and none lighter than the lower bound."""

from fractions import Fraction
from math import inf
from typing import Any

from ..core.arithmetic import number
from ..core.claims import (
    between,
    is_at_most,
    number_or_null,
    require_derived,
    require_enforcing,
    state_key,
)
from ..core.game import Game, Subsidies
from ..core.notion import with_notion
from ..core.rules import as_flag, require, show, with_keys
from ..core.state import State, read_state
from .proof import ratio_of, verify_proof
from .proof_tree import Pruning
from .remedies import REMEDY_KEYS, verify_remedies
from .scope import scope_keys, scope_sentence, trees_suffice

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


@with_notion("alpha", "coalitions")
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    game = state.game
    decision = ["max_weight", "feasible"] if "max_weight" in claim else []
    remedy = REMEDY_KEYS if claim.get("lower_bound") is None else ()
    with_keys(claim, "the claim", [*_KEYS, state_key(game), *decision, *remedy, *scope_keys(game)])
    whole = as_flag(claim["all_or_nothing"], "all_or_nothing")
    budget = number(claim["budget"], "the budget")
    lower = number_or_null(claim["lower_bound"], "the bound")
    require(budget >= 0, "budget-sign", "the budget is negative")
    weight = None
    if claim[state_key(game)] is None:
        require_derived(claim, weight=None, total=None, subsidies={})
    else:
        weight, paid = require_design(game, claim, whole)
        require(paid <= budget, "design-budget", "subsidies of {} exceed the budget", paid)
    pruning = Pruning(
        inf if lower is None else lower, game.weights, trees_suffice(game), all_or_nothing=whole
    )
    pruning.is_too_much = lambda _, subsidy: subsidy > budget
    proof, remedies = verify_remedies(game, game.weights, claim, proof, whole)
    optimum, optimum_sentence = verify_proof(game, claim, proof, pruning)
    ratio = ratio_of(weight if weight == lower else None, optimum)
    status = "infeasible" if lower is None else "optimal" if weight == lower else "bounded"
    require_derived(claim, status=status, ratio=ratio)
    kind = "all-or-nothing subsidies" if whole else "subsidies"
    subject = f"state that {kind} of at most {show(budget)} enforce"
    subject = subject if budget else "equilibrium without subsidies"
    if lower is None:
        sentence = f"There is no {subject}.{remedies} {optimum_sentence}"
    elif weight is None and not game.is_plain:
        sentence = f"Any {subject} weighs at least {show(lower)}. {optimum_sentence}"
    else:
        sentence = f"The lightest {subject} weighs {between(lower, weight)}. {optimum_sentence}"
    if ratio is not None:
        sentence += f" The {'ratio' if budget else 'price of stability'} is {show(ratio)}."
    sentence += _decision(claim, lower, weight, subject) if decision else ""
    return sentence + scope_sentence(game, claim)


def _decision(
    claim: dict[str, Any], lower: Fraction | None, weight: Fraction | None, subject: str
) -> str:
    limit = number(claim["max_weight"], "max_weight")
    feasible = lower is not None and is_at_most(limit, lower, weight)
    require_derived(claim, feasible=feasible)
    opening = {True: "Some", False: "No", None: "It is left open whether some"}[feasible]
    return f" {opening} {subject} weighs at most {show(limit)}."
