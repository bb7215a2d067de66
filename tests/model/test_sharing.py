"""The general solvers know what a player pays only through the sharing rule."""

from fractions import Fraction
from itertools import combinations
from random import Random

import networkx
import pytest

from exactgame import Game, check, enforce
from exactgame.model.sharing import Profile, SharingRule
from exactgame.solvers.enforcement import fractional


def by_weight(player, others):
    return Fraction(player + 1, sum(user + 1 for user in {player, *others}))


def first_pays(player, others):
    return Fraction(player == min({player, *others}))


def rule_from(share):
    class Rule(SharingRule):
        def __init__(self, profile):
            self.paths = {player: profile.path(player) for player in profile.network.players}

        def user_pays(self, player, edge, cost):
            part = share(player, [user for user, path in self.paths.items() if edge in path])
            return cost * part.numerator / part.denominator

        newcomer_pays = user_pays

    return Rule


def is_stable(game, share, subsidies):
    """By trying every path. A broadcast game's players are numbered as their nodes."""
    graph, paths = game.to_networkx(), dict(enumerate(game.paths, game.root is not None))

    def cost(player, path):
        users = {edge: [user for user in paths if edge in paths[user]] for edge in path}
        net = {edge: game.edges[edge].weight - subsidies.get(edge, 0) for edge in path}
        return sum(net[edge] * share(player, users[edge]) for edge in path)

    return all(
        cost(player, paths[player]) <= cost(player, [edge for *_, edge in other])
        for player, (source, target, _) in zip(paths, game.players, strict=True)
        for other in networkx.all_simple_edge_paths(graph, source, target)
    )


@pytest.mark.parametrize("share", [by_weight, first_pays])
@pytest.mark.parametrize("seed", range(8))
def test_another_rule_needs_no_other_solver(share, seed, monkeypatch):
    monkeypatch.setattr(Profile.sharing, "func", rule_from(share))
    rng = Random(seed)
    ends = [(node, node + 1) for node in range(4)] + [rng.sample(range(5), 2) for _ in range(4)]
    who = {"root": 0} if seed % 2 else {"players": [rng.sample(range(5), 2) for _ in range(3)]}
    game = Game([(u, v, rng.randint(2, 9)) for u, v in ends], tree=range(4), **who)
    assert bool(check(game)) == is_stable(game, share, {})

    least = enforce(game)
    assert is_stable(game, share, least.subsidies)
    assert least.total == enforce(game, formulation="compact").total
    monkeypatch.setattr(fractional, "FEWEST_EDGES_FOR_FLOATS", 0)
    assert least.total == enforce(game).total

    sets = (edges for size in range(5) for edges in combinations(range(4), size))
    whole = ({edge: game.edges[edge].weight for edge in edges} for edges in sets)
    cheapest = min(sum(paid.values()) for paid in whole if is_stable(game, share, paid))
    assert enforce(game, all_or_nothing=True).total == cheapest
