"""Contradictions by linear programming: products of facts and squares that add up to zero.

If no product is negative and one is positive, no point satisfies the facts. For linear facts this
is Farkas's lemma, and always succeeds.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, islice
from math import inf, prod
from typing import Any, NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import to_float
from proofs_check.algebra.functions import Polynomial, Signs
from proofs_check.algebra.smt import numeral, rational_value, solve
from proofs_check.algebra.squares import square_roots

_MOST_PRODUCTS = 400


class _Product(NamedTuple):
    """It is never negative; if `strict`, never zero either."""

    factors: tuple[Polynomial, ...]
    strict: bool = False

    @property
    def degree(self) -> int:
        return sum(int(factor.total_degree()) for factor in self.factors)

    def times(self, other: "_Product") -> "_Product":
        return _Product(self.factors + other.factors, self.strict and other.strict)


def zero_sum(
    facts: Sequence[tuple[Polynomial, Signs]], hints: Sequence[Polynomial], clock: Clock
) -> list[tuple[fmpq, tuple[Polynomial, ...]]] | None:
    """Positive weights for some products. `hints` are polynomials whose squares may help."""
    if not (basic := list(_nonnegative(facts))):
        return None
    one = basic[0].factors[0] ** 0
    if found := _weights([_Product((), True), *basic], one, clock):
        return found
    roots = [*hints, *(root for each in basic for root in square_roots(-prod(each.factors), clock))]
    squares = [_Product((root, root)) for root in {str(root): root for root in roots}.values()]
    monomials = [
        g for at, g in enumerate(one.context().gens()) if any(f.degrees()[at] for f, _ in facts)
    ]
    zeros = [_Product((sign * f,)) for f, signs in facts if signs == {0} for sign in (1, -1)]
    highest = max(each.degree for each in basic)
    for degree in range(highest, highest + 3):
        families = [
            _products(basic, degree),
            _squares_times(basic, squares, degree),
            _squares_times(basic, list(_small_squares(monomials, one, degree // 2)), degree),
            (
                z.times(_Product((m,)))
                for z in zeros
                for m in _up_to(monomials, one, degree - z.degree)
            ),
        ]
        columns = [each for family in families for each in islice(family, _MOST_PRODUCTS)]
        if (support := _likely(columns, one, clock)) and (found := _weights(support, one, clock)):
            return found
    return None


def _nonnegative(facts: Sequence[tuple[Polynomial, Signs]]) -> Iterator[_Product]:
    for polynomial, signs in (fact for fact in facts if not fact[0].is_constant()):
        for side in (side for side in (1, -1) if -side not in signs):
            yield _Product((side * polynomial,), 0 not in signs)
        if signs == {-1, 1}:
            yield _Product((polynomial, polynomial), True)


def _products(basic: list[_Product], degree: int) -> Iterator[_Product]:
    """Those of few factors first."""
    level = [(0, _Product((), True))]
    while level:
        yield from (product for _, product in level)
        longer = ((at, p.times(basic[at])) for start, p in level for at in range(start, len(basic)))
        level = [(at, product) for at, product in longer if product.degree <= degree]


def _squares_times(
    basic: list[_Product], squares: list[_Product], degree: int
) -> Iterator[_Product]:
    for product in islice(_products(basic, degree - 2), _MOST_PRODUCTS):
        yield from (s.times(product) for s in squares if s.degree + product.degree <= degree)


def _up_to(variables: list[Polynomial], one: Polynomial, degree: int) -> Iterator[Polynomial]:
    for size in range(degree + 1):
        yield from (
            prod(each, start=one) for each in combinations_with_replacement(variables, size)
        )


def _small_squares(variables: list[Polynomial], one: Polynomial, degree: int) -> Iterator[_Product]:
    monomials = list(islice(_up_to(variables, one, degree), 20))
    binomials = (a + sign * b for a, b in combinations(monomials, 2) for sign in (-1, 1))
    return (_Product((root, root)) for root in (*monomials[1:], *binomials))


def _likely(columns: list[_Product], one: Polynomial, clock: Clock) -> list[_Product]:
    """The few products that a solution in floats uses. The exact solver is too slow for all."""
    import highspy

    clock.check()
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("solver", "simplex")
    solver.addRow(1.0, 1.0, 0, [], [])
    row_of: dict[tuple[int, ...], int] = {}
    for column in columns:
        expanded: Polynomial = prod(column.factors, start=one)
        largest = max(map(abs, expanded.coeffs()), default=1)
        entries = {0: 1.0} if column.strict else {}
        for powers, factor in expanded.terms():
            if powers not in row_of:
                row_of[powers] = len(row_of) + 1
                solver.addRow(0.0, 0.0, 0, [], [])
            entries[row_of[powers]] = to_float(factor / largest)
        solver.addCol(1.0, 0.0, inf, len(entries), list(entries), list(entries.values()))
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return []
    return [c for c, weight in zip(columns, solver.getSolution().col_value, strict=True) if weight]


def _weights(
    columns: list[_Product], one: Polynomial, clock: Clock
) -> list[tuple[fmpq, tuple[Polynomial, ...]]] | None:
    names = [f"w{at}" for at in range(len(columns))]
    rows = defaultdict(list)
    for name, column in zip(names, columns, strict=True):
        expanded: Polynomial = prod(column.factors, start=one)
        for powers, factor in expanded.terms():
            rows[powers].append(f"(* {numeral(factor)} {name})")
    strict = " ".join(name for name, column in zip(names, columns, strict=True) if column.strict)
    script = [f"(declare-const {name} Real) (assert (>= {name} 0.0))" for name in names]
    script += (f"(assert (= 0.0 (+ 0.0 {' '.join(row)})))" for row in rows.values())
    _, values = solve([*script, f"(assert (= 1.0 (+ 0.0 {strict})))"], names, "QF_LRA", clock)
    if values is None:
        return None
    weights = zip(map(rational_value, values), columns, strict=True)
    return [(weight, column.factors) for weight, column in weights if weight]
