"""Corollary 20 and Theorem 12, on whole graphs with the true n_j."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import combinations, combinations_with_replacement, product

from exactgame import strategies
from exactgame.constructions import Formula, SatReduction, to_3sat4
from exactgame.constructions.definitions.sat import n_of_label
from exactgame.constructions.reductions.sat import label_variables
from exactgame.model.game import state_of
from exactgame.model.numbers import ZERO
from exactgame.model.state import TreeState
from exactgame.solvers.enforcement.enforce import enforce
from exactgame.solvers.stability.check import check
from exactgame.solvers.stability.deviations import binding_shortcuts, constraint_of
from proofs_check.engine import Claim, Exhaustive, Relations, Sampled, require, require_finished
from proofs_check.engine.checks.finite import Test
from proofs_check.paper.built_graphs import faults_refute
from proofs_check.paper.sat_reduction.gadget_lemmas import sufficient_k
from proofs_check.paper.sat_reduction.gadget_subgraphs import (
    CHAIN,
    K,
    clause_subgraph,
    consistency_subgraph,
    n,
)
from proofs_check.paper.sat_reduction.whole_graphs import Labelled, reduced, whole_graph_checks
from proofs_check.paper.small_games import is_minimum

# The most clauses and variables, by whether the run is thorough.
_RANGES = {False: [(3, 3), (2, 4)], True: [(4, 3), (3, 4), (2, 6)]}


_EACH_LABEL = "(x1 or x2 or x3) with any second clause on them, for all labels j to j + 2"
_UNSATISFIABLE = "3 unsatisfiable ones of 16 to 22 clauses, which between them have all 9 labels"


def _scope(thorough: bool) -> str:
    sizes = " or ".join(
        f"{clauses} clauses on {variables} variables" for clauses, variables in _RANGES[thorough]
    )
    small = f"formulas of up to {sizes}, apart from renaming and order"
    return f"{small}; {_EACH_LABEL}; {_UNSATISFIABLE}"


def _formulas(most_clauses: int, variables: int) -> Iterator[Formula]:
    """Formulas that start with (x1 or x2 or x3), as any does after renaming."""
    clauses = [
        [sign * variable for sign, variable in zip(signs, triple, strict=True)]
        for triple in combinations(range(1, variables + 1), 3)
        for signs in product((1, -1), repeat=3)
    ]
    for count in range(most_clauses):
        for others in combinations_with_replacement(clauses, count):
            yield Formula([clauses[0], *others])


def _lowest_labels(most_clauses: int, variables: int) -> Iterator[Labelled]:
    return ((formula, "lowest") for formula in _formulas(most_clauses, variables))


def _each_label() -> Iterator[Labelled]:
    for least, formula in product(range(1, 8), _formulas(2, 3)):
        if len(formula.clauses) == 2:
            yield formula, {1: least, 2: least + 1, 3: least + 2}


def _unsatisfiable() -> list[Labelled]:
    first, second = to_3sat4(Formula([[]])).formula, to_3sat4(Formula([[1], [-1]])).formula
    negated = Formula([[-literal for literal in clause] for clause in reversed(first.clauses)])
    middle = {variable: label + 3 for variable, label in label_variables(negated).items()}
    return [(first, "lowest"), (negated, middle), (second, "highest")]


def _over_formulas(thorough: bool, test: Test) -> list[Exhaustive]:
    small = [
        Exhaustive(
            partial(_lowest_labels, clauses, variables),
            test,
            scope=f"formulas of up to {clauses} clauses on {variables} variables",
        )
        for clauses, variables in _RANGES[thorough]
    ]
    return [
        *small,
        Exhaustive(_each_label, test, scope=_EACH_LABEL),
        Exhaustive(_unsatisfiable, test, scope=_UNSATISFIABLE),
    ]


def corollary_20(thorough: bool) -> Claim:
    return Claim(
        "corollary-20",
        "The light edges have loads n_j and n_j - 3, and the tree is minimum. The light "
        "assignments that enforce it match the satisfying assignments one to one.",
        *_over_formulas(thorough, _assignments_match),
        scope=_scope(thorough),
        assumptions=["Equilibria are decided by the test of Lemma 2."],
        cross_checks=[
            *whole_graph_checks(thorough),
            _minimum_from_one(),
            Sampled(
                strategies.formulas_3sat4(max_clauses=3).map(lambda formula: (formula, "lowest")),
                _assignments_match,
                scope="generated formulas",
                examples=10,
            ),
        ],
    )


def _minimum_from_one() -> Relations:
    parts = [clause_subgraph(1), *(consistency_subgraph(same, (0, 0), 1) for same in (True, False))]
    return Relations(
        {
            f"{role} from {u}, in {part.gadget.name}": (weight, "<=" if tree else ">=", K)
            for part in parts
            for u, _, weight, tree, role in part.gadget.blueprint.edges
        },
        where=[*CHAIN, n >= 7, K >= 1],
        scope="for every K >= 1, no edge of the tree weighs more than K, and no other edge less",
    )


def theorem_12(thorough: bool) -> Claim:
    return Claim(
        "theorem-12",
        "The least all-or-nothing subsidy is 3|C| if the formula is satisfiable, and at least K "
        "if it is not.",
        *_over_formulas(thorough, _cost_has_a_gap),
        scope=_scope(thorough),
        assumptions=[
            "3SAT-4 is NP-hard (Tovey).",
            "The derived bound on K serves the lemmas. The tree is minimum for K >= 1, and the "
            "gap needs K > 3|C|. The games here have K = 1000|C|.",
        ],
        cross_checks=[*whole_graph_checks(thorough), sufficient_k()],
    )


def _models(formula: Formula) -> list[dict[int, bool]]:
    """Every satisfying assignment, grown variable by variable."""
    found: list[dict[int, bool]] = [{}]
    for variable in formula.variables:
        due = [clause for clause in formula.clauses if max(map(abs, clause)) == variable]
        grown = (values | {variable: value} for values in found for value in (False, True))
        found = [v for v in grown if all(any(v[abs(x)] == (x > 0) for x in each) for each in due)]
    return found


@faults_refute
def _assignments_match(case: Labelled) -> str:
    reduction = reduced(case)
    game, gadgets = reduction.game, reduction.gadgets
    require(is_minimum(game), "The tree is not minimum.", witness=game)
    for each in gadgets.literals:
        load = n_of_label(gadgets.labels[abs(each.literal)])
        loads = game.loads[each.false_edge], game.loads[each.true_edge]
        require(loads == (load, load - 3), f"The loads at {each.end} are wrong.", witness=game)
    satisfying = _models(case[0])
    expected = {frozenset(gadgets.light_edges(values)) for values in satisfying}
    for paid in expected:
        result = check(game.with_subsidies(dict.fromkeys(paid, 1)))
        require(result, "A satisfying assignment does not enforce the tree.", witness=result)
    for paid in _not_ruled_out(reduction):
        subsidized = game.with_subsidies(dict.fromkeys(paid, 1))
        require(paid in expected, "Another light assignment enforces it.", witness=subsidized)
    require(len(expected) == len(satisfying), "Two assignments have the same subsidies.")
    return f"{len(expected)} of the 2^{2 * len(gadgets.literals)} light assignments enforce it"


def _not_ruled_out(reduction: SatReduction) -> list[frozenset[int]]:
    """Every set of light edges under which no shortcut pays, grown edge by edge."""
    state = state_of(reduction.game)
    assert isinstance(state, TreeState)
    light = [edge for edge, weight in enumerate(state.network.weights) if weight == 1]
    due = defaultdict(list)
    for move in binding_shortcuts(state):
        edges, coefficients, need = constraint_of(state, move)
        row = {e: factor for e, factor in zip(edges, coefficients, strict=True) if e in light}
        due[max(row, default=light[0])].append((row, need))
    chosen: list[frozenset[int]] = [frozenset()]
    for edge in light:
        chosen = [
            paid
            for before in chosen
            for paid in (before, before | {edge})
            if all(sum((row[e] for e in row if e in paid), ZERO) >= need for row, need in due[edge])
        ]
    return chosen


@faults_refute
def _cost_has_a_gap(case: Labelled) -> str:
    reduction, formula = reduced(case), case[0]
    satisfiable = bool(_models(formula))
    result = enforce(
        reduction.game, all_or_nothing=True, budget=None if satisfiable else reduction.budget
    )
    if satisfiable:
        require_finished(result.status == "optimal")
        require(result.total == 3 * len(formula.clauses), "It is not 3|C|.", witness=result)
        return f"satisfiable; the optimum is {result.total}"
    require_finished(result.within_budget is not None)
    require(not result.within_budget, "Subsidies of 3|C| enforce the tree.", witness=result)
    heavy = all(w == 1 or w >= reduction.heavy for _, _, w in reduction.game.edges)
    require(heavy and not _not_ruled_out(reduction), "Less than K may do.", witness=result)
    return "unsatisfiable; no light assignment enforces it, and every other edge weighs K or more"
