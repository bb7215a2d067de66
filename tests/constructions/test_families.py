import json
import math
import zlib
from fractions import Fraction
from itertools import count, product

import pytest
from brute_force import Definitions

from exactgame import Game, check, constructions as make, read_game


def is_equilibrium(game):
    definitions = Definitions(game.to_json())
    return definitions.is_equilibrium(definitions.state, definitions.subsidies)


def is_minimum(game):
    return game.weight == game.with_state().weight


@pytest.mark.parametrize("capacity", [*range(1, 25), 300])
def test_the_basic_path_is_the_shortest_whose_sum_exceeds_one(capacity):
    total = Fraction(0)
    for length in count(1):
        total += Fraction(1, capacity + length)
        if total > 1:
            break
    game = make.bypass(capacity, 0)
    assert make.bypass_length(capacity) == game.weight == length
    assert game.edges[-1] == ("c", "r", total)


@pytest.mark.parametrize(("capacity", "attached"), list(product(range(1, 5), range(6))))
def test_the_connector_deviates_exactly_below_capacity(capacity, attached):
    for explicit in (False, True):
        game = make.bypass(capacity, attached, explicit_leaves=explicit)
        assert is_equilibrium(game) == (attached >= capacity)


def test_cycle():
    game = make.cycle(4)
    assert game.loads == (4, 3, 2, 1, 0)
    assert game.edges[-1] == ("v4", "r", 1)
    assert make.cycle(1).loads == (1, 0)


@pytest.mark.parametrize("n", [2, 3, 8])
def test_the_path_states_its_x_and_needs_what_the_paper_says(n):
    game = make.all_or_nothing_path(n)
    x = game.edges[0].weight
    assert float(x) == pytest.approx(1 / (n - n / math.e + 1), rel=1e-9)
    assert f"x = {x}," in game.comment
    assert game.edges[-2:] == (("r", f"v{n - 1}", x), ("r", f"v{n}", 1))
    assert is_minimum(game)
    definitions = Definitions(game.to_json())
    assert definitions.least_all_or_nothing(definitions.state) >= (n - 1) * x


def test_fan_rebuilds_the_example(examples):
    def shape(game):
        return sorted((len({u, v} - {"r"}), weight) for u, v, weight in game.edges), game.weight

    game = make.fan([1] * 10 + ["13/10", 7])
    assert shape(game) == shape(read_game(examples / "fan12.json"))
    assert is_minimum(make.fan([3, 1, 4, 1]))


def test_directed_harmonic_has_the_published_price_of_stability():
    game = make.directed_harmonic(4)
    definitions = Definitions(game.to_json())
    stable = [s for s in definitions.states() if definitions.is_equilibrium(s, {})]
    assert min(map(definitions.weight, stable)) / game.weight == Fraction(125, 66)


def test_a_seed_gives_the_same_grid_in_every_release():
    # Python promises these first values of random() for seed 1: .134, .847, .763, .255.
    assert [weight for *_, weight in make.grid(2, seed=1).edges] == [11, 19, 18, 12]


def test_grid():
    game = make.grid(12, seed=5)
    place = game.coordinates
    assert (len(game.nodes), len(set(game.edges)), place[game.root]) == (144, 264, (0, 0))
    assert all(math.dist(place[u], place[v]) == 1 for u, v, _ in game.edges)
    assert {weight for *_, weight in game.edges} == set(range(10, 21))
    assert game.edges != make.grid(12, seed=6).edges
    assert not make.grid(101).coordinates


@pytest.mark.parametrize(("n", "edges"), [(1, 1), (5, 5), (5, 15), (30, 70)])
def test_random_games_are_simple(n, edges):
    game = make.random_game(n, edges=edges, max_weight=3, seed=n)
    pairs = {frozenset((u, v)) for u, v, _ in game.edges if u != v}
    assert (len(game.players), len(pairs), len(game.edges)) == (n, edges, edges)
    assert {weight for *_, weight in game.edges} <= {1, 2, 3}


@pytest.mark.parametrize(("n", "edges"), [(150, 11_325), (200, 10_500)])
def test_a_dense_random_game_is_that_of_single_draws(monkeypatch, n, edges):
    in_blocks = make.random_game(n, edges=edges, seed=3)
    monkeypatch.setattr("exactgame.constructions.families._add_dense_pairs", lambda *_: None)
    assert in_blocks == make.random_game(n, edges=edges, seed=3)


@pytest.mark.parametrize(
    ("n", "edges", "checksum"), [(30, 70, 2901325186), (150, 11_325, 2509088682)]
)
def test_a_seed_gives_the_game_that_the_first_release_gave(n, edges, checksum):
    game = make.random_game(n, edges=edges, seed=3)
    assert zlib.crc32(" ".join(f"{u},{v},{w}" for u, v, w in game.edges).encode()) == checksum


def enforcing_patterns(game):
    light = [at for at, edge in enumerate(game.edges) if edge.weight == 1]
    return {
        pattern
        for pattern in product((0, 1), repeat=len(light))
        if check(game.with_subsidies(dict(zip(light, pattern, strict=True))))
    }


@pytest.mark.parametrize("label", [1, 9])
def test_each_gadget_alone_admits_the_papers_patterns(label):
    false, true = (1, 0), (0, 1)
    literal = make.literal_game(label=label)
    assert literal.loads[:2] == (make.label_load(label), make.label_load(label) - 3)
    assert enforcing_patterns(literal) == {false, true}
    assert enforcing_patterns(make.consistency_game(label=label)) == {false * 2, true * 2}
    opposite = make.consistency_game(label=label, opposite=True)
    assert enforcing_patterns(opposite) == {false + true, true + false}
    balanced = {a + b + c for a, b, c in product((false, true), repeat=3)}
    assert enforcing_patterns(make.clause_game(labels=[label, 4, 5])) == balanced - {false * 3}


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("bypass --capacity 2 --attached 0", lambda: make.bypass(2, 0)),
        (
            "bypass --capacity 2 --attached 3 --explicit-leaves",
            lambda: make.bypass(2, 3, explicit_leaves=True),
        ),
        ("cycle --n 1e1", lambda: make.cycle(10)),
        ("all-or-nothing-path --n 4 --x 0.25", lambda: make.all_or_nothing_path(4, x="1/4")),
        ("literal --label 2 --heavy 9", lambda: make.literal_game(label=2, heavy=9)),
        ("consistency --opposite", lambda: make.consistency_game(opposite=True)),
        ("clause --labels 3 1 2", lambda: make.clause_game(labels=(3, 1, 2))),
        ("fan --weights 1 3/2", lambda: make.fan([1, 1.5])),
        ("directed-harmonic --n 2 --epsilon 1/9", lambda: make.directed_harmonic(2, epsilon="1/9")),
        ("grid --side 3 --seed 7", lambda: make.grid(3, seed=7)),
        (
            "random --n 4 --edges 5 --max-weight 2",
            lambda: make.random_game(4, edges=5, max_weight=2),
        ),
    ],
)
def test_make_prints_or_saves_the_game(run, tmp_path, arguments, expected):
    code, printed, _ = run("make", *arguments.split())
    assert (code, Game.from_json(json.loads(printed))) == (0, expected())
    code, summary, _ = run("make", *arguments.split(), "-o", tmp_path / "g.json", "--json")
    assert (code, json.loads(summary)["edges"]) == (0, len(expected().edges))
    assert (tmp_path / "g.json").read_text() == printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("cycle", "--n"),
        ("cycle --n 0", "n: expected a whole number of at least 1"),
        ("cycle --n 1e5000", "past the limit"),
        ("grid --side 100000", "side: 100000 is past the limit"),
        ("grid --side 3 --seed -1", "seed: expected a whole number"),
        ("bypass --capacity 1e9 --attached 1", "capacity: 1000000000 is past the limit"),
        ("bypass --capacity 2 --attached -1", "attached: expected a whole number"),
        ("all-or-nothing-path --n 1", "at least 2"),
        ("all-or-nothing-path --n 3 --x 2", "x: it must lie in (0, 1]"),
        ("literal --label 10", "label: 10 is past the limit of 9"),
        ("literal --heavy 1", "heavy: K = 1 must exceed"),
        ("clause --labels 1 1 2", "the same label"),
        ("random --n 3 --edges 7", "edges: 7 is past the limit of 6"),
        ("directed-harmonic --n 3 --epsilon 0", "must be positive"),
        ("wheel", "invalid choice"),
    ],
)
def test_make_refuses(run, arguments, message):
    code, printed, error = run("make", *arguments.split())
    assert (code, printed) == (2, "")
    assert message in error
