"""Adjacency and distance matrices, with or without the nodes' names."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import Graph, listed
from exactgame.formats.graphs.parsers.table import node_in_cell
from exactgame.formats.graphs.tables.decimals import plain_numbers
from exactgame.formats.graphs.tables.header import note_title
from exactgame.formats.graphs.tables.literals import is_literal, literal_rows
from exactgame.formats.graphs.tables.rows import SPACE, Rows, split_rows
from exactgame.formats.graphs.tables.squares import (
    CROSSES,
    INFINITE,
    ZERO,
    Square,
    find_square,
    is_absent,
)
from exactgame.model.numbers import exact

# For a row and a column, the entry as it is written and its line.
Entries = Mapping[tuple[int, int], tuple[str, int]]

_OR_TABLE = "if each row is one edge, give --input-format table"


def parse(
    text: str,
    table: Rows | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    directed: bool | None = None,
) -> Graph:
    if table is None:
        table = literal_rows(text) if is_literal(text) else split_rows(text, delimiter)
    if table is None or (square := find_square(table, insist=True)) is None:
        raise InputError("expected a square of numbers, with or without the nodes' names")
    nodes, order = _nodes(square)
    _require_square(square, padded=table.delimiter != SPACE)
    note_title(square.title)
    written = {cell for row in square.rows for cell in row.cells}
    present = {cell for cell in written if not is_absent(cell)}
    places, cells, lines = [], [], []
    for row, (line, entries) in enumerate(square.rows):
        for column, cell in enumerate(entries):
            if cell in present and not (cell in CROSSES and row == order[column]):
                places.append((row, order[column]))
                cells.append("1" if cell.lower() == "true" else cell)
                lines.append(line)
    numbers = partial(plain_numbers, delimiter=table.delimiter, decimal=decimal)
    weights = map(str, numbers(cells, lambda at: f"line {lines[at]}"))
    _note_zeros(square, order, written)
    found = dict(sorted(zip(places, zip(weights, lines, strict=True), strict=True)))
    half = not directed and _is_half(square)
    if half:
        note("half of the matrix is blank, and is taken to mirror the other half")
    return graph_of_entries(nodes, found, directed, mirrored=half)


def graph_of_entries(
    nodes: Sequence[str], entries: Entries, directed: bool | None, *, mirrored: bool
) -> Graph:
    """A symmetric matrix is undirected. `mirrored` says that only one half of it is given."""
    uneven = None if mirrored else _first_asymmetry(entries)
    if uneven and directed is None:
        u, v = (quoted(nodes[end]) for end in uneven)
        note(
            f"line {entries[uneven][1]}: the entry from {u} to {v} differs from the one back, so "
            "edges run from row to column; --undirected makes each entry an edge both ways"
        )
    one_way = bool(uneven or directed)
    if mirrored and directed:
        entries = {**entries, **{(v, u): entry for (u, v), entry in entries.items()}}
    pairs = [(u, v) for u, v in entries if one_way or mirrored or u <= v]
    return Graph(
        [nodes[u] for u, _ in pairs],
        [nodes[v] for _, v in pairs],
        {"weight": [entries[pair][0] for pair in pairs]},
        lambda edge: f"line {entries[pairs[edge]][1]}",
        nodes,
        directed=one_way,
    )


def _first_asymmetry(entries: Entries) -> tuple[int, int] | None:
    for (u, v), (there, line) in entries.items():
        back, other_line = entries.get((v, u), ("", 0))
        if back != there and (
            not back or exact(there, f"line {line}") != exact(back, f"line {other_line}")
        ):
            return u, v
    return None


def _nodes(square: Square) -> tuple[list[str], Sequence[int]]:
    """The nodes in the order of the rows, and the node of each column."""
    size, header = len(square.rows), square.header
    place = f"line {(header or square.rows[0]).line}"
    if square.width != size and (header or square.width > size or not _is_half(square)):
        raise InputError(
            f"{place}: a matrix is square, but this has {size:,} rows and {square.width:,} "
            f"columns; {_OR_TABLE}"
        )
    names = square.row_names or (header.cells if header else list(map(str, range(size))))
    if "" in names:
        raise InputError(f"{place}: a row or column of the matrix has no name")
    nodes = list(map(node_in_cell, names))
    if repeated := [name for name, uses in Counter(nodes).items() if uses > 1]:
        raise InputError(f"{place}: the matrix names {listed(repeated)} twice")
    columns = [name and node_in_cell(name) for name in header.cells] if header else nodes
    if strays := sorted(set(nodes) ^ set(columns)):
        raise InputError(f"{place}: the matrix has a row or a column only for {listed(strays)}")
    position = {name: at for at, name in enumerate(nodes)}
    return nodes, [position[name] for name in columns]


def _is_half(square: Square) -> bool:
    rows = list(enumerate(row.cells for row in square.rows))
    marks = {"", "-", "–", "—", "."}
    below = all(marks.issuperset(cells[:at]) for at, cells in rows)
    return below or all(marks.issuperset(cells[at + 1 :]) for at, cells in rows)


def _require_square(square: Square, *, padded: bool) -> None:
    """Between spaces no cell can be blank, so a short row has lost one, or is a triangle's."""
    size = len(square.rows)
    is_lower = all(len(row.cells) <= at + 1 for at, row in enumerate(square.rows))
    if is_lower and not square.is_hollow() and not square.named_twice:
        raise InputError(
            f"line {square.rows[0].line}: a triangle of numbers needs its diagonal of zeros"
        )
    for at, (line, cells) in enumerate(square.rows):
        whole = len(cells) == size or (is_lower and len(cells) >= at)
        if len(cells) > size or not (whole or padded):
            raise InputError(f"line {line}: {len(cells)} entries in a matrix of {size} columns")


def _note_zeros(square: Square, order: Sequence[int], written: set[str]) -> None:
    def first_line(marks: set[str]) -> int | None:
        rows = enumerate(square.rows)
        lines = (
            line
            for at, (line, cells) in rows
            if any(cell in marks and node != at for node, cell in zip(order, cells, strict=False))
        )
        return next(lines, None) if marks else None

    zero, infinite = (first_line(set(filter(p.fullmatch, written))) for p in (ZERO, INFINITE))
    if zero and infinite:
        raise InputError(
            f"line {zero}: is 0 a free edge, since line {infinite} has infinity for a missing "
            "one? A matrix cannot hold free edges; list the edges as rows 'u v weight'"
        )
    sides = ["first row"] * bool(square.header) + ["first column"] * bool(square.row_names)
    names = f"named in its {' and '.join(sides)}" if sides else "numbered from 0"
    note(f"read as a matrix of {len(order):,} nodes, {names}{'; 0 is no edge' if zero else ''}")
