"""Linear programs, their bases, and the three answers with their witnesses."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from flint import fmpq

Vector = dict[int, fmpq]
"""A sparse vector: the indices that are absent hold zero."""


class Row(NamedTuple):
    """lower <= sum of coefficient * x[column] <= upper, over distinct columns.

    A side that is None is absent.
    """

    columns: Sequence[int]
    coefficients: Sequence[fmpq]
    lower: fmpq | None
    upper: fmpq | None


@dataclass
class Program:
    """Minimise costs . x subject to lower <= x <= upper and the rows. None is no bound."""

    costs: list[fmpq]
    lower: list[fmpq | None]
    upper: list[fmpq | None]
    rows: list[Row]


class Status(IntEnum):
    """Where a column or a row stands: at a bound, in the basis, or free and resting at zero."""

    LOWER = 0
    BASIC = 1
    UPPER = 2
    ZERO = 3


class Basis(NamedTuple):
    columns: list[Status]
    rows: list[Status]


@dataclass(frozen=True)
class Optimum:
    """An optimal basic solution, with the duals that prove it.

    A row's dual is positive only if its lower side binds, and negative only if its upper side
    does. A column's reduced cost is its cost less the sum of dual * coefficient.
    """

    value: fmpq
    point: list[fmpq]
    duals: list[fmpq]
    basis: Basis


@dataclass(frozen=True)
class Infeasible:
    """Row multipliers, signed like duals, whose combination no point within the bounds meets.

    They are all zero if some column or row has its lower bound above its upper bound.
    """

    farkas: list[fmpq]


@dataclass(frozen=True)
class Unbounded:
    """A feasible point, and a direction that stays feasible for ever while the cost falls."""

    point: list[fmpq]
    ray: list[fmpq]
