"""The games of `reduce` against the constructions extracted from Coq."""

import json
import random
from dataclasses import replace

import pytest
from hypothesis import given, settings, strategies as st

from exactgame import Game, InputError, Rational, strategies
from exactgame.constructions import (
    BinPacking,
    ConstructionError,
    reduce_bin_packing,
    reduce_independent_set,
    reduce_sat,
)
from exactgame.constructions.reductions import bin_packing, independent_set, sat
from proofs_check.coq import comparison
from proofs_check.coq.comparison import compare_with_coq
from proofs_check.coq.programs import run_program

pytestmark = pytest.mark.usefixtures("ocaml")

K4 = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
BUILDERS = {
    "packing": lambda: reduce_bin_packing(BinPacking([2, 2, 4], capacity=4, bins=2)),
    "cubic": lambda: reduce_independent_set(K4),
    "sat": lambda: reduce_sat([[1, 2, -3], [1, -2, 4]], labels="highest"),
}


@pytest.fixture(scope="module", autouse=True)
def built_once(ocaml):
    """Finding the program in the cache takes longer than a small comparison."""
    path = comparison.program()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(comparison, "program", lambda: path)
        yield


@settings(max_examples=25)
@given(st.lists(st.integers(1, 9), min_size=1, max_size=5), st.integers(1, 12), st.integers(1, 3))
def test_any_items_give_the_game_of_theorem_3(sizes, capacity, bins):
    assert compare_with_coq(reduce_bin_packing(BinPacking(sizes, capacity=capacity, bins=bins)))


@settings(max_examples=25)
@given(strategies.cubic_graphs(max_nodes=20), st.integers(12, 10**30))
def test_cubic_graphs_give_the_game_of_theorem_5(graph, inverse):
    assert compare_with_coq(reduce_independent_set(graph, delta=Rational(1, inverse)))


def test_formulas_give_the_game_of_theorem_12_for_every_label_and_link():
    rng, seen = random.Random(12), set()
    for _ in range(25):
        variables = rng.sample(range(1, 30), 9)
        labels = dict(zip(variables, range(1, 10), strict=True))
        # Each round uses every variable once.
        rounds = [rng.sample(variables, 9) for _ in range(rng.randint(1, 4))]
        clauses = [
            [rng.choice((x, -x)) for x in order[at : at + 3]]
            for order in rounds
            for at in (0, 3, 6)
        ]
        reduction = reduce_sat(clauses, labels=labels, heavy=Rational(rng.randint(400, 900), 7))
        assert compare_with_coq(reduction)
        seen |= {
            (labels[abs(link.first.literal)], link.first.literal == link.second.literal)
            for link in reduction.gadgets.consistency
        }
    assert seen == {(label, same) for label in range(1, 10) for same in (False, True)}


@pytest.mark.parametrize("labels", ["lowest", "highest"])
def test_a_converted_formula_gives_the_game_of_theorem_12(labels):
    assert compare_with_coq(reduce_sat([[1], [-1, 2], [1, 2, 3, 4, 5]], labels=labels))


def with_game(reduction, document):
    copy = replace(reduction)
    vars(copy)["game"] = Game.from_json(document)
    return copy


def single_changes(game):
    edges, counts = game["edges"], game.get("multiplicity", {})
    nodes = sorted({node for edge in edges for node in edge[:2]})
    for at, (u, v, weight) in enumerate(edges):
        others = [[u, v, Rational(weight) + Rational(1, 10**50)]]
        if at not in game["tree"]:
            others.append([u, next(node for node in nodes if node not in (u, v)), weight])
        yield from (game | {"edges": [*edges[:at], edge, *edges[at + 1 :]]} for edge in others)
    for node in nodes:
        if node != game["root"]:
            yield game | {"multiplicity": counts | {node: int(counts.get(node, 1)) + 1}}
    yield game | {"edges": [*edges, edges[0]]}
    yield game | {"edges": edges[:-1]}
    yield game | {"subsidies": {"0": "1"}}
    yield game | {"root": next(node for node in nodes if node not in (*counts, game["root"]))}


@pytest.mark.parametrize("name", BUILDERS)
def test_every_single_change_is_caught(name):
    reduction = BUILDERS[name]()
    assert compare_with_coq(with_game(reduction, reduction.game.to_json()))
    for changed in single_changes(reduction.game.to_json()):
        with pytest.raises(ConstructionError, match="against Coq's construction"):
            compare_with_coq(with_game(reduction, changed))


def test_another_tree_is_caught():
    reduction = BUILDERS["sat"]()
    game = reduction.game.to_json()
    (hanging, _), (direct, _) = map(reduction.blueprint.positions, ("clause.v-u", "clause.v-r"))
    game["tree"] = [direct if edge == hanging else edge for edge in game["tree"]]
    with pytest.raises(ConstructionError, match=f"edge {hanging} is not in the tree"):
        compare_with_coq(with_game(reduction, game))


@pytest.fixture
def uninspected(monkeypatch):
    """As if Python's second statement of the paper's graphs shared a builder's fault."""
    for module in (bin_packing, independent_set, sat):
        monkeypatch.setattr(module, "inspect_reduction", lambda *_: None, raising=False)


def test_a_builder_with_other_loads_is_caught(monkeypatch, uninspected):
    load = sat.label_load
    monkeypatch.setattr(sat, "label_load", lambda label: load(label) + (label == 7))
    with pytest.raises(ConstructionError, match="the weight of edge 5 is too small"):
        compare_with_coq(BUILDERS["sat"]())


PACKING = {"theorem": 3, "sizes": [2, 2, 4], "capacity": 4, "bins": 2}
CUBIC = {"theorem": 5, "edges": K4, "delta": "1/4"}
SAT = {"theorem": 12, "clauses": [[1, 2, -3]] * 4, "labels": [[1, 1], [2, 5], [3, 9]], "heavy": 1}


@pytest.mark.parametrize(
    ("instance", "change"),
    [
        (PACKING, {"sizes": [1, 3, 4]}),
        (PACKING, {"sizes": [2, 6]}),
        (PACKING, {"sizes": [0, 4, 4]}),
        (PACKING, {"bins": 3}),
        (PACKING, {"sizes": [2, 4, 4], "capacity": 5}),
        (CUBIC, {"edges": K4[1:]}),
        (CUBIC, {"edges": [(0, 1)] * 3}),
        (CUBIC, {"edges": [(0, 1), (1, 0), (2, 3), (3, 2), (0, 2), (1, 3)]}),
        (CUBIC, {"delta": "0"}),
        (CUBIC, {"delta": "251/1000"}),
        (SAT, {"clauses": [[1, 2, -3]] * 5}),
        (SAT, {"clauses": [[1, 2]]}),
        (SAT, {"clauses": [[1, 2, -2]]}),
        (SAT, {"labels": [[1, 1], [2, 1], [3, 9]]}),
        (SAT, {"labels": [[1, 1], [2, 5], [3, 10]]}),
        (SAT, {"labels": [[1, 1], [2, 5]]}),
        (SAT, {"heavy": "99/100"}),
    ],
)
def test_each_hypothesis_is_tested(instance, change):
    def listing(data):
        return json.loads(run_program(comparison.program(), [], json.dumps(data).encode()))

    assert listing(instance)["edges"]
    assert listing(instance | change) is None


def test_nothing_is_claimed_outside_the_hypotheses():
    result = compare_with_coq(replace(BUILDERS["cubic"](), delta=Rational(1, 3)))
    assert result.matches is None and not result
    assert "outside the hypotheses of Theorem 5" in str(result)
    assert str(result).endswith("Nothing is claimed.")


def test_nothing_is_claimed_at_the_time_limit():
    result = compare_with_coq(BUILDERS["sat"](), time_limit=0)
    assert result.matches is None and "time limit" in result.reason


def test_only_reductions_are_compared():
    with pytest.raises(InputError, match="expected a reduction"):
        compare_with_coq(BUILDERS["cubic"]().game)
