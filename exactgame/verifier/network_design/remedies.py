"""What a claim adds when no state will do: the least alpha and budget at which one would."""

from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import Any

from ..core.arithmetic import number, total
from ..core.claims import state_key
from ..core.equilibrium import require_equilibrium
from ..core.game import Game
from ..core.rules import as_table, reject, require, show, with_keys
from ..core.state import read_state
from .proof_tree import Pruning, require_proof_tree
from .scope import can_part, states_in_words, trees_suffice

REMEDY_KEYS = ("least_alpha", "least_budget")


def verify_remedies(
    game: Game, net: list[Fraction], claim: dict[str, Any], proof: object, whole: bool = False
) -> tuple[dict[str, Any], str]:
    """Check those that the claim states, on top of `net`. Give the rest of the proof, and words."""
    further = net != game.weights
    rest, words, game = dict(as_table(proof, "the proof")), "", replace(game, weights=net)
    if claim.get("least_alpha") is not None:
        alpha = number(claim["least_alpha"], "least_alpha")
        _require_least_alpha(game, alpha, rest.pop("least_alpha", None))
        among = f" among the {states_in_words(game)}" if can_part(game) else ""
        words += f" The least alpha that gives an equilibrium{among} is {show(alpha)}."
    if claim.get("least_budget") is not None:
        budget = number(claim["least_budget"], "least_budget")
        _require_least_budget(game, budget, rest.pop("least_budget", None), whole)
        kind = "all-or-nothing budget" if whole else "further budget" if further else "budget"
        words += f" The least {kind} that enforces some state is {show(budget)}."
    return rest, words


def _require_least_alpha(game: Game, alpha: Fraction, proof: object) -> None:
    """One tree is replayed at both ends. Each bound that it proves is concave in alpha.

    So a bound that is positive at the claim's alpha, and not negative at this one, is positive
    all the way between them.
    """
    parts = with_keys(proof, "the proof of least_alpha", [state_key(game), "cases"])
    raised = replace(game, alpha=alpha)
    if alpha <= game.alpha or game.is_plain:
        reject("shape", "least_alpha must exceed the claim's alpha, in a game that is not plain")
    require_equilibrium(read_state(raised, parts), {})
    pruning = Pruning(inf, game.weights, game.root is not None, lambda _, subsidy: subsidy > 0)
    require_proof_tree(game, pruning, parts["cases"], Fraction(0))
    pruning.is_too_much = lambda _, subsidy: subsidy >= 0
    require_proof_tree(raised, pruning, parts["cases"], Fraction(0))


def _require_least_budget(game: Game, budget: Fraction, proof: object, whole: bool) -> None:
    parts = with_keys(proof, "the proof of least_budget", [state_key(game), "subsidies", "cases"])
    subsidies = game.subsidies(parts["subsidies"])
    allowed = not whole or all(amount in (0, game.weights[e]) for e, amount in subsidies.items())
    reason = "the subsidies given are not of the kind claimed, or do not add up to {}"
    require(allowed and total(subsidies.values()) == budget, "budget-attained", reason, budget)
    require_equilibrium(read_state(game, parts), subsidies)
    pruning = Pruning(inf, game.weights, trees_suffice(game), all_or_nothing=whole)
    pruning.is_too_much = lambda _, subsidy: subsidy >= budget
    require_proof_tree(game, pruning, parts["cases"], Fraction(0))
