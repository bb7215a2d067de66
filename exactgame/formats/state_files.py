"""A state or subsidies given in a file of their own, by the names of nodes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.graph import Column, Graph, Place, listed
from exactgame.formats.graphs.node_lookup import NodeLookup
from exactgame.formats.graphs.parsers import arrows, table, tuples
from exactgame.formats.graphs.tables.header import simplified
from exactgame.formats.graphs.tables.literals import is_literal
from exactgame.formats.json_text import is_json, line_of, parse_json
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import exact, whole_number
from exactgame.model.validation import as_list, node_name

_PACE_VALUE = re.compile(r"\A\s*VALUE +[0-9]+ *$", re.MULTILINE)


@dataclass(frozen=True)
class _EdgeRow:
    """An edge as a row names it. Its weight or position tells parallel edges apart."""

    u: str
    v: str
    weight: object = None
    position: object = None


def with_tree(game: Game, text: str, aliases: Mapping[str, list[str]], decimal: str | None) -> Game:
    place: Place
    if is_json(text):
        document = parse_json(text)
        if isinstance(document, dict) and "tree" not in document and "paths" in document:
            return game.with_state(paths=as_list(document["paths"], "paths"))
        entries, place = _json_entries(text, document, "tree")
        if not any(isinstance(entry, list) for entry in as_list(entries, "tree")):
            return game.with_state(tree=entries)
        rows = [_EdgeRow(*row) for row in _json_rows(entries, (2, 3), "[u, v]", place)]
    else:
        graph = _listed(_PACE_VALUE.sub(lambda m: "\n" * m[0].count("\n"), text), decimal)
        weights = _column(graph, "weight", "cost", "length", "3")
        rows, place = _edge_rows(graph, weights), graph.place
    rows = _with_node_names(game, rows, aliases, place)
    if game.directed and game.root is not None:
        rows = _oriented_towards(game.root, rows)
    edges = _edges(game, rows, place, any_of_equals=True)
    with _errors_by_line("tree", place):
        return game.with_state(tree=edges)


def with_subsidies(
    game: Game, text: str, aliases: Mapping[str, list[str]], decimal: str | None
) -> Game:
    place: Place
    if is_json(text):
        entries, place = _json_entries(text, parse_json(text), "subsidies")
        if isinstance(entries, dict):
            return game.with_subsidies(entries)
        listing = _json_rows(as_list(entries, "subsidies"), (3,), "[u, v, amount]", place)
        rows, amounts = [_EdgeRow(u, v) for u, v, _ in listing], [row[2] for row in listing]
    else:
        graph = _listed(text, decimal)
        amounts, weights = _amounts(graph)
        rows, place = _edge_rows(graph, weights), graph.place
    edges = _edges(game, _with_node_names(game, rows, aliases, place), place, any_of_equals=False)
    rows_of: dict[int, int] = {}
    for at, edge in enumerate(edges):
        if rows_of.setdefault(edge, at) != at:
            raise InputError(f"{place(at)}: this edge has a subsidy on {place(rows_of[edge])} too")
        if amounts[at] is None:
            raise InputError(f"{place(at)}: the subsidy is missing")
    with _errors_by_line("subsidies", lambda edge: place(rows_of[edge])):
        return game.with_subsidies(dict(zip(edges, amounts, strict=True)))


def _listed(text: str, decimal: str | None) -> Graph:
    if is_literal(text):
        return tuples.parse(text)
    return (arrows.parse if arrows.fits(text) else table.parse)(text, decimal=decimal)


@contextmanager
def _errors_by_line(key: str, place: Place) -> Iterator[None]:
    """Turn the game's 'tree[3]' into a line of the file."""
    try:
        yield
    except InputError as error:
        placed = re.sub(rf"^{key}\[([0-9]+)\]", lambda found: place(int(found[1])), str(error))
        raise InputError(placed) from None


def _json_entries(text: str, document: Any, key: str) -> tuple[Any, Place]:
    """The value itself, or the one under `key` in a game file or in a command's JSON."""
    if isinstance(document, dict) and key in document:
        return document[key], partial(line_of, text, key)
    if isinstance(document, dict) and not all(name.isdecimal() for name in document):
        raise InputError(f"it has no key {key!r}")
    return document, partial(line_of, text, None)


def _json_rows(entries: list[Any], sizes: tuple[int, ...], form: str, place: Place) -> list[Any]:
    rows = []
    for at, entry in enumerate(entries):
        try:
            if not isinstance(entry, list) or len(entry) not in sizes:
                raise InputError(f"expected {form}, got {quoted(entry)}")
            rows.append([node_name(entry[0], "u"), node_name(entry[1], "v"), *entry[2:]])
        except InputError as error:
            raise InputError(f"{place(at)}: {error}") from None
    return rows


def _column(graph: Graph, *names: str) -> Column | None:
    columns = {simplified(name): column for name, column in graph.columns.items()}
    found = next((columns[name] for name in names if name in columns), None)
    return None if found is None else graph.plain_numbers(found, graph.place)


def _amounts(graph: Graph) -> tuple[list[Any], Column | None]:
    """The subsidies, and the weights if the table has them too."""
    if (amounts := _column(graph, "subsidy", "subsidies", "amount")) is not None:
        return list(amounts), _column(graph, "weight")
    others = [simplified(name) for name in graph.columns if simplified(name) != "edge"]
    if len(others) != 1 and graph.tails:
        raise InputError(
            f"{graph.place(0)}: expected two nodes and an amount; "
            "among more columns, a header must call one 'subsidy'"
        )
    return list(_column(graph, *others) or ()), None


def _edge_rows(graph: Graph, weights: Column | None) -> list[_EdgeRow]:
    blank = [None] * len(graph.tails)
    return list(
        map(_EdgeRow, graph.tails, graph.heads, weights or blank, _column(graph, "edge") or blank)
    )


def _with_node_names(
    game: Game, rows: list[_EdgeRow], aliases: Mapping[str, list[str]], place: Place
) -> list[_EdgeRow]:
    ends = dict.fromkeys(end for row in rows for end in (row.u, row.v))
    names, named = NodeLookup(game.nodes, aliases), []
    names.note_namesakes(ends, "node")
    if ends.keys() <= set(game.nodes):
        return rows
    for at, row in enumerate(rows):
        try:
            u, v = (names.find(end, "node") for end in (row.u, row.v))
        except InputError as error:
            raise InputError(place(at) + str(error).removeprefix("node")) from None
        named.append(replace(row, u=u, v=v))
    return named


def _oriented_towards(root: str, rows: list[_EdgeRow]) -> list[_EdgeRow]:
    """A tree has one way to point at its root, so rows may name their ends in either order."""
    touching = defaultdict(list)
    for at, row in enumerate(rows):
        touching[row.u].append(at)
        touching[row.v].append(at)
    turned, seen, stack = list(rows), {root}, [root]
    while stack:
        node = stack.pop()
        for at in touching[node]:
            other = rows[at].u if rows[at].v == node else rows[at].v
            if other not in seen:
                seen.add(other)
                stack.append(other)
                turned[at] = replace(rows[at], u=other, v=node)
    return turned


def _edges(game: Game, rows: list[_EdgeRow], place: Place, *, any_of_equals: bool) -> list[int]:
    network = state_of(game).network
    between = defaultdict(list)
    for edge, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        between[tail, head].append(edge)
        if not network.directed and tail != head:
            between[head, tail].append(edge)
    edges = []
    for at, row in enumerate(rows):
        candidates = between[network.index[row.u], network.index[row.v]]
        try:
            edges.append(_one_edge(game, row, candidates, any_of_equals))
        except InputError as error:
            raise InputError(f"{place(at)}: {error}") from None
    return edges


def _one_edge(game: Game, row: _EdgeRow, edges: list[int], any_of_equals: bool) -> int:
    weights, detail = state_of(game).network.weights, ""
    if edges and row.weight is not None:
        weight = exact(row.weight, "weight")
        edges = [edge for edge in edges if weights[edge] == weight]
        detail = f" with the weight {quoted(str(row.weight))}"
    if edges and row.position is not None:
        position = whole_number(row.position, "edge")
        edges = [edge for edge in edges if edge == position]
        detail += f" at the position {quoted(row.position)}"
    if len(edges) == 1:
        return edges[0]
    ends = f"from {quoted(row.u)} to {quoted(row.v)}"
    if not edges:
        raise InputError(f"the game has no edge {ends}{detail}")
    if any_of_equals and all(weights[edge] == weights[edges[0]] for edge in edges):
        return edges[0]
    raise InputError(
        f"the edges at positions {listed(edges)} all run {ends}; "
        "choose one in a column headed 'edge' (its position) or 'weight'"
    )
