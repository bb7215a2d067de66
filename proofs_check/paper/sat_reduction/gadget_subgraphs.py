"""The parts of Theorem 12's graph that its lemmas speak of, with K and the n_j as symbols.

A light edge is named for the set it is in: "c1:x2" is the edge of E(x2) in clause c1.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import combinations, pairwise, product
from typing import NamedTuple

from sympy import Rational, symbols

from exactgame import strategies
from exactgame.constructions import Blueprint, Formula, add_formula
from exactgame.constructions.definitions.sat import formula_graph, n_of_label
from exactgame.constructions.gadgets.sat import ConsistencyGadget, LiteralGadget, literal_name
from exactgame.constructions.inspection import building, inspect_blueprint
from exactgame.constructions.reductions.sat import SatGadgets, SatReduction
from proofs_check.algebra.functions import Expression
from proofs_check.engine import Exhaustive, Gadget, Sampled, require
from proofs_check.engine.checks.finite import Test
from proofs_check.engine.claim import Check
from proofs_check.paper.built_graphs import faults_refute
from proofs_check.paper.sat_reduction.whole_graphs import (
    Labelled,
    literal_nodes,
    neighbouring_labels,
    one_variable_formulas,
    reduced,
)
from proofs_check.paper.subgraphs import induced_subgraph, unlabelled_edges

K = symbols("K")
n, n1, n2, n3, a1, a2, b1, b2, m1, m2 = symbols("n n1 n2 n3 a1 a2 b1 b2 m1 m2", integer=True)

# Below this, an edge of the literal gadget has negative weight.
LEAST_K = Rational(1, 12)
CHAIN = [n3 >= 7, n2 >= 4 * n3**2, n1 >= 4 * n2**2]
PLACES = list(product(range(3), repeat=2))

ASSUMPTIONS = [
    "The paper's graph of any formula holds this gadget with the same weights and loads, and its "
    "n_j are in range.",
    "The rest of the graph touches the gadget only at the root and at nodes u(c, l). A path that "
    "leaves it pays alone for an edge outside the tree, of weight at least K.",
]


class Subgraph(NamedTuple):
    """`chains` are the literal gadgets of each clause that it holds, from the root down."""

    gadget: Gadget
    chains: Sequence[Sequence[LiteralGadget]]
    players: Sequence[str]

    @property
    def literals(self) -> list[LiteralGadget]:
        return [literal for chain in self.chains for literal in chain]

    def balanced(self, paid: frozenset[str]) -> bool:
        return all((true in paid) != (false in paid) for true, false in map(_names, self.literals))


def _names(literal: LiteralGadget) -> tuple[str, str]:
    true, false = (literal_name(sign * literal.literal) for sign in (1, -1))
    return f"{literal.clause}:{true}", f"{literal.clause}:{false}"


def _nodes(chains: Iterable[Sequence[LiteralGadget]], players: Iterable[str]) -> list[str]:
    literals = [literal for chain in chains for literal in chain]
    return [*(node for g in literals for node in literal_nodes(g)), *players]


def _chains(gadgets: SatGadgets, link: ConsistencyGadget) -> list[tuple[LiteralGadget, ...]]:
    return [
        clause.literals[: clause.literals.index(last) + 1]
        for last in (link.first, link.second)
        for clause in gadgets.clauses
        if last in clause.literals
    ]


def _subgraph(
    name: str,
    whole: Blueprint,
    chains: Sequence[Sequence[LiteralGadget]],
    players: Sequence[str],
    where: list[Expression],
) -> Subgraph:
    cut = induced_subgraph(whole, _nodes(chains, players))
    position = {(edge.u, edge.v): at for at, edge in enumerate(cut.edges)}
    outside: dict[str, Expression] = {}
    light, example = {}, {K: 100}
    for chain in chains:
        for label, each in enumerate(chain, 10 - len(chain)):
            true, false = _names(each)
            light[false] = position[each.start, each.middle]
            light[true] = position[each.middle, each.end]
            outside |= {each.middle: K, each.end: K}
            example[each.load] = n_of_label(label)
    gadget = Gadget(
        cut, name=name, where=where, subsidizable=light, outside=outside, example=example
    )
    return Subgraph(gadget, chains, players)


def _with_symbols(
    formula: Formula, labels: Mapping[int, int], loads: Mapping[int, Expression]
) -> tuple[Blueprint, SatGadgets]:
    """The whole graph, which must be the paper's for all K and n_j before it is cut."""
    whole, example = Blueprint(), {load: n_of_label(label) for label, load in loads.items()}
    with building():
        gadgets = add_formula(whole, formula, heavy=K, labels=labels, loads=loads)
        defined = formula_graph(formula.clauses, labels, K, loads)
        inspect_blueprint(whole, defined, example | {K: 100})
    return whole, gadgets


@cache
def clause_subgraph(least_k: Expression) -> Subgraph:
    """A clause gadget with its three literal gadgets."""
    whole, gadgets = _with_symbols(Formula([[1, 2, 3]]), {1: 7, 2: 8, 3: 9}, {7: n1, 8: n2, 9: n3})
    (clause,) = gadgets.clauses
    return _subgraph("clause", whole, [clause.literals], [clause.player], [*CHAIN, least_k <= K])


@cache
def consistency_subgraph(same: bool, places: tuple[int, int], least_k: Expression) -> Subgraph:
    """A consistency gadget of x1, with `places` literal gadgets above x1 in its two clauses."""
    loads = {1: a1, 2: a2, 3: b1, 4: b2, 5: n, 6: m1, 7: m2}
    first, second = [(6, 7), (2, 6), (1, 2)][places[0]], [(6, 7), (4, 6), (3, 4)][places[1]]
    labels = dict(enumerate((5, *first, *second), 1))
    whole, gadgets = _with_symbols(Formula([[1, 2, 3], [1 if same else -1, 4, 5]]), labels, loads)
    (link,) = gadgets.consistency
    chains, where = _chains(gadgets, link), [n >= 7, least_k <= K]
    for chain in chains:
        where += [up.load >= 4 * down.load**2 for up, down in pairwise(chain)]
    name = (
        f"{'same' if same else 'opposite'} literals at places {places[0] + 1} and {places[1] + 1}"
    )
    return _subgraph(name, whole, chains, link.players, where)


def _require_copy(
    reduction: SatReduction,
    model: Subgraph,
    chains: Sequence[Sequence[LiteralGadget]],
    players: Sequence[str],
) -> None:
    """Both `ASSUMPTIONS`, for the gadget on these chains and players of a whole graph."""
    blueprint, literals = reduction.blueprint, [literal for chain in chains for literal in chain]
    game = induced_subgraph(blueprint, _nodes(chains, players)).game()
    loads = {each.load: real.load for each, real in zip(model.literals, literals, strict=True)}
    same = unlabelled_edges(game) == unlabelled_edges(
        model.gadget.game({K: reduction.heavy, **loads})
    )
    require(same, f"The gadget of {players[0]} is not the one that was checked.", witness=game)
    inside = set(game.nodes)
    boundary = {blueprint.root, *(node for each in literals for node in (each.middle, each.end))}
    for u, v, weight, tree, _ in blueprint.edges:
        if not (u in inside and v in inside):
            require(inside.intersection((u, v)) <= boundary, f"{u} - {v} enters at another node.")
            require(tree or weight >= reduction.heavy, f"{u} - {v} is lighter than K.")


@faults_refute
def _clauses_are_copies(case: Labelled) -> None:
    reduction = reduced(case)
    for clause in reduction.gadgets.clauses:
        _require_copy(reduction, clause_subgraph(1), [clause.literals], [clause.player])


def _pairs_are_copies(same: bool, case: Labelled) -> None:
    reduction = reduced(case)
    for link in reduction.gadgets.consistency:
        if (link.first.literal == link.second.literal) == same:
            first, second = _chains(reduction.gadgets, link)
            model = consistency_subgraph(same, (len(first) - 1, len(second) - 1), 1)
            _require_copy(reduction, model, [first, second], link.players)


def _label_triples() -> list[Labelled]:
    return [(Formula([[1, -2, 3]]), dict(enumerate(t, 1))) for t in combinations(range(1, 10), 3)]


def _surroundings() -> Iterator[Labelled]:
    for formula in one_variable_formulas():
        for own, others in ((7, (8, 9)), (8, (7, 9)), (9, (7, 8))):
            if formula.clauses[0][0] > 0:
                yield formula, {v: others[v % 2] for v in formula.variables} | {1: own}


def _pairs_by_label(same: bool) -> Iterator[Labelled]:
    """Each label in every two places where it fits, below the nearest labels."""
    formula = Formula([[1, 2, 3], [1 if same else -1, 4, 5]])
    for label, places in product(range(1, 10), PLACES):
        near = [each for place in places for each in neighbouring_labels(label, place)]
        if len(near) == 4:
            yield formula, dict(enumerate((label, *near), 1))


def _generated(test: Test) -> Sampled:
    formulas = strategies.formulas_3sat4(max_clauses=5).map(lambda formula: (formula, "lowest"))
    return Sampled(
        formulas, test, scope="the gadget and its borders, in generated formulas", examples=10
    )


@cache
def clause_assumptions() -> list[Check]:
    return [
        Exhaustive(
            _label_triples,
            _clauses_are_copies,
            scope="the gadget and its borders, with the true n_j of all 84 label triples",
        ),
        Exhaustive(
            _surroundings,
            _clauses_are_copies,
            scope="the gadget and its borders, with every run of consistency gadgets at each place",
        ),
        _generated(_clauses_are_copies),
    ]


@cache
def consistency_assumptions(same: bool) -> list[Check]:
    test = faults_refute(partial(_pairs_are_copies, same))
    return [
        Exhaustive(
            lambda: _pairs_by_label(same),
            test,
            scope="the gadget and its borders, with the true n_j of all 9 labels at any two places",
        ),
        Exhaustive(
            _surroundings,
            test,
            scope="the gadget and its borders, in every run of consistency gadgets",
        ),
        _generated(test),
    ]
