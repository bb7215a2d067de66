"""Theorem 5: equilibria are independent sets, so the price of stability is hard to approximate."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from flint import fmpq
from sympy import Rational, symbols

from exactgame.constructions import IndependentSetReduction, reduce_independent_set
from exactgame.model.game import state_of
from exactgame.model.network import Network
from exactgame.model.numbers import ZERO
from exactgame.solvers.network_design.equilibria import equilibria
from proofs_check.algebra.functions import Expression
from proofs_check.engine import Claim, Exhaustive, Relations, require, require_finished
from proofs_check.paper.built_graphs import faults_refute
from proofs_check.paper.independent_set_reduction.branch_shapes import (
    GRAPHS,
    delta,
    independent_sets,
    petersen,
)
from proofs_check.paper.independent_set_reduction.whole_graphs import whole_graph_check
from proofs_check.paper.small_games import deviators

k, epsilon = symbols("k epsilon")
GAP_RANGE = [k >= 1, delta > 0, delta <= Rational(1, 12), epsilon > 0, epsilon < Rational(1, 2)]


def theorem_5(thorough: bool) -> Claim:
    small, large = ["K4", "K3,3", "prism"], ["cube", *(["Petersen"] if thorough else [])]
    deltas = ["1/12", "1/13", "1/50", "1/1000", "1e-30"]
    few = ["1/12", "1/1000"] if thorough else ["1/12"]
    satisfiable, unsatisfiable = gap_weights()
    gap, limit = unsatisfiable / satisfiable, Rational(571, 570)
    return Claim(
        "theorem-5",
        "The equilibria are the trees of the independent sets, and a set of m nodes weighs "
        "5n/2 - (1 - delta) m. The gap between satisfiable and unsatisfiable tends to 571/570.",
        Exhaustive(
            [*product(small, deltas), *product(large, few)],
            _equilibria_are_independent_sets,
            scope=f"all trees for each cubic graph of up to 6 nodes with delta = "
            f"{', '.join(deltas)}, and for {', '.join(large)} with {', '.join(few)}",
        ),
        Relations(
            {
                "satisfiable": (satisfiable / k, "==", 570 + 140 * delta + (1 - delta) * epsilon),
                "if not": (unsatisfiable / k, "==", 571 + 139 * delta - (1 - delta) * epsilon),
                "the gap is below its limit": (gap, "<", limit),
                "and within delta + epsilon of it": (gap, ">", limit - delta - epsilon),
            },
            where=GAP_RANGE,
            scope="the gap for all k, delta and epsilon",
        ),
        assumptions=[
            "It is NP-hard to tell cubic graphs of 284k nodes with an independent set of "
            "(140 - epsilon)k from those with none above (139 + epsilon)k (Berman and Karpinski).",
            "All weights are positive, so every equilibrium is a tree.",
        ],
        cross_checks=[
            whole_graph_check(thorough),
            Exhaustive(["K4"], _solver_agrees, scope="the general solver's list for K4"),
        ],
    )


def gap_weights() -> tuple[Expression, Expression]:
    """The weights for Berman and Karpinski's two sizes, from the reduction's own weights."""
    graph, source = petersen(), GRAPHS["Petersen"]
    empty, single = (
        sum(graph.blueprint.edges[edge].weight for edge in graph.gadgets.tree(tops))
        for tops in (source.nodes[:0], source.nodes[:1])
    )
    without_b = empty / len(source.nodes) * 284 * k
    satisfiable, unsatisfiable = ((size * k) for size in (140 - epsilon, 139 + epsilon))
    return without_b + (single - empty) * satisfiable, without_b + (single - empty) * unsatisfiable


class _Subtree(NamedTuple):
    """`worst` is the most that one of its players pays up to its top."""

    nodes: frozenset[int]
    edges: tuple[int, ...]
    worst: fmpq


def _subtrees(network: Network, top: int, taken: frozenset[int], limit: fmpq) -> list[_Subtree]:
    """Every tree below `top` that avoids `taken` and in which nobody pays more than `limit`."""
    found = [_Subtree(frozenset([top]), (), ZERO)]
    for edge in network.leaving[top]:
        child = network.other_end(edge, top)
        for nodes, edges, worst in list(found):
            if child not in taken and child not in nodes:
                for below in _subtrees(network, child, taken | nodes, limit):
                    paid = below.worst + network.weights[edge] / len(below.nodes)
                    if paid <= limit:
                        joined = (*edges, edge, *below.edges)
                        found.append(_Subtree(nodes | below.nodes, joined, max(worst, paid)))
    return found


def _candidate_trees(network: Network, root: int) -> Iterator[tuple[int, ...]]:
    """Every spanning tree in which nobody pays more than her own edge to the root would cost."""
    limit = max(network.weights[edge] for edge in network.leaving[root])
    branches = [
        (nodes, (edge, *edges))
        for edge in network.leaving[root]
        for nodes, edges, worst in _subtrees(
            network, network.other_end(edge, root), frozenset([root]), limit
        )
        if worst + network.weights[edge] / len(nodes) <= limit
    ]
    waiting: list[tuple[frozenset[int], tuple[int, ...]]] = [(frozenset(network.players), ())]
    while waiting:
        left, tree = waiting.pop()
        if not left:
            yield tuple(sorted(tree))
            continue
        first = min(left)
        fitting = (branch for branch in branches if first in branch[0] and branch[0] <= left)
        waiting += [(left - nodes, tree + edges) for nodes, edges in fitting]


def _expected(reduction: IndependentSetReduction) -> set[tuple[tuple[int, ...], Fraction]]:
    nodes, saving = len(reduction.source.nodes), 1 - reduction.delta
    sets = independent_sets(reduction.source)
    return {(reduction.gadgets.tree(each), 5 * nodes // 2 - saving * len(each)) for each in sets}


@faults_refute
def _equilibria_are_independent_sets(case: tuple[str, str]) -> str:
    reduction = reduce_independent_set(GRAPHS[case[0]], delta=case[1])
    network = state_of(reduction.game).network
    trees = _candidate_trees(network, network.index[reduction.blueprint.root])
    games = (reduction.game.with_state(tree=tree) for tree in trees)
    found = {(game.tree or (), Fraction(game.weight)) for game in games if not deviators(game)}
    for tree, _ in sorted(found ^ _expected(reduction))[:1]:
        reason = "The equilibria are not the independent sets, with the stated weights."
        require(False, reason, witness=reduction.game.with_state(tree=tree))
    return f"{len(found)} equilibria, the best of weight {min(weight for _, weight in found)}"


@faults_refute
def _solver_agrees(name: str) -> None:
    reduction = reduce_independent_set(GRAPHS[name])
    result = equilibria(reduction.game)
    require_finished(result.status == "complete")
    listed = {(each.tree or (), Fraction(each.weight)) for each in result.equilibria}
    require(listed == _expected(reduction), "It lists other equilibria.", witness=result)
