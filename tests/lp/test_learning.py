"""Presolve and learning from conflicts, against brute force and the search that learns nothing."""

import random
from collections import Counter
from itertools import combinations

import pytest
from lp.binary_oracles import cheapest, meets, replayed, replayed_bound

from exactgame.clock import Clock, OutOfTime
from exactgame.lp.binary import branch_and_bound, learning
from exactgame.lp.binary.inequalities import Inequality
from exactgame.lp.binary.presolve import Presolve
from exactgame.lp.binary.propagation import BinaryProgram, Domain

HUGE = 10**40


def at_least(need, sizes, rng):
    """A row over these variables, each negated or not, whose true literals must reach `need`."""
    terms = {variable: size * rng.choice([1, -1]) for variable, size in sizes.items()}
    return Inequality(terms, need + sum(a for a in terms.values() if a < 0))


def clauses(rng, width):
    lengths = [2] * (width // 3) + [3] * (7 * width // 2)
    return [at_least(1, dict.fromkeys(rng.sample(range(width), k), 1), rng) for k in lengths]


def knapsacks(rng, width, unit=1):
    """Each is met exactly, missed by 1 or passed by 1, by two of its terms."""
    rows = []
    for _ in range(3 * width // 2):
        variables = rng.sample(range(width), 5)
        sizes = {v: rng.randint(1, 3) * unit + rng.randint(0, 1) for v in variables}
        need = sizes[variables[0]] + sizes[variables[1]] + rng.randint(-1, 1)
        rows.append(at_least(need, sizes, rng))
    return rows


def cycles(rng, width):
    """Knapsacks over variables that cycles of implications tie together, at times to no end."""
    rows = knapsacks(rng, width, HUGE)[: width // 2 + 2]
    for _ in range(3):
        ring = [(v, rng.choice([1, -1])) for v in rng.sample(range(width), rng.randint(2, 4))]
        for (v, a), (w, b) in zip(ring, ring[1:] + ring[:1], strict=True):
            terms = {v: -a * HUGE, w: b * (HUGE + 1)}
            terms.setdefault(rng.randrange(width), 1)
            rows.append(Inequality(terms, HUGE + sum(c for c in terms.values() if c < 0)))
    return rows


FAMILIES = {
    "clauses": clauses,
    "ties": knapsacks,
    "near ties": lambda rng, width: knapsacks(rng, width, HUGE),
    "cycles": cycles,
}


def random_program(family, seed, width):
    rng = random.Random(seed)
    return BinaryProgram({v: rng.randint(2, 3) for v in range(width)}, FAMILIES[family](rng, width))


def pigeonhole(holes):
    pigeons = [[holes * pigeon + hole for hole in range(holes)] for pigeon in range(holes + 1)]
    rows = [Inequality(dict.fromkeys(places, 1), 1) for places in pigeons]
    rows += [Inequality(dict.fromkeys(guests, -1), -1) for guests in zip(*pigeons, strict=True)]
    return BinaryProgram(dict.fromkeys(range(holes * (holes + 1)), 1), rows)


def certified_answer(program):
    search = learning.LearningSearch(Domain(program), Clock())
    while search.solution is None and not search.contradiction:
        search.advance(50)
    if search.contradiction:
        assert replayed(program, search.steps, search.contradiction).slack() < 0
    else:
        assert meets(program, search.solution)
    return search.solution is not None


def finished(program):
    found = branch_and_bound.Search(program, Clock(), ())
    while not found.finished:
        found.advance()
        assert replayed_bound(found) == found.bound
    return found


@pytest.fixture(params=[False, True], ids=["long rounds", "short rounds"])
def rounds(request, monkeypatch):
    if request.param:
        for name in ("_RESTART_UNIT", "_FIRST_ROUND", "_ROUND_GROWTH"):
            monkeypatch.setattr(learning, name, 1)
        monkeypatch.setattr(learning, "_MOST_ACTIVITY", 1.2)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_solution_is_found_exactly_when_brute_force_finds_one(family, rounds):
    programs = [random_program(family, seed, 8) for seed in range(25)]
    answers = list(map(certified_answer, programs))
    assert answers == [cheapest(program) is not None for program in programs]
    assert set(answers) == {False, True}


@pytest.mark.parametrize("family", FAMILIES)
def test_either_answer_is_certified_beyond_brute_force(family, rounds):
    answers = {certified_answer(random_program(family, seed, 45)) for seed in range(15)}
    assert answers == {False, True}


def test_a_refutation_survives_forgetting(rounds):
    assert not certified_answer(pigeonhole(5))


@pytest.mark.parametrize("first", [0, 100], ids=["in turns", "with a head start"])
@pytest.mark.parametrize("family", FAMILIES)
def test_the_optimum_is_that_of_the_plain_search(family, first, monkeypatch):
    programs = [random_program(family, seed, 14) for seed in range(8)]
    plain = [finished(program).best_cost for program in programs]
    monkeypatch.setattr(branch_and_bound, "_TINY_PROGRAM", 0)
    monkeypatch.setattr(branch_and_bound, "_LEARNING_FIRST", first)
    ended, learn = Counter(), branch_and_bound.Search._learn

    def counted(search, share):
        learn(search, share)
        ended[search.finished or search.best is not None] += 1

    monkeypatch.setattr(branch_and_bound.Search, "_learn", counted)
    assert [finished(program).best_cost for program in programs] == plain
    assert ended[True]


def test_the_lp_gets_its_turn_where_learning_is_hopeless():
    program = pigeonhole(12)
    assert finished(program).bound > program.cost(program.costs)


def test_presolve_finds_the_clause_in_coefficients_that_nearly_cancel():
    pairs = [(0, 1), (2, 3), (4, 5)]
    rows = [Inequality(dict.fromkeys(pair, sign), sign) for pair in pairs for sign in (1, -1)]
    terms = {v: HUGE * (v // 2 + 1) + 3 * (v % 2) for v in range(6)}
    program = BinaryProgram(dict.fromkeys(terms, 1), [*rows, Inequality(terms, 6 * HUGE + 1)])
    steps = []
    presolve = Presolve(program.rows, steps, Clock())
    assert presolve.simplify() is None
    (row,) = presolve.rows
    assert replayed(program, steps, row) == ({0: -1, 2: -1, 4: -1}, -2)
    assert presolve.ones([0, 5, 9]) == {1, 2, 4}


def test_presolve_refutes_an_odd_cycle_of_opposites():
    pairs = combinations(range(3), 2)
    rows = [Inequality(dict.fromkeys(pair, sign), sign) for pair in pairs for sign in (1, -1)]
    program, steps = BinaryProgram(dict.fromkeys(range(3), 1), rows), []
    assert replayed(program, steps, Presolve(rows, steps, Clock()).simplify()).slack() < 0


def test_an_interrupt_stops_it_within_a_decision():
    clock = Clock()
    search = learning.LearningSearch(Domain(pigeonhole(12)), clock)
    search.advance(1000)
    clock.interrupted, before = True, len(search.steps)
    with pytest.raises(OutOfTime):
        search.advance(10**9)
    assert len(search.steps) - before < 100
