"""Theorem 5's branches: which types can stand in an equilibrium, and for which δ."""

from collections import defaultdict
from collections.abc import Iterator
from random import Random

from hypothesis import strategies as draws
from sympy import Rational, Symbol

from exactgame import strategies
from exactgame.constructions import Blueprint, CubicGraph, reduce_independent_set
from exactgame.model.game import state_of
from exactgame.model.spanning_trees import greedy_forest
from proofs_check.engine import (
    Claim,
    Exhaustive,
    Gadget,
    ParameterRange,
    Sampled,
    Stability,
    require,
)
from proofs_check.engine.gadget import OUTSIDE_ROLE
from proofs_check.paper.built_graphs import faults_refute
from proofs_check.paper.independent_set_reduction import branch_shapes
from proofs_check.paper.independent_set_reduction.branch_shapes import GRAPHS, Shape, delta
from proofs_check.paper.independent_set_reduction.whole_graphs import whole_graph_check
from proofs_check.paper.small_games import deviators
from proofs_check.paper.subgraphs import with_tree

_PAPER_RANGE = [delta > 0, delta <= Rational(1, 12)]
_SIDE = {3: "U", 2: "V"}
_ALL_SHAPES = [*branch_shapes.shallow_shapes(), *branch_shapes.deep_bottoms()]
_REST = Symbol("rest")
_FORK: Shape = ((), ())


def theorem_5_branches(thorough: bool) -> Claim:
    graphs = list(GRAPHS) if thorough else ["K4", "K3,3", "prism"]
    no_negative_weight = [delta >= -2]
    return Claim(
        "theorem-5-branches",
        "Every branch is of type A to E. Types C, D and E always hold a player who deviates, and "
        "a tree of types A and B never does.",
        Exhaustive(
            _ALL_SHAPES,
            _has_its_type,
            scope="every branch of depth up to 3, and every bottom of a deeper one",
            complete=True,
        ),
        *_in_every_graph(_PAPER_RANGE),
        ParameterRange(delta, *_in_every_graph(no_negative_weight), *_in_k4(no_negative_weight)),
        scope="every cubic graph and 0 < delta <= 1/12, by all local shapes",
        assumptions=[
            "A branch is a tree whose nodes of U have at most 3 neighbours and those of V at most "
            "2. A deviation by its own edges and edges to the root exists whatever surrounds it.",
            "Above the third ancestor of a deepest leaf, her path costs some amount rest >= 0.",
            "In a simple cubic graph the nodes within two steps of a player form the same tree. "
            "A path that reaches its rim is taken to continue for free.",
            "The builder makes the paper's graph, with every edge and nothing else, also for cubic "
            "graphs beyond the cross-checks. Each game of 'reduce' is checked when it is built.",
        ],
        cross_checks=[
            whole_graph_check(thorough),
            *_in_k4(_PAPER_RANGE),
            Exhaustive(
                graphs, _balls_are_listed, scope=f"each ball of {', '.join(graphs)} is a listed one"
            ),
            Sampled(
                draws.tuples(strategies.cubic_graphs(), draws.integers(0, 10**6)),
                _branches_are_listed,
                scope="each branch of generated trees in generated graphs is a listed one",
                examples=40,
            ),
        ],
    )


def _type_by_definition(degree: int, shape: Shape) -> str:
    height = branch_shapes.height_of(shape)
    if height == 1:
        return "B" if (degree, len(shape)) == (3, 3) else "C" if len(shape) <= 2 else "none"
    return {0: "A", 2: "D"}.get(height, "E")


def _has_its_type(case: tuple[int, Shape]) -> str:
    graph = branch_shapes.petersen()
    nodes, _, tree = graph.embed(*case)
    (branch,) = (each for each in graph.gadgets.branches(tree) if each.nodes[0] == nodes[0])
    require(branch.type == _type_by_definition(*case), "The classifier and the types disagree.")
    require(branch.type != "D" or len(nodes) <= 7, "A branch of type D has over 7 nodes.")
    return f"type {branch.type}, {len(nodes)} nodes from a top in {_SIDE[case[0]]}"


def _gadget(blueprint: Blueprint, name: str, where: list[object], free: list[str]) -> Gadget:
    example = {delta: Rational(1, 12)}
    return Gadget(
        blueprint, name=name, where=where, outside=dict.fromkeys(free, 0), example=example
    )


def _in_every_graph(where: list[object]) -> Iterator[Stability]:
    graph = branch_shapes.petersen()
    balls = defaultdict(list)
    for degree, tops in branch_shapes.neighbourhoods():
        centre = graph.first(degree)
        near, rim = graph.ball(centre)
        name = f"around {centre}, type B at {{{', '.join(tops)}}}"
        cut = graph.cut(graph.gadgets.tree(tops), near + rim)
        balls[centre].append(_gadget(cut, name, where, rim))
    for centre, gadgets in balls.items():
        scope = f"a player of {_SIDE[len(graph.edges_at[centre])]} stays in each ball of A and B"
        yield Stability(*gadgets, players=[centre], scope=scope)
    unstable = defaultdict(list)
    for degree, shape in _ALL_SHAPES:
        if (kind := _type_by_definition(degree, shape)) in "CDE":
            nodes, leaf, tree = graph.embed(degree, shape)
            cut = graph.cut(tree, nodes)
            name = f"type {kind} in {_SIDE[degree]}, {_bracketed(shape)}"
            if kind == "E":
                cut = _with_any_rest(cut)
            its_range = [*where, _REST >= 0] if kind == "E" else where
            unstable[kind, degree, leaf].append(_gadget(cut, name, its_range, nodes))
    for (kind, degree, leaf), gadgets in sorted(unstable.items()):
        scope = (
            f"a deepest leaf deviates in each shape of type {kind} below a node of {_SIDE[degree]}"
        )
        yield Stability(*gadgets, stable=False, players=[leaf], scope=scope)


def _bracketed(shape: Shape) -> str:
    return f"({''.join(map(_bracketed, shape))})"


def _with_any_rest(branch: Blueprint) -> Blueprint:
    """The branch with a path of any cost in place of its top's edge to the root."""
    changed = Blueprint(branch.root)
    for u, v, weight, tree, role in branch.edges:
        on_top = tree and branch.root in (u, v)
        changed.add_edge(
            u, v, _REST if on_top else weight, tree=tree, role=OUTSIDE_ROLE if on_top else role
        )
    return changed


def _in_k4(where: list[object]) -> Iterator[Stability]:
    """Whole games, where nothing is assumed. They show that the derived range cannot grow."""
    graph = branch_shapes.CubicGame(GRAPHS["K4"])
    for degree, shape in ((3, ()), (3, ((), (), ())), (3, _FORK), (2, _FORK)):
        kind, (nodes, _, tree) = _type_by_definition(degree, shape), graph.embed(degree, shape)
        name = f"K4 with type {kind} in {_SIDE[degree]}"
        gadget = _gadget(with_tree(graph.blueprint, tree), name, where, [])
        yield Stability(gadget, stable=kind != "C", players=nodes if kind == "C" else None)


def _ball_loads(source: CubicGraph, tops: tuple[str, ...], centres: list[str] | None) -> set[Shape]:
    graph = branch_shapes.CubicGame(source)
    loads = reduce_independent_set(source).to_game(tops).loads
    for centre in centres or graph.edges_at:
        near, rim = graph.ball(centre)
        require(len({*near, *rim}) == len(near + rim), f"The ball around {centre} is no tree.")
    return {graph.ball_loads(loads, centre) for centre in centres or graph.edges_at}


@faults_refute
def _balls_are_listed(name: str) -> str:
    listed: set[Shape] = set()
    for degree, tops in branch_shapes.neighbourhoods():
        listed |= _ball_loads(GRAPHS["Petersen"], tops, [branch_shapes.petersen().first(degree)])
    sets = branch_shapes.independent_sets(GRAPHS[name])
    for tops in sets:
        balls = _ball_loads(GRAPHS[name], tops, None)
        require(balls <= listed, f"A ball for {tops} is not listed.")
    return f"{len(sets)} trees of types A and B"


@faults_refute
def _branches_are_listed(case: tuple[CubicGraph, int]) -> None:
    reduction, graph = reduce_independent_set(case[0]), branch_shapes.CubicGame(case[0])
    edges = list(range(len(reduction.game.edges)))
    Random(case[1]).shuffle(edges)
    game = reduction.game.with_state(tree=greedy_forest(state_of(reduction.game).network, edges))
    state = state_of(game)
    for kind, nodes, _ in reduction.branches(state.edges):
        top = nodes[0]
        found = len(graph.edges_at[top]), branch_shapes.shape_below(game, top)
        if kind == "E":
            leaf = state.network.index[nodes[-1]]
            top = state.network.names[state.network.nodes_along(leaf, state.path(leaf))[2]]
            found = 5 - len(graph.edges_at[top]), (branch_shapes.shape_below(game, top),)
        listed = branch_shapes.deep_bottoms() if kind == "E" else branch_shapes.shallow_shapes()
        require(found in listed, f"The branch at {nodes[0]} is not listed.", witness=game)
        moves = kind in "AB" or deviators(game, nodes)
        require(moves, f"Nobody deviates in the branch at {nodes[0]}.", witness=game)
