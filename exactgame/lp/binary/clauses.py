"""Clauses as inequalities, and the proof steps that derive one from a row or from other clauses.

The literal 2v + c says that x[v] = c, so `literal ^ 1` is its negation.
"""

from collections.abc import Iterable, Mapping

from exactgame.lp.binary.inequalities import Fix, Inequality, Refute, Round, Step, Sum, Suppose


def literal_sizes(row: Inequality) -> dict[int, int]:
    """The literals that help to meet the row, and by how much."""
    return {2 * variable + (a > 0): abs(a) for variable, a in row.terms.items()}


def is_clause(row: Inequality) -> bool:
    return row.height() == 1 and row.need() == 1


def clause_of(literals: Iterable[int]) -> Inequality:
    terms = {literal >> 1: 1 if literal & 1 else -1 for literal in literals}
    return Inequality(terms, 1 - sum(a < 0 for a in terms.values()))


def implied_clause(row: Inequality, literals: Iterable[int], steps: list[Step]) -> Inequality:
    """Derive that one of these free literals holds, as the row cannot do without them all."""
    clause = clause_of(literals)
    denial = clause.negation()
    values = {variable: int(a > 0) for variable, a in denial.terms.items()}
    steps += [Suppose(denial), Fix([(denial, 1)], values), Refute(clause, [(row, 1)])]
    return clause


def resolvent(parts: Sum, sizes: Mapping[int, int], steps: list[Step]) -> Inequality:
    """Derive a clause from a sum which says that its literals, times their `sizes`, reach 1."""
    flipped = [literal >> 1 for literal in sizes if not literal & 1]
    steps.append(step := Round(clause_of(sizes), parts, max(sizes.values()), flipped))
    return step.row
