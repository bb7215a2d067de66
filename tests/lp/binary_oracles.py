"""Brute force for 0/1 programs, and the verifier's replay of proofs about them."""

from itertools import product
from types import SimpleNamespace

from exactgame.lp.binary.inequalities import Given
from exactgame.lp.binary.proof_log import needed_steps, proof_json
from exactgame.verifier.enforcement import cutting_planes


def meets(program, ones):
    return all(sum(row.terms.get(v, 0) for v in ones) >= row.least for row in program.rows)


def cheapest(program):
    points = product([0, 1], repeat=len(program.costs))
    subsets = sorted(([v for v, x in enumerate(p) if x] for p in points), key=program.cost)
    return next((program.cost(ones) for ones in subsets if meets(program, ones)), None)


class Replay(cutting_planes.Derivation):
    def move(self, step):
        self.inequalities.append(cutting_planes.Inequality(step["terms"], step["least"]))


def replayed(program, steps, conclusion):
    """The conclusion, as the verifier derives it from the program's rows."""
    given = [Given(r, {"rule": "move", "terms": r.terms, "least": r.least}) for r in program.rows]
    proof = proof_json(needed_steps(given + steps, conclusion), [(conclusion, 1)])
    replay = Replay(SimpleNamespace(game=SimpleNamespace(edge_list=lambda edges, _: edges)))
    for step in proof["steps"]:
        replay.replay(step)
    assert not replay.suppositions
    return replay.combine(proof)


def replayed_bound(found):
    steps = []
    terms, least = replayed(found.program, steps, found.prove(steps))
    assert terms == found.program.costs
    return least
