"""The page of a run, read as a referee would. The expected numbers are worked out by hand."""

import pickle
import re
from dataclasses import dataclass, replace
from html import unescape

import pytest
from sympy import Symbol, symbols, sympify

import exactgame
from exactgame import Game
from exactgame.drawing.colours import RED
from exactgame.verifier.symbolic.proof import reject_goal, replay
from proofs_check import (
    Blueprint,
    Claim,
    Equilibria,
    Exhaustive,
    Gadget,
    ParameterRange,
    PriceOfStability,
    Relations,
    Stability,
    prove,
    require,
)
from proofs_check.engine.checks import equilibria, parameter_range, price_of_stability, stability
from proofs_check.engine.outcomes import Outcome, Row
from proofs_check.report.page import claims, gadgets, statements

x, y = symbols("x y")
n = Symbol("n", integer=True)


def plain(markup):
    return unescape(re.sub(r"<[^>]*>", " ", markup)).strip()


def tables(page):
    return [
        [
            [" ".join(plain(cell).split()) for cell in re.findall(r"<t[dh]>(.*?)</t[dh]>", row)]
            for row in re.findall(r"<tr>(.*?)</tr>", table, re.S)
        ]
        for table in re.findall(r"<table>(.*?)</table>", page, re.S)
    ]


def labels(page):
    """Those of the first drawing."""
    picture = re.search(r"<svg.*?</svg>", page, re.S)[0]
    return {unescape(label) for label in re.findall(r"<text[^>]*>(.*?)</text>", picture)}


def page_of(*checks, **keys):
    return prove(Claim("c", "What the author says.", *checks, **keys)).to_html()


def with_outcome(report, **changes):
    (result,) = report.claims
    changed = replace(result, checks=(replace(result.checks[0], **changes),))
    return replace(report, claims=(changed,))


def triangle(shortcut, *where, crowd=0, **keys):
    """r - a - b in the tree, each edge of weight 1, and a shortcut from b."""
    plan = Blueprint("r")
    plan.add_path("rab", 1, tree=True)
    plan.add_edge("b", "r", shortcut)
    if crowd:
        plan.add_leaves("b", crowd)
    return Gadget(plan, where=where, **keys)


def witnessed(witness):
    return page_of(Exhaustive([0], lambda _: require(False, "No.", witness=witness), scope="one"))


def test_the_first_table_says_what_is_claimed_and_what_is_trusted():
    listed = Exhaustive([1, 2], bool, scope="both shapes", complete=True)
    page = page_of(Stability(triangle(2)), listed, assumptions=["A step."], scope="all")
    assert tables(page)[0] == [
        ["Claim", "What it says", "Status", "Checked by", "Taken on trust"],
        [
            "c",
            "What the author says. 3 cases: all",
            "proved",
            "engine verifier",
            "1 step in prose and 1 list of cases declared complete "
            "In prose: A step. Declared complete: both shapes",
        ],
    ]
    assert "The verifier replayed nothing of: Check 2." in page


def test_the_first_table_says_when_only_some_players_were_checked():
    # Player b leaves this tree.
    _, says, status, *_ = tables(page_of(Stability(triangle(1), players=["a"])))[0][1]
    assert (status, says.partition("1 case: ")[2]) == (
        "proved",
        "gadget, all paths of player a only",
    )


def test_a_gadget_is_drawn_with_its_symbols_and_the_deviation():
    gadget = triangle(x / (n + 2), x >= 0, x <= 1, n >= 1, crowd=n)
    page = page_of(Stability(gadget, stable=False))
    assert {"1 [n+2]", "1 [n+1]", "x/(n+2)", "b ×(n+1)", "deviation"} <= labels(page)
    assert RED in page
    assert "For player b, the dotted path is cheaper than her own on the whole range." in page


def test_a_deviation_is_drawn_under_the_subsidies_that_cause_it():
    gadget = triangle(2, subsidizable={"S": 2})
    page = page_of(Stability(gadget, stable=lambda paid: not paid))
    assert {"fully subsidised", "deviation"} <= labels(page)
    assert "Subsidised here: S." in page


def test_a_path_that_pays_only_at_some_values_is_not_called_the_deviation():
    plan = Blueprint("r")
    plan.add_edge("a", "r", 2, tree=True)
    plan.add_edge("a", "r", x)
    plan.add_edge("a", "r", 3 - x)
    page = page_of(Stability(Gadget(plan, where=[x >= 0, x <= 3]), stable=False))
    assert "one of 2 possible deviations" in labels(page)
    assert "on the whole range" not in page


def test_where_all_stay_the_other_path_is_the_rejected_alternative():
    page = page_of(Stability(triangle(x + 2, x >= 0), players=["b"]))
    assert "rejected alternative" in labels(page)
    assert "deviation" not in labels(page)
    assert RED not in page
    assert tables(page)[1][1] == ["gadget", "stable", "rejected alternative: b -> r", "x + 1/2"]


def test_the_terminal_marks_paths_too_and_rows_stay_triples():
    check = Stability(triangle(1, subsidizable={"S": 1}), stable=bool, players=["b"])
    result = pickle.loads(pickle.dumps(prove(Claim("c", "", check))["c"]))
    text = " ".join(str(result).split())
    assert "none deviates deviation: b -> r -1/2" in text
    assert "S stable rejected alternative: b -> r 1/2" in text
    row = {"case": "subsidised: S", "finding": "stable: b -> r", "margin": "1/2"}
    assert result.to_json()["checks"][0]["table"][1] == row


def gadget_figure(page):
    return re.search(r"<h4>Gadgets</h4>(<figure>.*?</figure>)", page, re.S)[1]


def test_a_refuted_gadget_is_drawn_with_its_symbols_and_the_counterexamples_path():
    # She pays 3/2, so she stays at the example.
    figure = gadget_figure(page_of(Stability(triangle(x, x >= 1, example={x: 5}))))
    assert {"x", "1 [2]", "deviation in a counterexample"} <= labels(figure)
    assert RED in figure
    assert "is cheaper than her own in a counterexample (gadget; x = 1)." in figure


def test_two_refutations_of_one_gadget_get_a_drawing_each():
    gadget = triangle(x, x >= 1)
    checks = (Stability(gadget, stable=stable, players=["b"]) for stable in (True, False))
    page = prove(*(Claim(id, "", check) for id, check in zip("cd", checks, strict=True))).to_html()
    figure = gadget_figure(page[page.index('<section id="d"') :])
    assert "rejected alternative in a counterexample" in labels(figure)
    assert RED not in figure


def test_an_uncertified_gadget_keeps_its_symbols_and_claims_only_the_example(monkeypatch):
    monkeypatch.setattr(stability, "certified", lambda outcome, *_: outcome)
    page = page_of(Stability(triangle(x, x >= 2, example={x: 5}), players=["b"]))
    assert {"x", "rejected alternative in the example"} <= labels(page)
    assert "is no cheaper than her own in the example, at x = 5." in page
    assert "The verifier has confirmed nothing of this gadget." in page


def test_a_refuted_range_is_drawn_with_the_symbols_of_the_gadget_that_fails():
    failing, holding = (triangle(weight, x >= 0, x <= 1) for weight in (x, x + 2))
    figure = gadget_figure(page_of(ParameterRange(x, Stability(failing, holding))))
    assert {"x", "1 [2]", "deviation in a counterexample"} <= labels(figure)


@pytest.mark.parametrize(
    ("states", "state", "legend"),
    [([[0, 2], [0, 1]], "[0, 1]", "deviation"), ([], "[0, 2]", "rejected alternative")],
)
@pytest.mark.parametrize("sharing", ["fair", "priority"])
def test_a_wrong_list_of_equilibria_is_drawn_in_the_state_at_fault(states, state, legend, sharing):
    # Below x = 1, b pays less on her own edge than on a - b, and a stays on hers.
    plan = Blueprint("r", sharing=sharing)
    plan.add_path("rab", 1)
    plan.add_edge("b", "r", x)
    if sharing == "priority":
        state = {"[0, 1]": "[[0], [1, 0]]", "[0, 2]": "[[0], [2]]"}[state]
    figure = gadget_figure(page_of(Equilibria(plan, states, where=[x > 0, x < 1])))
    assert f"{legend} in a counterexample" in labels(figure)
    assert any(label.startswith("x") for label in labels(figure))
    assert f"<figcaption>state {state}. Range: x &gt; 0, x &lt; 1." in figure


def shared_edge():
    """Both share the edge of weight x while x <= 1. Apart they weigh 3/2."""
    plan = Blueprint("t", directed=True)
    plan.add_edge("v", "t", x)
    for source, alone in (("a", 1), ("b", "1/2")):
        plan.add_player(source)
        plan.add_edge(source, "t", alone)
        plan.add_edge(source, "v", 0)
    return plan


def test_a_wrong_price_is_drawn_in_the_two_states_that_give_the_right_one():
    page = page_of(PriceOfStability(x, shared_edge(), where=[x > 0], expected=1))
    best, optimum = re.findall(r"<figure>.*?</figure>", page[page.index("<h4>Gadgets") :], re.S)
    assert "A lightest equilibrium, in the counterexample: state [[1], [3]]." in best
    assert {"x", "rejected alternative in a counterexample"} <= labels(best)
    assert "A lightest state, in the counterexample: state [[2, 0], [4, 0]]." in optimum
    assert {"x [2]", "deviation in a counterexample"} <= labels(optimum)
    assert "player 1, the dotted path is cheaper than her own in a counterexample (x = 4/3)" in page


def test_a_lightest_state_that_is_stable_is_drawn_once():
    page = page_of(PriceOfStability(x, shared_edge(), where=[x > 0, x <= 1], expected=2))
    assert "A lightest state, and an equilibrium" in gadget_figure(page)
    assert "more drawing" not in page


@pytest.mark.parametrize(
    ("module", "make"),
    [
        (equilibria, lambda: Equilibria(shared_edge(), [[[1], [3]]], where=[x > 2])),
        (price_of_stability, lambda: PriceOfStability(x, shared_edge(), where=[x > 2])),
        (parameter_range, lambda: ParameterRange(x, Stability(triangle(x, x >= 2)))),
    ],
)
def test_other_checks_without_a_certificate_keep_their_symbols(module, make, monkeypatch):
    monkeypatch.setattr(module, "certified", lambda outcome, *_: outcome)
    assert {"x", "rejected alternative in the example"} <= labels(page_of(make()))


def test_an_authors_reason_is_not_taken_for_a_players_name():
    game = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1)], root="r", tree=[0, 1])
    reason = "Some player moves."
    page = page_of(Exhaustive([0], lambda _: require(False, reason, witness=game), scope="one"))
    assert "player b saves 1/2" in page


def test_an_authors_finding_is_not_taken_for_a_path():
    page = page_of(Exhaustive([1], lambda _: "stable: a -> b", scope="one"))
    assert tables(page)[1][1] == ["1", "stable: a -> b"]


def test_a_directed_game_with_paths_is_drawn_with_its_counts():
    plan = Blueprint("t", directed=True)
    shared = plan.add_edge("v", "t", x)
    for source, count in (("a", n), ("b", 1)):
        plan.add_edge(source, "t", 1)
        plan.add_player(source, count=count, path=[plan.add_edge(source, "v", 0), shared])
    page = page_of(Stability(Gadget(plan, where=[x >= 0, x <= 1, n >= 1])))
    assert {"x [n+1]", "0 [n]", "0 [1]", "player 0: a → t ×n", "player 1: b → t"} <= labels(page)


def test_a_long_formula_moves_to_the_caption():
    long = 2 + sum(1 / (x + k) for k in range(1, 6))
    page = page_of(Stability(triangle(long, x >= 0)))
    assert "†1" in labels(page)
    assert sympify(re.search(r"†1 is (.*?)\.</figcaption>", page)[1]) == long


@pytest.mark.parametrize(
    "formulas", [["x - y - 6", "y - 2*(x - 1)", "3", "x"], ["-x/2 + 1", "-x/2", "x**(-2)"], ["1"]]
)
def test_loads_are_sums(formulas):
    assert (sympify(gadgets.formula_sum(formulas)) - sum(map(sympify, formulas))).expand() == 0


def test_a_statement_under_another_rule_is_drawn_without_loads_or_path():
    ((statement, proof),) = prove(Claim("c", "", Stability(triangle(2))))["c"].checks[0].proofs
    other = statement | {"game": statement["game"] | {"tolls": ["1"]}}
    figure = gadgets.gadget_html(gadgets.Subject("", None, other, proof))
    assert not any("[" in label or "alternative" in label for label in labels(figure))
    assert "The drawing leaves out the statement's tolls." in plain(figure)


def test_weighted_players_get_no_count_as_their_load():
    plan = triangle(2).blueprint
    plan.weigh_players("b", x)
    page = page_of(Stability(Gadget(plan, where=[x > 0])))
    assert not any("[" in label for label in labels(page))
    assert "in proportion to their weights: x for player b" in page


@pytest.mark.parametrize("directed", [False, True])
def test_a_statement_about_all_states_is_drawn_in_none(directed):
    plan = Blueprint("t", directed=directed)
    for u, v, weight in (("s", "t", 1), ("s", "v", 0), ("v", "t", x), ("a", "b", 2)):
        plan.add_edge(u, v, weight)
    plan.add_player("s")
    plan.add_player("a", "b")
    shown = labels(page_of(PriceOfStability(x, plan, where=[x > 0])))
    assert {"x", "0", "1", "2", "edge: weight", "player 0: s → t", "player 1: a → b"} <= shown
    assert not any("in use" in label or "[" in label for label in shown)


def test_a_gadget_without_a_statement_is_drawn_at_its_example():
    report = prove(Claim("c", "", Stability(triangle(x, x >= 2, example={x: 5}))))
    page = with_outcome(report, proofs=()).to_html()
    assert "5" in labels(page)
    assert "gadget, at x = 5." in page
    assert "Formal statements" not in page


def test_drawings_that_are_left_out_are_counted(monkeypatch):
    monkeypatch.setattr(claims, "_MOST_EDGES_OF_ALL_GADGETS", 6)
    monkeypatch.setattr(claims, "MOST_EDGES_DRAWN", 2)
    page = page_of(Stability(*(triangle(weight) for weight in range(2, 7))))
    assert (page.count("<svg"), "3 gadgets left undrawn" in page) == (2, True)
    page = witnessed(triangle(1).game())
    assert ("<svg" in page, "drawing of its 3 edges is left out" in page) == (False, True)


def test_a_counterexample_shows_the_loads_on_both_paths():
    edges = [("r", "a", 4), ("a", "b", 3), ("r", "c", 6), ("b", "c", 1)]
    page = witnessed(Game(edges, root="r", tree=[0, 1, 2], subsidies={2: 4}))
    head = ["Edge", "Weight", "Subsidy", "Load", "She pays"]
    hers = [["1: b → a", "3", "0", "1", "3"], ["0: a → r", "4", "0", "2", "2"]]
    better = [["3: b → c", "1", "0", "0 + 1", "1"], ["2: c → r", "6", "4", "1 + 1", "1"]]
    assert tables(page)[1:3] == [
        [head, *hers, ["Total", "", "", "", "5"]],
        [head, *better, ["Total", "", "", "", "2"]],
    ]
    assert "player b saves 3 by moving" in page
    assert "<pre>" not in page


@pytest.mark.parametrize(
    ("rule", "pays"), [({"player_weights": [1, 3]}, ["2", "6"]), ({"sharing": "priority"}, ["8"])]
)
def test_what_she_pays_follows_the_sharing_rule(rule, pays):
    players = [("s", "t"), ("s", "t")]
    game = Game([("s", "t", 8), ("s", "t", 1)], players=players, paths=[[0], [0]], **rule)
    assert tables(witnessed(game))[1][1][-1] == pays[exactgame.check(game).deviation.player]


def two_ways(a, b):
    """Each of a and b pays 2, and has another edge of this weight."""
    plan = Blueprint("r")
    for node, weight in (("a", a), ("b", b)):
        plan.add_edge(node, "r", 2, tree=True)
        plan.add_edge(node, "r", weight)
    return Gadget(plan)


@pytest.mark.parametrize(("player", "gain"), [("a", 2), ("b", 1)])
def test_a_counterexample_is_about_the_claims_player(player, gain):
    page = page_of(Stability(two_ways(0, 1), players=[player]))
    assert f"player {player} saves {gain} by moving" in page
    assert f"deviation: {player} pays 2, would pay {2 - gain}" in labels(page)


def test_a_player_who_should_move_is_shown_with_the_path_that_she_rejects():
    page = page_of(Stability(two_ways(0, 5), players=["b"], stable=False))
    assert "player b stays: her cheapest other path costs 3 more" in page
    assert not any("deviation" in label for label in labels(page))


def test_another_solvers_answer_comes_with_its_subsidies_and_loads():
    page = witnessed(exactgame.enforce(triangle(1).game()))
    assert tables(page)[1][1:] == [["0: r – a", "1", "0", "2"], ["1: a – b", "1", "1/2", "1"]]


def test_formal_statements_are_the_verifiers_words_and_hold_no_prose():
    gadget = triangle(x, x >= 0, subsidizable={"S": 1})
    relations = Relations({"mine": (x**2 + y**2, ">=", 2 * x * y)}, scope="my scope")
    report = prove(Claim("c", "My prose.", ParameterRange(x, Stability(gadget)), relations))
    formal = plain(re.search(r'<div class="formal">.*?</div>', report.to_html(), re.S)[0])
    pairs = [pair for outcome in report["c"].checks for pair in outcome.proofs]
    assert len(pairs) >= 2
    for pair in pairs:
        printed = replay(*pair, reject_goal)
        assert statements.words(*pair) == printed
        assert all(line in formal for line in printed)
    assert not any(prose in formal for prose in ("My prose", "my scope", "mine"))


@dataclass(frozen=True)
class ByCoq(Outcome):
    checked_by = ("coq",)


@pytest.mark.parametrize("status", ["proved", "refuted"])
def test_an_outcome_of_coq_is_credited_to_coq(status):
    report = prove(Claim("c", "", Stability(triangle(2))))
    outcome = ByCoq(status, "all games", 1, (Row("lemma_2", "uses no axiom"),))
    report = replace(report, claims=(replace(report["c"], checks=(outcome,)),))
    for shown in (str(report["c"]), report.to_html()):
        assert ("(by Coq)" in shown, "without a certificate" in shown) == (True, False)
    assert tables(report.to_html())[1] == [["Theorem", "Finding"], ["lemma_2", "uses no axiom"]]


@pytest.mark.parametrize("stable", [True, False])
def test_names_stay_text(stable):
    name, plan = "<script>&amp;", Blueprint("r")
    plan.add_edge("r", name, 1, tree=True, role=name)
    plan.add_edge("r", name, 2)
    check = Stability(Gadget(plan, name=name, subsidizable=[name]), stable=stable)
    page = prove(Claim("c", name, check, assumptions=[name], scope=name)).to_html()
    assert ("<script" in page, name in labels(page)) == (False, True)
