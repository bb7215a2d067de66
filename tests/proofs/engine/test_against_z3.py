"""Generated claims: the engine against z3, against `check`, and against the verifier."""

from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from generated_claims import generated, n, verdict, x, y

from exactgame import check, verify


def sampled_games(gadget, where):
    for a, b, crowd in product([0, Fraction(1, 2), 1, 3], [0, 1, Fraction(5, 2)], [0, 2]):
        values = {x: a, y: b, n: crowd}
        if all(relation.subs(values) for relation in where):
            yield gadget.game(values, subsidized=["e"])


@pytest.mark.parametrize(("kind", "seeds"), [("relations", range(40)), ("stability", range(50))])
def test_every_verdict_is_that_of_z3(kind, seeds):
    seen = Counter()
    for seed in seeds:
        if (drawn := generated(kind, seed)) is None or drawn.holds is None:
            continue
        result = verdict(drawn.check)
        assert result.status == ("proved" if drawn.holds else "refuted"), seed
        seen.update([result.status, *result.checked_by])
        if drawn.holds:
            assert verify(result.proof()).valid, seed
        if kind == "stability" and drawn.holds:
            games = sampled_games(drawn.check.gadgets[0], drawn.where)
            assert all(check(game).equilibrium == drawn.stable for game in games), seed
        elif kind == "stability":
            assert result.counterexample.witness.equilibrium != drawn.stable, seed
    assert min(seen[each] for each in ("proved", "refuted", "z3", "verifier")) > 0
