"""The Bypass gadget of Lemma 4."""

from dataclasses import dataclass
from functools import lru_cache

from flint import fmpq

from exactgame.constructions.blueprint import Blueprint, Quantity, quantity
from exactgame.constructions.size_limits import size_within
from exactgame.errors import InputError
from exactgame.model.numbers import Rational, rational
from exactgame.sums import exact_sum

MAX_CAPACITY = 100_000


@dataclass(frozen=True)
class BypassGadget:
    """`nodes` and `path` run along the basic path, from the root's neighbour to the connector."""

    connector: str
    nodes: tuple[str, ...]
    path: tuple[int, ...]
    bypass: int
    weight: Quantity


@lru_cache(maxsize=64)
def _length_and_weight(capacity: int) -> tuple[int, Rational]:
    # The sum is below ln(1 + length/capacity), so a length under (e - 1) * capacity is too short.
    length = capacity * 1_718_281 // 1_000_000
    weight = exact_sum(fmpq(1, capacity + step) for step in range(1, length + 1))
    while weight <= 1:
        length += 1
        weight += fmpq(1, capacity + length)
    return length, rational(weight)


def bypass_length(capacity: int) -> int:
    """The paper's ℓ: the least number with H(capacity + ℓ) − H(capacity) > 1.

    >>> bypass_length(1), bypass_length(10)
    (3, 19)
    """
    return _length_and_weight(size_within(capacity, "capacity", 0, MAX_CAPACITY))[0]


def add_bypass(
    blueprint: Blueprint, capacity: Quantity, *, connector: str = "c", length: int | None = None
) -> BypassGadget:
    """Add a Bypass gadget at the root. A symbolic capacity needs the basic path's `length`."""
    capacity = quantity(capacity, "capacity")
    weight: Quantity
    if length is not None:
        length = size_within(length, "length", 1, 2 * MAX_CAPACITY)
        weight = sum(1 / (capacity + step) for step in range(1, length + 1))
    elif isinstance(capacity, Rational):
        length, weight = _length_and_weight(size_within(capacity, "capacity", 0, MAX_CAPACITY))
    else:
        raise InputError("length: it must be given when the capacity is a symbol")
    nodes = (*(f"{connector}.{step}" for step in range(1, length)), connector)
    path = blueprint.add_path((blueprint.root, *nodes), 1, tree=True, role="bypass.path")
    bypass = blueprint.add_edge(connector, blueprint.root, weight, role="bypass.c-r")
    return BypassGadget(connector, nodes, path, bypass, weight)


def bypass_blueprint(
    capacity: Quantity, attached: Quantity, *, length: int | None = None
) -> Blueprint:
    """One gadget of capacity κ, with β = `attached` players behind its connector "c"."""
    blueprint = Blueprint()
    gadget = add_bypass(blueprint, capacity, length=length)
    blueprint.add_leaves(gadget.connector, attached, role="bypass.attached")
    return blueprint
