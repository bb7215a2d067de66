"""Coalitions that need only part of a group, or need it on several paths at once."""

from fractions import Fraction

import pytest
from variant_games import Variant

from exactgame import Game, check, enforce, verify


def two_escorts(size):
    """The players from a and b gain on edge 7 only together, and each with an escort from s.

    An escort pays 1/2 beside one of them, 3/4 at home, and at least 1 among four escorts alone.
    """
    at_home = [("s", "t", str(Fraction(3 * size, 4))), ("a", "u", "23/4"), ("b", "u", "23/4")]
    together = [("a", "c", 4), ("b", "d", 4), ("c", "x", 0), ("d", "x", 0), ("x", "u", 4)]
    escorts = [("s", "a", 0), ("c", "t", 0), ("s", "b", 0), ("d", "t", 0)]
    return Game(
        at_home + together + escorts,
        directed=True,
        players=[("s", "t", size), ("a", "u"), ("b", "u")],
        player_weights=[1, 7, 7],
        paths=[[0], [1], [2]],
    )


@pytest.mark.parametrize("size", [2, 3, 10**30])
def test_one_player_of_a_group_takes_each_of_two_paths(size):
    result = check(two_escorts(size), coalitions=4)
    moves = {(m.player, m.path, m.count, str(m.better_cost)) for m in result.coalition}
    escorts = {(0, (8, 3, 9), 1, "1/2"), (0, (10, 4, 11), 1, "1/2")}
    assert moves == escorts | {(1, (3, 5, 7), 1, "11/2"), (2, (4, 6, 7), 1, "11/2")}
    assert "4 players gain together" in verify(result).claim
    forged = result.certificate()
    forged["claim"] |= {"equilibrium": True, "coalition": None}
    assert verify(forged).reason.endswith("[rule: no-coalition]")


def test_a_single_player_cannot_take_both():
    result = check(two_escorts(1), coalitions="all")
    assert result.equilibrium and verify(result).valid
    forged = check(two_escorts(2), coalitions=4).certificate()
    forged["game"] = two_escorts(1).to_json()
    forged["claim"]["weight"] = str(result.weight)
    assert verify(forged).reason.endswith("[rule: coalition-members]")


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize(("size", "most"), [(2, 3), (3, 4)])
def test_the_least_subsidy_against_them(size, most, whole):
    game = two_escorts(size)
    brute, result = (
        Variant(game.to_json(), None, most),
        enforce(game, coalitions=most, all_or_nothing=whole),
    )
    assert result.total == brute.least(brute.profile(brute.state), whole) and verify(result).valid
