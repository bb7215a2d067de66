"""Claims over all states, against the solvers at sampled points and against values by hand."""

from fractions import Fraction
from itertools import product
from random import Random

import networkx as nx
import pytest
import sympy
from sympy import Rational, sqrt

from exactgame import Game, InputError, check, design, equilibria, read_game, verify
from proofs_check import Blueprint, Claim, Equilibria, PriceOfStability, prove

x, y = sympy.symbols("x y")
n = sympy.Symbol("n", integer=True)


def result_of(each):
    return prove(Claim("c", "", each))["c"]


def table(result):
    return [
        (case, found.removeprefix("the price of stability is "))
        for case, found, _ in result.checks[0].table
    ]


def directed(shared=x):
    plan = Blueprint("t", directed=True)
    plan.add_edge("v", "t", shared)
    for i in (1, 2, 3):
        plan.add_player(f"s{i}")
        plan.add_edge(f"s{i}", "t", Rational(1, i))
        plan.add_edge(f"s{i}", "v", 0)
    return plan


def triangle(**options):
    plan = Blueprint("r", **options)
    plan.add_path("rab", 1)
    plan.add_edge("b", "r", x)
    return plan


def test_the_tutorial_reaches_the_price_of_stability(examples):
    file = examples / "directed_price_of_stability.py"
    report = prove(file, workers=1)
    assert [(each.status, each.checked_by) for each in report] == [
        ("proved", ("engine", "verifier"))
    ] * 2
    assert table(report["price"]) == [
        ("0 < x <= 1", "1"),
        ("1 < x <= 11/6", "11/(6*x)"),
        ("x > 11/6", "1"),
    ]
    page = (examples.parent / "docs" / "tutorial-price-of-stability.md").read_text()
    printed = f"{file.read_text()}{report['price']}\n{verify(report['price'].proof()).claim}\n"
    for kind in ("python", "text"):
        blocks = [part.split("```")[0] for part in page.split(f"```{kind}\n")[1:]]
        assert blocks and [block for block in blocks if block not in printed] == []


@pytest.mark.parametrize(
    ("expected", "case"),
    [
        ([(11 / (6 * x), [x >= 1, x <= Rational(11, 6)]), (1, True)], "x = 1"),
        ([(11 / (6 * x), [x > 1, x <= 2]), (1, True)], "x = 2"),
        ([(1, x <= 1), (11 / (6 * x), x < Rational(11, 6)), (1, x > Rational(11, 6))], "x = 11/6"),
        ([(11 / (6 * x), [x > 1, 6 * x < 11]), ((x**2 - 9) / (x - 3) - x - 2, True)], "x = 3"),
        (1, "x = 3/2"),
        (sympy.Piecewise((11 / (6 * x), (x > 1) & (x < Rational(11, 6))), (1, True)), None),
        (sympy.Piecewise((1, x <= 1), (1, 6 * x > 11), (11 / (6 * x), True)), None),
        (sympy.Piecewise((1, x <= 1), (1, x > 2), (11 / (6 * x), True)), "x = 2"),
    ],
)
def test_an_expected_price_must_be_right_at_every_end(expected, case):
    result = result_of(PriceOfStability(x, directed(), where=[x > 0], expected=expected))
    assert result.status == ("refuted" if case else "proved")
    if case:
        assert result.counterexample.case == case
        assert verify(result.counterexample.certificate())


def test_irrational_ends_are_exact():
    def claim(first):
        expected = [(1, first), (Rational(11, 3) / x**2, 3 * x**2 < 11), (1, True)]
        return result_of(PriceOfStability(x, directed(x**2 / 2), where=[x > 0], expected=expected))

    right = claim(x**2 <= 2)
    assert right.checked_by == ("engine", "verifier")
    assert right.checks[0].pieces[1] == ((sqrt(2), sqrt(33) / 3, True, False), 11 / (3 * x**2))
    assert claim(x**2 < 2).status == "undecided"


def test_a_lone_irrational_point_is_shown():
    plan = directed(1 + (x**2 - 2) ** 2)
    rows = table(result_of(PriceOfStability(x, plan, where=[x >= 1.25, x <= 1.5])))
    assert rows[1] == ("x = sqrt(2)", "1 (a lone irrational point, which proofs leave out)")


def test_gaps_whole_symbols_and_a_free_optimum():
    gap = result_of(PriceOfStability(x, directed(), where=[x >= 0, x <= 1, sympy.Ne(2 * x, 1)]))
    assert table(gap) == [("0 <= x < 1/2", "1"), ("1/2 < x <= 1", "1")]
    whole = result_of(PriceOfStability(n, directed(n / 4), where=[n >= 0]))
    assert table(whole) == [("0 <= n <= 4", "1"), ("5 <= n <= 7", "22/(3*n)"), ("n >= 8", "1")]
    assert gap.checked_by == whole.checked_by == ("engine", "verifier")


def test_the_only_equilibria():
    # With r-a and r-b in use, b pays x, and would pay 3/2 through a; a would pay 1 + x/2.
    both = result_of(Equilibria(triangle(), [[0, 2]], where=[x > 1, x < 1.5]))
    assert (both.checked_by, both.cases) == (("engine", "verifier"), 3)
    assert both.scope == "all spanning trees, 1 < x < 3/2"
    wide = result_of(Equilibria(triangle(), [[0, 2]], where=[x > 1]))
    assert (wide.status, wide.ranges[0].text) == ("refuted", "1 < x < 3/2")
    assert verify(wide.counterexample.certificate())
    either = [[0, 2], [0, 1]]
    assert result_of(Equilibria(triangle(), either, where=[x > 1])).status == "refuted"
    among = result_of(Equilibria(triangle(), either, where=[x > 1], exactly=False))
    assert "no equilibrium is other than these" in verify(among.proof()).claim


def random_plan(random, variant):
    plan = Blueprint(
        "0", directed=random.random() < 0.3, sharing="priority" if variant == 2 else "fair"
    )
    weights = [0, 1, 2, 3, Rational(5, 2), 4, x, x, x + 1, 2 * x, x**2, 3 / (x + 1)]
    for node in (1, 2, 3):
        plan.add_edge(node, random.randrange(node), random.choice(weights))
    for weight in (x, random.choice(weights)):
        plan.add_edge(*random.sample(range(4), 2), weight)
    heavy = [1, 3, x + 1] if variant == 1 else [1]
    if random.random() < 0.5:
        plan.add_leaves(random.randint(1, 3), random.randint(0, 3))
        if variant == 1:
            plan.weigh_players(random.randint(1, 3), random.choice(heavy[1:]))
    else:
        for source in (3, 2, random.randint(1, 3)):
            target = 0 if plan.directed else random.randrange(source)
            plan.add_player(source, target, count=random.randint(1, 2), weight=random.choice(heavy))
    return plan


def every_profile(game):
    """The game in each choice of paths, which networkx lists."""
    graph = nx.MultiDiGraph() if game.directed else nx.MultiGraph()
    graph.add_edges_from((u, v, at, {}) for at, (u, v, _) in enumerate(game.edges))
    ways = [
        [[e[2] for e in way] for way in nx.all_simple_edge_paths(graph, s, t)]
        for s, t, _ in game.players
    ]
    weights = game.player_weights
    if weights and game.root is not None:
        weights = [weights.get(source, 1) for source, *_ in game.players]
    keys = {"directed": game.directed, "player_weights": weights, "sharing": game.sharing}
    return [Game(game.edges, players=game.players, paths=paths, **keys) for paths in product(*ways)]


def holds(interval, value):
    low, high, low_open, high_open = interval
    above = low is None or (value > low if low_open else value >= low)
    return above and (high is None or (value < high if high_open else value <= high))


# Most random games have the price 1 throughout. From seed 11 on, these have three pieces or more.
@pytest.mark.parametrize("seed", [0, 1, 2, 11, 14, 26, 33, 35, 39, 40, 64, 66, 67, 69, 82, 84, 112])
def test_the_price_and_the_equilibria_agree_with_the_solvers(seed):
    variant = seed % 3
    plan = random_plan(Random(seed), variant)
    result = result_of(PriceOfStability(x, plan, where=[x >= 0]))
    assert result.checked_by == ("engine", "verifier")
    pieces = result.checks[0].pieces
    ends = {
        end for piece in pieces for end in piece.interval[:2] if end is not None and end.is_Rational
    }
    for value in {Rational(1, 2), Rational(7, 3), *ends, *(end + Rational(1, 99) for end in ends)}:
        game = plan.substituted({x: value}).game()
        (price,) = (each.value for each in pieces if holds(each.interval, value))
        price = price and Fraction(str(price.subs(x, value)))
        if variant and (plan.player_weights or plan.sharing != "fair"):
            profiles = every_profile(game)
            stable = [each for each in profiles if check(each).equilibrium]
            best = min((each.weight for each in stable), default=None)
            least = min(each.weight for each in profiles)
            assert price == (None if best is None else best / least if least else 1)
            states = [each.paths for each in stable]
        else:
            assert price == design(game).ratio
            states = [
                each.tree if game.root else each.paths for each in equilibria(game).equilibria
            ]
    at_value = [sympy.Eq(x, value)]
    assert result_of(Equilibria(plan, states, where=at_value)).checked_by == ("engine", "verifier")
    assert result_of(Equilibria(plan, states[1:], where=at_value)).status == "refuted"


def test_a_weighted_game_may_have_no_equilibrium(examples):
    game = read_game(examples / "weighted.json")
    assert not any(check(each).equilibrium for each in every_profile(game))
    plan = Blueprint(game.nodes[0], directed=game.directed)
    for u, v, weight in game.edges:
        plan.add_edge(u, v, x * Rational(weight))
    for (source, target, count), weight in zip(game.players, game.player_weights, strict=True):
        plan.add_player(source, target, count=count, weight=weight)
    result = result_of(
        PriceOfStability(x, plan, where=[x >= 0], expected=[(None, x > 0), (1, True)])
    )
    assert table(result) == [("x = 0", "1"), ("x > 0", "no equilibrium")]
    assert "none is an equilibrium" in verify(result.proof()).claim
    assert result_of(PriceOfStability(x, plan, where=[x >= 0], expected=1)).status == "refuted"


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: PriceOfStability(x, directed(x + y), where=[x > 0, y > 0]), "but has x, y"),
        (lambda: PriceOfStability(n, directed(sympy.harmonic(n)), where=[n > 0]), r"n, H\(n\)"),
        (lambda: PriceOfStability(x, directed(), where=[x > 0], expected=y), "no symbol y"),
        (lambda: PriceOfStability(x, directed(), where=[x > 0], expected=[1]), "not a pair"),
        (lambda: PriceOfStability(x, directed(), where=[x > 0], expected=[(1, 2)]), "^expected:"),
        (lambda: PriceOfStability(x, directed()), "below 0"),
        (lambda: Equilibria(triangle().substituted({x: 1}).game(), []), "expected a Blueprint"),
        (lambda: Equilibria(triangle(), [[0]], where=[x > 0]), "tree"),
        (lambda: Equilibria(triangle(), [0, 1], where=[x > 0]), "a state"),
    ],
)
def test_what_does_not_apply_is_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_a_tree_may_have_more_branches_than_python_has_stack():
    plan = Blueprint("r")
    edges = [plan.add_edge(leaf, "r", 1) for leaf in range(1100)]
    result = prove(Claim("star", "Prose.", Equilibria(plan, [edges], exactly=False)))["star"]
    assert (result.status, result.cases) == ("proved", 1)


@pytest.mark.parametrize("rule", ["priority", "weights"])
@pytest.mark.parametrize("nodes", ["aa", "r"])
def test_half_a_leaf_refutes_nothing_under_any_sharing_rule(rule, nodes):
    # The other edge weighs 9 at x = 0 and x = 1, and nothing at x = 1/2.
    plan = Blueprint("r", sharing="priority" if rule == "priority" else "fair")
    plan.add_edge("a", "r", 1)
    plan.add_edge("a", "r", 9 * (2 * x - 1) ** 2)
    for node in nodes:
        plan.add_leaves(node, x)
    if rule == "weights":
        plan.weigh_players("a", 2)
    result = result_of(Equilibria(plan, [[0]], where=[x >= 0, x <= 1]))
    assert (result.status, result.checked_by[-1]) == ("proved", "verifier")
