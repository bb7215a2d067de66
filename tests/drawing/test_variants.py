"""A reader can work out from the picture who pays what, and who moves with whom."""

import pytest

from exactgame import (
    Game,
    check,
    design,
    dynamics,
    enforce,
    equilibria,
    frontier,
    read_game,
    svg_text,
)
from exactgame.drawing.colours import RED
from exactgame.drawing.geometry import point_at
from exactgame.drawing.graph.compose import compose
from exactgame.drawing.scene import Discs, Strokes

EDGES = [("a", "r", 4), ("r", "b", 8), ("a", "b", 6), ("b", "c", 1)]
PAIR = Game(EDGES, root="r")


def texts(shown, **options):
    return {label.text for label in compose(shown, **options).labels}


def test_a_weighted_edge_shows_the_weight_of_its_users():
    weights = {"a": 3, "c": "1/2"}
    game = Game(EDGES, root="r", player_weights=weights, multiplicity={"c": 3})
    nodes = {"r", "a (w=3)", "b (w=1)", "c ×3 (w=1/2)"}
    assert nodes | {"4 [w=11/2]", "6 [w=5/2]", "1 [w=3/2]"} <= texts(game)
    assert "load 5, its users weigh 11/2" in svg_text(game)
    assert "weighted players" in texts(game, labels=False)
    assert "5 weighted players" in game._repr_html_()


def test_priority_shows_the_order_and_who_pays():
    game = Game(EDGES, root="r", sharing="priority", tree=[1, 2, 3])
    assert {"r", "a (1st)", "b (2nd)", "c (3rd)", "8 [1st]", "6 [1st]", "1 [3rd]"} <= texts(game)
    assert "priority sharing" in texts(game, labels=False)
    assert "under priority sharing" in game._repr_html_()


def test_routes_name_the_weights_and_places_of_their_entries():
    players = [("c", "r"), ("a", "r"), ("c", "r", 2)]
    game = Game(EDGES, players=players, player_weights=[4, 1, 2], sharing="priority")
    expected = {"players 0, 2: c → r ×3 (w=4, 2; 1st, 3rd)", "player 1: a → r (w=1; 2nd)"}
    assert expected <= texts(game)


def test_among_many_routes_the_heaviest_are_traced():
    edges = [(leaf, "r", 1) for leaf in range(10)]
    game = Game(edges, players=[edge[:2] for edge in edges], player_weights=range(1, 11))
    traced = {text for text in texts(game) if text.startswith("player")}
    assert traced == {f"player {k}: {k} → r (w={k + 1})" for k in range(5, 10)}


@pytest.mark.parametrize(
    "keys", [{"sharing": "priority"}, {"player_weights": {n: n for n in range(1, 9)}}]
)
def test_edges_of_equal_load_share_no_label_if_their_payers_differ(keys):
    star = Game([(0, leaf, 5) for leaf in range(1, 9)], root=0, **keys)
    assert sum(text.startswith("5 [") for text in texts(star)) == 8


def test_each_member_of_a_coalition_has_a_ring_a_line_and_her_costs():
    result = check(PAIR, coalitions=2)
    assert {
        "coalition: b pays 13/3, would pay 4",
        "coalition: c pays 16/3, would pay 5",
        "coalitions of up to 2",
    } <= texts(result)
    shapes = compose(result, legend=False).shapes
    (rings,) = (shape for shape in shapes if isinstance(shape, Discs) and shape.fill == RED)
    of_b, of_c = (s for s in shapes if isinstance(s, Strokes) and s.pen.colour == RED)
    assert (len(rings.centres), len(of_b.curves), len(of_c.curves)) == (2, 1, 2)
    assert of_b.pen.dashes != of_c.pen.dashes
    assert abs(point_at(of_b.curves[0], 0.5) - point_at(of_c.curves[1], 0.5)) > 4
    assert "coalition: c pays" in result._repr_html_()


def test_a_group_that_moves_together_is_one_line():
    game = Game([("a", "r", 4), ("a", "r", 3)], root="r", multiplicity={"a": 2}, tree=[0])
    assert "coalition: a ×2, each pays 2, would pay 3/2" in texts(check(game, coalitions="all"))


@pytest.mark.parametrize(
    ("solver", "caveat"),
    [(equilibria, "no equilibrium:"), (design, "no design"), (dynamics, "responses cycle")],
)
def test_a_state_that_is_no_answer_is_not_shown_as_one(examples, solver, caveat):
    assert caveat in svg_text(solver(read_game(examples / "weighted.json")))
    assert caveat not in svg_text(solver(PAIR))


@pytest.mark.parametrize("solver", [equilibria, design, dynamics])
def test_a_solver_that_stopped_without_a_state_does_not_claim_the_given_one(examples, solver):
    shown = texts(solver(read_game(examples / "weighted.json"), time_limit=0))
    assert "stopped early: this is the given state" in shown and "not proved optimal" not in shown


def test_a_frontier_is_not_shown_as_one_state():
    assert "a frontier is no single design: this is the given state" in texts(frontier(PAIR))


def test_the_answer_no_is_in_the_picture():
    assert "a budget of 1/2 is not enough" in texts(enforce(PAIR, coalitions=2, budget="1/2"))
    assert "no design within the budget weighs at most 10" in texts(design(PAIR, max_weight=10))
    assert "budget" not in svg_text(enforce(PAIR, coalitions=2, budget="2/3"))
    assert "at most" not in svg_text(design(PAIR, max_weight=11))


def test_a_no_that_needed_no_state_is_not_shown_as_stopping_early(examples):
    shown = svg_text(design(read_game(examples / "weighted.json"), max_weight=1))
    assert "weighs at most 1: this is the given state" in shown and "stopped early" not in shown


def test_the_legend_says_that_weights_do_not_count_under_priority():
    game = Game(EDGES, root="r", sharing="priority", player_weights={"a": 3})
    assert "priority sharing: an edge's first user pays, whatever her weight w" in texts(game)


def test_the_legend_names_the_notion():
    assert "α = 3/2, coalitions of any size" in texts(enforce(PAIR, alpha="1.5", coalitions="all"))
    assert texts(check(PAIR, alpha=1, coalitions=1)) == texts(PAIR)


@pytest.mark.parametrize(
    ("game", "options", "shown", "absent"),
    [
        ("coalition", "--coalitions 2", "coalition: b pays", "subsidised"),
        ("coalition", "--coalitions 2 --alpha 2", "α = 2", "pays"),
        ("coalition", "--coalitions all --enforce", "(2/3 in all)", "pays"),
        ("triangle", "--alpha 5/4", "deviation: b pays 3/2", "coalition"),
        ("triangle", "--alpha 5/4 --enforce", "(1/4 in all)", "pays"),
    ],
)
def test_the_command_takes_the_notion(run, examples, tmp_path, game, options, shown, absent):
    path = tmp_path / "a.svg"
    assert run("draw", examples / f"{game}.json", *options.split(), "-o", path)[0] == 0
    assert shown in path.read_text() and absent not in path.read_text()


@pytest.mark.parametrize(
    ("options", "code", "message"),
    [
        ("--alpha 1/2", 2, "alpha"),
        ("--alpha 2 --no-deviation", 2, "need --enforce"),
        ("--coalitions 2 --time-limit 0", 3, "time limit"),
    ],
)
def test_no_picture_without_an_answer(run, examples, tmp_path, options, code, message):
    found, _, error = run(
        "draw", examples / "coalition.json", *options.split(), "-o", tmp_path / "a.svg"
    )
    assert found == code and message in error and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("game", "options", "shown"),
    [
        ("coalition", "--coalitions all", ["(0, 13)", "(2/3, 11)", "coalitions of any size"]),
        ("weighted", "", ["(3, 2433)", "(66, 2070)", "weighted players"]),
    ],
)
def test_a_frontier_plot_follows_the_game_and_the_notion(
    run, examples, tmp_path, game, options, shown
):
    path = tmp_path / "a.svg"
    assert run("plot", "frontier", examples / f"{game}.json", *options.split(), "-o", path)[0] == 0
    assert all(text in path.read_text() for text in shown)
