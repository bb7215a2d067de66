"""Limits on work and memory that follow a certificate's size. They count, and read no clock.

A rule calls `spend` before work that the file's length does not bound, and `hold` for such memory.
An item of the file that takes one pass over the game calls `allow_pass`: the pass itself is not
counted, and arithmetic on long numbers within it is. Outside `limited`, nothing is refused.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property

# A unit of work is about one simple step of Python, or a microsecond. Memory is in bytes.
BASE_WORK, WORK_PER_BYTE, WORK_PER_GAME_BYTE = 2_000_000, 20, 4
BASE_MEMORY, MEMORY_PER_BYTE = 400_000_000, 500


class OverLimit(Exception):
    """The certificate is neither accepted nor rejected."""


def size_of(document: object) -> int:
    """About the length of a parsed document as JSON without spaces: padding buys nothing."""
    size, stack = 0, [document]
    while stack:
        value = stack.pop()
        if isinstance(value, str):
            size += len(value) + 3
        elif isinstance(value, int):
            size += value.bit_length() * 3 // 10 + 2
        elif isinstance(value, list) and len(value) > 16 and set(map(type, value)) == {int}:
            size += 2 + 2 * len(value) + sum(map(int.bit_length, value)) * 3 // 10
        elif isinstance(value, list | dict):
            size += 2
            stack += [*value, *value.values()] if isinstance(value, dict) else value
        else:
            size += len(str(value)) + 1
    return size


@dataclass
class Meter:
    """What has been used. The sizes are measured only once the base amounts run out."""

    document: object
    work: int = 0
    memory: int = 0
    passes: int = 0
    allowed: int = 0
    game: object = None
    load_digits: int = 0

    @cached_property
    def size(self) -> int:
        return size_of(self.document)

    @cached_property
    def game_size(self) -> int:
        return size_of(self.game) + self.load_digits

    @property
    def work_limit(self) -> int:
        for_passes = self.passes and self.passes * WORK_PER_GAME_BYTE * self.game_size
        return BASE_WORK + WORK_PER_BYTE * self.size + for_passes + self.allowed

    @property
    def memory_limit(self) -> int:
        return BASE_MEMORY + MEMORY_PER_BYTE * self.size


_METER: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def limited(meter: Meter | None) -> Iterator[None]:
    """Count on this meter; with None, lift the limits."""
    token = _METER.set(meter)
    try:
        yield
    finally:
        _METER.reset(token)


def spend(work: int) -> None:
    if work and (meter := _METER.get()):
        meter.work += work
        if meter.work > BASE_WORK and meter.work > meter.work_limit:
            raise OverLimit(f"{meter.work_limit:,} units of work")


def hold(memory: int) -> None:
    if meter := _METER.get():
        meter.memory += memory
        if meter.memory > BASE_MEMORY and meter.memory > meter.memory_limit:
            raise OverLimit(f"{meter.memory_limit // 10**6:,} MB of memory")


def release(memory: int) -> None:
    if meter := _METER.get():
        meter.memory -= memory


def allow(work: int) -> None:
    if meter := _METER.get():
        meter.allowed += work


def allow_pass(count: int = 1) -> None:
    if meter := _METER.get():
        meter.passes += count


def measure_game(document: object, edges: int, players: int) -> None:
    """Say what a pass goes over. Any edge may have a load as long as the number of all players."""
    if (meter := _METER.get()) and meter.game is None:
        digits = players.bit_length() * 3 // 10
        meter.game = document
        if digits > 20:
            meter.load_digits = edges * min(digits, size_of(document))
            hold(3 * edges * digits)  # Loads, shares and estimates.
