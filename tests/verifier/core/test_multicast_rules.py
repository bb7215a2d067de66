"""The quick tests of games with `players` against a plain search for each player."""

import random
import sys
from fractions import Fraction

import networkx
import pytest
from forgery import assert_only_rule_rejects
from hypothesis import given, settings
from multicast_games import NUDGES, around, ladder_file, multicast_file
from small_games import game_files

from exactgame import Game, check, dynamics, enforce, verify
from exactgame.constructions import grid
from exactgame.verifier.core import blocks, limits
from exactgame.verifier.core.equilibrium import can_gain, deviators
from exactgame.verifier.core.game import read_game
from exactgame.verifier.core.multicast import multicast_deviators
from exactgame.verifier.core.state import read_state


def called_stable(document, **notion):
    claim = {"problem": "check", "equilibrium": True, "deviation": None, **notion}
    claim["weight"] = str(Game.from_json(document).weight)
    return {"format": "exactgame-certificate/1", "game": document, "claim": claim, "proof": {}}


def deviators_agree(document, subsidies):
    game = read_game(document)
    state, net = read_state(game, document), game.net_weights(subsidies)
    plain = can_gain(state, net)
    found = list(multicast_deviators(state, net, plain))
    assert all(map(plain, found)) and bool(found) == any(map(plain, game.players))
    return bool(found)


@pytest.mark.parametrize("nudge", NUDGES)
def test_verdicts_at_and_a_hair_from_the_least_subsidies(nudge):
    verdicts = []
    for seed in range(120):
        document = multicast_file(seed, NUDGES[nudge], huge=seed % 4 == 0)
        game = Game.from_json(document)
        least, weights = enforce(game, formulation="path"), [edge.weight for edge in game.edges]
        off_tree = {edge: weights[edge] / 3 for edge in range(13, len(weights), 5)}
        for subsidies in ({}, off_tree, *around(least.subsidies, weights)) * any(game.loads):
            verdicts.append(deviators_agree(document, subsidies))
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


@pytest.mark.parametrize("cheap", [None, 0, 15, 29])
def test_a_ladder_of_ties_hides_no_gain(cheap):
    assert deviators_agree(ladder_file(30, cheap), {}) == (cheap is not None)


def with_edges(edges, *paths, **keys):
    players = [[edges[path[0]][0], "r"] for path in paths]
    return {"edges": edges, "players": players, "paths": list(paths), **keys}


HAIR = Fraction(1, 10**60)
UNSTABLE = {
    "from a node without a player, by nodes outside the tree": with_edges(
        [["s", "u", 9], ["u", "r", 3], ["u", "x", 1], ["x", "y", 1], ["y", "r", str(1 - HAIR)]],
        [0, 1],
    ),
    "to another branch": with_edges(
        [["a", "r", 4], ["b", "r", 2], ["a", "x", "1/2"], ["x", "b", str(Fraction(5, 2) - HAIR)]],
        [0],
        [1],
    ),
    "from the better of two starts that differ by a hair": with_edges(
        [
            *(["a", "b", "1/3"], ["b", "r", "2/3"], ["a", "x", 1], ["x", "r", 0]),
            ["b", "x", "2/3"],
        ],
        [0, 1],
        subsidies={"4": str(HAIR)},
    ),
    "onto a path that parts from hers, in paths that form no tree": with_edges(
        [["a", "r", 2], ["a", "r", 2]], [0], [1]
    ),
    "for a later player on the same path as a content one": with_edges(
        [["a", "r", 4], ["b", "a", 0], ["a", "r", 2]], [1, 0], [1, 0], player_weights=[1, 2]
    ),
}


@pytest.mark.parametrize("name", UNSTABLE)
def test_a_hidden_gain_is_found(name):
    assert_only_rule_rejects("equilibrium", called_stable(UNSTABLE[name]))


def test_blocks_are_the_biconnected_components():
    for seed in range(100):
        chance = random.Random(seed)
        ends = [chance.choices(range(12), k=2) for _ in range(chance.randint(1, 16))]
        game = read_game({"edges": [[*pair, 1] for pair in ends], "players": []})
        found = blocks.block_of_edges(game)
        graph = networkx.Graph((u, v) for u, v in ends if u != v)
        expected = [
            {at for at, (u, v) in enumerate(ends) if u != v and {u, v} <= nodes}
            for nodes in networkx.biconnected_components(graph)
        ]
        parts = [{edge for edge in found if found[edge] == name} for name in set(found.values())]
        assert sorted(map(sorted, parts)) == sorted(map(sorted, expected))


@settings(max_examples=100)
@given(game_files(["general"], nodes=6))
def test_other_blocks_hold_no_cheaper_path(document):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(blocks, "_MANY_EDGES", 0)
        verdict = verify(called_stable(document))
    assert verdict.valid == check(Game.from_json(document)).equilibrium


def star(size, route, **keys):
    """Spokes of weight 1, each doubled, and as many free ones that nobody uses."""
    spokes = [[0, leaf + 1, int(leaf < size)] for leaf in range(2 * size)]
    routes = [route(at) for at in range(1, size)]
    players, paths = [list(ends) for *ends, _ in routes], [path for *_, path in routes]
    return {"edges": spokes * 2, "players": players, "paths": paths, **keys}


STARS = {
    "the same players": lambda n: star(n, lambda at: (0, 1, [0])),
    "one target": lambda n: star(n, lambda at: (at + 1, 1, [at, 0])),
    "many targets": lambda n: star(n, lambda at: (at, at + 1, [at - 1, at])),
    "weights": lambda n: star(n, lambda at: (0, at, [at - 1]), player_weights=[*range(1, n)]),
    "a ladder": ladder_file,
}


@pytest.mark.parametrize("name", STARS)
def test_the_work_grows_as_the_file_does(name):
    """It is counted in calls, which unlike seconds are the same on every run."""

    def calls_for(size):
        certificate, calls = called_stable(STARS[name](size)), []
        sys.setprofile(lambda *_: calls.append(None))
        try:
            verdict = verify(certificate)
        finally:
            sys.setprofile(None)
        assert verdict.valid
        return len(calls)

    calls_for(20)  # Modules are imported on first use.
    assert calls_for(400) < 5 * calls_for(100)


def long_chain(size, bypass):
    """Its weights add up to `size`, but the sums on the way have ever longer denominators."""
    bottoms = range(10**18, 10**18 + size // 2)
    weights = [f"{bottom + sign}/{bottom}" for sign in (1, -1) for bottom in bottoms]
    edges = [[at, at + 1, weight] for at, weight in enumerate(weights)] + [[0, size, bypass]]
    return {"edges": edges, "players": [[0, size]], "paths": [list(range(size))]}


@pytest.mark.parametrize("dead_ends", [False, True])
def test_long_sums_along_a_chain_give_way_to_the_plain_search(dead_ends):
    def work_for(size):
        document = long_chain(size, size + 1)
        document["edges"] += [[at, f"beside {at}", 0] for at in range(size) if dead_ends]
        game = read_game(document)
        with limits.limited(meter := limits.Meter(document)):
            assert not list(deviators(read_state(game, document), game.weights))
        return meter.work

    assert work_for(2000) < 6 * work_for(500)
    assert deviators_agree(long_chain(500, str(500 - HAIR)), {})


def test_a_fraction_longer_than_any_game_file_holds_is_undecided():
    long_weight = "7" * 1_500_000 + "/" + "3" * 1_499_999 + "1"
    certificate = called_stable(with_edges([["a", "r", 1]], [0]))
    certificate["game"]["edges"].append(["a", "a", long_weight])
    assert verify(certificate).valid is None


@pytest.mark.parametrize("solver", [enforce, dynamics])
@pytest.mark.parametrize("count", [1, 10**370], ids=["single", "huge"])
def test_our_multicast_certificates_stay_far_below_the_limits(monkeypatch, solver, count):
    monkeypatch.setattr(limits, "BASE_WORK", 10_000)
    for rate in ("WORK_PER_BYTE", "WORK_PER_GAME_BYTE"):
        monkeypatch.setattr(limits, rate, getattr(limits, rate) // 2)
    square = grid(9, seed=1)
    players = [(node, square.root, count + at) for at, node in enumerate(square.nodes[::3])]
    assert verify(solver(Game(square.edges, players=players))).valid
