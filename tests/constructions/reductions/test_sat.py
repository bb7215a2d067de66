import signal
import threading
from itertools import product

import pytest
import z3
from hypothesis import given, settings, strategies as st

from exactgame import InputError, check
from exactgame.clock import Clock
from exactgame.constructions import Formula, label_load, reduce_sat, solve_sat, to_3sat4
from exactgame.formats.problems import read_cnf


def literals(variables):
    return st.sampled_from([sign * v for v in range(1, variables + 1) for sign in (1, -1)])


any_clauses = st.lists(st.lists(literals(4), max_size=7), max_size=9)


@st.composite
def clauses_3sat4(draw):
    """At most four clauses, so that no variable can appear too often."""
    triple = st.lists(literals(5), min_size=3, max_size=3, unique_by=abs)
    return draw(st.lists(triple, min_size=1, max_size=4))


def assignments(clauses):
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    for values in product((False, True), repeat=len(variables)):
        yield dict(zip(variables, values, strict=True))


def satisfies(values, clauses):
    true = {variable if value else -variable for variable, value in values.items()}
    return all(true & set(clause) for clause in clauses)


def three_literal_clauses(variables):
    count = 43 * variables // 10
    triple = st.lists(literals(variables), min_size=3, max_size=3)
    return st.lists(triple, min_size=count - 10, max_size=count)


@given(any_clauses | three_literal_clauses(8))
def test_the_solver_agrees_with_every_assignment_tried(clauses):
    found = solve_sat(Formula(clauses))
    assert (found is not None) == any(satisfies(each, clauses) for each in assignments(clauses))
    assert found is None or satisfies(found, clauses)


def pigeons(count, holes):
    seat = [[1 + pigeon * holes + hole for hole in range(holes)] for pigeon in range(count)]
    apart = [[-a[h], -b[h]] for a in seat for b in seat if a < b for h in range(holes)]
    return Formula(seat + apart)


def test_the_solver_on_pigeons():
    assert solve_sat(pigeons(6, 5)) is None
    assert satisfies(solve_sat(pigeons(6, 6)), pigeons(6, 6).clauses)
    with pytest.raises(TimeoutError):
        solve_sat(pigeons(12, 11), time_limit=0.01)


def test_ctrl_c_stops_the_solver(monkeypatch):
    begun, verdicts, solve = threading.Event(), [], z3.Solver.check

    def announced(solver):
        begun.set()
        verdicts.append(solve(solver))
        return verdicts[-1]

    def press_once_begun(_):
        if begun.is_set():
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(z3.Solver, "check", announced)
    monkeypatch.setattr(Clock, "check", press_once_begun)
    with pytest.raises(KeyboardInterrupt):
        solve_sat(pigeons(15, 14))
    assert verdicts == [z3.unknown]


def test_a_wrong_model_is_not_passed_on(monkeypatch):
    monkeypatch.setattr(z3, "is_true", lambda _: False)
    with pytest.raises(RuntimeError, match="does not satisfy"):
        solve_sat(Formula([[1, 2]]))


@given(any_clauses)
def test_conversion_gives_3sat4_and_maps_solutions_forward(clauses):
    conversion = to_3sat4(Formula(clauses))
    converted = conversion.formula.clauses
    flat = [abs(literal) for clause in converted for literal in clause]
    assert converted
    assert all(len(clause) == len(set(map(abs, clause))) == 3 for clause in converted)
    assert max(map(flat.count, flat)) <= 4
    for values in assignments(clauses):
        assert satisfies(conversion.forward(values), converted) == satisfies(values, clauses)


@settings(max_examples=60)
@given(any_clauses)
def test_the_converted_formula_has_no_other_solutions(clauses):
    conversion = to_3sat4(Formula(clauses))
    unknown = {variable: z3.Bool(f"x{variable}") for variable in conversion.formula.variables}
    solver = z3.Solver()
    for clause in conversion.formula.clauses:
        solver.add(z3.Or([unknown[abs(each)] == (each > 0) for each in clause]))
    for values in assignments(clauses):
        fixed = [unknown[v] == value for v, value in values.items() if v in unknown]
        assert (solver.check(*fixed) == z3.sat) == satisfies(values, clauses)
        if satisfies(values, clauses):
            model = solver.model()
            found = {
                v: z3.is_true(model.eval(x, model_completion=True)) for v, x in unknown.items()
            }
            assert satisfies(conversion.back(found), clauses)


@settings(max_examples=25)
@given(clauses_3sat4(), st.sampled_from(["lowest", "highest"]))
def test_subsidies_enforce_the_tree_exactly_for_satisfying_assignments(clauses, labels):
    reduction = reduce_sat(clauses, labels=labels)
    assert reduction.conversion.formula == Formula(clauses)
    assert reduction.game.weight == reduction.game.with_state().weight
    for gadget in reduction.gadgets.literals:
        n = 28**2 ** (9 - reduction.gadgets.labels[abs(gadget.literal)]) // 4
        assert reduction.game.loads[gadget.false_edge] == n
        assert reduction.game.loads[gadget.true_edge] == n - 3
    for values in assignments(clauses):
        paid = reduction.to_game(values)
        assert check(paid).equilibrium == satisfies(values, clauses)
        assert sum(paid.subsidies.values()) == reduction.budget == 3 * len(clauses)
        assert reduction.to_source(paid.subsidies) == values


@settings(max_examples=15)
@given(st.lists(st.lists(literals(3), max_size=5), max_size=4))
def test_any_formula_maps_both_ways(clauses):
    reduction = reduce_sat(clauses, labels="highest")
    for values in assignments(clauses):
        paid = reduction.to_game(values)
        assert check(paid).equilibrium == satisfies(values, clauses)
        assert satisfies(reduction.to_source(paid.subsidies), clauses) == satisfies(values, clauses)


def test_multiplicities_agree_with_explicit_leaves():
    reduction = reduce_sat([[1, 2, 3]], labels={1: 7, 2: 8, 3: 9})
    counted, explicit = reduction.game, reduction.blueprint.game(explicit_leaves=True)
    assert len(explicit.nodes) == label_load(7) + 3 == 153_667
    assert not explicit.multiplicity
    assert explicit.loads[: len(counted.edges)] == counted.loads
    for values, stable in (({1: 0, 2: 0, 3: 0}, False), ({1: 0, 2: 0, 3: 1}, True)):
        subsidies = reduction.to_game(values).subsidies
        few, many = (check(game.with_subsidies(subsidies)) for game in (counted, explicit))
        assert few.equilibrium == many.equilibrium == stable
        assert few.deviation == many.deviation


def test_the_true_loads_and_the_size_of_the_game(examples):
    assert all(label_load(j) == 4 * label_load(j + 1) ** 2 for j in range(1, 9))
    game = reduce_sat(read_cnf(examples / "unsat_3sat4.cnf")).game
    assert (len(game.nodes), len(game.edges), max(game.loads)) == (329, 512, 28**256 // 4)


def test_subsidies_that_stand_for_no_assignment_are_refused():
    reduction = reduce_sat([[1, 2, 3], [1, 2, 4]])
    paid = dict(reduction.to_game(dict.fromkeys(range(1, 5), True)).subsidies)
    first = reduction.gadgets.literals[0]
    for change, message in [
        ({first.true_edge: 0}, "not balanced"),
        ({first.false_edge: 1}, "not balanced"),
        ({first.true_edge: 0, first.false_edge: 1}, "not consistent"),
        ({first.true_edge: "1/2"}, "not a fully subsidised light edge"),
        ({2: reduction.heavy}, "not a fully subsidised light edge"),
    ]:
        with pytest.raises(InputError, match=message):
            reduction.to_source(paid | change)


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda: Formula([[1, 0]]), "clause 1: 0 is not a literal"),
        (lambda: Formula([[1], 2]), "clause 2: expected a list"),
        (lambda: reduce_sat([[1, 2, 3]], heavy=3), r"must exceed 3\|C\| = 3"),
        (lambda: reduce_sat([[1, 2, 3]], labels={1: 1, 2: 1, 3: 2}), "the same label"),
        (lambda: reduce_sat([[1, 2, 3]], labels={1: 1}), "variable 2"),
        (lambda: reduce_sat([[1, 2, 3]]).to_game({1: True}), "variable 2 has no value"),
        (lambda: reduce_sat([[]] * 2000), "past the limit"),
    ],
)
def test_mistakes_are_named(use, message):
    with pytest.raises(InputError, match=message):
        use()
