"""CNF formulas, and the step from any of them to 3SAT-4."""

import numbers
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from exactgame.errors import InputError, quoted
from exactgame.model.frozen import FrozenMapping
from exactgame.model.validation import as_list

MAX_VARIABLE = 10**18

Clause: TypeAlias = tuple[int, ...]
Assignment: TypeAlias = Mapping[int, bool]


@dataclass(frozen=True, init=False)
class Formula:
    """A conjunction of clauses. The literal -3 is the negation of variable 3."""

    clauses: tuple[Clause, ...]

    def __init__(self, clauses: Iterable[Iterable[int]]) -> None:
        listed = enumerate(as_list(clauses, "clauses"), 1)
        read = tuple(_read_clause(clause, f"clause {number}") for number, clause in listed)
        object.__setattr__(self, "clauses", read)

    @property
    def variables(self) -> tuple[int, ...]:
        """The variables that appear, in rising order."""
        return tuple(sorted({abs(literal) for clause in self.clauses for literal in clause}))

    @property
    def is_3sat4(self) -> bool:
        """Whether each clause has three different variables, each in at most four clauses."""
        uses = Counter(abs(literal) for clause in self.clauses for literal in clause)
        triples = all(len(clause) == len(set(map(abs, clause))) == 3 for clause in self.clauses)
        return triples and max(uses.values(), default=0) <= 4

    def satisfied_by(self, assignment: Assignment) -> bool:
        require_values(self, assignment)
        return all(any(holds(literal, assignment) for literal in each) for each in self.clauses)


def _read_clause(clause: object, place: str) -> Clause:
    literals = as_list(clause, place)
    for literal in literals:
        whole = isinstance(literal, numbers.Integral) and not isinstance(literal, bool)
        if not (whole and 0 < abs(literal) <= MAX_VARIABLE):
            raise InputError(f"{place}: {quoted(literal)} is not a literal, such as 3 or -3")
    return tuple(map(int, literals))


def holds(literal: int, assignment: Assignment) -> bool:
    return bool(assignment[abs(literal)]) == (literal > 0)


def require_values(formula: Formula, assignment: Assignment) -> None:
    if not isinstance(assignment, Mapping):
        raise InputError(f"assignment: expected {{variable: value}}, got {quoted(assignment)}")
    for variable in formula.variables:
        if variable not in assignment:
            raise InputError(f"assignment: variable {variable} has no value")


@dataclass(frozen=True)
class Conversion:
    """A 3SAT-4 `formula` that is satisfiable exactly when `source` is.

    `definitions` holds, for each new variable in turn, the literals whose conjunction it equals.
    """

    source: Formula
    formula: Formula
    definitions: Mapping[int, Clause]

    def forward(self, assignment: Assignment) -> Assignment:
        """Values for `formula`, which satisfy it exactly when `assignment` satisfies `source`."""
        require_values(self.source, assignment)
        values = {variable: bool(assignment[variable]) for variable in self.source.variables}
        for variable, literals in self.definitions.items():
            values[variable] = all(holds(literal, values) for literal in literals)
        return FrozenMapping({variable: values[variable] for variable in self.formula.variables})

    def back(self, assignment: Assignment) -> Assignment:
        """Values for `source`, which satisfy it if `assignment` satisfies `formula`."""
        require_values(self.formula, assignment)
        # A variable that stood only in tautologies is gone, and any value will do.
        return FrozenMapping({v: bool(assignment.get(v, False)) for v in self.source.variables})


def to_3sat4(source: Formula) -> Conversion:
    """Convert any formula. One that is 3SAT-4 already, and has a clause, stays as it is.

    >>> conversion = to_3sat4(Formula([[1, -2]]))
    >>> conversion.formula.is_3sat4, len(conversion.formula.clauses)
    (True, 6)
    """
    rewriter = _Rewriter(max(source.variables, default=0))
    distinct = (tuple(dict.fromkeys(clause)) for clause in source.clauses)
    kept = [clause for clause in distinct if len(set(map(abs, clause))) == len(clause)]
    short = [part for clause in kept for part in rewriter.split(clause)]
    clauses = [part for clause in rewriter.spread(short) for part in rewriter.pad(clause)]
    if not clauses:  # A game needs an edge.
        clauses = [(rewriter.define(), rewriter.define(), rewriter.define())]
    return Conversion(source, Formula(clauses), FrozenMapping(rewriter.definitions))


class _Rewriter:
    def __init__(self, last_variable: int) -> None:
        self._first_new = last_variable + 1
        self.definitions: dict[int, Clause] = {}

    def define(self, *conjunction: int) -> int:
        variable = self._first_new + len(self.definitions)
        self.definitions[variable] = conjunction
        return variable

    def split(self, clause: Clause) -> list[Clause]:
        """Cut a long clause into a chain, whose links say that every literal so far is false."""
        if len(clause) <= 3:
            return [clause]
        parts: list[Clause] = []
        carried = clause[0]
        for literal in clause[1:-2]:
            link = self.define(-carried, -literal)
            parts.append((carried, literal, link))
            carried = -link
        return [*parts, (carried, *clause[-2:])]

    def spread(self, clauses: list[Clause]) -> list[Clause]:
        """Give a variable of over four clauses one copy for every two, equal by a cycle of ⇒."""
        uses = Counter(abs(literal) for clause in clauses for literal in clause)
        copies = {
            variable: [variable, *(self.define(variable) for _ in range((count - 1) // 2))]
            for variable, count in uses.items()
            if count > 4
        }
        seen: defaultdict[int, int] = defaultdict(int)

        def renamed(literal: int) -> int:
            if (variable := abs(literal)) not in copies:
                return literal
            copy = copies[variable][seen[variable] // 2]
            seen[variable] += 1
            return copy if literal > 0 else -copy

        cycles = [(-ring[at - 1], copy) for ring in copies.values() for at, copy in enumerate(ring)]
        return [*(tuple(map(renamed, clause)) for clause in clauses), *cycles]

    def pad(self, clause: Clause) -> list[Clause]:
        """Fill a short clause with false literals. Five clauses force each to be false."""
        forcing: list[Clause] = []
        while len(clause) < 3:
            true, a, b, c = (self.define() for _ in range(4))
            forcing += [(true, -a, -b), (true, b, -c), (true, c, a), (a, -b, -c), (-a, b, c)]
            clause = (*clause, -true)
        return [clause, *forcing]
