"""A fault is put into a builder or an algorithm, and the claim concerned must be refuted."""

import sys
from fractions import Fraction
from itertools import pairwise

import pytest
from flint import fmpq

from exactgame import verify
from exactgame.constructions import Blueprint
from exactgame.constructions.gadgets import bypass, sat as sat_gadgets
from exactgame.constructions.reductions import bin_packing, independent_set, sat
from exactgame.solvers.enforcement import weight_layers
from proofs_check import Claim, Exhaustive, Sampled, paper, prove
from proofs_check.running.proving import all_checks

N_5 = 28**16 // 4
# Words in the scopes of the checks that find most faults soonest.
TRIED_FIRST = ("seeded", "cycles", "the built graph")


def wrapping(owner, name, wrapper):
    """The fault that calls `wrapper(original, ...)` in place of a function."""
    original = getattr(owner, name)
    return owner, name, lambda *arguments, **keys: wrapper(original, *arguments, **keys)


def after_adding(owner, name, change):
    def add(original, plan, *arguments, **keys):
        gadgets = original(plan, *arguments, **keys)
        change(plan)
        return gadgets

    return wrapping(owner, name, add)


def without_consistency(left_out):
    def pairs(gadgets):
        return [pair for at, pair in enumerate(pairwise(gadgets)) if not left_out(at, *pair)]

    return sat, "pairwise", pairs


def edges_of(faulty_role, change, when=lambda u, v: True):
    """`change(u, v, weight, tree)` lists the edges that are added in place of one."""

    def add_edge(original, plan, u, v, weight, *, tree=False, role=None):
        edge = (u, v, weight, tree)
        for *ends, in_tree in change(*edge) if role == faulty_role and when(u, v) else [edge]:
            original(plan, *ends, tree=in_tree, role=role)
        return len(plan._edges) - 1

    return wrapping(Blueprint, "add_edge", add_edge)


def leaves_of(faulty_role, change):
    def add_leaves(original, plan, node, count, *, role=None):
        original(plan, node, change(count) if role == faulty_role else count, role=role)

    return wrapping(Blueprint, "add_leaves", add_leaves)


def dropped(*edge):
    return []


def from_the_middle(original, plan, *arguments, start, **keys):
    light = (edge for edge in plan.edges if edge.role == "literal.ubar-u")
    middle = next((edge.u for edge in light if edge.v == start), start)
    return original(plan, *arguments, start=middle, **keys)


def longer_from(least):
    def length_and_weight(original, capacity):
        length, weight = original(capacity)
        if capacity < least:
            return length, weight
        return length + 1, weight + Fraction(1, capacity + length + 1)

    return wrapping(bypass, "_length_and_weight", length_and_weight)


def threshold(in_place_of_e):
    return weight_layers, "_below_e", lambda value: value < in_place_of_e


def label_loads(change):
    return wrapping(sat, "label_load", lambda original, label: change(label, original(label)))


def clauses_apart(first, second):
    return int(second.clause[1:]) - int(first.clause[1:])


FAULTS = {
    "no consistency between negative literals": (
        without_consistency(lambda at, a, b: a.literal < 0 and b.literal < 0),
        "lemma-19",
    ),
    "none past the third appearance": (without_consistency(lambda at, a, b: at == 2), "lemma-19"),
    "none between distant clauses": (
        without_consistency(lambda at, a, b: clauses_apart(a, b) > 4),
        "lemma-19",
    ),
    "none for label 5": (without_consistency(lambda at, a, b: a.load == N_5), "lemma-19"),
    "literals start from the middle": (
        wrapping(sat_gadgets, "add_literal", from_the_middle),
        "lemma-15",
    ),
    "a basic path too long from 60": (longer_from(60), "lemma-4 theorem-3"),
    "3 for e": (threshold(3), "lemma-7 theorem-6"),
    "every n_j too small": (label_loads(lambda label, n: 7 + 20 * (9 - label)), "lemma-15"),
    "n_9 too small": (label_loads(lambda label, n: 3 if label == 9 else n), "lemma-14"),
    "an extra edge above a clause": (
        edges_of("literal.l-ubar", lambda u, v, w, t: [(u, f"{v}^", 1, t), (f"{v}^", v, w, t)],
                 lambda u, v: u == "r"),
        "lemma-13 lemma-15 lemma-19 slip-lemma-14-path",
    ),
    "an incidence edge dropped": (
        edges_of("cubic.u-v", dropped, lambda u, v: (u, v) == ("u(0)", "v(0,1)")),
        "theorem-5-branches theorem-5 slip-theorem-5-weights",
    ),
}  # fmt: skip

FURTHER_FAULTS = {
    "none between clauses 100 apart": (
        without_consistency(lambda at, a, b: clauses_apart(a, b) > 100),
        "corollary-18",
    ),
    "none for the last pair of label 2, if opposite": (
        without_consistency(
            lambda at, a, b: (at, a.load, a.literal) == (2, 28**128 // 4, -b.literal)
        ),
        "lemma-17",
    ),
    "every appearance tied to the first": (
        (sat, "pairwise", lambda gadgets: [(gadgets[0], each) for each in gadgets[1:]]),
        "lemma-16",
    ),
    "n_1 one short": (label_loads(lambda label, n: n - (label == 1)), "theorem-12"),
    "a clause's direct edge dropped": (edges_of("clause.v-r", dropped), "corollary-20"),
    "a clause's direct edge doubled, from the 50th": (
        edges_of("clause.v-r", lambda *edge: [edge, edge], lambda u, v: u == "v(c50)"),
        "lemma-19",
    ),
    "a tree edge left out of the tree": (
        edges_of("same.u2-second", lambda u, v, w, t: [(u, v, w, False)]),
        "lemma-16",
    ),
    "a heavier edge that changes no choice": (
        edges_of("literal.l-v1", lambda u, v, w, t: [(u, v, w + Fraction(1, 10**9), t)]),
        "lemma-13",
    ),
    "an auxiliary leaf too many": (leaves_of("auxiliary.ubar", lambda n: n + 1), "lemma-14"),
    "the light edges' records swapped": (
        wrapping(
            sat_gadgets,
            "LiteralGadget",
            lambda original, *fields: original(*fields[:-2], fields[-1], fields[-2]),
        ),
        "corollary-20",
    ),
    "a basic path too long from 1,000": (longer_from(1_000), "lemma-4"),
    "a bypass edge from the wrong node": (
        edges_of("bypass.c-r", lambda u, v, w, t: [(u, f"{u}.1", w, t)]),
        "lemma-4",
    ),
    "no link to the fifth bin": (
        edges_of("packing.x-c", dropped, lambda u, v: v == "c5"),
        "theorem-3",
    ),
    "large stars a leaf short": (leaves_of("packing.star", lambda n: n - (n > 20)), "theorem-3"),
    "K too large": (
        (bin_packing.PackingGadgets, "max_weight", property(lambda gadgets: 10**6)),
        "theorem-3",
    ),
    "no edge to the root past the 100th node": (
        edges_of("cubic.u-r", dropped, lambda u, v: u == "u(101)"),
        "theorem-5-branches",
    ),
    "delta ignored": (
        wrapping(
            independent_set,
            "add_cubic_graph",
            lambda original, plan, graph, delta: original(plan, graph, delta="1/12"),
        ),
        "theorem-5",
    ),
    "a heavier clause player": (
        after_adding(sat, "add_formula", lambda plan: plan.weigh_players("v(c1)", 2)),
        "lemma-19",
    ),
    "priorities among the bins' players": (
        after_adding(bin_packing, "add_packing", lambda plan: setattr(plan, "sharing", "priority")),
        "theorem-3",
    ),
    "2.718 for e": (threshold(fmpq(2718, 1000)), "lemma-7"),
    "2.7183 for e": (threshold(fmpq(27183, 10000)), "theorem-6"),
}


def forget_what_was_built():
    for name, module in list(sys.modules.items()):
        if name.startswith(("proofs_check.paper", "proofs_check.running")):
            for value in vars(module).values():
                getattr(value, "cache_clear", lambda: None)()


@pytest.fixture
def with_fault(monkeypatch):
    def put_in(fault):
        forget_what_was_built()
        monkeypatch.setattr(*fault)

    yield put_in
    forget_what_was_built()


def finite_checks(id):
    """The others run on graphs that were matched with the paper's when the claim was declared."""
    claim = paper.declared(id, False)
    assert claim.correction is None, "a faulty graph must not pass for an erratum"
    finite = (each for each in all_checks(claim) if isinstance(each, Exhaustive | Sampled))
    return sorted(finite, key=lambda each: [word not in each.scope for word in TRIED_FIRST])


def first_counterexample(id):
    results = (prove(Claim("c", "", check))["c"] for check in finite_checks(id))
    return next((each.counterexample for each in results if each.status == "refuted"), None)


@pytest.mark.parametrize("name", [*FAULTS, *FURTHER_FAULTS])
def test_the_claims_concerned_are_refuted(name, with_fault):
    fault, ids = (FAULTS | FURTHER_FAULTS)[name]
    with_fault(fault)
    for id in ids.split():
        example = first_counterexample(id)
        assert example is not None, id
        if example.witness is not None and len(example.witness.game.edges) < 200:
            assert verify(example.certificate()).valid


@pytest.mark.parametrize(
    ("name", "id", "reason"),
    [
        ("every n_j too small", "lemma-15", "The built graph is not the paper's"),
        ("an extra edge above a clause", "lemma-19", "'r' - 'u(c1,~x1)' is missing"),
        ("an incidence edge dropped", "theorem-5-branches", "'v(0,1)' - 'u(0)' is missing"),
        ("a basic path too long from 60", "lemma-4", "'c.103' - 'c' is missing"),
    ],
)
def test_the_command_says_what_is_amiss(name, id, reason, with_fault, run):
    with_fault(FAULTS[name][0])
    code, out, err = run("prove", id, "--workers", 1)
    assert (code, err) == (1, "")
    assert f"{id}: REFUTED" in out
    assert reason in " ".join(out.split())


def test_mutation_does_not_pass_over_a_claim_on_a_faulty_graph(with_fault, run):
    with_fault(FAULTS["an extra edge above a clause"][0])
    code, _, err = run("prove", "lemma-19", "lemma-4", "--mutate", "--workers", 1)
    assert code == 2 and "lemma-19 is refuted even before any change" in err
