"""Statements that a formula is the price of stability."""

from typing import Any

from ..core.rules import with_keys
from .polynomials import ONE, Quotient
from .region import KEYS, Region
from .stability import excess
from .states import States

STATEMENT_KEYS = (*KEYS, "game", "best", "optimum", "price")


def verify_statement(region: Region, statement: dict[str, Any], proof: object) -> list[str]:
    witnesses = with_keys(proof, "a proof", ["lemmas", "states"])["states"]
    states = States(region, statement["game"], witnesses)
    best, optimum = states.read(statement["best"]), states.read(statement["optimum"])
    best_weight, least_weight = states.weight(best), states.weight(optimum)
    players = list(states.game.players)
    states.replay(best).all_stay(players, set(), states.witness(best))
    for paths in states:
        weight = states.weight(paths)
        region.require_some([excess(weight, least_weight)], ">=", "lightest-state")
        if paths != best:
            margins = states.replay(paths).margins(players, set(), states.witness(paths))
            either = [(excess(weight, best_weight), ">="), *((each, "<") for each in margins)]
            region.require_one_of(either, "lightest-equilibrium")
    price, least = region.read(statement["price"]), excess(least_weight, ())
    region.require_some([price.value.times(least).minus(excess(best_weight, ()))], "==", "ratio")
    # Where the optimum is free, so is the best equilibrium, and the ratio counts as 1.
    region.require_one_of([(least, ">"), (price.value.minus(Quotient(ONE)), "==")], "ratio")
    return [
        *states.lines(),
        f"  a lightest state has the edges {states.key(optimum)}",
        f"  a lightest equilibrium has the edges {states.key(best)}",
        f"  the price of stability is {price.text}",
    ]
