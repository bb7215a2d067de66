"""The claim of `enforce`: these subsidies work, and nothing below the lower bound does."""

from fractions import Fraction
from typing import Any

from ..core.arithmetic import number, total
from ..core.equilibrium import require_equilibrium
from ..core.game import Subsidies
from ..core.rules import require, show, with_keys
from ..core.state import State
from ..stability.check import require_weight
from .dual_bound import proved_bound


def require_enforcing(state: State, claim: dict[str, Any]) -> Subsidies:
    """The claim's `subsidies` enforce the state, and its `total` and `weight` are right."""
    require_weight(state, claim["weight"])
    subsidies = state.game.subsidies(claim["subsidies"])
    paid, claimed = total(subsidies.values()), number(claim["total"], "the total")
    require(paid == claimed, "total", "the subsidies add up to {}, not {}", paid, claimed)
    require_equilibrium(state, subsidies)
    return subsidies


def verify_all_but_bound(
    state: State, claim: dict[str, Any], kind: str
) -> tuple[Subsidies, Fraction, str]:
    """Check an enforcement claim, taking its lower bound on trust. Give that bound, and words."""
    needed = ["problem", "status", "total", "lower_bound", "weight", "subsidies"]
    with_keys(claim, "the claim", needed, ["budget", "within_budget"])
    subsidies = require_enforcing(state, claim)
    paid, lower = number(claim["total"], "the total"), number(claim["lower_bound"], "the bound")
    status = "optimal" if lower == paid else "bounded"
    require(claim["status"] == status, "status", "the bounds give the status {}", status)
    amount = show(paid) if lower == paid else f"between {show(lower)} and {show(paid)}"
    words = f"The least {kind} that makes the state an equilibrium is {amount}."
    if "budget" in claim or "within_budget" in claim:
        budget = number(claim.get("budget"), "the budget")
        within = True if paid <= budget else False if lower > budget else None
        reason = "against the budget, the bounds give {}"
        require(claim.get("within_budget", "") is within, "budget", reason, within)
        verdict = {True: "is enough", False: "is not enough", None: "may or may not be enough"}
        words += f" A budget of {show(budget)} {verdict[within]}."
    return subsidies, lower, words


def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    _, lower, words = verify_all_but_bound(state, claim, "subsidy")
    proved = proved_bound(state, with_keys(proof, "the proof", ["deviations"])["deviations"])
    reason = "the deviations prove a lower bound of {}, not {}"
    require(lower <= proved or lower <= 0, "lower-bound", reason, proved, lower)
    return words
