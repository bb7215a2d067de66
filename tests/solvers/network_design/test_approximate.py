import json
import signal
from fractions import Fraction

import pytest
from brute_force import Definitions
from flint import fmpq
from hypothesis import given, settings, strategies as st
from small_games import (
    HUGE_COUNTS,
    NEAR_TIES,
    SMALL_COUNTS,
    TIES,
    game_files,
    unstable_minimum_trees,
)

from exactgame import Game, InputError, design, verify
from exactgame.clock import Clock, OutOfTime, Overtime, expiring_when
from exactgame.constructions import cycle, grid
from exactgame.model.game import state_of
from exactgame.solvers.fair_broadcast import edge_swaps
from exactgame.solvers.fair_broadcast.edge_swaps import round_of_swaps
from exactgame.solvers.fair_broadcast.likely_swaps import LikelySwaps
from exactgame.solvers.fair_broadcast.moving_tree import MovingTree
from exactgame.solvers.fair_broadcast.shortcuts import profitable_shortcuts
from exactgame.solvers.network_design import incumbents
from exactgame.solvers.network_design.approximate import approximate_design
from exactgame.solvers.network_design.small_budget import affordable_tree

BUDGETS = st.sampled_from(["1e-500", "1/100", "1/2", "1", "3", "8", "100"]).map(Fraction)
WEIGHTS = TIES | NEAR_TIES | st.just("1/50")
ANY_TREES = game_files(["broadcast"], False, WEIGHTS, SMALL_COUNTS | HUGE_COUNTS, nodes=6)


@pytest.mark.parametrize("games", [ANY_TREES, unstable_minimum_trees()], ids=["any", "unstable"])
@settings(max_examples=60)
@given(data=st.data(), budget=BUDGETS)
def test_any_positive_budget_enforces_the_tree(games, data, budget):
    document = data.draw(games)
    truth, result = Definitions(document), approximate_design(Game(**document), budget=budget)
    state = truth.state_in(result.tree)
    assert truth.is_equilibrium(state, result.subsidies)
    assert all(0 < amount <= truth.weights[edge] for edge, amount in result.subsidies.items())
    assert result.total == sum(result.subsidies.values()) <= budget
    assert result.lower_bound == result.optimum == min(map(truth.weight, truth.states()))
    players = sum(size for *_, size in truth.players)
    assert result.weight == truth.weight(state) <= players.bit_length() * result.optimum
    assert (result.status == "optimal") == (result.weight == result.optimum)
    assert verify(result).valid


@pytest.mark.parametrize("fewest_for_floats", [0, 100])
@settings(max_examples=120)
@given(
    game_files(["broadcast"], None, TIES | NEAR_TIES, nodes=6),
    st.sampled_from([Fraction(1, 2), Fraction(1, 3), Fraction(1, 10**400)]),
)
def test_swaps_stop_exactly_at_stability_and_lower_the_potential_enough(
    fewest_for_floats, document, share
):
    truth, tree = Definitions(document), state_of(Game(**document))
    weights = tree.network.weights
    net = [weight * (1 - fmpq(*share.as_integer_ratio())) for weight in weights]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(edge_swaps, "FEWEST_NODES_FOR_FLOATS", fewest_for_floats)
        following = round_of_swaps(tree, net, Clock(), outside=weights)
    subsidies = {edge: share * truth.weights[edge] for edge in tree.edges}
    assert (following is None) == truth.is_equilibrium(truth.state, subsidies)
    if following:
        fall = truth.potential(truth.state, {}) - truth.potential(
            truth.state_in(following.edges), {}
        )
        assert fall > share * sum(truth.weights[e] for e in {*following.edges} - {*tree.edges})


@settings(max_examples=60)
@given(
    st.lists(TIES | NEAR_TIES, min_size=4, max_size=14),
    st.sampled_from([0, Fraction(1, 3), Fraction(1, 10**400)]),
)
def test_a_leap_lowers_the_exact_potential_by_the_discount(ring, share):
    edges = [(at, (at + 1) % len(ring), weight) for at, weight in enumerate(ring)]
    game, closing = Game(edges, root=0, tree=range(len(ring) - 1)), len(ring) - 1
    truth, weights = Definitions(game.to_json()), state_of(game).network.weights
    net = [weight * (1 - fmpq(*share.as_integer_ratio())) for weight in weights]
    tree = edge_swaps._Swaps(state_of(game), net, weights)
    left, joined = tree.cycle(closing, closing)

    def fall(last):
        state = truth.state_in({*range(len(ring))} - {closing - 1 - last})
        return truth.potential(truth.state, {}) - truth.potential(state, {})

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(edge_swaps, "FOLLOWERS_BEFORE_LEAP", 1)
        last = tree.leap(left, closing, joined, Clock())
    discount = share * truth.weights[closing]
    assert fall(last) > discount if last else fall(1) <= discount + Fraction(1, 10**9)


def assert_floats_find_the_shortcuts_that_pay(tree):
    weights = tree.network.weights
    likely = LikelySwaps(tree.network, weights, weights).among(MovingTree(tree))
    assert sorted(map(tuple, likely)) == sorted(profitable_shortcuts(tree, weights))


@settings(max_examples=100)
@given(game_files(["broadcast"], nodes=6))
def test_floats_propose_every_clear_gain_and_no_tie(document):
    assert_floats_find_the_shortcuts_that_pay(state_of(Game(**document)))


@pytest.mark.parametrize("seed", range(5))
def test_floats_propose_the_same_in_a_deep_tree(seed):
    assert_floats_find_the_shortcuts_that_pay(state_of(grid(15, seed=seed)))


@settings(max_examples=80)
@given(game_files(["broadcast"], False, WEIGHTS | st.just("1e400"), HUGE_COUNTS, nodes=6), BUDGETS)
def test_what_floats_cannot_tell_is_left_to_the_exact_round(document, budget):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(edge_swaps, "FEWEST_NODES_FOR_FLOATS", 0)
        result = approximate_design(Game(**document), budget=budget)
    truth = Definitions(document)
    assert truth.is_equilibrium(truth.state_in(result.tree), result.subsidies)
    assert sum(result.subsidies.values()) <= budget


def test_with_floats_one_round_settles_a_grid(monkeypatch):
    def is_settled_by_a_round():
        tree = state_of(grid(20))
        following = round_of_swaps(tree, tree.network.weights, Clock())
        return not any(profitable_shortcuts(following, tree.network.weights))

    assert not is_settled_by_a_round()
    monkeypatch.setattr(edge_swaps, "FEWEST_NODES_FOR_FLOATS", 0)
    assert is_settled_by_a_round()


def test_a_round_that_is_cut_short_keeps_its_swaps():
    class Counting(Clock):
        looks = 0

        def remaining(self):
            self.looks += 1
            return max(0, 10 - self.looks)

    tree, clock = state_of(grid(10)), Counting()
    following = round_of_swaps(tree, tree.network.weights, clock)
    assert clock.expired() and following.edges != tree.edges
    with pytest.raises(OutOfTime):
        round_of_swaps(following, tree.network.weights, clock)


def test_a_long_cycle_ends_near_its_middle():
    result = approximate_design(cycle(2000), budget="1e-9")
    assert {*range(2001)} - {*result.tree} <= {999, 1000, 1001} and verify(result).valid


@pytest.mark.parametrize(
    ("keys", "budget", "message"),
    [
        ({"root": "r"}, 0, "needs a positive budget"),
        ({"root": "r", "directed": True}, 1, "is directed"),
        ({"players": [("a", "r")]}, 1, "has no root"),
        ({"root": "r", "player_weights": {"a": 2}}, 1, "player_weights"),
        ({"root": "r", "sharing": "priority"}, 1, "priority"),
    ],
)
def test_other_games_are_refused_with_the_reason(keys, budget, message):
    with pytest.raises(InputError, match=f"approximate design .*{message}"):
        approximate_design(Game([("a", "r", 1), ("a", "r", 2)], **keys), budget=budget)


def test_the_command_has_the_keys_of_design(run, examples, tmp_path):
    command = "design", examples / "fan12.json", "--budget=1/10", "--json"
    code, out, _ = run(*command, "--method=approximate", "--certificate", tmp_path / "c.json")
    assert code == 0 and json.loads(out).keys() == json.loads(run(*command)[1]).keys()
    assert run("verify", tmp_path / "c.json")[0] == 0


@pytest.mark.parametrize(
    "option",
    ["--all-or-nothing", "--frontier", "--max-weight=3", "--alpha=2", "--coalitions=2"],
)
def test_options_that_it_cannot_heed_are_refused(run, examples, option):
    game = examples / "triangle.json"
    code, _, err = run("design", game, "--method=approximate", "--budget=1", option)
    assert code == 2 and option.split("=")[0] in err and "approximate" in err


def test_the_time_limit_leaves_a_certified_bound(run, examples, tmp_path):
    options = "--method=approximate", "--budget=1", "--time-limit=0", "--json"
    code, out, _ = run(
        "design", examples / "triangle.json", *options, "--certificate", tmp_path / "c.json"
    )
    assert (code, json.loads(out)["tree"], json.loads(out)["lower_bound"]) == (3, None, "2")
    assert run("verify", tmp_path / "c.json")[0] == 0


@pytest.fixture
def no_overtime(monkeypatch):
    monkeypatch.setattr(Overtime, "remaining", lambda self: 0.0)


@pytest.mark.usefixtures("no_overtime")
@pytest.mark.parametrize("options", [{}, {"all_or_nothing": True}, {"alpha": "11/10"}], ids=str)
@pytest.mark.parametrize("budget", ["1e-30", 5, 10**6])
@pytest.mark.parametrize("game", [cycle(40), grid(8)], ids=["cycle", "grid"])
def test_a_positive_budget_gets_a_design_however_short_the_time(game, budget, options):
    result = design(game, budget=budget, time_limit=0, **options)
    assert result.tree is not None and verify(result).valid


@settings(max_examples=60)
@given(ANY_TREES, BUDGETS)
def test_the_swaps_can_start_from_any_tree(document, budget):
    truth, game = Definitions(document), Game(**document)
    lightest = state_of(game.with_state())
    tree, paid = affordable_tree(lightest, fmpq(*budget.as_integer_ratio()), Clock(), game.tree)
    subsidies = {edge: Fraction(str(amount)) for edge, amount in paid.items()}
    assert truth.is_equilibrium(truth.state_in(tree.edges), subsidies)
    assert sum(subsidies.values()) <= budget


@pytest.mark.parametrize(("whole", "share"), [(False, "3/8"), (True, "15/23")])
def test_a_budget_that_covers_the_guarantee_buys_a_minimum_tree_in_no_time(whole, share):
    game = grid(8)
    result = design(game, budget=game.weight * Fraction(share), all_or_nothing=whole, time_limit=0)
    assert (result.status, result.weight) == ("optimal", game.weight) and verify(result).valid


@pytest.mark.usefixtures("no_overtime")
@pytest.mark.parametrize("whole", [False, True])
def test_the_first_ctrl_c_stops_the_run_past_the_limit(whole, monkeypatch):
    class Interrupted(incumbents._UntilInterrupt):
        def report(self, *_):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(incumbents, "_UntilInterrupt", Interrupted)
    result = design(grid(8), budget="1e-30", all_or_nothing=whole, time_limit=0)
    assert (result.status, result.tree) == ("bounded", None) and verify(result).valid


@pytest.mark.usefixtures("no_overtime")
@pytest.mark.parametrize("whole", [False, True])
def test_an_abandoned_run_returns_its_bound(whole):
    with expiring_when(lambda: True):
        result = design(grid(8), budget="1e-30", all_or_nothing=whole)
    assert result.tree is None and verify(result).valid
