"""The claim of `enforce`: these subsidies work, and nothing below the lower bound does."""

from fractions import Fraction
from typing import Any

from ..core.arithmetic import number
from ..core.claims import between, is_at_most, require_enforcing
from ..core.game import Subsidies
from ..core.notion import with_notion
from ..core.rules import require, show, with_keys
from ..core.state import State
from .disjunctions import bound_by_cases, has_cases
from .dual_bound import proved_bound


def verify_all_but_bound(
    state: State, claim: dict[str, Any], kind: str
) -> tuple[Subsidies, Fraction, str]:
    """Check all but the lower bound. Give the subsidies, that bound, and the claim's sentence."""
    needed = ["problem", "status", "total", "lower_bound", "weight", "subsidies"]
    with_keys(claim, "the claim", needed, ["budget", "within_budget"])
    subsidies = require_enforcing(state, claim)
    paid, lower = number(claim["total"], "the total"), number(claim["lower_bound"], "the bound")
    status = "optimal" if lower == paid else "bounded"
    require(claim["status"] == status, "status", "the bounds give the status {}", status)
    sentence = f"The least {kind} that makes the state an equilibrium is {between(lower, paid)}."
    if "budget" in claim or "within_budget" in claim:
        budget = number(claim.get("budget"), "the budget")
        within = is_at_most(budget, lower, paid)
        reason = "against the budget, the bounds give {}"
        require(claim.get("within_budget", "") is within, "budget", reason, within)
        verdict = {True: "is enough", False: "is not enough", None: "may or may not be enough"}
        sentence += f" A budget of {show(budget)} {verdict[within]}."
    return subsidies, lower, sentence


@with_notion("alpha", "coalitions")
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    _, lower, sentence = verify_all_but_bound(state, claim, "subsidy")
    if has_cases(proof):
        proved = bound_by_cases(state, state.game.weights, proof, whole=False)
    else:
        proved = proved_bound(state, with_keys(proof, "the proof", ["deviations"])["deviations"])
    reason = "the deviations prove a lower bound of {}, not {}"
    require(lower <= proved or lower <= 0, "lower-bound", reason, proved, lower)
    return sentence
