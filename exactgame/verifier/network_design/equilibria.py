"""The claim of `equilibria`: these states are equilibria, and no others are."""

from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import Any

from ..core.arithmetic import total
from ..core.claims import number_or_null, require_derived, require_weight, setting, state_key
from ..core.equilibrium import require_equilibrium
from ..core.game import Edge, Game, Node, Subsidies
from ..core.notion import with_notion
from ..core.rules import as_list, require, show, with_keys
from ..core.state import State, find, read_state
from .proof import ratio_of, verify_proof
from .proof_tree import Pruning
from .remedies import REMEDY_KEYS, verify_remedies
from .scope import (
    can_part,
    is_restricted,
    scope_keys,
    scope_sentence,
    states_in_words,
    trees_suffice,
)

_KEYS = (
    *("problem", "status", "count", "best", "worst", "optimum", "optimum_bounds"),
    *("price_of_stability", "price_of_anarchy", "complete_below", "equilibria"),
)


def _identity(state: State) -> object:
    return tuple(state.tree.parent_edge if state.tree else map(tuple, state.paths.values()))


def _read_list(
    game: Game, subsidies: Subsidies, entries: object, spare: list[Edge]
) -> tuple[dict[object, Fraction], Fraction]:
    """Each state's weight, and the most that one weighs together with the `spare` edges."""
    weight_of: dict[object, Fraction] = {}
    most = Fraction(0)
    for entry in as_list(entries, "equilibria"):
        with_keys(entry, "an equilibrium", ["weight", state_key(game)])
        require_equilibrium(state := read_state(game, entry), subsidies)
        require(_identity(state) not in weight_of, "listed-once", "a state is listed twice")
        weight_of[_identity(state)] = weight = require_weight(state, entry["weight"])
        most = max(most, weight + total(game.weights[e] for e in spare if not state.loads[e]))
    ordered = all(first <= second for first, second in pairwise(weight_of.values()))
    require(ordered, "listed-order", "the equilibria are not listed lightest first")
    return weight_of, most


def _spare_edges(game: Game, net: list[Fraction]) -> list[Edge]:
    """The edges that an equilibrium of the full game may use beyond those of a listed one.

    They are free, and there are none unless players can part ways around a cycle of free edges.
    Under priority, edges that earlier players pay for may close that cycle.
    """
    if not can_part(game) or is_restricted(game):
        return []
    free = [e for e, cost in enumerate(net) if not cost and game.tails[e] != game.heads[e]]
    leader: dict[Node, Node] = {}
    for edge in free:
        tail, head = find(leader, game.tails[edge]), find(leader, game.heads[edge])
        if tail == head:
            return free
        leader[tail] = head
    return free if game.priority else []


@with_notion("alpha", "coalitions")
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    game, net = state.game, state.game.net_weights(given)
    none = claim.get("equilibria") == [] and claim.get("complete_below") is None
    with_keys(claim, "the claim", [*_KEYS, *scope_keys(game)], REMEDY_KEYS if none else ())
    proof, remedies = verify_remedies(game, net, claim, proof)
    listed, most = _read_list(game, given, claim["equilibria"], _spare_edges(game, net))
    below = number_or_null(claim["complete_below"], "complete_below")
    trees = game.root is not None or (trees_suffice(game) and all(net))
    pruning = Pruning(inf if below is None else below, net, trees)
    pruning.is_too_much = lambda _, subsidy: subsidy > 0
    pruning.is_listed = lambda single: _identity(single) in listed
    optimum, optimum_sentence = verify_proof(game, claim, proof, pruning)
    best = min((weight for weight in listed.values() if weight <= pruning.cutoff), default=None)
    worst = max(listed.values(), default=None) if below is None else None
    prices = {"stability": ratio_of(best, optimum), "anarchy": ratio_of(worst, optimum)}
    stated, at_least = dict(prices), None
    if worst is not None and most > worst:  # An unlisted equilibrium may be heavier.
        at_least = prices.pop("anarchy")
        stated["anarchy"] = None if claim["price_of_anarchy"] is None else at_least
    require_derived(
        claim,
        status="complete" if below is None else "bounded",
        count=len(listed) if below is None else None,
        best=best,
        worst=worst,
        **{f"price_of_{name}": price for name, price in stated.items()},
    )
    states = states_in_words(game)
    others = "" if below is None else f" lighter than {show(below)}"
    parts = [f"Of the {states}, those listed ({len(listed)}) are equilibria{setting(given)}"]
    parts += [f"and no other{others} is.{remedies}", optimum_sentence]
    parts += [f"The price of {name} is {show(price)}." for name, price in prices.items() if price]
    if at_least:
        parts += [
            f"The price of anarchy is at least {show(at_least)}, its value over these states:"
        ]
        parts += ["on fully subsidised edges players may part ways."]
    return " ".join(parts) + scope_sentence(game, claim)
