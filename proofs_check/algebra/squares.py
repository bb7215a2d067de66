"""Guessing polynomials whose squares add up to a given one. Whoever asks must check the sum.

A sum of squares is z'Qz for a vector z of monomials and a positive semidefinite matrix Q. Floats
look for Q; it is then rounded, mended exactly, and split into squares.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, product
from operator import add
from typing import Any, TypeAlias

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import to_float
from proofs_check.algebra.functions import Polynomial

Powers: TypeAlias = tuple[int, ...]
Matrix: TypeAlias = list[list[fmpq]]
Places: TypeAlias = dict[Powers, list[tuple[int, int]]]

_MOST_MONOMIALS = 36
_ROUNDS = 1500
_DENOMINATORS = (1, 2, 4, 12, 60, 1000, 10**6)


def square_roots(polynomial: Polynomial, clock: Clock) -> list[Polynomial]:
    terms = {tuple(map(int, powers)): factor for powers, factor in polynomial.terms()}
    if polynomial.total_degree() < 2 or polynomial.leading_coefficient() < 0:
        return []
    basis = _basis(terms)
    places: Places = defaultdict(list)
    for (i, first), (j, second) in product(enumerate(basis), repeat=2):
        places[tuple(map(add, first, second))].append((i, j))
    if len(basis) > _MOST_MONOMIALS or not terms.keys() <= places.keys():
        return []
    for guess in _gram_matrices(terms, places, len(basis), clock):
        splits = (_completed_squares(_mended(guess, d, terms, places)) for d in _DENOMINATORS)
        if rows := next((rows for rows, complete in splits if complete), None):
            break
    else:  # It may still be some squares and a rest that the other facts bound.
        rows = _face(guess) + _completed_squares(_mended(0 * guess, 1, terms, places))[0]
    return [polynomial.context().from_dict(dict(zip(basis, row, strict=True))) for row in rows]


def _basis(terms: dict[Powers, fmpq]) -> list[Powers]:
    """The monomials that can occur. The constant is last, so that it takes what is left over."""
    box = (range(max(powers) // 2, -1, -1) for powers in zip(*terms, strict=True))
    highest = max(map(sum, terms))
    basis = [each for each in islice(product(*box), 5000) if 2 * sum(each) <= highest][-200:]
    while True:
        mixed = {tuple(map(add, a, b)) for a in basis for b in basis if a < b}
        kept = [each for each in basis if tuple(map(add, each, each)) in mixed | terms.keys()]
        if kept == basis:
            return basis
        basis = kept


def _gram_matrices(
    terms: dict[Powers, fmpq], places: Places, size: int, clock: Clock
) -> Iterator[Any]:
    """Douglas and Rachford's iteration, asking for less and less room inside the cone."""
    import numpy

    labels = numpy.zeros((size, size), int)
    for label, entries in enumerate(places.values()):
        labels[tuple(zip(*entries, strict=True))] = label
    counts = numpy.bincount(labels.ravel())
    wanted = numpy.array([to_float(terms.get(powers, fmpq(0))) for powers in places])
    if not abs(wanted).max() < 1e100:
        yield numpy.zeros((size, size))
        return
    for room in (1e-2, 1e-5, 0):
        clock.check()
        state = numpy.zeros((size, size))
        for _ in range(_ROUNDS):
            fitted = (
                state + ((wanted - numpy.bincount(labels.ravel(), state.ravel())) / counts)[labels]
            )
            values, vectors = numpy.linalg.eigh(2 * fitted - state)
            step = (vectors * numpy.maximum(values, room)) @ vectors.T - fitted
            state += step
            if abs(step).max() < 1e-11:
                break
        yield fitted


def _mended(guess: Any, denominator: int, terms: dict[Powers, fmpq], places: Places) -> Matrix:
    """The guess, rounded, and then moved so that z'Qz is exactly the polynomial."""
    rounded = (guess + guess.T) * (denominator / 2)
    matrix = [[fmpq(round(entry), denominator) for entry in row] for row in rounded.tolist()]
    for powers, entries in places.items():
        missing = terms.get(powers, fmpq(0)) - sum(matrix[i][j] for i, j in entries)
        for i, j in entries:
            matrix[i][j] += missing / len(entries)
    return matrix


def _completed_squares(matrix: Matrix) -> tuple[Matrix, bool]:
    """The rows of L' in LDL' while D is not negative, and whether those are all."""
    rows: Matrix = []
    for at, row in enumerate(matrix):
        if row[at] < 0 or (row[at] == 0 and any(row)):
            return rows, False
        if row[at] > 0:
            rows.append([entry / row[at] for entry in row])
            for later in matrix[at + 1 :]:
                later[:] = [a - later[at] * b for a, b in zip(later, rows[-1], strict=True)]
    return rows, True


def _face(guess: Any) -> Matrix:
    """Rounding breaks a singular Q, but its range often has a basis of small fractions."""
    import numpy

    values, vectors = numpy.linalg.eigh(guess)
    span = vectors.T[values > 1e-3 * abs(values).max()]
    for at in range(len(span)):
        pivot = abs(span[at]).argmax()
        row = span[at] / span[at, pivot]
        span -= numpy.outer(span[:, pivot], row)
        span[at] = row
    near = [[Fraction(entry).limit_denominator(24) for entry in row] for row in span.tolist()]
    rows = [[fmpq(*entry.as_integer_ratio()) for entry in row] for row in near]
    return rows + [
        [a + sign * b for a, b in zip(first, second, strict=True)]
        for at, first in enumerate(rows)
        for second in rows[:at]
        for sign in (1, -1)
    ]
