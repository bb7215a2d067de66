"""A Hypothesis backend whose draws depend on a seed alone.

The default backend also draws the numbers written in whichever modules are loaded, so two workers
would try different cases. Hypothesis still builds the cases from these draws, and shrinks failures.
"""

import math
import struct
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from random import Random
from typing import Any

from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS, PrimitiveProvider

BACKEND = "exactgame"
AVAILABLE_PROVIDERS[BACKEND] = f"{__name__}.SeededProvider"

_SPECIAL_SHARE = 1 / 8
_BITS = (2, 4, 4, 8, 8, 8, 16, 16, 32, 64, 128)
_NARROW = 2**8


class SeededProvider(PrimitiveProvider):
    """Favours what breaks claims: small numbers, the ends of a range, and ties."""

    lifetime = "test_function"

    def __init__(self, conjecturedata: Any, /) -> None:
        super().__init__(conjecturedata)
        self._random = Random(0)
        self._integers_of_case: list[int] = []

    @contextmanager
    def per_test_case_context_manager(self) -> Iterator[None]:
        self._integers_of_case.clear()
        yield

    def draw_boolean(self, p: float = 0.5) -> bool:
        return self._random.random() < p

    def draw_integer(
        self,
        min_value: int | None = None,
        max_value: int | None = None,
        *,
        weights: Mapping[int, float] | None = None,
        shrink_towards: int = 0,
    ) -> int:
        low = -math.inf if min_value is None else min_value
        high = math.inf if max_value is None else max_value
        if self.draw_boolean(_SPECIAL_SHARE):
            special = (min_value, max_value, 0, *(weights or ()), *self._integers_of_case[-4:])
            value = self._random.choice([v for v in special if v is not None and low <= v <= high])
        elif (
            min_value is not None
            and max_value is not None
            and (max_value - min_value <= _NARROW or self.draw_boolean())
        ):
            value = self._random.randint(min_value, max_value)
        else:
            centre, reach = max(low, min(shrink_towards, high)), 2 ** self._random.choice(_BITS)
            value = self._random.randint(
                int(max(low, centre - reach)), int(min(high, centre + reach))
            )
        self._integers_of_case.append(value)
        return value

    def draw_float(
        self,
        *,
        min_value: float = -math.inf,
        max_value: float = math.inf,
        allow_nan: bool = True,
        smallest_nonzero_magnitude: float,
    ) -> float:
        if allow_nan and self.draw_boolean(_SPECIAL_SHARE / 4):
            return math.nan
        share = self._random.random()
        ordinary = (
            min_value * (1 - share) + max_value * share,
            self.draw_integer() / 2 ** self._random.randrange(8),
            struct.unpack(">d", self._random.randbytes(8))[0],
        )
        allowed = [
            value
            for value in (() if self.draw_boolean(_SPECIAL_SHARE) else ordinary)
            if min_value < value < max_value and abs(value) >= smallest_nonzero_magnitude
        ]
        zero = [0.0] if min_value < 0 < max_value else []
        return self._random.choice(allowed or [min_value, max_value, *zero])

    def draw_string(self, intervals: Any, *, min_size: int = 0, max_size: int = 2**32) -> str:
        codes: Sequence[int] = intervals
        size = self._size(min_size, max_size) if codes else 0
        return "".join(chr(codes[self.draw_integer(0, len(codes) - 1)]) for _ in range(size))

    def draw_bytes(self, min_size: int = 0, max_size: int = 2**32) -> bytes:
        return bytes(self.draw_integer(0, 255) for _ in range(self._size(min_size, max_size)))

    def _size(self, least: int, most: int) -> int:
        return min(most, least + int(self._random.expovariate(1 / 5)))
