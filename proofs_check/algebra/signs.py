"""The signs that a function takes on a region. The answer may hold too many, never too few.

The last parameter is eliminated first. On a half-line the polynomial is a sum of powers of the
distance from the end, and on an interval a sum of Bernstein polynomials. Those are nonnegative, so
coefficients that agree in sign settle it, and they depend on earlier parameters only. A
polynomial in one parameter is decided exactly, from its real roots.
"""

from math import comb

from flint import fmpq

from proofs_check.algebra.cells import cells_of
from proofs_check.algebra.functions import Function, Polynomial, Signs as Signs, sign_of
from proofs_check.algebra.regions import Axis, End, Region

ANY, NONNEGATIVE, NONZERO = frozenset({-1, 0, 1}), frozenset({0, 1}), frozenset({-1, 1})
POSITIVE, NEGATIVE, ZERO = frozenset({1}), frozenset({-1}), frozenset({0})


def signs(function: Function, region: Region) -> Signs:
    """All three signs, if the function may have a pole in the region."""
    if not function.variables:
        return frozenset({sign_of(function.constant)})
    if (found := region.known_signs.get(function)) is None:
        if function.bottom.is_one():
            found = _polynomial_signs(function, region)
        elif 0 in (below := _factored_signs(function.bottom, region)):
            found = ANY
        else:
            found = _times(signs(Function(function.top), region), below)
        region.known_signs[function] = found
    return found


def _times(first: Signs, second: Signs) -> Signs:
    return frozenset(a * b for a in first for b in second)


def _polynomial_signs(polynomial: Function, region: Region) -> Signs:
    if settled := _signs_above_corner(polynomial, region):
        return settled
    if {sign_of(polynomial.at(point)) for point in region.probes} >= NONZERO:
        return ANY
    variable = polynomial.variables[-1]
    axis = region.axes[variable]
    found = _signs_on(axis, _coefficients(polynomial.top, variable), region)
    if len(found) == 1:
        return found
    if len(polynomial.variables) == 1 and axis.independent:
        cells = cells_of([polynomial], variable, axis)
        return frozenset(cell.sign(polynomial, variable) for cell in cells)
    if found == ANY and sum(power for _, power in polynomial.top.factor()[1]) > 1:
        return _factored_signs(polynomial.top, region)
    return found


def _signs_above_corner(polynomial: Function, region: Region) -> Signs | None:
    """A shortcut for half-lines: all distances from the lower ends are substituted at once."""
    images = region.from_corner
    if not all(images[variable][1] for variable in polynomial.variables):
        return None
    shifted = polynomial.top.compose(*(image for image, _ in images))
    coefficients = shifted.coeffs()
    if not coefficients or min(coefficients) < 0 < max(coefficients):
        return None
    sign = frozenset({sign_of(coefficients[0])})
    if shifted(*[0] * len(images)):
        return sign
    # It vanishes at the corner, which an open end may exclude.
    return None if any(axis.low and axis.low.open for axis in region.axes) else sign | ZERO


def _factored_signs(polynomial: Polynomial, region: Region) -> Signs:
    content, factors = polynomial.factor()
    found = frozenset({sign_of(content)})
    for factor, power in factors:
        found = _times(found, frozenset(sign**power for sign in signs(Function(factor), region)))
    return found


def _coefficients(polynomial: Polynomial, variable: int) -> list[Function]:
    found: list[Function] = []
    while not polynomial.is_zero():
        found.append(Function(polynomial.subs({variable: 0})))
        polynomial = polynomial.derivative(variable) / len(found)
    return found


def _signs_on(axis: Axis, coefficients: list[Function], region: Region) -> Signs:
    low, high, _ = axis
    if low and high:
        terms = _bernstein(_around(low.value, high.value - low.value, coefficients))
        needed = [position for position, end in ((0, low), (-1, high)) if not end.open]
    elif end := low or high:
        terms = _around(end.value, region.field.number(1 if low else -1), coefficients)
        needed = [] if end.open else [0]
    else:
        zero = End(region.field.number(0))
        halves = (Axis(zero, None), Axis(None, zero))
        return frozenset().union(*(_signs_on(half, coefficients, region) for half in halves))
    return _signs_of_sum(terms, needed, region)


def _signs_of_sum(terms: list[Function], alone: list[int], region: Region) -> Signs:
    """Each term has a positive factor, except at a closed end, where one of `alone` is left."""
    found: list[Signs] = []
    union: Signs = frozenset()
    for term in terms:
        found.append(signs(term, region))
        union |= found[-1]
        if union >= NONZERO:
            return ANY
    strict = union - ZERO
    if strict in found and all(found[position] == strict for position in alone):
        return strict
    return union | ZERO


def _around(origin: Function, step: Function, coefficients: list[Function]) -> list[Function]:
    """The coefficients in t of the polynomial at origin + step * t."""
    shifted = list(coefficients)
    for lowest in range(len(shifted) - 1):
        for power in range(len(shifted) - 2, lowest - 1, -1):
            shifted[power] += shifted[power + 1] * origin
    scale = step
    for power in range(1, len(shifted)):
        shifted[power] *= scale
        scale *= step
    return shifted


def _bernstein(coefficients: list[Function]) -> list[Function]:
    degree = len(coefficients) - 1
    return [
        sum(
            (coefficients[k] * fmpq(comb(j, k), comb(degree, k)) for k in range(1, j + 1)),
            coefficients[0],
        )
        for j in range(degree + 1)
    ]
