"""Turning what users give into a network, or into a message that says what is wrong."""

import numbers
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches
from itertools import chain, count
from typing import Any

from flint import fmpq

from exactgame.errors import InputError, quoted
from exactgame.model.network import Demand, Network
from exactgame.model.numbers import (
    ONE,
    Rational,
    Value,
    abbreviated,
    exact,
    nonnegative,
    rational,
    require_room,
    text,
    whole_number,
)

GAME_FORMAT = "exactgame/1"
KEYS = (
    *("format", "comment", "edges", "root", "multiplicity", "players", "directed"),
    *("player_weights", "sharing"),
    *("tree", "paths", "subsidies", "coordinates"),
)
SHARING_RULES = ("fair", "priority")
MAX_EDGES = 20_000_000


def as_list(value: object, place: str) -> list[Any]:
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{place}: expected a list, got {quoted(value)}")
    return value if isinstance(value, list) else list(value)


def as_mapping(value: object, place: str) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: expected an object of keys and values, got {quoted(value)}")
    return value


def node_name(value: object, place: str) -> str:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return text(int(value))
    raise InputError(f"{place}: a node is a string or an integer, not {quoted(value)}")


def known_node(index: Mapping[str, int], value: object, place: str) -> int:
    name = node_name(value, place)
    if name not in index:
        raise InputError(f"{place}: unknown node {quoted(name)}; no edge touches it")
    return index[name]


def known_edge(network: Network, value: object, place: str) -> int:
    if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 19:
        value = int(value)
    if not isinstance(value, numbers.Integral) or isinstance(value, bool):
        raise InputError(f"{place}: an edge is given by its position, not by {quoted(value)}")
    if not 0 <= int(value) < len(network.tails):
        raise InputError(
            f"{place}: there is no edge {quoted(value)}; "
            f"positions run from 0 to {len(network.tails) - 1}"
        )
    return int(value)


def game_arguments(document: object) -> dict[str, Any]:
    """The keys of a parsed game file, less its format."""
    fields = dict(as_mapping(document, "game"))
    if (version := fields.pop("format", GAME_FORMAT)) != GAME_FORMAT:
        raise InputError(f"format: this release reads {GAME_FORMAT!r}, not {quoted(version)}")
    for key in fields:
        if key not in KEYS:
            close = get_close_matches(str(key).lower(), KEYS, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(KEYS)}"
            raise InputError(f"unknown key {quoted(key)}; {hint}")
    if "edges" not in fields:
        raise InputError("the key 'edges' is missing")
    return fields


def read_network(
    edges: object, root: object, multiplicity: object, players: object, directed: object
) -> Network:
    if not isinstance(directed, bool):
        raise InputError(f"directed: expected true or false, got {quoted(directed)}")
    if (root is None) == (players is None):
        raise InputError("a game needs exactly one of 'root' and 'players'")
    if multiplicity is not None and root is None:
        raise InputError("multiplicity: only broadcast games have it; give a count in 'players'")
    ends, written = _columns(as_list(edges, "edges"))
    weights = _read_weights(written)
    index, nodes = _numbered(ends)
    hub, counts, entries = None, [], []
    if players is None:
        hub = known_node(index, root, "root")
        counts = [1] * len(index)
        for node, size in _read_multiplicity(index, multiplicity).items():
            counts[node] = size
    else:
        listed = as_list(players, "players")
        require_room(_items(listed, start=2), "players")
        for place, entry in enumerate(listed):
            entries.append(_read_player(index, entry, f"players[{place}]"))
    tails, heads = nodes[::2], nodes[1::2]
    return Network(tuple(index), index, tails, heads, *weights, directed, hub, counts, entries)


def with_sharing(network: Network, player_weights: object, sharing: object) -> Network:
    if not isinstance(sharing, str) or sharing not in SHARING_RULES:
        rules = " or ".join(map(repr, SHARING_RULES))
        raise InputError(f"sharing: expected {rules}, got {quoted(sharing)}")
    weights = [] if player_weights is None else _read_player_weights(network, player_weights)
    if all(weight == 1 for weight in weights):
        weights = []
    return replace(network, player_weights=weights, priority=sharing == "priority")


def _read_player_weights(network: Network, given: object) -> list[fmpq]:
    key = "player_weights"
    if network.root is None:
        if len(listed := as_list(given, key)) != len(network.entries):
            raise InputError(
                f"{key}: {len(listed)} weights for {len(network.entries)} entries of players"
            )
        require_room(listed, key)
        return [_positive(weight, f"{key}[{at}]") for at, weight in enumerate(listed)]
    weights: dict[int, fmpq] = {}
    for name, weight in _numbers_by_key(given, key).items():
        if (node := known_node(network.index, name, key)) in weights:
            raise InputError(f"{key}: node {quoted(name)} is given twice")
        weights[node] = _positive(weight, f"{key}[{quoted(name)}]")
    weights.pop(network.root, None)  # Nobody travels from the root.
    return [weights.get(node, ONE) for node in range(len(network.names))]


def _positive(value: object, place: str) -> fmpq:
    if (number := exact(value, place)) <= 0:
        raise InputError(f"{place}: a player's weight must be positive, not {abbreviated(number)}")
    return number


def _items(entries: Iterable[object], start: int = 0) -> Iterable[object]:
    return chain.from_iterable(e[start:] for e in entries if isinstance(e, list | tuple))


def _numbers_by_key(table: object, place: str) -> Mapping[Any, Any]:
    given = as_mapping({} if table is None else table, place)
    require_room(chain(given.values(), _items(given.values())), place)
    return given


def _read_multiplicity(index: Mapping[str, int], table: object) -> dict[int, int]:
    key = "multiplicity"
    counts: dict[int, int] = {}
    for name, size in _numbers_by_key(table, key).items():
        node = known_node(index, name, key)
        if node in counts:
            raise InputError(f"{key}: node {quoted(name)} is given twice")
        counts[node] = whole_number(size, f"{key}[{quoted(name)}]", least=1)
    return counts


def _columns(edges: list[Any]) -> tuple[list[str], list[Any]]:
    """The ends of the edges, in turn, and their weights as written.

    Whole columns are checked at once; entries are visited only to convert or to blame one.
    """
    if not edges:
        raise InputError("edges: the game has no edge")
    if len(edges) > MAX_EDGES:
        raise InputError(f"edges: {len(edges):,} edges are past the limit of {MAX_EDGES:,}")
    if not (set(map(type, edges)) <= {list, tuple} and set(map(len, edges)) == {3}):
        edges = [_edge_triple(edge, f"edges[{place}]") for place, edge in enumerate(edges)]
    ends = list(chain.from_iterable(edges))
    written = ends[2::3]
    del ends[2::3]
    if set(map(type, ends)) != {str}:
        ends = [node_name(end, f"edges[{place // 2}]") for place, end in enumerate(ends)]
    return ends, written


def _numbered(values: list[Value]) -> tuple[dict[Value, int], list[int]]:
    """Numbers for the distinct values, in order of appearance, and the list in those numbers."""
    numbering: defaultdict[Value, int] = defaultdict(count().__next__)
    numbered = list(map(numbering.__getitem__, values))
    numbering.default_factory = None
    return numbering, numbered


def _edge_triple(edge: object, place: str) -> Sequence[object]:
    if not isinstance(edge, list | tuple) or len(edge) != 3:
        raise InputError(f"{place}: expected [u, v, weight], got {quoted(edge)}")
    return edge


def _read_weights(written: list[Any]) -> tuple[list[fmpq], Sequence[int]]:
    # Equal values of two types need not mean one number: 0.1 is a tenth, and True is no weight.
    distinct: Collection[Any] = written
    ids: Sequence[int] = range(len(written))
    if set(map(type, written)) <= {str, int, Decimal}:
        with suppress(TypeError):  # A signalling NaN has no hash.
            distinct, ids = _numbered(written)
    require_room(distinct, "edges")
    weights = []
    for number, weight in enumerate(distinct):
        try:
            weights.append(nonnegative(weight, "weight"))
        except InputError as error:
            raise InputError(f"edges[{ids.index(number)}]: {error}") from None
    return weights, ids


def _read_player(index: Mapping[str, int], entry: object, place: str) -> Demand:
    if not isinstance(entry, list | tuple) or len(entry) not in (2, 3):
        raise InputError(
            f"{place}: expected [source, target] or [source, target, count], got {quoted(entry)}"
        )
    size = whole_number(entry[2], f"{place}: count", least=1) if len(entry) == 3 else 1
    return Demand(known_node(index, entry[0], place), known_node(index, entry[1], place), size)


def read_subsidies(network: Network, subsidies: object) -> dict[int, fmpq]:
    amounts: dict[int, fmpq] = {}
    for key, written in _numbers_by_key(subsidies, "subsidies").items():
        edge = known_edge(network, key, "subsidies")
        if edge in amounts:
            raise InputError(f"subsidies: edge {edge} is given twice")
        amounts[edge] = amount = exact(written, f"subsidies[{edge}]")
        if not 0 <= amount <= network.weights[edge]:
            raise InputError(
                f"subsidies[{edge}]: {abbreviated(amount)} is outside "
                f"[0, {abbreviated(network.weights[edge])}], "
                f"the weight of {network.edge_label(edge)}"
            )
    return {edge: amounts[edge] for edge in sorted(amounts) if amounts[edge]}


def read_edge_list(network: Network, edges: object, place: str) -> tuple[int, ...]:
    listed = as_list(edges, place)
    if set(map(type, listed)) == {int} and min(listed) >= 0 and max(listed) < len(network.tails):
        return tuple(listed)
    return tuple(known_edge(network, edge, f"{place}[{at}]") for at, edge in enumerate(listed))


def read_coordinates(network: Network, table: object) -> dict[str, tuple[Rational, Rational]]:
    coordinates = {}
    for name, point in _numbers_by_key(table, "coordinates").items():
        node = known_node(network.index, name, "coordinates")
        place = f"coordinates[{quoted(name)}]"
        if len(pair := as_list(point, place)) != 2:
            raise InputError(f"{place}: expected [x, y], got {quoted(point)}")
        x, y = (rational(exact(value, place)) for value in pair)
        coordinates[network.names[node]] = (x, y)
    return coordinates
