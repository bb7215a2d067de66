"""Theorem 11: the cycle needs nearly 1/e of its weight."""

from sympy import symbols

from exactgame.constructions import cycle
from exactgame.formats.certificates import verify
from exactgame.model.numbers import describe, harmonic
from exactgame.model.over_e import OverE
from exactgame.solvers.enforcement.enforce import enforce
from proofs_check.engine import Claim, Exhaustive, Relations, require
from proofs_check.paper.small_games import is_minimum

n, inverse_e = symbols("n inverse_e")


def theorem_11(thorough: bool) -> Claim:
    most = 300 if thorough else 60
    return Claim(
        "theorem-11",
        "The cycle of n players needs exactly k (H(n) - H(k)), for the least k with "
        "H(n) - H(k) <= 1. That is at least (n + 1)/e - 2, a share that tends to 1/e.",
        Exhaustive(range(1, most + 1), _has_closed_form, scope=f"n from 1 to {most}"),
        Relations(
            {"the bound's share": (((n + 1) * inverse_e - 2) / n, ">=", inverse_e - 2 / n)},
            where=[n >= 1, inverse_e > 0],
            scope="the bound's share for all n",
        ),
    )


def _has_closed_form(players: int) -> str:
    result = enforce(game := cycle(players))
    paid = next(k for k in range(players + 1) if harmonic(players) - harmonic(k) <= 1)
    closed_form = paid * (harmonic(players) - harmonic(paid))
    require(is_minimum(game) and game.weight == players, "The path is no MST.", witness=game)
    require(verify(result).valid, "The optimum has no valid proof.", witness=result)
    require(result.total == closed_form, "The optimum is not the closed form.", witness=result)
    require(OverE(-2, players + 1) <= result.total, "It is below the bound.", witness=result)
    return f"k = {paid}, optimum {describe(result.total)}"
