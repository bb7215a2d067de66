"""The graph that a parser returns, before any option is applied, and the checks parsers share."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import TypeAlias

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.model.validation import MAX_EDGES

MAX_COUNT = 20_000_000
MAX_DEPTH = 100
MAX_ATTRIBUTES = 1_000

# Numbers stay as they were written until the game reads them exactly.
Point: TypeAlias = tuple[str, str]
Column: TypeAlias = Sequence[str | None]
Place: TypeAlias = Callable[[int], str]

NUMBER = re.compile(
    r"[+-]?(?:[0-9]++ */ *[0-9]+|(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
)


@dataclass
class Graph:
    """Edges in file order. `columns` holds each edge attribute, None where an edge lacks it."""

    tails: Sequence[str]
    heads: Sequence[str]
    columns: dict[str, Column]
    place: Place
    nodes: Sequence[str]
    directed: bool | None = None  # None where the file does not say.
    mixed: str | None = None  # The place of an edge that is directed otherwise than the first.
    weight: str = "weight"  # The column used unless the user picks another.
    plain_numbers: Callable[[Column, Place], Column] = lambda column, _: column
    root: str | None = None
    terminals: Sequence[str] | None = None
    demands: Sequence[tuple[str, str]] = ()
    volumes: Column = ()  # One for each demand.
    demand_place: Place = lambda _: "its demands"
    coordinates: dict[str, Point] = field(default_factory=dict)
    geographic: bool = False  # Whether the coordinates may be longitude and latitude.
    aliases: dict[str, list[str]] = field(default_factory=dict)
    comment: str | None = None

    def set_directions(self, first_lines: Mapping[bool, int]) -> None:
        """From the line of the first directed edge (True) and of the first undirected one."""
        self.directed = True in first_lines
        if len(first_lines) > 1:
            self.mixed = f"line {max(first_lines.values())}"


def note_sharing_keys(attributes: Iterable[str]) -> None:
    """A graph file is a plain game, even where it names a key of the variants."""
    for key in sorted({"player_weights", "sharing"}.intersection(map(str.lower, attributes))):
        note(f"{key!r} is not used: it is a key of game files, which 'convert' writes")


def graph_on_lines(tails: Sequence[str], heads: Sequence[str], lines: Sequence[int]) -> Graph:
    """The edges on these lines, with the nodes in the order of their first appearance."""
    nodes = list(dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True))))
    return Graph(tails, heads, {}, lambda edge: f"line {lines[edge]}", nodes)


def require_few_edges(count: int) -> None:
    if count > MAX_EDGES:
        raise InputError(f"its {count:,} edges are past the limit of {MAX_EDGES:,}")


def read_count(token: str, place: str, what: str, limit: int = MAX_COUNT) -> int:
    """A count that a file declares, checked before anything of that size is built."""
    if not (token.isascii() and token.isdigit()):
        raise InputError(f"{place}: expected the number of {what}, got {quoted(token)}")
    if len(token) > 18 or int(token) > limit:
        raise InputError(f"{place}: {quoted(token)} {what} are past the limit of {limit:,}")
    return int(token)


def require_count(declared: int, found: int, place: str, what: str) -> None:
    if found != declared:
        hint = "; is the file cut short?" if found < declared else ""
        raise InputError(f"{place}: expected {declared} {what}, found {found}{hint}")


def require_numbers(tokens: Sequence[str], place: Place) -> None:
    if not all(map(NUMBER.fullmatch, tokens)):
        at = next(at for at, token in enumerate(tokens) if not NUMBER.fullmatch(token))
        raise InputError(f"{place(at)}: {quoted(tokens[at])} is not a number")


def listed(names: Iterable[str | int], most: int = 8) -> str:
    rest = iter(names)
    shown = ", ".join(map(quoted, islice(rest, most)))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown
