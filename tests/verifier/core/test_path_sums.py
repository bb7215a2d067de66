import random
from fractions import Fraction

import pytest

from exactgame.verifier.core import path_sums
from exactgame.verifier.core.game import read_game
from exactgame.verifier.core.state import read_state


@pytest.mark.parametrize("longest", [0, 8, 40, 256])
def test_the_terms_add_up_to_the_values_on_the_way(monkeypatch, longest):
    monkeypatch.setattr(path_sums, "_LONGEST_BITS", longest)
    for seed in range(20):
        chance = random.Random(seed)
        edges = [[node, max(0, node - chance.choice([1, 1, 2, 5])), 1] for node in range(1, 50)]
        game = read_game(document := {"edges": edges, "root": 0})
        tree = read_state(game, document).tree
        bottoms = [1, 2, 6, 35, 10**18 + seed, 10**400]
        values = {edge: (chance.randint(-3, 3), chance.choice(bottoms)) for edge in range(49)}
        sums = path_sums.PathSums(tree, values)
        for node in chance.sample(range(50), 20):
            ancestor, expected = node, Fraction(0)
            while ancestor >= 0:
                assert sum(Fraction(*term) for term in sums.terms(node, ancestor)) == expected
                expected += Fraction(*values.get(tree.parent_edge[ancestor], (0, 1)))
                ancestor = tree.parent[ancestor]
