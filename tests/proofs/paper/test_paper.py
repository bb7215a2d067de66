"""The default run, made once, and the pieces on which it rests."""

import gc
import json
import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest
from brute_force import Definitions

from exactgame import Game, verify
from exactgame.constructions import Blueprint, add_cubic_graph, reduce_sat, solve_sat
from exactgame.model.game import state_of
from proofs_check import Claim, Stability, mutate, paper, prove
from proofs_check.paper.bin_packing_reduction.hardness import _count_minimum_trees
from proofs_check.paper.independent_set_reduction.branch_shapes import GRAPHS
from proofs_check.paper.independent_set_reduction.inapproximability import _candidate_trees
from proofs_check.paper.linear_programs import _directed_games
from proofs_check.paper.sat_reduction import gadget_subgraphs
from proofs_check.paper.sat_reduction.inapproximability import _unsatisfiable
from proofs_check.paper.sat_reduction.whole_graphs import reduced
from proofs_check.paper.small_games import hardest_game, is_minimum, rooted_trees

STATUSES = {
    "proved": "lemma-4 theorem-5-branches claim-8 claim-10 lemma-13 lemma-14 lemma-15 lemma-16 "
    "lemma-17 lemma-19",
    "exhausted": "theorem-1 lemma-2 theorem-3 theorem-5 theorem-6 lemma-7 theorem-11 corollary-18 "
    "corollary-20 theorem-12 theorem-21 all-or-nothing-upper-bound small-budget",
    "refuted": "lemma-2-off-tree conjecture-all-or-nothing",
}


@pytest.fixture
def without_collector():
    """As on the command line: in a long test process, collections would double the time."""
    gc.disable()
    yield
    gc.enable()


def test_the_default_run(examples, without_collector):
    """One test, so that parallel test runners do not repeat the run."""
    report = prove(workers=1)
    expected = {id: status for status, ids in STATUSES.items() for id in ids.split()}
    assert {each["id"]: each["status"] for each in report.to_json()["claims"]} == expected
    assert {each.status for each in report.errata} == {"refuted"}
    assert report.as_expected
    assert_ranges(report)
    assert_proofs(report)
    assert_certificates(report, examples / "counterexamples")
    pages = (examples.parent / "docs" / name for name in ("results.md", "open-questions.md"))
    assert_page(report, "".join(page.read_text() for page in pages))
    html = replace(report, claims=(report["lemma-4"],)).to_html()
    assert all(f'id="{each.id}"' in html for each in report.errata)
    assert "0 < delta <= 1/4" in str(report)


def assert_proofs(report):
    assert {report[id].checked_by for id in STATUSES["proved"].split()} == {("engine", "verifier")}
    # Lemma 19's file holds the statements of Lemmas 13, 14, 16 and 17 too.
    for id in ("lemma-4", "theorem-5-branches", "lemma-15", "lemma-19"):
        assert verify(json.loads(json.dumps(report[id].proof()))).valid


def assert_ranges(report):
    (delta,), (heavy,) = report["theorem-5-branches"].ranges, report["theorem-12"].ranges
    assert (delta.text, delta.exact) == ("0 < delta <= 1/4", True)
    # What the player at the end of the chain with labels 7, 8 and 9 pays without subsidies.
    chain = sum(Fraction(1, n) + Fraction(1, n - 3) for n in (7, 196, 153664))
    assert (heavy.intervals[0].low, heavy.intervals[0].high) == (chain, None)


def assert_certificates(report, folder):
    examples = {each.id: each.counterexample for each in report.claims + report.errata}
    fresh = {
        id: each.certificate() for id, each in examples.items() if each and each.witness is not None
    }
    saved = {path.name.split(".")[0]: json.loads(path.read_text()) for path in folder.iterdir()}
    assert {id: c["game"] for id, c in saved.items()} == {id: c["game"] for id, c in fresh.items()}
    assert all(verify(certificate).valid for certificate in [*saved.values(), *fresh.values()])
    assert saved["conjecture-all-or-nothing"]["claim"]["lower_bound"] == "113/10"


def assert_page(report, page):
    rows = re.findall(r"^\| `([\w-]+)` \| (proved|exhausted|refuted) \| (.*) \|$", page, re.M)
    assert rows == [(each.id, each.status, each.scope) for each in report.claims]
    assert [each.id for each in report.errata if f"`{each.id}`" not in page] == []
    assert str(report["theorem-12"].ranges[0].intervals[0].low) in page


def test_a_mutant_of_the_bypass_gadget_is_killed_with_a_certificate():
    mutants = {(each.role, each.change): each for each in mutate("lemma-4", workers=1).mutants}
    lighter = mutants["bypass.c-r", "weight - 1%"]
    assert (lighter.status, lighter.claim) == ("killed", "lemma-4")
    assert verify(lighter.counterexample.certificate()).valid
    assert mutants["bypass.c-r", "weight + 1%"].status == "survived"


def test_a_wrong_statement_about_a_consistency_gadget_is_refuted():
    pair = gadget_subgraphs.consistency_subgraph(False, (0, 1), 1)
    wrong = Stability(pair.gadget, players=pair.players, given=pair.balanced)
    game = prove(Claim("c", "", wrong))["c"].counterexample.witness.game
    assert any(game.best_response(each).cost < game.cost(each) for each in pair.players)


@pytest.mark.parametrize(
    ("role", "reason"),
    [("auxiliary.u-second", "not the one that was checked"), ("same.u1-second", "lighter than K")],
)
def test_a_graph_that_breaks_an_assumption_is_noticed(role, reason):
    reduction = reduce_sat([[1, 2, 3], [1, 4, 5]], labels="highest")
    broken = replace(reduction, blueprint=reduction.blueprint.changed(role, lambda x: x - 1))
    clause = reduction.gadgets.clauses[0]
    with pytest.raises(AssertionError, match=reason):
        gadget_subgraphs._require_copy(
            broken, gadget_subgraphs.clause_subgraph(1), [clause.literals], [clause.player]
        )


def test_every_rooted_tree_is_listed_once():
    # The numbers of rooted trees with one and with two kinds of edge, by number of edges.
    for labels, counts in (([1], [1, 2, 4, 9, 20]), ([0, 1], [2, 7, 26, 107, 458])):
        sizes = [len(tree) for tree in rooted_trees(5, labels)]
        assert [sizes.count(size) for size in range(1, 6)] == counts


def test_no_edge_of_the_hardest_game_could_be_lighter():
    game = hardest_game(((0, 3), (1, 1), (1, 2), (0, 1)))
    assert is_minimum(game)
    for at in range(4, len(game.edges)):
        edges = [(u, v, w - Fraction(at == e, 2)) for e, (u, v, w) in enumerate(game.edges)]
        assert not is_minimum(Game(edges, root=0, tree=game.tree))


def test_minimum_trees_are_counted_right():
    pairs = [*combinations(range(5), 2), (0, 1)]
    game = Game([(u, v, 1 + (u + v) % 3 // 2) for u, v in pairs], root=0)
    truth = Definitions(game.to_json())
    weights = [truth.weight(state) for state in truth.states()]
    assert _count_minimum_trees(game) == weights.count(min(weights)) > 1


def test_the_candidate_trees_are_all_in_which_nobody_pays_more_than_one():
    plan = Blueprint()
    add_cubic_graph(plan, GRAPHS["K4"], delta=0)
    edges = [edge[:3] for edge in plan.edges if "3" not in edge.u + edge.v]
    truth = Definitions((game := Game(edges, root="r")).to_json())
    cheap = [
        s for s in truth.states() if all(truth.cost(s, i, p, {}) <= 1 for i, p in enumerate(s))
    ]
    network = state_of(game).network
    found = _candidate_trees(network, network.root)
    assert sorted(found) == sorted(tuple(sorted(set().union(*state))) for state in cheap)


def test_the_unsatisfiable_formulas_are_as_their_scope_says():
    reductions = list(map(reduced, _unsatisfiable()))
    assert [len(each.source.clauses) for each in reductions] == [16, 16, 22]
    assert [solve_sat(each.source) for each in reductions] == [None] * 3
    assert {j for each in reductions for j in each.gadgets.labels.values()} == set(range(1, 10))


def test_every_directed_triangle_is_listed_once():
    # There are 16 directed graphs on three nodes; two players choose among 12 paths.
    assert len(list(_directed_games((1, 3)))) == 16 * (12 * 13 // 2)


def test_the_errata_name_their_cases_in_words():
    cases = [result.counterexample.case for result in prove(*paper.ERRATA, workers=1)]
    assert [case for case in cases if set(case) & set("[]{}'")] == []
