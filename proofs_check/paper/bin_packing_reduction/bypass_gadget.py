"""Lemma 4: who deviates in the Bypass gadget."""

from functools import cache

from sympy import symbols

from exactgame.constructions import Blueprint
from exactgame.constructions.definitions.bin_packing import bypass_graph
from exactgame.constructions.gadgets.bypass import bypass_blueprint
from exactgame.constructions.inspection import building, inspect_blueprint
from exactgame.solvers.stability.check import check
from proofs_check.algebra.functions import Expression
from proofs_check.engine import Claim, Exhaustive, Gadget, Relations, Stability, require
from proofs_check.paper.bin_packing_reduction.whole_graphs import built_bypass, bypass_checks
from proofs_check.paper.built_graphs import faults_refute
from proofs_check.paper.small_games import deviators

kappa, beta, i = symbols("kappa beta i", integer=True)
FULL = [kappa >= 1, beta >= kappa]
SHORT = [beta >= 0, kappa > beta]


def lemma_4(thorough: bool) -> Claim:
    lengths = range(1, 17 if thorough else 9)
    capacities = range(1, 121 if thorough else 31)
    edge = _with_symbols(kappa + i - 1, beta + i - 1, 1)
    return Claim(
        "lemma-4",
        "In a Bypass gadget of capacity kappa with beta players attached, the connector deviates "
        "if beta < kappa; otherwise no player of the basic path does.",
        Stability(_bypass(edge, "edge i alone", False, i >= 1), stable=False),
        Stability(_bypass(edge, "edge i alone", True, i >= 1), stable=True),
        Relations(
            {"an edge below the player": (_detour_term(i), ">", 0)},
            where=[kappa >= 1, beta >= 0, i >= 1],
        ),
        scope="all kappa >= 1, beta >= 0 and lengths of the basic path, edge by edge",
        assumptions=[
            "The gadget is a cycle, so each player has one other path. Edge i from the connector "
            "has load beta + i, and the bypass edge weighs the sum of 1/(kappa + i).",
            "So her margin is a sum over i: for an edge of her own path, the margin in the "
            "one-edge gadget 'edge i alone'; for an edge below her, a positive term.",
            "The builder makes the paper's gadget, also for kappa beyond the cross-checks.",
        ],
        cross_checks=[
            *bypass_checks(thorough),
            Relations(
                {
                    f"length {length}, {below} edges below her": _margin_by_edges(length, below)
                    for length in lengths
                    for below in range(length)
                },
                where=[kappa >= 1, beta >= 0],
                scope=f"the margins are those sums in the gadgets of length up to {lengths[-1]}",
            ),
            Stability(*(_whole(length, False) for length in lengths), stable=False, players=["c"]),
            Stability(*(_whole(length, True) for length in lengths), stable=True),
            Exhaustive(
                [(k, b) for k in capacities for b in sorted({0, k - 1, k, k + 1})],
                _true_length_gadget,
                scope=f"the paper's length for kappa up to {capacities[-1]}, beta 0 or near kappa",
            ),
        ],
    )


def _with_symbols(capacity: Expression, attached: Expression, length: int) -> Blueprint:
    """The builder's gadget, which must be the paper's for all values of the symbols."""
    with building():
        built = bypass_blueprint(capacity, attached, length=length)
        defined = bypass_graph(capacity, attached, length)
        inspect_blueprint(built, defined, {kappa: 4, beta: 4, i: 1})
    return built


def _bypass(blueprint: Blueprint, name: str, full: bool, *more: object) -> Gadget:
    return Gadget(
        blueprint,
        name=f"Bypass gadget, {name}",
        where=[*(FULL if full else SHORT), *more],
        example={kappa: 4, beta: 4 if full else 3} | ({i: 1} if more else {}),
    )


@cache
def _whole(length: int, full: bool) -> Gadget:
    return _bypass(_with_symbols(kappa, beta, length), f"length {length}", full)


def _detour_term(position: Expression) -> Expression:
    return 1 / (beta + position + 1) + 1 / (kappa + position)


def _margin_by_edges(length: int, below: int) -> tuple[Expression, str, Expression]:
    own = length - below
    whole, player = _whole(length, True), "c" if below == 0 else f"c.{own}"
    margin = whole.cost(player, range(own, length + 1)) - whole.cost(player)
    alone = _whole(1, True)
    one_edge = alone.cost("c", [1]) - alone.cost("c")
    terms = [
        _detour_term(at + 1)
        if at < below
        else one_edge.xreplace({kappa: kappa + at, beta: beta + at})
        for at in range(length)
    ]
    return margin, "==", sum(terms)


@faults_refute
def _true_length_gadget(case: tuple[int, int]) -> str:
    (capacity, attached), game = case, built_bypass(case)
    length = len(game.edges) - 1
    assumed = [0, *range(attached + 1, attached + length + 1)]
    require(sorted(game.loads) == assumed, "The loads are not beta + i.", witness=game)
    right = deviators(game, ["c"]) if attached < capacity else check(game)
    require(right, "The lemma fails.", witness=game)
    return f"length {length}: {'c deviates' if attached < capacity else 'stable'}"
