"""The claim of `equilibria`: these states are equilibria, and no others are."""

from fractions import Fraction
from math import inf
from typing import Any

from ..core.claims import number_or_null, require_derived, require_weight, state_key
from ..core.equilibrium import require_equilibrium
from ..core.game import Subsidies
from ..core.rules import as_list, require, show, with_keys
from ..core.state import State, read_state
from .proof import ratio_of, verify_proof
from .proof_tree import Pruning

_KEYS = (
    *("problem", "status", "count", "best", "worst", "optimum", "optimum_bounds"),
    *("price_of_stability", "price_of_anarchy", "complete_below", "equilibria"),
)


def _identity(state: State) -> object:
    return tuple(state.tree.parent_edge if state.tree else map(tuple, state.paths.values()))


def _read_list(given: State, subsidies: Subsidies, entries: object) -> dict[object, Fraction]:
    weight_of: dict[object, Fraction] = {}
    for entry in as_list(entries, "equilibria"):
        with_keys(entry, "an equilibrium", ["weight", state_key(given.game)])
        require_equilibrium(state := read_state(given.game, entry), subsidies)
        require(_identity(state) not in weight_of, "listed-once", "a state is listed twice")
        weight_of[_identity(state)] = require_weight(state, entry["weight"])
    return weight_of


def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    game, net = state.game, state.game.net_weights(given)
    with_keys(claim, "the claim", _KEYS)
    listed = _read_list(state, given, claim["equilibria"])
    below = number_or_null(claim["complete_below"], "complete_below")
    trees = game.root is not None or (game.has_one_target and all(net))
    pruning = Pruning(inf if below is None else below, net, trees)
    pruning.is_too_much = lambda _, subsidy: subsidy > 0
    pruning.is_listed = lambda single: _identity(single) in listed
    optimum, optimum_sentence = verify_proof(game, claim, proof, pruning)
    best = min((weight for weight in listed.values() if weight <= pruning.cutoff), default=None)
    worst = max(listed.values(), default=None) if below is None else None
    prices = {"stability": ratio_of(best, optimum), "anarchy": ratio_of(worst, optimum)}
    require_derived(
        claim,
        status="complete" if below is None else "bounded",
        count=len(listed) if below is None else None,
        best=best,
        worst=worst,
        **{f"price_of_{name}": price for name, price in prices.items()},
    )
    states = "choices of one path for each entry" if game.root is None else "spanning trees"
    setting = " under the game's subsidies" if any(given.values()) else ""
    others = "" if below is None else f" lighter than {show(below)}"
    parts = [f"Of the {states}, those listed ({len(listed)}) are equilibria{setting}"]
    parts += [f"and no other{others} is.", optimum_sentence]
    parts += [f"The price of {name} is {show(price)}." for name, price in prices.items() if price]
    return " ".join(parts)
