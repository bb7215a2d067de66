"""False sentences inside the paper's proofs. None affects the statement that is being proved.

Each builds its graph when it is declared, so that a faulty graph cannot pass for its refutation.
"""

from collections.abc import Callable
from dataclasses import dataclass

from exactgame.constructions import BinPacking, Blueprint, reduce_bin_packing, reduce_sat
from exactgame.constructions.reductions.bin_packing import BinPackingReduction
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import describe, rational
from exactgame.solvers.enforcement.one_over_e import one_over_e
from exactgame.solvers.stability.check import check
from proofs_check.engine import Claim, Exhaustive, Relations, require
from proofs_check.paper.independent_set_reduction.branch_shapes import delta
from proofs_check.paper.independent_set_reduction.inapproximability import (
    GAP_RANGE,
    epsilon,
    gap_weights,
)
from proofs_check.paper.small_games import path_cost, simple_paths


@dataclass(frozen=True)
class _Case:
    """A check labels a case with its `repr`."""

    words: str

    def __repr__(self) -> str:
        return self.words


def _one_case(scope: str, words: str, test: Callable[[], None]) -> Exhaustive:
    return Exhaustive([_Case(words)], lambda _: test(), scope=scope)


def _one_full_bin(test: Callable[[BinPackingReduction, Game], None]) -> Exhaustive:
    reduction = reduce_bin_packing(BinPacking([4], capacity=4, bins=1))
    words = "an item of size 4 in a bin of capacity 4"
    return _one_case("one full bin", words, lambda: test(reduction, reduction.to_game([0])))


def slip_theorem_3_subtree(thorough: bool) -> Claim:
    def has_c_nodes(reduction: BinPackingReduction, game: Game) -> None:
        nodes, capacity = game.loads[reduction.gadgets.bins[0].path[-1]], reduction.source.capacity
        require(nodes == capacity, f"It has {nodes} nodes, and C = {capacity}.", witness=game)

    return Claim(
        "slip-theorem-3-subtree",
        "Proof of Theorem 3: in the tree of a packing, the subtree at c_j has C nodes.",
        _one_full_bin(has_c_nodes),
        correction="It has C + 1, since c_j is one of them.",
    )


def slip_theorem_3_star_cost(thorough: bool) -> Claim:
    def pays_at_least(reduction: BinPackingReduction, game: Game) -> None:
        cost, bound = game.cost("x1"), 2 * reduction.gadgets.bins[0].weight
        require(cost >= bound, f"x1 pays {describe(cost)}, below {describe(bound)}.", witness=game)

    return Claim(
        "slip-theorem-3-star-cost",
        "Proof of Theorem 3: a player in a star pays at least 2 (H(C + l) - H(C)).",
        _one_full_bin(pays_at_least),
        correction="She pays at most that, which is what the proof needs.",
    )


def slip_theorem_3_detour(thorough: bool) -> Claim:
    def crosses_a_link(reduction: BinPackingReduction, game: Game) -> None:
        (gadget,), (links,) = reduction.gadgets.bins, reduction.gadgets.links
        player = gadget.nodes[0]
        for path in simple_paths(game, player, "r"):
            visits = any(gadget.connector in game.edges[edge][:2] for edge in path)
            reason = f"{player} can go down to c1 and take the bypass edge, past no item."
            require(not visits or set(path) & set(links), reason, witness=game)

    return Claim(
        "slip-theorem-3-detour",
        "Proof of Theorem 3: any player's path through a connector that she does not use has an "
        "edge between a connector and an item.",
        _one_full_bin(crosses_a_link),
        correction="That holds for players at or below a connector. Lemma 4 covers the others.",
    )


def slip_theorem_5_weights(thorough: bool) -> Claim:
    satisfiable, unsatisfiable = gap_weights()
    return Claim(
        "slip-theorem-5-weights",
        "Proof of Theorem 5: the two final weights are 570 + 140 delta + (1 - delta) epsilon and "
        "571 + 139 delta - (1 - delta) epsilon.",
        Relations(
            {
                "satisfiable": (satisfiable, "==", 570 + 140 * delta + (1 - delta) * epsilon),
                "if not": (unsatisfiable, "==", 571 + 139 * delta - (1 - delta) * epsilon),
            },
            where=GAP_RANGE,
            scope="graphs of 284k nodes",
        ),
        correction="Both lack the factor k. Their ratio is unchanged.",
    )


def slip_lemma_7_crowd(thorough: bool) -> Claim:
    def only_from_below() -> None:
        spider = Blueprint()
        first, _ = (spider.add_path(leg, 1, tree=True) for leg in ("rabc", "rxyz"))
        result = one_over_e(game := spider.game())
        g1 = next(edge for edge in first if edge in result.subsidies)
        loads = [game.loads[edge] for edge in first if edge <= g1]
        reason = f"The edges of q1 have {loads} heavy players; the subtree at v1 has {loads[-1]}."
        require(len(set(loads)) == 1, reason, witness=result)

    return Claim(
        "slip-lemma-7-crowd",
        "Proof of Lemma 7: the only heavy players on q1 are those in the subtree at v1.",
        _one_case(
            "two paths of three heavy edges",
            "the tree with the paths r - a - b - c and r - x - y - z",
            only_from_below,
        ),
        correction="The heavy players along q1 use it too. The crowds that the proof goes on to "
        "state, h1 + 1 to h1 + |q1'|, count them.",
    )


def slip_lemma_14_path(thorough: bool) -> Claim:
    reduction = reduce_sat([[1, 2, 3]], labels="highest")

    def starts_at_v2() -> None:
        game = reduction.to_game(dict.fromkeys((1, 2, 3), True))
        literal, state = reduction.gadgets.literals[0], state_of(game)
        player = state.network.index[literal.v3]
        nodes = [
            state.network.names[n] for n in state.network.nodes_along(player, state.path(player))
        ]
        require(literal.v2 in nodes, f"Her path is {' -> '.join(nodes)}.", witness=game)

    return Claim(
        "slip-lemma-14-path",
        "Proof of Lemma 14: the path of the player at v3 runs from v2 through both light edges.",
        _one_case("one clause", "(x1 or x2 or x3), with all three true", starts_at_v2),
        correction="A misprint: it starts at v3.",
    )


def slip_lemma_16_clause(thorough: bool) -> Claim:
    reduction = reduce_sat([[1, 2, 3], [1, 4, 5]], labels="highest")

    def costs_two_k() -> None:
        (link,) = reduction.gadgets.consistency
        game = reduction.to_game({variable: variable > 1 for variable in range(1, 6)})
        state = state_of(game)
        (across,) = reduction.blueprint.positions("same.u1-second")
        onward = state.path(state.network.index[link.second.middle])
        cost = rational(path_cost(game, (), [across, *onward]))
        reason = (
            f"Through c2, {link.players[0]} avoids that path and pays {describe(cost)}, "
            f"where K = {reduction.heavy}."
        )
        require(cost >= 2 * reduction.heavy, reason, witness=game)

    return Claim(
        "slip-lemma-16-clause",
        "Proof of Lemma 16: a deviation of u1 that avoids the path from her own clause c1 to the "
        "root costs at least 2K, and likewise for u2 and c2.",
        _one_case(
            "two clauses with one literal",
            "(x1 or x2 or x3) and (x1 or x4 or x5), with only x1 false",
            costs_two_k,
        ),
        correction="The clauses are swapped: c2 goes with u1 and c1 with u2, as in Lemma 17.",
    )


def slip_lemma_19_mapping(thorough: bool) -> Claim:
    reduction = reduce_sat([[1, 2, 3]], labels="highest")

    def is_satisfying() -> None:
        result = check(reduction.to_game(dict.fromkeys((1, 2, 3), False)))
        satisfied = reduction.source.satisfied_by(reduction.to_source(result.game.subsidies))
        reason = "These consistent balanced subsidies falsify (x1 or x2 or x3)."
        require(satisfied, reason, witness=result)

    return Claim(
        "slip-lemma-19-mapping",
        "After Lemma 19: the consistent balanced light assignments match the satisfying "
        "assignments one to one.",
        _one_case("one clause", "(x1 or x2 or x3), with all three false", is_satisfying),
        correction="Only those that also meet condition (b) of the lemma do.",
    )
