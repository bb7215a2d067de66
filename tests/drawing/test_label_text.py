"""A number in a picture is exact, or says that it is not."""

import re
from fractions import Fraction

import pytest
from hypothesis import given, strategies as st

from exactgame import Game, frontier
from exactgame.drawing.graph.compose import compose
from exactgame.drawing.label_text import short_amount, short_decimal, short_number
from exactgame.drawing.plots.frontier import frontier_scene

EPSILON = Fraction(1, 10**40)
LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


def value_of(shown):
    plain = re.sub("10(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])", "1e", shown).replace("·1e", "e").translate(LOWERED)
    return sum(map(Fraction, plain.replace("−", "+-").split("+")))


@given(
    st.fractions(0, 2000, max_denominator=3000),
    st.sampled_from([-1, 0, 1, Fraction(1, 3)]),
    st.integers(0, 45),
    st.sampled_from([0, 0, 0, -400, -5, 5, 400]),
)
def test_a_number_is_marked_exactly_when_it_is_rounded(base, step, depth, power):
    value = abs(base + Fraction(step, 10**depth)) * Fraction(10) ** power
    for shown in (short_number(value, 2), short_amount(value), short_decimal(value)):
        read = value_of(shown.removeprefix("≈"))
        assert (read == value) != shown.startswith("≈")
        assert abs(read - value) <= value / 20


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (Fraction(9, 10) + EPSILON, "9/10+10⁻⁴⁰"),
        (Fraction(1, 3) - EPSILON, "1/3−10⁻⁴⁰"),
        (Fraction(9, 10) + EPSILON / 3, "≈9/10+3.3·10⁻⁴¹"),
        pytest.param(10**370 + 1, "10³⁷⁰+1", id="huge"),
        (Fraction(7381, 2520), "≈2.929"),
    ],
)
def test_a_small_step_from_a_simple_number_stays_in_sight(value, shown):
    assert short_amount(value) == shown


def test_weights_subsidies_and_the_legend_keep_the_step():
    near = Fraction(9, 10) + EPSILON
    edges = [("a", "r", near), ("a", "r", "9/10"), ("b", "r", 2)]
    game = Game(edges, root="r", tree=[0, 2], subsidies={2: near})
    assert {
        "9/10+10⁻⁴⁰ [1]",
        "2 − (9/10+10⁻⁴⁰) [1]",
        "subsidised part: weight − subsidy (9/10+10⁻⁴⁰ in all)",
        "deviation: a pays 9/10+10⁻⁴⁰, would save 10⁻⁴⁰",
    } <= {label.text for label in compose(game).labels}


def test_the_points_and_axes_of_a_frontier_keep_the_step():
    game = Game([("r", "a", 1), ("a", "b", 1), ("b", "r", 1 + EPSILON)], root="r")
    assert {"(0, 2+10⁻⁴⁰)", "(1/2−10⁻⁴⁰, 2)", "weight of the design, above 2−10⁻⁴¹"} <= {
        label.text for label in frontier_scene(frontier(game)).labels
    }


ROUTERS = [f"router-frankfurt-core-0{k}-interface-eth0" for k in (1, 2)]


@pytest.mark.parametrize(
    ("names", "shown"),
    [
        (ROUTERS, ROUTERS),
        (ROUTERS[:1], ["router-frankfurt-…e-eth0"]),
        (["a", "a ", " a"], ["a", "'a '", "' a'"]),
        (["a ×5", "a (w=3)", "a (2nd)", "a (x)"], ["'a ×5'", "'a (w=3)'", "'a (2nd)'", "a (x)"]),
        (["\xe9", "e\u0301"], ["\xe9 (node 1)", "e\u0301 (node 2)"]),
        (
            [f"{'x' * 70}{k}{'y' * 6}" for k in (1, 2)],
            [f"{'x' * 17}…yyyyyy (node {k})" for k in (1, 2)],
        ),
    ],
)
def test_no_name_passes_for_another_or_for_a_count(names, shown):
    labels = compose(Game([("r", name, 1) for name in names], root="r")).labels
    assert [label.text for label in labels if label.tooltip.startswith("node")] == ["r", *shown]


def test_the_legend_tells_long_names_apart_too():
    first, second = ROUTERS
    edges = [("r", first, 1), (first, second, 1), (second, "r", 1)]
    games = Game(edges, root="r"), Game(edges, players=[(first, second)])
    shown = {label.text for game in games for label in compose(game).labels}
    assert {f"deviation: {second} pays 3/2, would pay 1", f"player 0: {first} → {second}"} <= shown
