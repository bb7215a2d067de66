"""The second statement of the paper's graphs, and what happens when a built one departs from it."""

import ast
import pickle
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from exactgame import Game, InputError, constructions
from exactgame.constructions import (
    Blueprint,
    ConstructionError,
    reduce_independent_set,
    reduce_sat,
)
from exactgame.constructions.definitions.bin_packing import (
    bypass_graph,
    least_length,
    packing_graph,
)
from exactgame.constructions.definitions.graph import NotAsDefined, mismatch
from exactgame.constructions.definitions.independent_set import incidence_graph
from exactgame.constructions.definitions.sat import formula_graph, n_of_label
from exactgame.constructions.inspection import inspect_game

PACKAGE = Path(constructions.__file__).parent
DEFINITIONS = "exactgame.constructions.definitions"


def imported(path):
    """Every imported name in full."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{'.' * node.level}{node.module}.{alias.name}" for alias in node.names)


def test_the_definitions_and_the_builders_share_nothing():
    taken = set()
    for path in PACKAGE.rglob("*.py"):
        ours = {name for name in imported(path) if name.startswith(DEFINITIONS)}
        if path.parent.name == "definitions":
            others = {name.split(".")[0] for name in set(imported(path)) - ours}
            assert others <= {*sys.stdlib_module_names, "flint"}, path
        elif path.name != "inspection.py":
            taken |= {name.rpartition(".")[2] for name in ours}
    # The reductions hand these straight to the inspection.
    assert taken == {"Graph", "formula_graph", "incidence_graph", "packing_graph"}


def test_the_numbers_are_those_of_the_papers_other_wording():
    assert [4 * n_of_label(j) for j in range(1, 10)] == [28**2 ** (9 - j) for j in range(1, 10)]
    for kappa in range(40):
        length, total = 0, Fraction(0)
        while total <= 1:
            length += 1
            total += Fraction(1, kappa + length)
        assert least_length(kappa) == (length, total)


def test_the_defined_graph_has_the_loads_that_the_paper_promises():
    clauses, labels = [[1, 2, 3], [-1, 2, 4], [3, -4, -1]], {1: 8, 2: 6, 3: 9, 4: 7}
    edges, players, *_ = formula_graph(clauses, labels, 100)
    tree = [at for at, edge in enumerate(edges) if edge[3]]
    game = Game([edge[:3] for edge in edges], root="r", tree=tree, multiplicity=players)
    light = [load for edge, load in zip(edges, game.loads, strict=True) if edge[2] == 1]
    loads = [28**2 ** (9 - labels[abs(x)]) // 4 for clause in clauses for x in clause]
    assert sorted(light) == sorted([*loads, *(n - 3 for n in loads)])


GADGET = [("r", "c.1", 1), ("c.1", "c.2", 1), ("c.2", "c", 1), ("c", "r", "13/12")]
KEYS = {"root": "r", "tree": [0, 1, 2], "multiplicity": {"c": 3}}


def test_edges_may_come_in_any_order_and_direction():
    edges = [(v, u, weight) for u, v, weight in reversed(GADGET)]
    inspect_game(Game(edges, **KEYS | {"tree": [1, 2, 3]}), bypass_graph(1, 2))
    with pytest.raises(ConstructionError, match="players at 'c' is 3, not 2"):
        inspect_game(Game(edges, **KEYS | {"tree": [1, 2, 3]}), bypass_graph(1, 1))


@pytest.mark.parametrize(
    ("edges", "keys", "reason"),
    [
        (GADGET[:3], {}, "non-tree edge 'c' - 'r' is missing"),
        ([*GADGET, GADGET[3]], {}, "is there twice"),
        ([*GADGET, ("c.2", "r", 9)], {}, "'c.2' - 'r' belongs to no gadget"),
        ([*GADGET[:3], ("c", "r", 1)], {}, "is 1, not 13/12"),
        (GADGET, {"tree": [0, 1, 3]}, "the tree edge 'c.2' - 'c' is missing"),
        (GADGET, {"multiplicity": {}}, "players at 'c' is 1, not 3"),
        (GADGET, {"multiplicity": {"c": 3, "c.1": 2}}, "players at 'c.1' is 2, not 1"),
        (GADGET, {"root": "c.1"}, "its root is 'c.1'"),
        (GADGET, {"subsidies": {0: 1}}, "it has subsidies"),
        ([(v, u, w) for u, v, w in GADGET], {"directed": True}, "directions"),
    ],
)
def test_each_departure_is_named(edges, keys, reason):
    game = Game(edges, **KEYS | keys)
    with pytest.raises(ConstructionError, match=reason) as caught:
        inspect_game(game, bypass_graph(1, 2))
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.game) == (str(caught.value), game)


@pytest.mark.parametrize(
    ("define", "arguments", "reason"),
    [
        (packing_graph, ([1, 3], 4, 1, 0), "not a positive even"),
        (packing_graph, ([2], 4, 1, 0), "do not add up"),
        (packing_graph, ([2, 6], 4, 2, 0), "larger than a bin"),
        (packing_graph, ([2], 2, 1, 0), "K is 0, not"),
        (incidence_graph, ([("a", "b")], 0), "not 3-regular"),
        (incidence_graph, ([("a", "b")] * 3, 0), "repeated edge"),
        (formula_graph, ([[1, 2]], {1: 1, 2: 2}, 9), "three literals"),
        (formula_graph, ([[1, 2, 3]], {1: 1, 2: 2, 3: 10}, 9), "no label"),
        (formula_graph, ([[1, 2, 3]], {1: 1, 2: 2, 3: 2}, 9), "same label"),
        (formula_graph, ([[1, 2, 3]] * 5, {1: 1, 2: 2, 3: 3}, 9), "more than four"),
    ],
)
def test_the_source_must_be_of_the_papers_kind(define, arguments, reason):
    with pytest.raises(NotAsDefined, match=reason):
        define(*arguments)


def test_numbers_too_long_to_print_are_described():
    assert mismatch(10**5000, 10**5000 + 1) == "too small by 1"
    assert mismatch(10**5000, 1) == "too large"


def test_names_that_collide_are_no_fault():
    left, right = ["a", "a,b", "x"], ["b,c", "c", "y"]
    reduction = reduce_independent_set([(u, v) for u in left for v in right])
    assert "v(a,b,c)'" in reduction.game.nodes


def test_bad_labels_are_still_the_users_fault():
    with pytest.raises(InputError, match="same label"):
        reduce_sat([[1, 2, 3]], labels={1: 1, 2: 1, 3: 2})


@pytest.mark.parametrize("options", [[], ["--check"]])
@pytest.mark.parametrize(
    ("problem", "file", "role"),
    [
        ("sat", "small.cnf", "clause.v-r"),
        ("sat", "small.cnf", "clause.v-u"),
        ("bin-packing", "six_items.txt", "bypass.c-r"),
        ("independent-set", "k4.g6", "cubic.u-v"),
    ],
)
def test_a_faulty_build_is_no_answer(
    problem, file, role, options, monkeypatch, run, examples, tmp_path
):
    add_edge = Blueprint.add_edge

    def forgetful(plan, *edge, **keys):
        return 0 if keys.get("role") == role else add_edge(plan, *edge, **keys)

    monkeypatch.setattr(Blueprint, "add_edge", forgetful)
    code, out, err = run("reduce", problem, examples / file, "-o", tmp_path / "g.json", *options)
    assert (code, out, list(tmp_path.iterdir())) == (70, "", [])
    assert "ConstructionError" in err and "is missing\nThis is no answer" in err


@pytest.mark.parametrize("rule", [{"sharing": "priority"}, {"player_weights": {"c": 2}}])
def test_the_papers_graph_under_another_sharing_rule_is_not_its_game(rule):
    edges = [("r", "c.1", 1), ("c.1", "c", 1), ("c", "r", "3/2")]
    inspect_game(Game(edges, root="r", tree=[0, 1]), bypass_graph(0, 0))
    with pytest.raises(ConstructionError, match="equal parts"):
        inspect_game(Game(edges, root="r", tree=[0, 1], **rule), bypass_graph(0, 0))
