"""The proof that these claims share: a tree for the social optimum, and one for the claim."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..core.arithmetic import number
from ..core.claims import between, require_derived, state_key
from ..core.game import Game
from ..core.rules import as_list, reject, require, with_keys
from ..core.state import read_state
from .proof_tree import Pruning, require_proof_tree


def verify_proof(
    game: Game, claim: dict[str, Any], proof: object, pruning: Pruning
) -> tuple[Fraction | None, str]:
    """Check `optimum` and its bounds, then `pruning`. Give the optimum if known, and a sentence."""
    parts = with_keys(proof, "the proof", ["lightest", "optimum", "cases"])
    if len(bounds := as_list(claim["optimum_bounds"], "optimum_bounds")) != 2:
        reject("shape", "optimum_bounds must be two numbers")
    lower, upper = (number(bound, "a bound on the optimum") for bound in bounds)
    lightest = read_state(game, with_keys(parts["lightest"], "a state", [state_key(game)]))
    reason = "the lightest state given weighs {}, not {}"
    require(lightest.weight() == upper, "optimum-attained", reason, lightest.weight(), upper)
    steiner = _as_steiner_tree(game)
    by_weight = Pruning(lower, game.weights, steiner.has_one_target)
    require_proof_tree(steiner, by_weight, parts["optimum"], Fraction(0))
    optimum = lower if lower == upper else None
    require_derived(claim, optimum=optimum)
    require_proof_tree(game, pruning, parts["cases"], lower)
    return optimum, f"The lightest state of all weighs {between(lower, upper)}."


def ratio_of(weight: Fraction | None, optimum: Fraction | None) -> Fraction | None:
    if weight is None or optimum is None or (weight and not optimum):
        return None
    return weight / optimum if optimum else Fraction(1)


def _as_steiner_tree(game: Game) -> Game:
    """If the players' pairs link all their ends, a state joins each end to the first."""
    if game.directed or game.has_one_target:
        return game
    partners: dict[int, list[int]] = defaultdict(list)
    for source, target, _ in game.players.values():
        if source != target:
            partners[source].append(target)
            partners[target].append(source)
    ends = list(partners)
    linked = ends[:1]
    for end in linked:
        linked += partners.pop(end, [])
    joining = {place: (end, ends[0], 1) for place, end in enumerate(ends)}
    return game if partners else replace(game, players=joining, player_weights={})
