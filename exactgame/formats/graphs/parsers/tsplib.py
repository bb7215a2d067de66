"""TSPLIB files: a complete graph from coordinates or a matrix, or a list of edges."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, permutations

from flint import fmpq

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import Graph, read_count, require_count, require_numbers
from exactgame.formats.graphs.parsers import tsplib_distances
from exactgame.formats.graphs.parsers.keyed_lines import note_open_end, numbered_nodes
from exactgame.model.numbers import exact, require_room

MAX_COMPLETE_NODES = 2_500

Pair = tuple[str, str]

_KEYWORD = re.compile(r"([A-Za-z][A-Za-z_]*+)\s*:?\s*(.*)")
_READ = (
    *("NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"),
    *("EDGE_DATA_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "NODE_COORD_SECTION"),
    *("EDGE_WEIGHT_SECTION", "EDGE_DATA_SECTION", "DISPLAY_DATA_SECTION", "DEPOT_SECTION"),
)
_TYPES = ("TSP", "ATSP", "HCP", "CVRP")
_UNUSED = ("CAPACITY", "DEMAND_SECTION", "FIXED_EDGES_SECTION", "FIXED_EDGES", "TOUR_SECTION")
_TRIANGLES = tuple(
    f"{half}_{diagonal}{way}"
    for half in ("UPPER", "LOWER")
    for diagonal in ("", "DIAG_")
    for way in ("ROW", "COL")
)


@dataclass
class _Entry:
    """The tokens that follow a keyword, with the line of each."""

    line: int
    tokens: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def add(self, text: str, line: int) -> None:
        tokens = text.split()
        self.tokens += tokens
        self.lines += [line] * len(tokens)

    def place(self, token: int | None = None) -> str:
        return f"line {self.line if token is None else self.lines[token]}"


class _File(dict[str, _Entry]):
    def __missing__(self, keyword: str) -> _Entry:
        raise InputError(f"{keyword} is missing; is the file cut short?")

    def choice(self, keyword: str, allowed: tuple[str, ...], default: str | None = None) -> str:
        if keyword not in self and default is not None:
            return default
        entry = self[keyword]
        if (token := "".join(entry.tokens[:1]).upper()) not in allowed:
            raise InputError(
                f"{entry.place()}: {keyword} {quoted(token)} is not one of {', '.join(allowed)}"
            )
        return token


def parse(text: str) -> Graph:
    file = _entries(text)
    kind = file.choice("TYPE", _TYPES, "TSP")
    place = file["DIMENSION"].place()
    size = read_count(" ".join(file["DIMENSION"].tokens), place, "nodes")
    sparse = kind == "HCP" or "EDGE_DATA_SECTION" in file
    if size > MAX_COMPLETE_NODES and not sparse:
        raise InputError(
            f"{place}: a complete graph on {size:,} nodes is past the limit of "
            f"{MAX_COMPLETE_NODES:,} nodes"
        )
    nodes = numbered_nodes(size, 0, place)
    graph = Graph([], [], {}, lambda _: place, nodes, directed=kind == "ATSP")
    pairs = _listed_edges(file, set(nodes)) if sparse else None
    if kind != "HCP":
        pairs = _add_weights(graph, file, pairs)
    graph.tails, graph.heads = [u for u, _ in pairs or ()], [v for _, v in pairs or ()]
    if "DISPLAY_DATA_SECTION" in file and not graph.geographic:
        shown = _points(file["DISPLAY_DATA_SECTION"], graph, 2)
        graph.coordinates = {name: (str(x), str(y)) for name, (x, y) in shown.items()}
    if "DEPOT_SECTION" in file and len(depots := _lists(file["DEPOT_SECTION"], set(nodes))[0]) == 1:
        graph.root = depots[0]
    note_open_end(text)
    return graph


def _entries(text: str) -> _File:
    file, section, ended = _File(), None, False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line.startswith("#"):
            continue
        found = _KEYWORD.fullmatch(line)
        keyword = found[1].upper() if found else None
        if not ended and keyword == "EOF":
            ended = True
        elif not ended and not found and section is not None:
            section.add(line, number)
        elif ended or not found or keyword not in _READ + _UNUSED:
            raise InputError(f"line {number}: unexpected {quoted(line)} in a TSPLIB file")
        elif keyword in file and keyword != "COMMENT":
            raise InputError(f"line {number}: a second {keyword}")
        else:
            file[keyword] = entry = _Entry(number)
            entry.add(found[2], number)
            section = entry if keyword.endswith(("SECTION", "EDGES")) else None
            if keyword in _UNUSED:
                note(f"line {number}: {keyword} is not used")
    return file


def _add_weights(graph: Graph, file: _File, pairs: list[Pair] | None) -> list[Pair]:
    rule = file.choice("EDGE_WEIGHT_TYPE", ("EXPLICIT", *tsplib_distances.RULES))
    if rule == "EXPLICIT":
        return _add_matrix(graph, file, pairs)
    if "EDGE_WEIGHT_SECTION" in file:
        raise InputError(f"{file['EDGE_WEIGHT_SECTION'].place()}: a matrix, but the rule is {rule}")
    points = _points(file["NODE_COORD_SECTION"], graph, tsplib_distances.dimensions_of(rule))
    if pairs is None:
        pairs = list((permutations if graph.directed else combinations)(graph.nodes, 2))
    lengths = tsplib_distances.distances(rule, points, pairs)
    texts = {length: str(length) for length in set(lengths)}
    graph.columns = {"weight": [texts[length] for length in lengths]}
    graph.geographic = rule in tsplib_distances.SPHERICAL_RULES
    shown = tsplib_distances.on_globe(rule, points) if graph.geographic else points
    graph.coordinates = {name: (str(point[0]), str(point[1])) for name, point in shown.items()}
    return pairs


def _points(entry: _Entry, graph: Graph, dimensions: int) -> dict[str, list[fmpq]]:
    width, known = dimensions + 1, set(graph.nodes)
    require_numbers(entry.tokens, entry.place)
    require_room(entry.tokens, entry.place())
    points: dict[str, list[fmpq]] = {}
    for at in range(0, len(entry.tokens), width):
        place, tokens = entry.place(at), entry.tokens[at : at + width]
        if entry.lines[at : at + width + 1].count(entry.lines[at]) != width:
            raise InputError(f"{place}: expected a node and {dimensions} coordinates")
        if (node := _node(entry, at, known)) in points:
            raise InputError(f"{place}: node {node} is given twice")
        points[node] = [exact(token, place) for token in tokens[1:]]
    require_count(len(known), len(points), entry.place(), "nodes")
    return points


def _node(entry: _Entry, at: int, known: set[str]) -> str:
    if (node := entry.tokens[at].lstrip("0")) not in known:
        raise InputError(
            f"{entry.place(at)}: there is no node {quoted(entry.tokens[at])}; "
            f"TSPLIB numbers them from 1 to {len(known)}"
        )
    return node


def _add_matrix(graph: Graph, file: _File, pairs: list[Pair] | None) -> list[Pair]:
    forms = ("FULL_MATRIX",) if graph.directed else ("FULL_MATRIX", *_TRIANGLES)
    form, entry = file.choice("EDGE_WEIGHT_FORMAT", forms), file["EDGE_WEIGHT_SECTION"]
    size = len(graph.nodes)
    triangle = size * (size + 1 if "DIAG" in form else size - 1) // 2
    expected = size * size if form == "FULL_MATRIX" else triangle
    require_count(expected, len(entry.tokens), entry.place(), f"numbers for a {form}")
    cells: dict[Pair, int] = {}
    for at, (row, column) in enumerate(_cells(form, size)):
        u, v = (row, column) if graph.directed or row < column else (column, row)
        first = at if u == v else cells.setdefault((graph.nodes[u], graph.nodes[v]), at)
        if entry.tokens[first] != entry.tokens[at]:
            _require_symmetric(entry, first, at)
    if pairs is None:
        pairs, used = list(cells), list(cells.values())
    elif loop := next((u for u, v in pairs if u == v), None):
        raise InputError(f"{file['EDGE_DATA_SECTION'].place()}: node {loop} has a loop")
    else:
        used = [cells[pair if pair in cells else pair[::-1]] for pair in pairs]
    graph.columns = {"weight": [entry.tokens[at] for at in used]}
    graph.place = lambda edge: entry.place(used[edge])
    return pairs


def _require_symmetric(entry: _Entry, first: int, second: int) -> None:
    there, back = (exact(entry.tokens[at], entry.place(at)) for at in (first, second))
    if there != back:
        raise InputError(
            f"{entry.place(second)}: {quoted(entry.tokens[second])} differs from its mirror image "
            f"on {entry.place(first)}; a directed graph has 'TYPE: ATSP'"
        )


def _cells(form: str, size: int) -> Iterator[tuple[int, int]]:
    """An upper triangle by columns lists the same pairs as a lower one by rows."""
    skip = 0 if "DIAG" in form else 1
    for major in range(size):
        if form == "FULL_MATRIX":
            minors = range(size)
        elif form.startswith("UPPER") == form.endswith("ROW"):
            minors = range(major + skip, size)
        else:
            minors = range(major + 1 - skip)
        yield from ((major, minor) for minor in minors)


def _lists(entry: _Entry, known: set[str]) -> list[list[str]]:
    """Lists of nodes, each closed by -1."""
    if entry.tokens[-1:] != ["-1"]:
        raise InputError(f"{entry.place()}: the section lacks its last -1; is the file cut short?")
    lists: list[list[str]] = [[]]
    for at, token in enumerate(entry.tokens):
        if token == "-1":
            lists.append([])
        else:
            lists[-1].append(_node(entry, at, known))
    return lists[:-1]


def _listed_edges(file: _File, known: set[str]) -> list[Pair]:
    entry = file["EDGE_DATA_SECTION"]
    lists = _lists(entry, known)
    if file.choice("EDGE_DATA_FORMAT", ("EDGE_LIST", "ADJ_LIST")) == "EDGE_LIST":
        if len(lists) > 1 or len(lists[0]) % 2:
            raise InputError(f"{entry.place()}: expected pairs of nodes, and then one -1")
        return list(zip(lists[0][::2], lists[0][1::2], strict=True))
    if lists[-1]:
        raise InputError(f"{entry.place()}: the section lacks its last -1; is the file cut short?")
    pairs = dict.fromkeys((nodes[0], other) for nodes in lists for other in nodes[1:])
    if file.choice("TYPE", _TYPES, "TSP") == "ATSP":
        return list(pairs)
    # An edge may stand in the lists of both its ends.
    return [(u, v) for u, v in pairs if (v, u) not in pairs or int(u) <= int(v)]
