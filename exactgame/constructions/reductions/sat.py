"""Theorem 12: from satisfiability to all-or-nothing enforcement."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.constructions.definitions.sat import formula_graph
from exactgame.constructions.gadgets.sat import (
    LABELS,
    ClauseGadget,
    ConsistencyGadget,
    LiteralGadget,
    add_auxiliary,
    add_clause,
    add_opposite_consistency,
    add_same_consistency,
    label_load,
)
from exactgame.constructions.inspection import building
from exactgame.constructions.reductions.base import BaseReduction, inspect_reduction
from exactgame.constructions.size_limits import size_within
from exactgame.constructions.sources.cnf import Assignment, Conversion, Formula, holds, to_3sat4
from exactgame.errors import InputError, quoted
from exactgame.model.frozen import FrozenMapping
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import Number, Rational, abbreviated, counted, exact, rational
from exactgame.model.validation import read_subsidies

MAX_CLAUSES = 20_000
_HEAVY_PER_CLAUSE = 1000

Labels = Mapping[int, int] | Literal["lowest", "highest"]


def label_variables(formula: Formula, labels: Labels = "lowest") -> Mapping[int, int]:
    """Labels from 1 to 9 that differ within each clause of a 3SAT-4 formula.

    Each variable in turn takes the "lowest" or the "highest" free label; given labels are checked.
    """
    if isinstance(labels, Mapping):
        return _checked_labels(formula, labels)
    if labels not in ("lowest", "highest"):
        raise InputError(f"labels: expected 'lowest', 'highest' or a table, got {quoted(labels)}")
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for clause in formula.clauses:
        for literal in clause:
            neighbours[abs(literal)].update(map(abs, clause))
    order = LABELS if labels == "lowest" else LABELS[::-1]
    chosen: dict[int, int] = {}
    for variable in formula.variables:
        taken = {chosen.get(neighbour) for neighbour in neighbours[variable]}
        chosen[variable] = next(label for label in order if label not in taken)
    return FrozenMapping(chosen)


def _checked_labels(formula: Formula, labels: Mapping[int, int]) -> Mapping[int, int]:
    chosen = {
        variable: size_within(labels.get(variable), f"label of variable {variable}", 1, 9)
        for variable in formula.variables
    }
    for number, clause in enumerate(formula.clauses, 1):
        if len({chosen[abs(literal)] for literal in clause}) < len(clause):
            raise InputError(f"labels: two variables of clause {number} have the same label")
    return FrozenMapping(chosen)


@dataclass(frozen=True)
class SatGadgets:
    """The gadgets of a formula, and where they lie in the blueprint."""

    labels: Mapping[int, int]
    clauses: tuple[ClauseGadget, ...]
    consistency: tuple[ConsistencyGadget, ...]

    @property
    def literals(self) -> tuple[LiteralGadget, ...]:
        return tuple(literal for clause in self.clauses for literal in clause.literals)

    def light_edges(self, assignment: Assignment) -> tuple[int, ...]:
        """The edges of E(ℓ) for every literal ℓ that the assignment makes true."""
        return tuple(
            gadget.true_edge if holds(gadget.literal, assignment) else gadget.false_edge
            for gadget in self.literals
        )


def add_formula(
    blueprint: Blueprint,
    formula: Formula,
    *,
    heavy: Quantity,
    labels: Labels = "lowest",
    loads: Mapping[int, Quantity] | None = None,
) -> SatGadgets:
    """Add every gadget of a 3SAT-4 formula. `loads` replaces the paper's n_j, by label."""
    if not formula.is_3sat4:
        raise InputError("the formula is not 3SAT-4; convert it with to_3sat4")
    label_of = label_variables(formula, labels)
    load_of = {label: label_load(label) for label in LABELS} | dict(loads or {})
    clauses = []
    for number, clause in enumerate(formula.clauses, 1):
        ordered = sorted(clause, key=lambda literal: label_of[abs(literal)])
        its_loads = [load_of[label_of[abs(literal)]] for literal in ordered]
        clauses.append(add_clause(blueprint, f"c{number}", ordered, loads=its_loads, heavy=heavy))
    links = _add_consistency(blueprint, clauses, heavy)
    touching = defaultdict(list)
    for link in links:
        touching[link.first.clause].append(link)
        touching[link.second.clause].append(link)
    for gadget in clauses:
        add_auxiliary(blueprint, gadget, consistency=touching[gadget.literals[0].clause])
    return SatGadgets(label_of, tuple(clauses), tuple(links))


def _add_consistency(
    blueprint: Blueprint, clauses: Iterable[ClauseGadget], heavy: Quantity
) -> list[ConsistencyGadget]:
    appearances = defaultdict(list)
    for clause in clauses:
        for gadget in clause.literals:
            appearances[abs(gadget.literal)].append(gadget)
    links = []
    for variable in sorted(appearances):
        for first, second in pairwise(appearances[variable]):
            same = first.literal == second.literal
            add = add_same_consistency if same else add_opposite_consistency
            links.append(add(blueprint, first, second, heavy=heavy))
    return links


@dataclass(frozen=True)
class SatReduction(BaseReduction):
    """All-or-nothing subsidies within `budget` enforce `game` exactly when `source` is satisfiable.

    Otherwise enforcing it costs at least `heavy`.
    """

    conversion: Conversion = field(repr=False)
    heavy: Rational
    gadgets: SatGadgets = field(repr=False)

    @property
    def source(self) -> Formula:
        return self.conversion.source

    @property
    def budget(self) -> int:
        """Three times the number of clauses of the 3SAT-4 formula."""
        return 3 * len(self.gadgets.clauses)

    def __str__(self) -> str:
        formula = self.conversion.formula
        made = "" if formula == self.source else f", made from {_size(self.source)}"
        return (
            f"Theorem 12 on a 3SAT-4 formula of {_size(formula)}{made}. All-or-nothing subsidies "
            f"of {self.budget} enforce the tree if it is satisfiable; if not, they cost at least "
            f"K = {abbreviated(self.heavy)}."
        )

    def to_game(self, assignment: Assignment) -> Game:
        """The game with the subsidies that stand for these values of the source's variables."""
        edges = self.gadgets.light_edges(self.conversion.forward(assignment))
        return self.game.with_subsidies({edge: self.game.edges[edge].weight for edge in edges})

    def to_source(self, subsidies: Mapping[int, Number]) -> Assignment:
        """The values that a consistent balanced light assignment of subsidies stands for."""
        network = state_of(self.game).network
        paid = read_subsidies(network, subsidies)
        values: dict[int, bool] = {}
        for gadget in self.gadgets.literals:
            true = gadget.true_edge in paid
            if true == (gadget.false_edge in paid):
                raise InputError(
                    f"subsidies: not balanced at {gadget.end}; exactly one of the edges "
                    f"{gadget.false_edge} and {gadget.true_edge} must be subsidised"
                )
            variable, value = abs(gadget.literal), true == (gadget.literal > 0)
            if values.setdefault(variable, value) != value:
                raise InputError(f"subsidies: not consistent, x{variable} is both true and false")
        light = set(self.gadgets.light_edges(values))
        for edge, amount in paid.items():
            if edge not in light or amount != network.weights[edge]:
                raise InputError(
                    f"subsidies: {network.edge_label(edge)} is not a fully subsidised light edge"
                )
        return self.conversion.back(values)


def _size(formula: Formula) -> str:
    clauses, variables = len(formula.clauses), len(formula.variables)
    return f"{counted(clauses, 'clause')} on {counted(variables, 'variable')}"


def reduce_sat(
    formula: Formula | Iterable[Iterable[int]],
    *,
    heavy: Number | None = None,
    labels: Labels = "lowest",
) -> SatReduction:
    """Build Theorem 12's game for any CNF formula. K = `heavy` defaults to 1000 for each clause.

    >>> reduction = reduce_sat([[1, 2, -3]])
    >>> len(reduction.game.nodes), reduction.budget
    (17, 3)
    """
    conversion = to_3sat4(formula if isinstance(formula, Formula) else Formula(formula))
    count = len(conversion.formula.clauses)
    size_within(count, "clauses after the conversion to 3SAT-4", 1, MAX_CLAUSES)
    weight = rational(exact(_HEAVY_PER_CLAUSE * count if heavy is None else heavy, "heavy"))
    if weight <= 3 * count:
        raise InputError(
            f"heavy: K = {abbreviated(weight)} must exceed 3|C| = {3 * count}, "
            "or the budget could pay for a heavy edge"
        )
    blueprint, label_of = Blueprint(), label_variables(conversion.formula, labels)
    with building():
        gadgets = add_formula(blueprint, conversion.formula, heavy=weight, labels=label_of)
        reduction = SatReduction(conversion, weight, gadgets, blueprint=blueprint)
        inspect_reduction(reduction, formula_graph(conversion.formula.clauses, label_of, weight))
    return reduction
