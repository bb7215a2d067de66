"""The time limit of the public solvers."""

from collections.abc import Callable
from typing import TypeVar

from exactgame.clock import DEFAULT_TIME_LIMIT, Clock, OutOfTime

Instance = TypeVar("Instance")
Answer = TypeVar("Answer")


def within_limit(
    search: Callable[[Instance, Clock], Answer], instance: Instance, time_limit: float | None
) -> Answer:
    try:
        return search(instance, Clock(DEFAULT_TIME_LIMIT if time_limit is None else time_limit))
    except OutOfTime:
        raise TimeoutError("the source problem was not solved within the time limit") from None
