"""Lemmas 13 to 19: what each gadget of Theorem 12 forces."""

from functools import cache
from itertools import product

from exactgame.constructions import Formula, reduce_sat
from proofs_check.algebra.functions import Expression
from proofs_check.engine import Claim, Exhaustive, ParameterRange, Relations, Stability, require
from proofs_check.engine.gadget import skeleton
from proofs_check.paper.built_graphs import faults_refute
from proofs_check.paper.sat_reduction import gadget_subgraphs
from proofs_check.paper.sat_reduction.gadget_subgraphs import ASSUMPTIONS, PLACES, clause_subgraph
from proofs_check.paper.sat_reduction.whole_graphs import (
    AS_DEFINED,
    one_variable_formulas,
    whole_graph_checks,
)
from proofs_check.paper.small_games import deviators

_ALL_TRIPLES = "every K >= 1 and subsidy pattern; all 84 label triples, with the n_j as symbols"
_ALL_LABELS = "every K >= 1 and balanced pattern; all 9 labels at any places, n_j as symbols"
_KEY = " (In the tables, c1:x2 is the edge of E(x2) in clause c1.)"
_PAIR_KEY = f"{_KEY[:-2]}; n is the n_j of x1, and a1, a2, b1, b2 those above it in c1 and c2.)"


@cache
def _non_critical(least_k: Expression = 1) -> Stability:
    clause = clause_subgraph(least_k)
    players = [node for each in clause.literals for node in (each.middle, each.end, each.v1)]
    return Stability(clause.gadget, stable=True, players=players)


def lemma_13(thorough: bool) -> Claim:
    return Claim(
        "lemma-13",
        "Under any light assignment, no non-critical player deviates." + _KEY,
        _non_critical(),
        scope=_ALL_TRIPLES,
        assumptions=[
            *ASSUMPTIONS,
            AS_DEFINED,
            "An auxiliary leaf has the choices of the node it hangs on.",
        ],
        cross_checks=[*whole_graph_checks(thorough), *gadget_subgraphs.clause_assumptions()],
    )


@cache
def _literal_players(least_k: Expression = 1) -> Stability:
    clause = clause_subgraph(least_k)
    players = [node for each in clause.literals for node in (each.v2, each.v3)]
    return Stability(clause.gadget, stable=clause.balanced, players=players)


def lemma_14(thorough: bool) -> Claim:
    return Claim(
        "lemma-14",
        "Under a light assignment, the literal players all stay exactly when it is balanced."
        + _KEY,
        _literal_players(),
        scope=_ALL_TRIPLES,
        assumptions=[*ASSUMPTIONS, AS_DEFINED],
        cross_checks=[*whole_graph_checks(thorough), *gadget_subgraphs.clause_assumptions()],
    )


def lemma_15(thorough: bool) -> Claim:
    clause = clause_subgraph(1)
    chain, tree, relations = clause.literals, skeleton(clause.gadget.blueprint), {}
    for place, literal in enumerate(chain):
        _, *above = tree.path(tree.network.index[literal.middle])
        for paid in product(*((f"c1:x{v}", f"c1:~x{v}") for v in range(1, place + 1))):
            # The clause player uses the whole chain, and the first v1 none of it.
            for verb, player in (("using", clause.players[0]), ("joining", chain[0].v1)):
                name = f"{verb} the path above place {place + 1}; subsidised: {', '.join(paid)}"
                cost = clause.gadget.cost(player, above, subsidized=paid)
                relations[name if paid else f"{name}none"] = cost, "<=", 1 / (2 * literal.load**2)
    return Claim(
        "lemma-15",
        "Under a balanced light assignment, the path from a literal gadget of label j to the root "
        "costs at most 1/(2 n_j^2), to use or to join." + _KEY,
        Relations(relations, where=gadget_subgraphs.CHAIN),
        scope="every balanced pattern; all 84 label triples, with the n_j as symbols",
        assumptions=[ASSUMPTIONS[0], AS_DEFINED],
        cross_checks=[*whole_graph_checks(thorough), *gadget_subgraphs.clause_assumptions()],
    )


def _agree(paid: frozenset[str]) -> bool:
    return ("c1:x1" in paid) == ("c2:x1" in paid)


@cache
def _consistency_players(same: bool, least_k: Expression = 1) -> list[Stability]:
    pairs = (gadget_subgraphs.consistency_subgraph(same, places, least_k) for places in PLACES)
    return [Stability(p.gadget, stable=_agree, players=p.players, given=p.balanced) for p in pairs]


def _consistency_lemma(id: str, same: bool, thorough: bool) -> Claim:
    return Claim(
        id,
        f"Under a balanced light assignment, both players of a consistency gadget for "
        f"{'one literal' if same else 'opposite literals'} stay exactly when its subsidised "
        "edges are all in E(x) or all in E(~x)." + _PAIR_KEY,
        *_consistency_players(same),
        scope=_ALL_LABELS,
        assumptions=[*ASSUMPTIONS, AS_DEFINED],
        cross_checks=[
            *whole_graph_checks(thorough),
            *gadget_subgraphs.consistency_assumptions(same),
        ],
    )


def lemma_16(thorough: bool) -> Claim:
    return _consistency_lemma("lemma-16", same=True, thorough=thorough)


def lemma_17(thorough: bool) -> Claim:
    return _consistency_lemma("lemma-17", same=False, thorough=thorough)


def corollary_18(thorough: bool) -> Claim:
    signs = list(product((1, -1), repeat=3))
    first = signs if thorough else signs[:1]
    pairs = [
        Formula([[a, 2 * b, 3 * c], [d, 2 * e, 3 * f]]) for a, b, c in first for d, e, f in signs
    ]
    return Claim(
        "corollary-18",
        "Under a balanced light assignment, the consistency players all stay exactly when it is "
        "consistent.",
        Exhaustive(
            pairs,
            faults_refute(lambda formula: _stay_if_consistent(formula, {1, 2, 3})),
            scope=f"all balanced patterns of {len(pairs)} two-clause formulas on three variables",
        ),
        Exhaustive(
            one_variable_formulas,
            faults_refute(lambda formula: _stay_if_consistent(formula, {1})),
            scope="those of one variable in up to 4 clauses, with any signs",
        ),
        cross_checks=whole_graph_checks(thorough),
    )


def _stay_if_consistent(formula: Formula, varied: set[int]) -> str:
    reduction = reduce_sat(formula, labels="highest")
    literals = reduction.gadgets.literals
    players = [player for link in reduction.gadgets.consistency for player in link.players]
    choices = [(True, False) if abs(each.literal) in varied else (True,) for each in literals]
    count = 0
    for truths in product(*choices):
        chosen = list(zip(literals, truths, strict=True))
        paid = {each.true_edge if true else each.false_edge: 1 for each, true in chosen}
        held = {each.literal if true else -each.literal for each, true in chosen}
        consistent, game = len(held) == len(formula.variables), reduction.game.with_subsidies(paid)
        stay = not any(deviators(game, [player]) for player in players)
        require(stay == consistent, f"It fails with subsidies on {sorted(paid)}.", witness=game)
        count += consistent
    return f"they stay under the {count} consistent patterns only"


@cache
def _clause_player(least_k: Expression = 1) -> Stability:
    clause = clause_subgraph(least_k)
    return Stability(
        clause.gadget,
        stable=lambda paid: bool(paid & {"c1:x1", "c1:x2", "c1:x3"}),
        players=clause.players,
        given=clause.balanced,
    )


def lemma_19(thorough: bool) -> Claim:
    return Claim(
        "lemma-19",
        "A light assignment enforces the tree exactly when it is balanced and consistent, and "
        "subsidises E(l) for some literal l of each clause." + _KEY,
        _clause_player(),
        _non_critical(),
        _literal_players(),
        *_consistency_players(True),
        *_consistency_players(False),
        scope=_ALL_TRIPLES,
        assumptions=[
            *ASSUMPTIONS,
            AS_DEFINED,
            "In the paper's graph each player is non-critical, or a literal, consistency or clause "
            "player, and a variable's consistency gadgets join all its appearances in a chain.",
        ],
        cross_checks=[
            *whole_graph_checks(thorough),
            *gadget_subgraphs.clause_assumptions(),
            *gadget_subgraphs.consistency_assumptions(True),
            *gadget_subgraphs.consistency_assumptions(False),
        ],
    )


def sufficient_k() -> ParameterRange:
    least = gadget_subgraphs.LEAST_K
    return ParameterRange(
        gadget_subgraphs.K,
        _non_critical(least),
        _literal_players(least),
        *_consistency_players(True, least),
        *_consistency_players(False, least),
        _clause_player(least),
        scope="a K that suffices for Lemmas 13 to 19 in every formula",
    )
