"""Prices are those of the full game, in which every single player picks a path."""

from math import prod

import pytest
from brute_force import Definitions
from hypothesis import assume, given, settings, strategies as st

from exactgame import Game, equilibria, verify

ROADS = [("a", "r", 1), ("a", "r", 1)]
FREE = {0: 1, 1: 1}


@pytest.mark.parametrize(
    "game",
    [
        Game(ROADS, root="r", multiplicity={"a": 2}, subsidies=FREE),
        Game([*ROADS, ("b", "a", 0)], root="r", subsidies=FREE),
        Game(ROADS, players=[("a", "r", 2)], subsidies=FREE),
    ],
)
def test_two_players_on_two_free_roads(game):
    """The price is 2, when they take one each."""
    result = equilibria(game)
    assert (result.price_of_stability, result.price_of_anarchy) == (1, None)
    assert "anarchy: at least 1;" in str(result) and "do not part ways" in str(result)
    released = result.certificate()
    released["claim"]["price_of_anarchy"] = "1"
    assert verify(released) == verify(result) and "anarchy is at least 1," in verify(result).claim
    released["claim"]["price_of_anarchy"] = "3"
    assert verify(released).valid is False


@pytest.mark.parametrize(
    ("game", "price"),
    [
        (Game(ROADS, players=[("a", "r")] * 2, subsidies=FREE), 2),
        (Game(ROADS, root="r", subsidies=FREE), 1),
        (Game(ROADS, root="r", multiplicity={"a": 2}, subsidies={0: 1}), 1),
        (Game([("a", "r", 0)] * 2 + [("b", "a", 1)], root="r"), 1),
    ],
)
def test_the_price_is_stated_where_parting_cannot_raise_it(game, price):
    result = equilibria(game)
    assert result.price_of_anarchy == price and f"anarchy is {price}." in verify(result).claim


@st.composite
def games_with_free_edges(draw):
    ends = [("a", "r"), ("b", "a")]
    ends += draw(st.lists(st.sampled_from([*ends, ("b", "r")]), min_size=1, max_size=3))
    edges = [[u, v, draw(st.integers(0, 3))] for u, v in ends]
    free = {str(at): edge[2] for at, edge in enumerate(edges) if draw(st.booleans())}
    counts = {"a": draw(st.integers(1, 2)), "b": draw(st.integers(1, 2))}
    document = {"edges": edges, "subsidies": free, "directed": draw(st.booleans())}
    if draw(st.booleans()):
        return document | {"root": "r", "multiplicity": counts}
    return document | {"players": [[node, "r", count] for node, count in counts.items()]}


@settings(max_examples=60)
@given(games_with_free_edges())
def test_stated_prices_are_those_of_single_players(document):
    singles = [[s, t] for s, t, count in Definitions(document).players for _ in range(count)]
    shared = {key: document[key] for key in ("edges", "subsidies", "directed")}
    rules = Definitions(shared | {"players": singles})
    assume(prod(map(len, rules.strategies)) <= 200)
    stable = [rules.weight(s) for s in rules.states() if rules.is_equilibrium(s, rules.subsidies)]
    result = equilibria(Game.from_json(document))
    claim = verify(result).claim
    assert result.best == min(stable) and result.worst <= max(stable)
    if result.price_of_anarchy is None:
        assert "anarchy is at least" in claim or "anarchy" not in claim
    else:
        assert result.worst == max(stable) and "at least" not in claim
