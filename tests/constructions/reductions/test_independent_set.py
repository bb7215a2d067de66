from fractions import Fraction
from itertools import combinations

import networkx
import pytest
from brute_force import Definitions
from hypothesis import given, settings, strategies as st

from exactgame import InputError, check
from exactgame.constructions import CubicGraph, reduce_independent_set, solve_independent_set

K4 = list(combinations("abcd", 2))
deltas = st.sampled_from([Fraction(1, 12), Fraction(1, 10**30)])


def cubic_graphs(most_nodes):
    sizes = st.sampled_from(range(4, most_nodes + 1, 2))
    return st.builds(networkx.random_regular_graph, st.just(3), sizes, st.integers(0, 999))


def independent_sets(graph):
    cliques = networkx.enumerate_all_cliques(networkx.complement(graph))
    return [set(), *(set(map(str, clique)) for clique in cliques)]


@given(cubic_graphs(30))
def test_the_solver_agrees_with_networkx(graph):
    found = solve_independent_set(CubicGraph(graph.edges))
    assert not graph.subgraph(map(int, found)).edges
    assert len(set(found)) == networkx.max_weight_clique(networkx.complement(graph), None)[1]


def test_the_solver_heeds_its_time_limit():
    graph = CubicGraph(networkx.random_regular_graph(3, 1000, seed=0).edges)
    with pytest.raises(TimeoutError):
        solve_independent_set(graph, time_limit=0.1)


@settings(max_examples=15)
@given(cubic_graphs(10), deltas)
def test_independent_sets_map_to_equilibria_and_back(graph, delta):
    reduction = reduce_independent_set(graph.edges, delta=delta)
    for nodes in independent_sets(graph):
        game = reduction.to_game(nodes)
        assert check(game).equilibrium
        assert game.weight == Fraction(5 * len(graph), 2) - (1 - delta) * len(nodes)
        assert set(reduction.to_source(game.tree)) == nodes


@given(cubic_graphs(8), deltas, st.data())
def test_a_tree_maps_back_exactly_when_it_is_an_equilibrium(graph, delta, data):
    reduction = reduce_independent_set(graph.edges, delta=delta)
    start = reduction.to_game(data.draw(st.sampled_from(independent_sets(graph))))
    preferred = data.draw(st.sets(st.integers(0, len(start.edges) - 1)))
    ranked = networkx.Graph()
    for at, (u, v, _) in enumerate(start.edges):
        ranked.add_edge(u, v, at=at, weight=0 if at in preferred else 1 if at in start.tree else 2)
    tree = [edge["at"] for *_, edge in networkx.minimum_spanning_edges(ranked)]
    game = start.with_state(tree=tree)
    if check(game).equilibrium:
        assert reduction.to_game(reduction.to_source(tree)) == game
    else:
        with pytest.raises(InputError, match="not A or B"):
            reduction.to_source(tree)


def test_an_equilibrium_by_the_definitions():
    definitions = Definitions(reduce_independent_set(K4).to_game(["a"]).to_json())
    assert definitions.is_equilibrium(definitions.state, {})


@pytest.mark.parametrize(
    ("kind", "depth", "parents"),
    [
        ("A", 1, {"u(a)": "r"}),
        ("B", 2, {"u(a)": "r", "v(a,b)": "u(a)", "v(a,c)": "u(a)", "v(a,d)": "u(a)"}),
        ("C", 2, {"u(a)": "r", "v(a,b)": "u(a)"}),
        ("C", 2, {"v(a,b)": "r", "u(a)": "v(a,b)", "u(b)": "v(a,b)"}),
        ("D", 3, {"u(a)": "r", "v(a,b)": "u(a)", "v(a,c)": "u(a)", "u(b)": "v(a,b)"}),
        ("E", 4, {"u(a)": "r", "v(a,b)": "u(a)", "u(b)": "v(a,b)", "v(b,c)": "u(b)"}),
    ],
)
def test_branch_types(kind, depth, parents):
    reduction = reduce_independent_set(K4)
    position = {frozenset((u, v)): at for at, (u, v, _) in enumerate(reduction.game.edges)}
    others = set(reduction.game.nodes) - {"r"}
    branches = reduction.branches(position[frozenset((v, parents.get(v, "r")))] for v in others)
    assert (kind, tuple(parents), depth) in branches
    assert len(branches) == 1 + len(others) - len(parents)


def test_names_with_commas_stay_apart():
    game = reduce_independent_set(combinations(["a", "a,b", "b,c", "c"], 2)).game
    assert len(game.nodes) == 11


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda: CubicGraph(K4[1:]), "node 'a' has degree 2, not 3"),
        (lambda: CubicGraph([*K4, ("a", "a")]), "has a loop"),
        (lambda: CubicGraph([*K4, ("b", "a")]), "given twice"),
        (lambda: CubicGraph([]), "no edge"),
        (lambda: CubicGraph([(1, 2, 3)]), "expected two nodes"),
        (lambda: reduce_independent_set(K4, delta=0), "outside the reduction's range"),
        (lambda: reduce_independent_set(K4, delta="1/11"), "outside the reduction's range"),
        (lambda: reduce_independent_set(K4).to_game(["a", "b"]), "not independent"),
        (lambda: reduce_independent_set(K4).to_game(["z"]), "no node 'z'"),
    ],
)
def test_mistakes_are_named(use, message):
    with pytest.raises(InputError, match=message):
        use()
