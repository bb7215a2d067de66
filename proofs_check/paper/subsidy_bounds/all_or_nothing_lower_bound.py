"""Theorem 21: all-or-nothing subsidies can need nearly e/(2e − 1) of the weight, and a fan more."""

from functools import partial
from itertools import combinations

from sympy import Rational, symbols

from exactgame.constructions import all_or_nothing_path, fan
from exactgame.constructions.families import path_blueprint
from exactgame.model.game import Game
from exactgame.model.numbers import approximate, describe
from exactgame.model.over_e import OverE
from exactgame.solvers.enforcement.enforce import enforce
from proofs_check.engine import (
    Claim,
    Exhaustive,
    Gadget,
    Relations,
    Stability,
    require,
    require_finished,
)
from proofs_check.paper.small_games import is_minimum

x, n, inverse_e = symbols("x n inverse_e")


def theorem_21(thorough: bool) -> Claim:
    exact_sizes, sizes = (range(2, 10), range(2, 61)) if thorough else (range(2, 8), range(2, 31))
    light = 1 / (n - n * inverse_e + 1)
    share = (n - 1) * light / ((n - 1) * light + 1)
    return Claim(
        "theorem-21",
        "With x = 1/(n - n/e + 1), the path needs exactly (n - 1) x in all-or-nothing subsidies, "
        "a share of its weight that tends to e/(2e - 1).",
        *(Stability(_path(size), stable=partial(_enforces, size)) for size in exact_sizes),
        Exhaustive(exact_sizes, _least_pattern, scope="the cheapest of those patterns, in Q + Q/e"),
        Exhaustive(sizes, _solver_agrees, scope="the solver, with 49171/18089 for e"),
        Relations(
            {"the share": (share, "==", (1 - 1 / n) / (2 - inverse_e))},
            where=[n >= 2, inverse_e > 0, inverse_e < Rational(1, 2)],
            scope="the share of (n - 1) x for all n",
        ),
        scope=f"n up to {exact_sizes[-1]} with the irrational x and every subsidy pattern; "
        f"n up to {sizes[-1]} with 49171/18089 for e",
        assumptions=["Subsidies outside the tree only make deviations cheaper."],
    )


def _path(size: int) -> Gadget:
    """Edge i, the one above v_i, is called e_i. Every x in (0, 1] is covered, the paper's too."""
    return Gadget(
        path_blueprint(size, x),
        name=f"path of {size}",
        where=[x > 0, x <= 1],
        subsidizable={f"e{edge + 1}": edge for edge in range(size)},
        example={x: Rational(1, 5)},
    )


def _enforces(size: int, paid: frozenset[str]) -> bool:
    loads = [size + 1 - edge for edge in range(1, size) if f"e{edge}" not in paid]
    return bool(sum(Rational(1, load) for load in loads) <= 1) if f"e{size}" in paid else not loads


def _least_pattern(size: int) -> str:
    """In units of x, the last edge weighs n + 1 - n/e and the others 1."""
    weights = {f"e{edge}": OverE(1, 0) for edge in range(1, size)}
    weights[f"e{size}"] = last = OverE(size + 1, -size)
    require(last >= 1, "x is above 1.")
    patterns = (frozenset(p) for count in range(size + 1) for p in combinations(weights, count))
    least = min(
        sum(map(weights.__getitem__, p), OverE(0, 0)) for p in patterns if _enforces(size, p)
    )
    require(least == size - 1, f"The least subsidy is {least} times x.")
    return f"the least subsidy is {least} x"


def _solver_agrees(size: int) -> str:
    result = enforce(game := all_or_nothing_path(size), all_or_nothing=True)
    require_finished(result.status == "optimal")
    require(is_minimum(game), "The path is no MST.", witness=game)
    stated = (size - 1) * game.edges[0].weight
    require(result.total == stated, "The optimum is not (n - 1) x.", witness=result)
    return f"a share of about {approximate(result.total / result.weight)}"


def conjecture_all_or_nothing(thorough: bool) -> Claim:
    return Claim(
        "conjecture-all-or-nothing",
        "Section 6: all-or-nothing subsidies of e/(2e - 1) of its weight enforce any minimum "
        "spanning tree.",
        Exhaustive(
            [fan([1] * 10 + ["13/10", 7])], _within_the_conjecture, scope="a fan of 12 players"
        ),
        correction="A share above e/(2e - 1) can be needed, so Theorem 21's bound is not tight.",
    )


def _within_the_conjecture(game: Game) -> None:
    if is_minimum(game):
        result = enforce(game, all_or_nothing=True)
        require_finished(result.status == "optimal")
        share = result.total / result.weight
        # e/(2e - 1) is 1/(2 - 1/e).
        within = OverE(2, -1) * share <= 1
        reason = f"Its MST needs a share of {describe(share)}; e/(2e - 1) is about 0.6127."
        require(within, reason, witness=result)
