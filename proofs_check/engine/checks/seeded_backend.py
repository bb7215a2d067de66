"""A Hypothesis backend whose draws depend on a seed alone.

The default backend also draws the numbers written in whichever modules are loaded, so two workers
would try different cases. Hypothesis still builds the cases from these draws, and shrinks failures.
"""

import math
import struct
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from random import Random
from typing import Any, TypeVar

from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS, PrimitiveProvider

BACKEND = "exactgame"
AVAILABLE_PROVIDERS[BACKEND] = f"{__name__}.SeededProvider"

_SPECIAL_SHARE = 1 / 8
_BITS = (2, 4, 4, 8, 8, 8, 16, 16, 32, 64, 128)
_NARROW = 2**8
_MOST_REDRAWS = 2000

_Value = TypeVar("_Value")


class _Prefix:
    """The first draws of some cases. It is `spent` once no new case seems to start with them."""

    def __init__(self) -> None:
        self.spent = False
        self.longer: dict[object, _Prefix] = {}


class SeededProvider(PrimitiveProvider):
    """Favours what breaks claims: small numbers, the ends of a range, and ties.

    Hypothesis counts a backend's repeats as examples, so this one steers clear of earlier cases.
    """

    lifetime = "test_function"

    def __init__(self, conjecturedata: Any, /) -> None:
        super().__init__(conjecturedata)
        self._random = Random(0)
        self._integers_of_case: list[int] = []
        self._start = self._drawn = _Prefix()

    @contextmanager
    def per_test_case_context_manager(self) -> Iterator[None]:
        self._integers_of_case.clear()
        self._drawn = self._start
        try:
            yield
        finally:
            self._drawn.spent = True

    def _novel(self, draw: Callable[[], _Value]) -> _Value:
        before = self._drawn
        for _ in range(1 if before.spent else _MOST_REDRAWS):
            value = draw()
            key = value.hex() if isinstance(value, float) else value  # -0.0 is not 0.0.
            self._drawn = before.longer.setdefault(key, _Prefix())
            if not self._drawn.spent:
                return value
        before.spent = True
        return value

    def _chance(self, p: float) -> bool:
        return self._random.random() < p

    def draw_boolean(self, p: float = 0.5) -> bool:
        return self._novel(lambda: self._chance(p))

    def draw_integer(
        self,
        min_value: int | None = None,
        max_value: int | None = None,
        *,
        weights: Mapping[int, float] | None = None,
        shrink_towards: int = 0,
    ) -> int:
        value = self._novel(lambda: self._integer(min_value, max_value, weights, shrink_towards))
        self._integers_of_case.append(value)
        return value

    def _integer(
        self,
        min_value: int | None = None,
        max_value: int | None = None,
        weights: Mapping[int, float] | None = None,
        shrink_towards: int = 0,
    ) -> int:
        low = -math.inf if min_value is None else min_value
        high = math.inf if max_value is None else max_value
        if self._chance(_SPECIAL_SHARE):
            special = (min_value, max_value, 0, *(weights or ()), *self._integers_of_case[-4:])
            return self._random.choice([v for v in special if v is not None and low <= v <= high])
        if (
            min_value is not None
            and max_value is not None
            and (max_value - min_value <= _NARROW or self._chance(1 / 2))
        ):
            return self._random.randint(min_value, max_value)
        centre, reach = max(low, min(shrink_towards, high)), 2 ** self._random.choice(_BITS)
        return self._random.randint(int(max(low, centre - reach)), int(min(high, centre + reach)))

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
        return self._novel(lambda: self._float(min_value, max_value, smallest_nonzero_magnitude))

    def _float(self, low: float, high: float, smallest: float) -> float:
        share = self._random.random()
        ordinary = (
            low * (1 - share) + high * share,
            self._integer() / 2 ** self._random.randrange(8),
            struct.unpack(">d", self._random.randbytes(8))[0],
        )
        allowed = [
            value
            for value in (() if self._chance(_SPECIAL_SHARE) else ordinary)
            if low < value < high and abs(value) >= smallest
        ]
        zero = [0.0] if low < 0 < high else []
        return self._random.choice(allowed or [low, high, *zero])

    def draw_string(self, intervals: Any, *, min_size: int = 0, max_size: int = 2**32) -> str:
        codes: Sequence[int] = intervals
        size = self._size(min_size, max_size) if codes else 0
        return "".join(chr(codes[self.draw_integer(0, len(codes) - 1)]) for _ in range(size))

    def draw_bytes(self, min_size: int = 0, max_size: int = 2**32) -> bytes:
        return bytes(self.draw_integer(0, 255) for _ in range(self._size(min_size, max_size)))

    def _size(self, least: int, most: int) -> int:
        return self._novel(lambda: min(most, least + int(self._random.expovariate(1 / 5))))
