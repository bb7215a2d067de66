"""Bin packing instances, and the step to the strict form that Theorem 3 starts from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import lcm

from exactgame.constructions.size_limits import size_within
from exactgame.errors import InputError
from exactgame.model.numbers import Number, Rational, abbreviated, exact, rational, whole_number
from exactgame.model.validation import as_list

MAX_BINS = 100_000
MAX_FILLERS = 100_000


@dataclass(frozen=True, init=False)
class BinPacking:
    """Do the items fit into `bins` bins? A packing gives each item's bin, counted from 0."""

    sizes: tuple[Rational, ...]
    capacity: Rational
    bins: int

    def __init__(self, sizes: Iterable[Number], *, capacity: Number, bins: int) -> None:
        listed = enumerate(as_list(sizes, "sizes"), 1)
        vars(self).update(
            sizes=tuple(positive(size, f"size of item {item}") for item, size in listed),
            capacity=positive(capacity, "capacity"),
            bins=size_within(bins, "bins", 1, MAX_BINS),
        )

    @property
    def slack(self) -> Rational:
        """The bins' total capacity less the items' total size."""
        return Rational(self.bins * self.capacity - sum(self.sizes))

    @property
    def overfull(self) -> bool:
        """Whether the items exceed the bins' total, or one item exceeds a bin."""
        return self.slack < 0 or any(size > self.capacity for size in self.sizes)

    @property
    def is_strict(self) -> bool:
        """Whether all numbers are even, and the items could only fit by filling every bin."""
        even = all(number % 2 == 0 for number in (self.capacity, *self.sizes))
        return even and self.slack == 0 and not self.overfull

    def fits(self, packing: Sequence[int]) -> bool:
        return max(levels(self, packing)) <= self.capacity


def positive(value: object, place: str) -> Rational:
    if (number := exact(value, place)) <= 0:
        raise InputError(f"{place}: {abbreviated(number)} is not positive")
    return rational(number)


def read_packing(instance: BinPacking, packing: Sequence[int]) -> tuple[int, ...]:
    listed = as_list(packing, "packing")
    if len(listed) != len(instance.sizes):
        raise InputError(f"packing: {len(listed)} bins given for {len(instance.sizes)} items")
    bins = tuple(whole_number(bin_, f"packing[{item}]") for item, bin_ in enumerate(listed))
    if max(bins, default=0) >= instance.bins:
        raise InputError(f"packing: bins are numbered from 0 to {instance.bins - 1}")
    return bins


def levels(instance: BinPacking, packing: Sequence[int]) -> list[Rational]:
    """How full each bin is."""
    filled = [Rational(0)] * instance.bins
    for size, bin_ in zip(instance.sizes, read_packing(instance, packing), strict=True):
        filled[bin_] = Rational(filled[bin_] + size)
    return filled


def common_denominator(instance: BinPacking) -> int:
    return lcm(instance.capacity.denominator, *(size.denominator for size in instance.sizes))


@dataclass(frozen=True)
class StrictForm:
    """A strict `instance` that packs exactly when `source` does.

    Its first items are those of `source` times `scale`, and the rest are fillers of size 2. An
    overfull source has no such form, so a fixed instance that does not pack stands for it.
    """

    source: BinPacking
    instance: BinPacking
    scale: int

    def forward(self, packing: Sequence[int]) -> tuple[int, ...]:
        """Complete a packing of `source` with the fillers."""
        if not self.source.fits(packing):
            raise InputError("packing: it puts more than the capacity into a bin")
        rooms = (self.source.capacity - level for level in levels(self.source, packing))
        fillers = (bin_ for bin_, room in enumerate(rooms) for _ in range(room * self.scale // 2))
        return (*read_packing(self.source, packing), *fillers)

    def back(self, packing: Sequence[int]) -> tuple[int, ...]:
        """Drop the fillers from a packing of `instance`."""
        if not self.instance.fits(packing):
            raise InputError("packing: it puts more than the capacity into a bin")
        return read_packing(self.instance, packing)[: len(self.source.sizes)]


def to_strict(source: BinPacking) -> StrictForm:
    """Clear the denominators, fill up with unit items and double. A strict instance stays as it is.

    >>> strict = to_strict(BinPacking(["0.5", 1], capacity=1, bins=2)).instance
    >>> [int(size) for size in strict.sizes], int(strict.capacity)
    ([2, 4, 2], 4)
    """
    if source.is_strict:
        return StrictForm(source, source, 1)
    if source.overfull:
        return StrictForm(source, BinPacking([4, 4, 4], capacity=6, bins=2), 1)
    scale = 2 * common_denominator(source)
    fillers = size_within(source.slack * scale / 2, "unit items to fill the bins", 0, MAX_FILLERS)
    sizes = [size * scale for size in source.sizes] + [Rational(2)] * fillers
    strict = BinPacking(sizes, capacity=source.capacity * scale, bins=source.bins)
    return StrictForm(source, strict, scale)
