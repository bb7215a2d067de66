"""The claim of `enforce --all-or-nothing`: these whole edges work, and no cheaper ones do."""

from fractions import Fraction
from typing import Any

from ..core.arithmetic import number, total
from ..core.game import Subsidies
from ..core.long_numbers import metered
from ..core.notion import with_notion
from ..core.rules import as_list, require, with_keys
from ..core.state import State
from .cutting_planes import Derivation
from .disjunctions import bound_by_cases, has_cases
from .fractional import verify_all_but_bound


def proved_integer_bound(state: State, proof: object) -> Fraction:
    """A total below which no all-or-nothing subsidies, on any edges, enforce the state.

    The proof ends with a sum a.x >= least and a unit u >= 0. The total w.x is then at least
    u * least + (w - u * a).x, and each free edge adds at least min(0, w - u * a) to that.
    """
    parts = with_keys(proof, "the proof", ["steps", "lines", "times", "unit"])
    derivation = Derivation(state)
    for step in as_list(parts["steps"], "steps"):
        derivation.replay(step)
    require(not derivation.suppositions, "open-case", "a supposition is never refuted")
    terms, least = derivation.combine(parts)
    unit, weights = number(parts["unit"], "the unit"), state.game.weights
    require(unit >= 0, "unit-sign", "the proof's unit is negative")
    paid = total(weights[edge] for edge, value in derivation.fixed.items() if value)
    unit = metered(unit)
    excess = total(max(Fraction(0), unit * a - weights[edge]) for edge, a in terms.items())
    derivation.forget(0)
    return paid + unit * least - excess


@with_notion("alpha", "coalitions")
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    subsidies, lower, sentence = verify_all_but_bound(state, claim, "all-or-nothing subsidy")
    for edge, amount in subsidies.items():
        whole = amount in (0, state.game.weights[edge])
        require(whole, "all-or-nothing", "edge {} is subsidised in part", edge)
    if has_cases(proof):
        proved = bound_by_cases(state, state.game.weights, proof, whole=True)
    else:
        proved = proved_integer_bound(state, proof)
    reason = "the steps prove a lower bound of {}, not {}"
    require(lower <= proved, "derived-bound", reason, proved, lower)
    return sentence
