"""Build programs from plain numbers, and check answers with `Fraction` alone."""

from fractions import Fraction

from flint import fmpq

from exactgame.lp.program import Infeasible, Optimum, Program, Row, Status


def to_fmpq(number):
    return None if number is None else fmpq(*Fraction(number).as_integer_ratio())


def to_fraction(number):
    return None if number is None else Fraction(int(number.p), int(number.q))


def make_program(costs, bounds, rows):
    """Each row is (lower, coefficients, upper), with a list or a dict of coefficients."""
    made = []
    for lower, coefficients, upper in rows:
        entries = coefficients if isinstance(coefficients, dict) else dict(enumerate(coefficients))
        values = [to_fmpq(value) for value in entries.values()]
        made.append(Row(list(entries), values, to_fmpq(lower), to_fmpq(upper)))
    lower, upper = ([to_fmpq(pair[side]) for pair in bounds] for side in (0, 1))
    return Program([to_fmpq(cost) for cost in costs], lower, upper, made)


def all_bounds(program):
    pairs = [*zip(program.lower, program.upper, strict=True), *(row[2:] for row in program.rows)]
    return [(to_fraction(lower), to_fraction(upper)) for lower, upper in pairs]


def dot(left, right):
    return sum(to_fraction(a) * to_fraction(b) for a, b in zip(left, right, strict=True))


def with_activities(program, point):
    assert len(point) == len(program.costs)
    activities = [dot(row.coefficients, [point[j] for j in row.columns]) for row in program.rows]
    return [*map(to_fraction, point), *activities]


def check_feasible(program, point):
    values = with_activities(program, point)
    for value, (lower, upper) in zip(values, all_bounds(program), strict=True):
        assert lower is None or lower <= value
        assert upper is None or value <= upper


def proved_bound(program, costs, multipliers):
    """The lower bound on costs . x that weak duality draws from the multipliers."""
    reduced = [to_fraction(cost) for cost in costs]
    multipliers = [to_fraction(multiplier) for multiplier in multipliers]
    for row, multiplier in zip(program.rows, multipliers, strict=True):
        for column, coefficient in zip(row.columns, row.coefficients, strict=True):
            reduced[column] -= multiplier * to_fraction(coefficient)
    total = 0
    for weight, (lower, upper) in zip(reduced + multipliers, all_bounds(program), strict=True):
        if weight:
            bound = lower if weight > 0 else upper
            assert bound is not None
            total += weight * bound
    return total


def check_basis(program, optimum):
    statuses = optimum.basis.columns + optimum.basis.rows
    assert statuses.count(Status.BASIC) == len(optimum.basis.rows) == len(program.rows)
    values = with_activities(program, optimum.point)
    for status, value, (lower, upper) in zip(statuses, values, all_bounds(program), strict=True):
        places = {Status.LOWER: lower, Status.UPPER: upper, Status.ZERO: 0, Status.BASIC: value}
        assert value == places[status]
        assert status != Status.ZERO or (lower, upper) == (None, None)


def check_ray(program, ray):
    assert dot(program.costs, ray) < 0
    changes = with_activities(program, ray)
    for change, (lower, upper) in zip(changes, all_bounds(program), strict=True):
        assert lower is None or change >= 0
        assert upper is None or change <= 0


def check_answer(program, answer):
    if isinstance(answer, Optimum):
        check_feasible(program, answer.point)
        check_basis(program, answer)
        assert to_fraction(answer.value) == dot(program.costs, answer.point)
        assert to_fraction(answer.value) == proved_bound(program, program.costs, answer.duals)
    elif isinstance(answer, Infeasible):
        assert proved_bound(program, [fmpq(0)] * len(program.costs), answer.farkas) > 0
    else:
        check_feasible(program, answer.point)
        check_ray(program, answer.ray)
