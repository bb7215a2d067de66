import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from itertools import count, pairwise
from unittest import mock

import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st
from small_games import HUGE_COUNTS, NEAR_TIES, game_files

from exactgame import Game, InputError, design, equilibria, frontier, read_game, verify
from exactgame.clock import Clock
from exactgame.constructions import BinPacking, grid, reduce_bin_packing, reduce_independent_set
from exactgame.solvers.network_design.branch_and_bound import search

KINDS = ("broadcast", "multicast", "general")
WEIGHTS = st.sampled_from(["0", "4", "5", "6", "6", "7", "8", "9", "12"])


def verified(result):
    verdict = verify(json.loads(json.dumps(result.certificate())))
    assert verdict, verdict.reason
    assert str(result)
    return result


@st.composite
def tense_games(draw, kind):
    """Rings with chords and similar weights, where the lightest state is often unstable."""
    size = draw(st.integers(3, 6 if kind == "broadcast" else 5))
    node = st.integers(0, size - 1).map(str)
    ends = [(str((at + 1) % size), str(at)) for at in range(size)]
    ends += draw(st.lists(st.tuples(node, st.just("0") | node), min_size=1, max_size=3))
    edges = [[u, v, draw(WEIGHTS)] for u, v in ends]
    document = {"edges": edges, "directed": draw(st.booleans())}
    counts = st.sampled_from(["1", "1", "1", "2"])
    if kind == "broadcast":
        return document | {"root": "0", "multiplicity": draw(st.dictionaries(node, counts))}
    target = st.just("0") if kind == "multicast" else node
    players = draw(st.lists(st.tuples(node, target, counts), min_size=2, max_size=3))
    return document | {"players": list(map(list, players))}


def assert_equilibria_match(document):
    rules, game = Definitions(document), Game.from_json(document)
    states = rules.states()
    stable = [state for state in states if rules.is_equilibrium(state, rules.subsidies)]
    result = verified(equilibria(game))
    listed = [rules.state_of(each.to_json()) for each in result.equilibria]
    assert sorted(listed) == sorted(stable) and result.count == len(stable)
    weights, optimum = list(map(rules.weight, stable)), min(map(rules.weight, states))
    assert (result.best, result.worst, result.optimum) == (min(weights), max(weights), optimum)
    if optimum:
        assert result.price_of_stability == min(weights) / optimum
        if result.price_of_anarchy is not None or not rules.subsidies:  # See test_parting.py.
            assert result.price_of_anarchy == max(weights) / optimum
    by_weight = sorted(states, key=rules.weight)
    best = next(rules.weight(state) for state in by_weight if rules.is_equilibrium(state, {}))
    found = verified(design(game))
    assert (found.status, found.weight, found.optimum) == ("optimal", best, optimum)
    assert found.ratio == (best / optimum if best else 1)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=40)
@given(data=st.data())
def test_equilibria_and_price_of_stability_match_the_definitions(kind, data):
    extreme = game_files([kind], weights=NEAR_TIES, counts=HUGE_COUNTS)
    games = game_files([kind]) | game_files([kind], subsidised=True) | extreme | tense_games(kind)
    assert_equilibria_match(data.draw(games))


def true_frontier(rules, all_or_nothing):
    least = rules.least_all_or_nothing if all_or_nothing else rules.least_subsidy
    points = []
    for state in sorted(rules.states(), key=rules.weight):
        weight = rules.weight(state)
        if points and not points[-1][0] and weight > points[-1][1]:
            break
        need = 0 if rules.is_equilibrium(state, {}) else least(state)
        if not points or need < points[-1][0]:
            points = [point for point in points if point[1] < weight] + [(need, weight)]
    return points[::-1]


def assert_budgets_match(document, all_or_nothing):
    game, points = Game.from_json(document), true_frontier(Definitions(document), all_or_nothing)
    result = verified(frontier(game, all_or_nothing=all_or_nothing))
    assert result.status == "optimal"
    assert [(point.budget, point.weight) for point in result.points] == points
    for (_, heavier), (budget, weight) in pairwise(points):
        options = {"all_or_nothing": all_or_nothing, "budget": budget}
        assert verified(design(game, **options)).weight == weight
        assert verified(design(game, max_weight=weight, **options)).feasible is True
        options["budget"] = budget * (1 - Fraction(1, 10**30))
        assert verified(design(game, **options)).weight == heavier
        assert verified(design(game, max_weight=weight, **options)).feasible is False
    return len(points)


@pytest.mark.parametrize("all_or_nothing", [False, True])
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=30)
@given(data=st.data())
def test_frontier_and_budgets_match_the_definitions(kind, all_or_nothing, data):
    assert_budgets_match(data.draw(tense_games(kind) | game_files([kind])), all_or_nothing)


@st.composite
def symmetric_games(draw):
    """Copies of one small piece around the root, joined in a ring or through a hub."""
    copies, ring = draw(st.sampled_from([(2, "xy"), (3, "x"), (4, "x")]))
    ends = [("x", "r"), (ring[-1], "x")]
    ends += draw(st.lists(st.tuples(st.sampled_from(ring), st.sampled_from("rhn")), max_size=2))
    edges = [["h", "r", draw(WEIGHTS)]]
    for (u, v), weight in [(pair, draw(WEIGHTS)) for pair in ends if pair[0] != pair[1]]:
        for at in range(copies):
            far = {"r": "r", "h": "h", "n": f"x{(at + 1) % copies}"}.get(v, f"{v}{at}")
            edges.append([f"{u}{at}", far, weight])
    loops = draw(st.sampled_from([[], [], [["x0", "x0", "1"]]]))
    counts = draw(st.sampled_from([{}, {"h": "3"}, {"x1": "2"}]))
    return {"edges": edges + loops, "root": "r", "multiplicity": counts}


@settings(max_examples=15)
@given(symmetric_games(), st.booleans())
def test_probing_and_symmetries_change_no_answer(document, all_or_nothing):
    with mock.patch.object(search, "_TIPS_PREPARED", range(100)):
        assert_budgets_match(document, all_or_nothing)


FAN = [["r", "a", 6], ["a", "b", 6], ["b", "c", 6], ["c", "d", 6]]
FAN += [["b", "r", 7], ["c", "r", 8], ["d", "r", 7], ["d", "b", 7]]


@pytest.mark.parametrize("all_or_nothing", [False, True])
def test_games_with_several_points_on_their_frontiers(examples, all_or_nothing):
    documents = [
        {"edges": FAN, "root": "r"},
        {"edges": FAN, "players": [[node, "r"] for node in "abcd"]},
        json.loads((examples / "three_players.json").read_text()),
        json.loads((examples / "directed_harmonic.json").read_text()),
    ]
    assert all(assert_budgets_match(document, all_or_nothing) > 1 for document in documents)


@pytest.mark.parametrize(
    ("name", "ratio"), [("three_players", "1769/1126"), ("directed_harmonic", "125/66")]
)
def test_published_prices_of_stability(examples, name, ratio):
    assert verified(design(read_game(examples / f"{name}.json"))).ratio == Fraction(ratio)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("steinlib/oddwheel3.stp", 5),
        ("steinlib/es10fst01.stp", 22920745),
        ("pace/track2_instance027.gr", 10),
        ("steinlib/b01.stp", 82),
    ],
)
def test_published_steiner_optima(shared_data, name, optimum):
    assert verified(design(read_game(shared_data / name, players="terminals"))).optimum == optimum


def test_a_backbone_from_every_root_agrees_with_its_list_of_equilibria():
    topology = pytest.importorskip("topohub").get("sndlib/polska")
    edges = [(link["source"], link["target"], link["dist"]) for link in topology["edges"]]
    games = [Game(edges, root=node["id"]) for node in topology["nodes"]]
    results = [verified(design(game)) for game in games]
    assert {result.status for result in results} == {"optimal"}
    costliest = max(results, key=lambda result: result.ratio)
    assert 1 < costliest.ratio == verified(equilibria(costliest.game)).price_of_stability


def test_a_backbone_frontier_agrees_with_design_at_each_budget():
    topology = pytest.importorskip("topohub").get("sndlib/nobel-germany")
    edges = [(link["source"], link["target"], link["dist"]) for link in topology["edges"]]
    game = Game(edges, root=15)
    _, *points = verified(frontier(game)).points
    assert len(points) > 2
    assert all(design(game, budget=point.budget).weight == point.weight for point in points[-2:])


@pytest.mark.parametrize(("sizes", "packs"), [([2, 2, 2, 4, 4, 6], True), ([4] * 3 + [8], False)])
def test_bin_packing_games_are_decided(sizes, packs):
    reduction = reduce_bin_packing(BinPacking(sizes, capacity=10, bins=2))
    assert verified(design(reduction.game, max_weight=reduction.max_weight)).feasible is packs


def test_equal_items_are_searched_once():
    reduction = reduce_bin_packing(BinPacking([7] * 7 + [4, 3], capacity=20, bins=3))
    result = verified(design(reduction.game, max_weight=reduction.max_weight))
    assert result.feasible is False and len(result.certificate()["proof"]["cases"]) < 1000


def test_the_independent_set_game_of_k4_also_when_cases_are_rebuilt():
    reduction = reduce_independent_set([(u, v) for u in range(4) for v in range(u)])
    with mock.patch.object(search, "_MOST_NODES_KEPT", 100):
        assert verified(design(reduction.game)).weight == reduction.weight(1)


def test_an_optimum_of_zero():
    game = Game([("s", "t", 0), ("s", "t", 1)], players=[("s", "t")], subsidies={1: 1})
    assert verified(design(game)).ratio == 1
    result = verified(equilibria(game))
    assert (result.price_of_stability, result.worst, result.price_of_anarchy) == (1, 1, None)
    assert "anarchy: infinite" in str(result)


def test_an_equilibrium_with_a_cycle_is_listed():
    triangle = [("a", "b", 1), ("b", "c", 1), ("c", "a", 1)]
    result = verified(equilibria(Game(triangle, players=[edge[:2] for edge in triangle])))
    assert (result.best, result.worst) == (2, 3)


def test_weights_without_a_short_common_denominator():
    edges = [[u, v, str(w + Fraction(1, 10**400 + at))] for at, (u, v, w) in enumerate(FAN)]
    assert_equilibria_match({"edges": edges, "root": "r"})
    assert_equilibria_match({"edges": edges, "players": [["d", "r"], ["c", "r"]]})


@pytest.mark.parametrize("solver", [design, frontier, equilibria])
@pytest.mark.parametrize("kind", KINDS)
def test_bounds_are_certified_wherever_the_clock_stops(solver, kind):
    players = {"multicast": [(v, "r") for v in "bcd"], "general": [("d", "r"), ("c", "a")]}
    game = Game(FAN, root="r") if kind == "broadcast" else Game(FAN, players=players[kind])
    best, undecided = design(game).weight, 0
    for ticks in [0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89]:
        left = count(ticks, -1)
        with mock.patch.object(Clock, "remaining", lambda _, left=left: 1e9 * (next(left) > 0)):
            result = verified(solver(game))
        undecided += result.status == "bounded"
        if solver is design:
            assert result.lower_bound <= best <= result.weight
            assert result.ratio is None or result.weight == best
    assert undecided


def test_ctrl_c_gives_bounds_and_progress_gives_the_gap():
    game, reports = grid(12, seed=1), []

    def interrupt(report):
        if report.lower is not None and not reports:
            reports.append(report)
            os.kill(os.getpid(), signal.SIGINT)

    with mock.patch.object(Clock, "report_due", return_value=True):
        result = verified(design(game, progress=interrupt))
    assert result.status == "bounded" and result.ratio is None
    assert reports[0].lower <= result.lower_bound < result.weight <= reports[0].upper


def test_paths_deeper_than_the_recursion_limit():
    edges = [(node + 1, node, 1) for node in range(5000)] + [(5000, 4996, 2)]
    assert verified(design(Game(edges, root=0))).weight == 5001
    edges = [*edges[:1200], (1200, 0, 10**6)]
    assert verified(equilibria(Game(edges, players=[(1200, 0), (600, 0)]))).worst == 1200


@pytest.mark.parametrize("options", [{"budget": -1}, {"max_weight": "x"}, {"time_limit": -1}])
def test_bad_options(options):
    with pytest.raises(InputError):
        design(Game(FAN, root="r"), **options)


def test_small_games_load_no_numpy():
    code = (
        f"import sys, exactgame as x; g = x.Game({FAN}, root='r');"
        "x.design(g, budget=1); x.frontier(g, all_or_nothing=True); x.equilibria(g); x.dynamics(g);"
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_game_without_players_has_one_empty_equilibrium():
    result = equilibria(Game([("a", "b", 1)], players=[]))
    assert (result.count, result.best) == (1, 0)
    assert verify(result).valid
