"""The claim of `enforce --method greedy`: whole edges of at most 15/23 enforce the state."""

from typing import Any

from ..core.arithmetic import number
from ..core.claims import require_enforcing
from ..core.game import Subsidies
from ..core.notion import with_notion
from ..core.rules import require, show, with_keys
from ..core.state import State


@with_notion()
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    with_keys(claim, "the claim", ["problem", "status", "total", "weight", "subsidies"])
    with_keys(proof, "the proof", [])
    require(claim["status"] == "feasible", "greedy-status", "these subsidies are only feasible")
    for edge, amount in require_enforcing(state, claim).items():
        whole = amount in (0, state.game.weights[edge])
        require(whole, "greedy-whole", "edge {} is subsidised in part", edge)
    paid, weight = number(claim["total"], "the total"), number(claim["weight"], "the weight")
    reason = "subsidies of {} exceed 15/23 of the weight, {}"
    require(23 * paid <= 15 * weight, "greedy-share", reason, paid, weight)
    return (
        f"All-or-nothing subsidies of {show(paid)} make the state an equilibrium. "
        f"That is at most 15/23 of its weight, {show(weight)}."
    )
