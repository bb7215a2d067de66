"""Formulas on which Theorem 12's graph is held against its definition."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations, cycle, permutations, product
from random import Random
from typing import NamedTuple, TypeAlias

from exactgame.constructions import Formula, SatReduction, reduce_sat
from exactgame.constructions.definitions.sat import formula_graph
from exactgame.constructions.gadgets.sat import LiteralGadget
from exactgame.constructions.reductions.sat import Labels
from proofs_check.engine.claim import Check
from proofs_check.paper.built_graphs import BuiltGraphs, Specimen

Labelled: TypeAlias = tuple[Formula, Labels]

AS_DEFINED = (
    "The builder makes the paper's graph, with every gadget and nothing else, also for formulas "
    "beyond the cross-checks. Each game of 'reduce' is checked when it is built."
)
_LABELS = range(1, 10)


class Scattered(NamedTuple):
    """A seeded formula whose variables recur at any distance, with any signs and labels."""

    clauses: int
    seed: int


@cache
def whole_graph_checks(thorough: bool) -> list[Check]:
    sizes = (10, 20, 40, 80, 300, *((2_000, 20_000) if thorough else ()))
    return [
        BuiltGraphs(
            _single_clauses,
            reduced,
            scope="one clause, with all 84 label triples and all signs",
            specimen=_specimen,
        ),
        BuiltGraphs(
            partial(_runs, thorough),
            reduced,
            scope="a variable of each label in up to 4 clauses, with all signs"
            + (", at each place" if thorough else ""),
        ),
        BuiltGraphs(
            [Scattered(size, seed) for seed, size in enumerate(sizes)],
            _reduced_scattered,
            scope=f"{len(sizes)} seeded formulas of {sizes[0]} to {sizes[-1]:,} clauses",
        ),
    ]


def reduced(case: Labelled) -> SatReduction:
    return reduce_sat(case[0], labels=case[1])


def literal_nodes(gadget: LiteralGadget) -> tuple[str, ...]:
    return gadget.middle, gadget.end, gadget.v1, gadget.v2, gadget.v3


def one_variable_formulas(most: int = 4) -> Iterator[Formula]:
    """x1 in up to four clauses with every sequence of signs. No other variable repeats."""
    for count in range(1, most + 1):
        for signs in product((1, -1), repeat=count):
            yield Formula([[sign, 2 * at, 2 * at + 1] for at, sign in enumerate(signs, 1)])


def neighbouring_labels(label: int, place: int) -> list[int]:
    """The two nearest labels that put this one at place 0, 1 or 2 of a clause, if there are any."""
    near = [label + step for step in (-2, -1, 1, 2)[2 - place : 4 - place]]
    return near if all(each in _LABELS for each in near) else []


def _single_clauses() -> Iterator[Labelled]:
    """The six orders in which a clause can list its literals take turns."""
    orders = cycle(permutations((1, 2, 3)))
    for triple, signs in product(combinations(_LABELS, 3), product((1, -1), repeat=3)):
        clause = [signs[variable - 1] * variable for variable in next(orders)]
        yield Formula([clause]), dict(enumerate(triple, 1))


def _runs(every_place: bool) -> Iterator[Labelled]:
    """Otherwise the places that suit a label take turns."""
    for label in _LABELS:
        suitable = [near for place in range(3) if (near := neighbouring_labels(label, place))]
        for turn, formula in enumerate(one_variable_formulas()):
            for near in suitable if every_place else [suitable[turn % len(suitable)]]:
                yield formula, {v: near[v % 2] for v in formula.variables} | {1: label}


def _reduced_scattered(case: Scattered) -> SatReduction:
    random = Random(case.seed)
    labels: dict[int, int] = {}
    unused: dict[int, list[int]] = {label: [] for label in _LABELS}

    def literal(label: int) -> int:
        # The pool grows with the formula, so that a variable's clauses can lie far apart.
        while len(unused[label]) <= case.clauses // 8:
            labels[variable := len(labels) + 1] = label
            unused[label] += [variable] * 4
        return random.choice((1, -1)) * unused[label].pop(random.randrange(len(unused[label])))

    clauses = [list(map(literal, random.sample(_LABELS, 3))) for _ in range(case.clauses)]
    return reduce_sat(clauses, labels=labels, heavy=f"{6 * case.clauses + 1}/2")


def _specimen() -> Specimen:
    reduction = reduce_sat([[1, 2, 3], [1, -2, 4]], labels="highest")
    clause, (same, opposite) = reduction.gadgets.clauses[0], reduction.gadgets.consistency
    literals = [literal_nodes(each) for each in clause.literals]
    gadgets: dict[str, Sequence[str]] = {
        "literal gadget": literals[-1],
        "clause gadget": [clause.player, *(node for nodes in literals for node in nodes)],
        "consistency gadget for one literal": same.players,
        "consistency gadget for opposite literals": opposite.players,
    }
    clauses, labels = reduction.source.clauses, reduction.gadgets.labels
    defined = partial(formula_graph, clauses, labels, reduction.heavy)
    return Specimen("Theorem 12's graph of two clauses", reduction.blueprint, defined, gadgets)
