"""A false certificate for each rule of design, frontier, equilibria and dynamics."""

import copy
from functools import cache

import pytest
from forgery import assert_only_rule_rejects

from exactgame import Game, design, dynamics, enforce, equilibria, frontier, verifier

# The path r-a-b weighs 4 and needs 1/2, or 2 in whole edges. The star weighs 9/2 and is stable.
TRIANGLE = Game([("r", "a", 2), ("a", "b", 2), ("b", "r", "5/2")], root="r")
TWO_ROADS = Game([("s", "t", 1), ("s", "t", 3)], players=[("s", "t", 3)])
THREE_ROADS = Game([("s", "t", w) for w in (3, 2, 1)], players=[("s", "t")], paths=[[0]])


@cache
def _genuine(solver, game, **options):
    certificate = solver(game, **options).certificate()
    assert verifier.verify(certificate)
    return certificate


def forged(solver, game=TRIANGLE, options=(), proof=(), **claim):
    certificate = copy.deepcopy(_genuine(solver, game, **dict(options)))
    certificate["claim"].update(claim)
    certificate["proof"].update(proof)
    return certificate


def star_is_best(steps, budget="1/2"):
    """The false claim that this budget, which does enforce the path, buys only the star."""
    return forged(design, proof={"cases": steps}, budget=budget)


def around_path(step):
    """Splits off the path, the one light tree, and closes its subproblem with this step."""
    return [["split", "b", 1], step, ["heavy", []]]


def test_the_frame_of_these_forgeries_is_sound():
    assert verifier.verify(star_is_best(around_path(["unstable", [["b", [2], "1"]]]), "49/100"))


def test_a_missing_branch():
    assert_only_rule_rejects("cases-closed", star_is_best([["split", "a", 1], ["heavy", []]]))
    assert_only_rule_rejects("cases-closed", star_is_best([]))


def test_a_light_subproblem_called_heavy():
    assert_only_rule_rejects("case-heavy", star_is_best(around_path(["heavy", []])))


@pytest.mark.parametrize("multiplier", ["1", "2", "100"])
def test_a_subproblem_that_the_budget_just_enforces(multiplier):
    steps = around_path(["unstable", [["b", [2], multiplier]]])
    assert_only_rule_rejects("case-unstable", star_is_best(steps))


@pytest.mark.parametrize("idle", [[], [("u", "u")]], ids=["multicast", "general"])
def test_a_deviation_that_pays_only_while_others_stay_away(idle):
    """Player 0 would leave the road of weight 2 if alone, but player 1 may still join her."""
    edges = [("s", "t", 2), ("s", "t", 1), ("u", "s", 1), ("u", "t", 5)]
    game = Game(edges, players=[("s", "t"), ("u", "t"), *idle], directed=True)
    leaves = ["unstable", [[1, [2, 1], "1"]]]
    by_s = [["split", 1, 1], ["listed"], leaves] if idle else [["listed"]]
    steps = [["split", 0, 0], ["unstable", [[0, [1], "1"]]], ["split", 1, 2], *by_s, leaves]
    best, _ = forged(equilibria, game)["claim"]["equilibria"]
    only_best = {"equilibria": [best], "count": 1, "worst": "2", "price_of_anarchy": "1"}
    certificate = forged(equilibria, game, proof={"cases": steps}, **only_best)
    assert_only_rule_rejects("case-unstable", certificate)


def test_a_negative_multiplier():
    """In the path, a's way round by b costs more than her own; negated, that looks like a gain."""
    steps = around_path(["unstable", [["a", [1, 2], "-1"]]])
    assert_only_rule_rejects("detour-sign", star_is_best(steps))


def test_a_deviation_against_the_direction_of_an_edge():
    edges = [("a", "r", 2), ("b", "a", 2), ("b", "r", "5/2"), ("r", "b", 0)]
    steps = around_path(["unstable", [["b", [3], "1"]]])
    game = Game(edges, root="r", directed=True)
    assert_only_rule_rejects(
        "detour-joined", forged(design, game, proof={"cases": steps}, budget=1)
    )


def test_a_deviation_that_ends_nowhere():
    edges = [*TRIANGLE.edges, ("b", "c", 0), ("c", "r", 9)]
    game = Game(edges, players=[("a", "r"), ("b", "r")])
    steps = [["split", 1, 1], ["unstable", [[1, [3], "1"]]], ["heavy", [[0, 9], [1, 9]]]]
    certificate = forged(design, game, proof={"cases": steps}, budget="1/2")
    assert_only_rule_rejects("detour-rejoins", certificate)


def whole_edges_needed():
    proof = enforce(TRIANGLE, all_or_nothing=True).certificate()["proof"]
    return around_path(["all-or-nothing", proof])


def test_an_all_or_nothing_bound_for_fractional_subsidies():
    assert_only_rule_rejects("case-whole", star_is_best(whole_edges_needed(), budget="1"))


def test_an_all_or_nothing_bound_within_the_budget():
    for steps in whole_edges_needed(), around_path(["unstable", [["b", [2], "100"]]]):
        whole = {"proof": {"cases": steps}, "all_or_nothing": True}
        assert verifier.verify(forged(design, budget="199/100", **whole))
        assert_only_rule_rejects("case-unstable", forged(design, budget="2", **whole))


def test_a_steiner_forest_passed_off_as_a_steiner_tree():
    """Joining all four ends takes the edge of weight 5, but the two pairs need not be joined."""
    edges = [("a", "b", 1), ("c", "d", 1), ("b", "c", 5), ("c", "d", 6)]
    game = Game(edges, players=[("a", "b"), ("c", "d")])
    claim = {"optimum": "7", "optimum_bounds": ["7", "7"], "ratio": "2/7"}
    proof = {"lightest": {"paths": [[0], [3]]}, "optimum": [["heavy", [[1, 9]]]]}
    assert_only_rule_rejects("case-heavy", forged(design, game, proof=proof, **claim))


def test_a_fractional_subsidy_called_whole():
    certificate = forged(design, options={"budget": 1}, all_or_nothing=True)
    assert_only_rule_rejects("design-whole", certificate)


def test_subsidies_over_the_budget():
    assert_only_rule_rejects("design-budget", forged(design, options={"budget": 1}, budget="1/3"))


def test_a_negative_budget():
    nothing = {"tree": None, "weight": None, "total": None, "ratio": None, "status": "bounded"}
    assert_only_rule_rejects("budget-sign", forged(design, budget="-1", **nothing))


def test_an_unstable_design():
    path = {"tree": [0, 1], "weight": "4", "lower_bound": "4", "ratio": "1"}
    assert_only_rule_rejects(
        "equilibrium", forged(design, proof={"cases": [["heavy", []]]}, **path)
    )


def test_an_optimum_that_no_state_attains():
    low = {"optimum": "3", "optimum_bounds": ["3", "3"], "ratio": "3/2"}
    assert_only_rule_rejects("optimum-attained", forged(design, **low))


def test_a_steiner_optimum_that_overlooks_a_lighter_state():
    claim = {"optimum": "3", "optimum_bounds": ["3", "3"]}
    claim |= {"price_of_stability": "1/3", "price_of_anarchy": "1"}
    certificate = forged(equilibria, TWO_ROADS, proof={"lightest": {"paths": [[1]]}}, **claim)
    assert_only_rule_rejects("case-heavy", certificate)


@pytest.mark.parametrize(
    ("solver", "claim"),
    [
        (design, {"ratio": "1"}),
        (design, {"optimum": None}),
        (design, {"status": "bounded"}),
        (design, {"lower_bound": "4"}),
        (design, {"max_weight": "4", "feasible": True}),
        (design, {"max_weight": "9/2", "feasible": False}),
        (design, {"max_weight": "9/2", "feasible": 1}),
        (frontier, {"lower_bound": "4"}),
        (equilibria, {"count": 2}),
        (equilibria, {"count": True}),
        (equilibria, {"best": "4"}),
        (equilibria, {"worst": "5"}),
        (equilibria, {"price_of_stability": "1"}),
        (equilibria, {"price_of_anarchy": None}),
        (equilibria, {"complete_below": "9"}),
        (dynamics, {"initial_potential": "6"}),
        (dynamics, {"equilibrium": False}),
    ],
)
def test_a_key_that_does_not_follow(solver, claim):
    assert_only_rule_rejects("derived-key", forged(solver, **claim))


def test_a_frontier_that_overlooks_a_point():
    star, _ = forged(frontier)["claim"]["points"]
    assert_only_rule_rejects("case-unstable", forged(frontier, points=[star]))


def test_a_frontier_point_that_pays_too_much():
    star, path = forged(frontier)["claim"]["points"]
    dear = path | {"budget": "1", "subsidies": {"1": "1"}}
    assert_only_rule_rejects("case-unstable", forged(frontier, points=[star, dear]))
    assert_only_rule_rejects("frontier-order", forged(frontier, points=[star, path, dear]))


def test_a_frontier_bound_above_its_own_equilibrium():
    steps = {"cases": [["floor", []], ["unstable", []]]}
    certificate = forged(frontier, TWO_ROADS, proof=steps, lower_bound="2", status="bounded")
    assert_only_rule_rejects("frontier-bound", certificate)


def test_an_overlooked_equilibrium():
    best, _ = forged(equilibria, TWO_ROADS)["claim"]["equilibria"]
    claim = {"equilibria": [best], "count": 1, "worst": "1", "price_of_anarchy": "1"}
    assert_only_rule_rejects("case-listed", forged(equilibria, TWO_ROADS, **claim))


def test_an_equilibrium_listed_twice():
    (star,) = forged(equilibria)["claim"]["equilibria"]
    again = star | {"tree": star["tree"][::-1]}
    assert_only_rule_rejects("listed-once", forged(equilibria, equilibria=[star, again]))


def test_equilibria_out_of_order():
    backwards = forged(equilibria, TWO_ROADS)["claim"]["equilibria"][::-1]
    assert_only_rule_rejects("listed-order", forged(equilibria, TWO_ROADS, equilibria=backwards))


def twins(edges=(), counts=None):
    return Game(
        edges or [("a", "r", 2), ("b", "r", 2), ("a", "b", 1)], root="r", multiplicity=counts
    )


SWAP = ["symmetry", [["a", "b"], ["b", "a"]], [[0, 1], [1, 0]]]
A_BELOW_B_IS_UNSTABLE = [["orbit", "a", 2, [0]], ["unstable", [["a", [0], "1"]]], ["heavy", []]]


def star_beats_twins(game, steps):
    weight = game.with_state(tree=[0, 1]).weight
    claim = {"tree": [0, 1], "weight": str(weight), "lower_bound": str(weight)}
    return forged(design, game, proof={"cases": steps}, ratio=str(weight / game.weight), **claim)


def test_a_true_symmetry_halves_a_proof():
    game = twins([("a", "r", 3), ("b", "r", 3), ("a", "b", 2)])
    assert verifier.verify(star_beats_twins(game, [SWAP, *A_BELOW_B_IS_UNSTABLE]))


@pytest.mark.parametrize(
    "game",
    [
        twins([("a", "r", 3), ("b", "r", 3), ("a", "b", "5/2")], {"b": 2}),
        twins([("a", "r", 3), ("b", "r", "7/2"), ("a", "b", 2)]),
    ],
)
def test_a_swap_of_unlike_nodes(game):
    assert_only_rule_rejects(
        "symmetry-game", star_beats_twins(game, [SWAP, *A_BELOW_B_IS_UNSTABLE])
    )


def test_a_symmetry_that_the_subproblem_has_lost():
    game = twins([("a", "r", 3), ("b", "r", 3), ("a", "b", 2), ("a", "r", 9), ("b", "r", 9)])
    swap = [*SWAP[:2], [*SWAP[2], [3, 4], [4, 3]]]
    orbit, *rest = A_BELOW_B_IS_UNSTABLE
    steps = [swap, ["split", "a", 3], ["heavy", []], orbit, ["split", "b", 4], ["heavy", []], *rest]
    assert_only_rule_rejects("symmetry-case", star_beats_twins(game, steps))


def test_a_list_without_the_image_of_an_equilibrium():
    _, a_below_b, star = forged(equilibria, twins())["claim"]["equilibria"]
    steps = {"cases": [SWAP, ["orbit", "a", 2, [0]], ["listed"], ["listed"]]}
    certificate = forged(equilibria, twins(), proof=steps, equilibria=[a_below_b, star], count=2)
    assert_only_rule_rejects("symmetry-listed", certificate)


def road_step(edge, cost, better_cost):
    costs = {"cost": cost, "better_cost": better_cost, "potential": better_cost}
    return {"player": 0, "count": "1", "path": [edge], **costs}


@pytest.mark.parametrize(
    ("rule", "steps"),
    [
        ("step-best", [road_step(1, "3", "2"), road_step(2, "2", "1")]),
        ("step-pays", [road_step(2, "3", "1"), road_step(2, "1", "1")]),
        ("steps-arrive", []),
        ("derived-key", [road_step(2, "3", "1") | {"potential": "0"}]),
        ("derived-key", [road_step(2, "3", "1") | {"count": "2"}]),
        ("derived-key", [road_step(2, "4", "1")]),
    ],
)
def test_false_steps(rule, steps):
    assert_only_rule_rejects(rule, forged(dynamics, THREE_ROADS, steps=steps))


def test_a_final_tree_on_a_free_edge_that_nobody_took():
    edges = [("a", "r", 1), ("a", "r", 0), ("a", "r", 1000)]
    game = Game(edges, root="r", tree=[0], subsidies={2: 1000})
    step = {"player": "a", "count": "1", "path": [1], "cost": "1", "better_cost": "0"}
    steps = [step | {"potential": "0"}]
    certificate = forged(dynamics, game, steps=steps, tree=[2], weight="1000")
    assert_only_rule_rejects("final-used", certificate)


def test_a_final_tree_within_paths_that_are_no_tree_is_not_called_the_final_state():
    """a moves to the other free edge, while b, behind her, goes on using the first."""
    edges = [("a", "c", 1), ("a", "c", 0), ("b", "a", 0), ("c", "r", 5), ("c", "r", 7)]
    game = Game(edges, root="r", tree=[0, 2, 3], subsidies={3: 5, 4: 7})
    moves = [("a", [1, 4], "1/2", "1"), ("b", [2, 1, 3], "1", "0")]
    steps = [
        {"player": p, "count": "1", "path": path, "cost": c, "better_cost": "0", "potential": after}
        for p, path, c, after in moves
    ]
    claim = verifier.verify(forged(dynamics, game, steps=steps, tree=[1, 2, 3], weight="5")).claim
    assert "hold a tree" in claim and "final state" not in claim


def test_a_final_tree_that_the_steps_do_not_reach():
    game = Game([("a", "r", 2), ("a", "r", 1), ("a", "r", 1)], root="r", tree=[0])
    assert_only_rule_rejects("steps-arrive", forged(dynamics, game, tree=[2]))
    game = Game([("a", "r", 4), ("a", "r", 1), ("b", "a", 0)], root="r", tree=[0, 2])
    first = forged(dynamics, game)["claim"]["steps"][:1]
    assert_only_rule_rejects("steps-arrive", forged(dynamics, game, steps=first))
