"""Two statements of the paper that are false."""

from __future__ import annotations

from exactgame.constructions import fan
from exactgame.model.game import Game
from exactgame.model.numbers import describe
from exactgame.model.over_e import OverE
from exactgame.solvers.enforcement.enforce import enforce
from proofs_check import Claim, Exhaustive, require
from proofs_check.engine.finite_checks import require_finished
from proofs_check.paper.programs import broadcast_cases, rows_match_paths
from proofs_check.paper.small_games import is_minimum


def lemma_2_off_tree(thorough: bool) -> Claim:
    return Claim(
        "lemma-2-off-tree",
        "Lemma 2 as printed: any subsidies enforce the tree exactly when the rows of the "
        "broadcast LP hold.",
        Exhaustive(
            lambda: broadcast_cases(2, [(1, 0)], [(2, 0), (2, 2)]),
            rows_match_paths,
            scope="small games with subsidies on any edge",
        ),
        correction="The rows charge w, not w - b, for the edge outside the tree, so the lemma "
        "needs b = 0 there. The LP's optimum has that, and is not affected.",
    )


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
