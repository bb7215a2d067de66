"""Plots put the solvers' answers at the right places."""

import dataclasses
from fractions import Fraction
from itertools import combinations

import pytest
from brute_force import Definitions

from exactgame import Game, InputError, frontier, read_game
from exactgame.clock import Clock
from exactgame.drawing.colours import BLUE, RED
from exactgame.drawing.plots import plot_frontier, plot_lower_bounds
from exactgame.drawing.plots.frontier import frontier_scene
from exactgame.drawing.plots.lower_bounds import FAMILIES, lower_bounds_scene, solved_ratios
from exactgame.drawing.scene import Discs


def dots(scene, colour):
    discs = (s for s in scene.shapes if isinstance(s, Discs) and s.fill == colour)
    return next(discs).centres


def read_off(scene, place):
    """The values at a place, by the numbers written along the axes."""
    ticks = [label for label in scene.labels if label.text.replace(".", "").isdigit()]
    across = [(t.anchor.real, float(t.text)) for t in ticks if t.align == 0]
    up = [((t.box.top + t.box.bottom) / 2, float(t.text)) for t in ticks if t.align == 1]
    return [
        first + (at - start) / (end - start) * (last - first)
        for at, ((start, first), *_, (end, last)) in ((place.real, across), (place.imag, up))
    ]


@pytest.mark.parametrize("family", FAMILIES)
def test_the_families_are_plotted_at_the_values_of_the_definitions(family):
    sizes = [2, 3, 5]
    for size, ratio in zip(sizes, solved_ratios(family, sizes, Clock()), strict=True):
        slow = Definitions(family.game(size).to_json())
        least = slow.least_all_or_nothing if family.all_or_nothing else slow.least_subsidy
        assert Fraction(str(ratio)) == least(slow.state) / slow.weight(slow.state)


def test_the_cycle_rises_from_a_quarter_towards_one_over_e():
    scene = lower_bounds_scene(30, 120, None)
    first, *_, last = (read_off(scene, dot)[1] for dot in dots(scene, BLUE))
    assert first == pytest.approx(1 / 4) and 0.35 < last < 0.3679
    assert {"1/e ≈ 0.3679", "e/(2e−1) ≈ 0.6127"} <= {label.text for label in scene.labels}
    assert not any(a.box.meets(b.box) for a, b in combinations(scene.labels, 2))


def test_the_frontier_is_read_off_its_axes(examples):
    result = frontier(read_game(examples / "three_players.json"))
    scene = frontier_scene(result)
    assert len(result.points) == 3
    for dot, point in zip(dots(scene, BLUE), result.points, strict=True):
        assert read_off(scene, dot) == pytest.approx([point.budget, point.weight])


def test_points_that_are_not_proved_are_set_apart(examples):
    whole = frontier(read_game(examples / "three_players.json"))
    partial = dataclasses.replace(whole, status="bounded", lower_bound=whole.points[1].weight)
    scene = frontier_scene(partial)
    assert (len(dots(scene, BLUE)), len(dots(scene, RED))) == (1, 2)
    assert scene.labels[-1].text == "best found, not proved"


def test_weights_that_floats_cannot_tell_apart_get_steps_of_their_own():
    huge = 2 * 10**400
    game = Game([("r", "a", huge), ("a", "b", huge), ("b", "r", huge + 1)], root="r")
    first, second = dots(frontier_scene(frontier(game)), BLUE)
    assert second.real - first.real > 200 and second.imag - first.imag > 100


@pytest.mark.parametrize("weight", [0, 5])
def test_a_frontier_of_one_point_is_plotted(weight):
    scene = frontier_scene(frontier(Game([("r", "a", weight)], root="r")))
    assert [read_off(scene, dot) for dot in dots(scene, BLUE)] == [[0, weight]]


def test_commands_write_both_plots(run, examples, tmp_path):
    game = examples / "three_players.json"
    assert run("plot", "frontier", game, "--all-or-nothing", "-o", tmp_path / "a.svg")[0] == 0
    assert "all-or-nothing budget" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert run("plot", "lower-bounds", "--n", 5, "-o", tmp_path / "b.tikz")[0] == 0
    assert (tmp_path / "b.tikz").read_text(encoding="utf-8").count(" circle ") == 4


def test_nothing_unproved_is_plotted_as_a_family(run, tmp_path):
    assert run("plot", "lower-bounds", "--time-limit", 0, "-o", tmp_path / "a.svg")[0] == 3
    assert not list(tmp_path.iterdir())


def test_bad_arguments_are_named(tmp_path):
    with pytest.raises(InputError, match="at least 3"):
        plot_lower_bounds(tmp_path / "a.svg", n=2)
    with pytest.raises(InputError, match="the result of frontier"):
        plot_frontier(Game([("r", "a", 1)], root="r"), tmp_path / "a.svg")
