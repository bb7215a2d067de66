from fractions import Fraction

import pytest

from exactgame import Game, check, design, dynamics, equilibria
from exactgame.model.game import net_of, state_of
from exactgame.solvers.result_routes import brief, route_lines

TINY = Fraction(1, 10**40)


def lines_of(game, **options):
    return [line.strip() for line in route_lines(state_of(game), net_of(game), **options)]


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0, "0"),
        (1234567, "1234567"),
        (Fraction(9, 10), "0.9"),
        (Fraction(9, 10) + TINY, "about 0.9"),
        (Fraction(5, 6), "5/6 (about 0.833333)"),
        (TINY, "1e-40"),
        (10**370, "1e+370"),
        (10**370 + 1, "about 1e+370"),
    ],
)
def test_only_exact_numbers_stand_bare(value, shown):
    assert brief(value) == shown


def test_parallel_edges_are_named_and_opposed_arcs_are_not():
    edges = [("s", "m", 1), ("m", "s", 1), ("m", "t", 5), ("m", "t", 3)]
    game = Game(edges, players=[("s", "t", 2)], directed=True, paths=[[0, 3]])
    assert lines_of(game) == ["player 0: s -> m -[edge 3]-> t, 2 players, each pays 2"]


def test_names_cannot_pass_for_routes_or_act_on_the_terminal():
    game = Game([("a -> b", "\x1b[2J", 1)], root="\x1b[2J")
    assert lines_of(game) == [r"'a -> b' -> '\x1b[2J', pays 1"]


def test_a_long_path_prints_short():
    size = 3000
    game = Game([(str(at), str(at + 1), 1) for at in range(size)], root=str(size))
    cost = sum(1 / load for load in range(1, size + 1))
    assert lines_of(game, most=1) == [
        f"0 -> 1 -> 2 -> 3 -> 4 -> 5 -> (2,993 more) -> 2999 -> 3000, pays about {cost:.6g}",
        "and 2,999 more routes (see --json)",
    ]


def test_a_design_is_priced_with_its_own_subsidies():
    edges = [("r", "a", 2), ("a", "b", 2), ("b", "r", "5/2")]
    game = Game(edges, root="r", subsidies={0: 2})
    assert "a -> r, pays 1\n  b -> a -> r, pays 2.5\n" in str(design(game, budget="1/2"))


def test_equilibria_show_the_routes_that_differ():
    star = [(f"leaf {at}", "r", 1) for at in range(30)]
    text = str(equilibria(Game([*star, ("z", "r", 1), ("z", "r", 1)], root="r")))
    assert "z -[edge 30]-> r, pays 1" in text and "z -[edge 31]-> r, pays 1" in text


def test_dynamics_shows_the_new_route_and_a_gain_that_rounding_hides():
    game = Game([("s", "t", 1 + TINY), ("s", "t", 1)], players=[("s", "t")], paths=[[0]])
    step = "player 0 pays 1 instead of about 1, a gain of 1e-40; potential 1"
    assert f"{step}\n     by s -[edge 1]-> t\n" in str(dynamics(game))


def test_a_deviation_names_its_entry_where_the_ends_do_not():
    edges = [("s", "t", 4), ("s", "t", 1), ("u", "t", 1)]
    twins = Game(edges, players=[("s", "t"), ("s", "t")], paths=[[1], [0]])
    assert "The player from s to t (entry 1 of players) pays 4." in str(check(twins))
    apart = Game(edges, players=[("u", "t"), ("s", "t")], paths=[[2], [0]])
    assert "The player from s to t pays 4." in str(check(apart))
