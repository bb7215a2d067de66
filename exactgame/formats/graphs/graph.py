"""What a graph file says, before any option is applied."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from exactgame.errors import InputError, quoted

MAX_NODES = 20_000_000

# Numbers stay as they were written until the game reads them exactly.
Point: TypeAlias = tuple[str, str]
Column: TypeAlias = Sequence[str | None]


@dataclass
class Graph:
    """Edges in file order. `columns` holds each edge attribute, None where an edge lacks it."""

    tails: Sequence[str]
    heads: Sequence[str]
    columns: dict[str, Column]
    place: Callable[[int], str]
    nodes: Sequence[str] = ()
    directed: bool | None = None
    root: str | None = None
    terminals: Sequence[str] | None = None
    demands: Sequence[tuple[str, str]] | None = None
    coordinates: dict[str, Point] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    comment: str | None = None


def read_count(word: str, place: str, what: str, limit: int = MAX_NODES) -> int:
    """A count that a file declares, checked before anything of that size is built."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{place}: expected the number of {what}, got {quoted(word)}")
    if len(word) > 18 or int(word) > limit:
        raise InputError(f"{place}: {quoted(word)} {what} are past the limit of {limit:,}")
    return int(word)
