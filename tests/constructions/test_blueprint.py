from fractions import Fraction

import pytest
import sympy

from exactgame import InputError, Rational, check
from exactgame.constructions import (
    Blueprint,
    CubicGraph,
    Formula,
    add_bypass,
    add_cubic_graph,
    add_formula,
    add_packing,
    label_load,
)


def triangle(shortcut, leaves):
    plan = Blueprint()
    plan.add_path(["r", "a", "b"], 1, tree=True, role="path")
    plan.add_edge("b", "r", shortcut)
    plan.add_leaves("b", leaves, role="crowd")
    return plan


def test_numbers_become_exact():
    plan = triangle(0.1, "2")
    assert plan.edges[2] == ("b", "r", Fraction(1, 10), False, "b-r")
    assert plan.roles == ("path", "b-r", "crowd")
    assert (plan.nodes, plan.tree, plan.positions("path")) == (("r", "a", "b"), (0, 1), (0, 1))
    assert plan.multiplicity == plan.game().multiplicity == {"b": 3}


def test_without_tree_edges_the_state_is_a_minimum_spanning_tree():
    plan = Blueprint(0)
    plan.add_path([0, 1, 2], 5)
    plan.add_edge(2, 0, 1)
    plan.add_leaves(1, 1)
    assert plan.game().tree == (0, 2)
    assert plan.game(explicit_leaves=True).tree == (0, 2, 3)


def test_changing_a_role_leaves_the_original_alone():
    plan = triangle(1, 2)
    assert [edge.weight for edge in plan.changed("path", lambda w: w / 3).edges] == [
        Fraction(1, 3),
        Fraction(1, 3),
        1,
    ]
    assert plan.changed("crowd", lambda count: count + 1).game().loads == (5, 4, 0)
    assert plan.game() == triangle(1, 2).game()


def test_explicit_leaves_never_merge_with_a_named_node():
    plan = triangle(1, 2)
    plan.add_edge("b.1", "r", 1, tree=True)
    assert plan.game(explicit_leaves=True).nodes == ("r", "a", "b", "b.1", "b.1'", "b.2")


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda: triangle(None, 1), "not a rational number"),
        (lambda: triangle(sympy.Symbol("w"), 1).game(), "'b-r': w is not a rational number"),
        (lambda: triangle(1, "1/2").game(), "'crowd': expected a whole number"),
        (lambda: triangle(1, -1).game(), "'crowd': expected a whole number"),
        (lambda: triangle(1, 10**30).game(explicit_leaves=True), "past the limit"),
        (lambda: triangle(1, 1).changed("paht", abs), "unknown role 'paht'"),
        (lambda: add_bypass(Blueprint(), sympy.Symbol("kappa")), "length: it must be given"),
    ],
)
def test_mistakes_are_named(use, message):
    with pytest.raises(InputError, match=message):
        use()


def test_the_builders_give_the_same_games_on_symbols_as_on_numbers():
    def build(kappa, size, delta, heavy, n1, n2, n3):
        plan = Blueprint()
        add_packing(plan, [size, 2], capacity=kappa, bins=2, length=5)
        add_cubic_graph(plan, CubicGraph([(a, b) for a in "abc" for b in "xyz"]), delta=delta)
        formula = Formula([[1, 2, 3], [1, -2, 3]])
        add_formula(plan, formula, heavy=heavy, loads={1: n1, 2: n2, 3: n3})
        return plan

    symbols = sympy.symbols("kappa s delta K n1 n2 n3", positive=True)
    values = [2, 4, Rational(1, 12), 50, *map(label_load, (1, 2, 3))]
    symbolic = build(*symbols)
    assert {s for edge in symbolic.edges for s in getattr(edge.weight, "free_symbols", ())} == (
        set(symbols) - {symbols[1]}
    )
    assert (
        symbolic.substituted(dict(zip(symbols, values, strict=True))).game()
        == build(*values).game()
    )


def test_a_symbol_may_be_given_by_name():
    plan = triangle(sympy.Symbol("w", positive=True), 0)
    assert check(plan.substituted({"w": "3/2"}).game()).equilibrium
    assert not check(plan.substituted({"w": "1.49"}).game()).equilibrium
