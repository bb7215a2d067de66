"""The 0/1 search on programs that come from no game, its proofs replayed by the verifier."""

import random
from itertools import product
from types import SimpleNamespace

import pytest

from exactgame.clock import Clock
from exactgame.lp.binary import branch_and_bound, neighbourhoods
from exactgame.lp.binary.dive import any_solution
from exactgame.lp.binary.inequalities import Given, Inequality
from exactgame.lp.binary.proof_log import needed_steps, proof_json
from exactgame.lp.binary.propagation import BinaryProgram, Domain
from exactgame.verifier.enforcement import cutting_planes

COSTS = {
    "ties": lambda rng: rng.choice([2, 2, 2, 3]),
    "spread": lambda rng: rng.randint(10, 99),
    "near ties": lambda rng: 10**400 + rng.randint(0, 3),
    "giants": lambda rng: rng.choice([1, 1, 1, 1, 2, 2, 10**6]),
}


def random_program(seed, cost, width=12):
    rng, rows = random.Random(seed), []
    for _ in range(rng.randint(2, 9)):
        big = rng.choice([1, 1, 1, 10**30, 10**400])
        sizes = [-9, -2, -1, 1, 2, 3, 5, 7, 12, 20]
        terms = {
            variable: rng.choice(sizes) * rng.choice([big, big, 1]) + rng.choice([0, big > 1])
            for variable in rng.sample(range(width), rng.randint(2, 8))
        }
        rows.append(
            Inequality(terms, sum(a for a in terms.values() if a > 0) * rng.randint(0, 5) // 10)
        )
    return BinaryProgram({variable: cost(rng) for variable in range(width)}, rows)


def meets(program, ones):
    return all(sum(row.terms.get(v, 0) for v in ones) >= row.least for row in program.rows)


def cheapest(program):
    points = product([0, 1], repeat=len(program.costs))
    subsets = sorted(([v for v, x in enumerate(p) if x] for p in points), key=program.cost)
    return next((program.cost(ones) for ones in subsets if meets(program, ones)), None)


class Replay(cutting_planes.Derivation):
    def move(self, step):
        self.inequalities.append(cutting_planes.Inequality(step["terms"], step["least"]))


def replayed_bound(found):
    rows = found.program.rows
    steps = [Given(r, {"rule": "move", "terms": r.terms, "least": r.least}) for r in rows]
    conclusion = found.prove(steps)
    proof = proof_json(needed_steps(steps, conclusion), [(conclusion, 1)])
    replay = Replay(SimpleNamespace(game=SimpleNamespace(edge_list=lambda edges, _: edges)))
    for step in proof["steps"]:
        replay.replay(step)
    terms, least = replay.combine(proof)
    assert not replay.suppositions and terms == found.program.costs
    return least


@pytest.mark.parametrize("floats", [False, True], ids=["exact", "with the LP"])
@pytest.mark.parametrize("costs", COSTS)
def test_every_stop_is_proved_and_the_last_is_the_optimum(costs, floats, monkeypatch):
    if floats:
        monkeypatch.setattr(branch_and_bound, "_TINY_PROGRAM", 0)
        monkeypatch.setattr(branch_and_bound, "_TINY_PART", 2)
        monkeypatch.setattr(neighbourhoods, "_FEWEST_VARIABLES", 11)
    for seed in range(20):
        program = random_program(seed, COSTS[costs])
        found, advances = branch_and_bound.Search(program, Clock(), ()), 0
        while not found.finished:
            found.advance()
            if (advances := advances + 1).bit_count() == 1 or found.finished:
                assert replayed_bound(found) == found.bound
        if (least := cheapest(program)) is None:
            assert found.best is None and found.bound > program.cost(program.costs)
        else:
            assert found.bound == found.best_cost == least and meets(program, found.best)


def test_a_part_without_solutions_closes_its_node_however_cheap_it_is():
    contradictory = [
        Inequality({0: a, 1: b}, 1 + min(a, 0) + min(b, 0)) for a in (1, -1) for b in (1, -1)
    ]
    program = BinaryProgram(
        {0: 1, 1: 1, 2: 50, 3: 70}, [*contradictory, Inequality({2: 1, 3: 1}, 1)]
    )
    found = branch_and_bound.Search(program, Clock(), ())
    while not found.finished:
        found.advance()
    assert found.best is None and replayed_bound(found) > 122


def test_a_part_keeps_a_start_that_costs_as_much_as_the_whole(monkeypatch):
    monkeypatch.setattr(
        branch_and_bound, "any_solution", lambda *_: pytest.fail("the start was dropped")
    )
    rows = [Inequality({v: 1, (v + 1) % 25: 1}, 1) for v in range(25)]
    found = branch_and_bound.Search(BinaryProgram(dict.fromkeys(range(25), 1), rows), Clock(), ())
    while not found.finished:
        found.advance()
    assert found.best_cost == 13


def test_the_dive_finds_a_solution_exactly_when_there_is_one():
    outcomes = set()
    for seed in range(30):
        rng = random.Random(seed)
        signs = [{v: rng.choice([1, -1]) for v in rng.sample(range(8), 3)} for _ in range(38)]
        clauses = [
            Inequality(terms, 1 + sum(a for a in terms.values() if a < 0)) for terms in signs
        ]
        program = BinaryProgram(dict.fromkeys(range(8), 1), clauses)
        ones = any_solution(Domain(program), Clock())
        assert cheapest(program) is None if ones is None else meets(program, ones)
        outcomes.add(ones is None)
    assert outcomes == {False, True}
