"""The 0/1 search on programs that come from no game, its proofs replayed by the verifier."""

import random

import pytest
from lp.binary_oracles import cheapest, meets, replayed_bound

from exactgame.clock import Clock
from exactgame.lp.binary import branch_and_bound, neighbourhoods
from exactgame.lp.binary.inequalities import Inequality
from exactgame.lp.binary.propagation import BinaryProgram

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
        branch_and_bound, "LearningSearch", lambda *_: pytest.fail("the start was dropped")
    )
    rows = [Inequality({v: 1, (v + 1) % 25: 1}, 1) for v in range(25)]
    found = branch_and_bound.Search(BinaryProgram(dict.fromkeys(range(25), 1), rows), Clock(), ())
    while not found.finished:
        found.advance()
    assert found.best_cost == 13
