"""Statements that some states are the only equilibria."""

from typing import Any

from ..core.rules import as_flag, as_list, with_keys
from .region import KEYS, Region
from .states import States

STATEMENT_KEYS = (*KEYS, "game", "states", "stable")


def verify_statement(region: Region, statement: dict[str, Any], proof: object) -> list[str]:
    witnesses = with_keys(proof, "a proof", ["lemmas", "states"])["states"]
    states, stable = States(region, statement["game"], witnesses), statement["stable"]
    as_flag(stable, "stable")
    named = dict.fromkeys(
        states.key(states.read(s)) for s in as_list(statement["states"], "states")
    )
    players = list(states.game.players)
    for paths in states:
        if states.key(paths) not in named:
            states.replay(paths).moves(players, set(), states.witness(paths))
        elif stable:
            states.replay(paths).all_stay(players, set(), states.witness(paths))
    if not named:
        return [*states.lines(), "  none is an equilibrium"]
    head = "the equilibria are exactly these" if stable else "no equilibrium is other than these"
    return [*states.lines(), f"  {head}, by their edges:", *(f"    {key}" for key in named)]
