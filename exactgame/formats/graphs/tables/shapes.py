"""What rows of cells are, where no signature says so. A list of edges must look like one."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.tables.decimals import looks_numeric
from exactgame.formats.graphs.tables.header import MAX_TITLE_ROWS, names_ends
from exactgame.formats.graphs.tables.rows import Row, Rows, is_balanced
from exactgame.formats.graphs.tables.squares import (
    Square,
    find_square,
    is_absent,
    is_entry,
    is_numbering,
)

_SAMPLE = 200
_MOST_UNLABELLED_ROWS = 5_000
_SYNTAX = re.compile(
    r"[-–—<>=:~{}|*&←-⇿⟵-⟿]+|.*[:={]|.* -[->] .*"
    r"|<?-+\(?[0-9][0-9./]*\)?-+>?|\w+(?:: +| *= *)[0-9][0-9./]*"  # Weights, as in -3-> and b=3.
)
_PAIR = re.compile(r"\w+[-–]\w+|\(\w+, ?\w+\)")


class Ambiguous(InputError):
    """The rows may be a list of edges, or have the format `other`."""

    def __init__(self, message: str, other: str = "") -> None:
        super().__init__(message)
        self.other = other


def not_read(what: str) -> str:
    return f"{what} are not read; save the graph as GraphML, GML or CSV"


def format_of_rows(table: Rows, weight: str | None, listing: str = "table") -> str:
    """`listing` is the format to name if the rows are edges."""
    rows = table.rows
    if not rows:
        return listing
    square = find_square(table)
    if square and square.named_twice:
        return "matrix"
    if any(names_ends(row.cells) for row in rows[:MAX_TITLE_ROWS]) and not square:
        return listing
    if not (square and square.is_full() and square.is_hollow()):
        _refuse_neighbour_lists(rows, listing)
        if listing == "table" and _opens_with_counts(rows):
            return "or-library"
    numbers_a_column = weight is not None and weight.isdecimal()
    if square and not numbers_a_column and _is_matrix(square, weight, listing):
        return "matrix"
    if not (square and square.is_full()) and not numbers_a_column:
        _refuse_damaged_matrix(rows, listing)
    if listing == "table" and (cause := _unlike_edges(table)):
        raise InputError(
            f"{cause}, so this is no list of edges, and no other format that is read; "
            "if each row does begin with the two ends of an edge, give --input-format table"
        )
    return listing


def _is_matrix(square: Square, weight: str | None, listing: str) -> bool:
    size, width = len(square.rows), square.width
    cells = width + bool(square.row_names)
    if size > 2 and all(len(row.cells) == at for at, row in enumerate(square.rows, 1)):
        return True
    if size != width:  # The matrix reader names the fault.
        return width > 3 and ((size <= width + 1 and square.is_hollow()) or square.is_binary())
    ends = [cell for row in square.rows for cell in [*row.cells, ""][:2]]
    could_be_edges = bool(square.row_names) or all(map(str.isdecimal, ends))
    symmetric = square.is_symmetric()
    telling = square.is_hollow() or square.is_binary()
    telling = telling or (symmetric and (cells > 3 or len(set(square.diagonal())) == 1))
    telling = telling or (cells == size == 3 and _makes_odd_edges(square))
    if telling and (cells > 3 or (square.is_hollow() and not could_be_edges)):
        return True
    place = f"line {square.rows[0].line}"
    if telling or (cells > 3 and weight is None):
        raise Ambiguous(
            f"{place}: this could be a {size} by {size} matrix or a list of {size} edges; "
            f"give --input-format matrix or --input-format {listing}",
            "matrix",
        )
    if not square.header:
        note(f"{place}: read as {size} edges; for a matrix give --input-format matrix")
    return False


def _makes_odd_edges(square: Square) -> bool:
    """Three edges are seldom apart, and symmetric only by chance, as in 1 2 3, 2 3 4, 3 4 5."""
    if not square.is_full():
        return False
    pairs = [frozenset(row.cells[:2]) for row in square.rows]
    nodes = frozenset().union(*pairs)
    if not square.is_symmetric():
        return len(nodes) > 4
    is_simple = len(set(pairs)) == 3 and all(len(pair) == 2 for pair in pairs)
    return not (is_simple and is_numbering(sorted(nodes)))


def _lacks_a_column(rows: list[Row]) -> bool:
    """Whether four rows of three cells are a matrix without one row. Edges have that width too."""
    if [len(row.cells) for row in rows] != [3] * 4:
        return False
    minors = (Square([*rows[:at], *rows[at + 1 :]], []) for at in range(4))
    return any(m.is_hollow() and (m.is_symmetric() or m.is_binary()) for m in minors)


def _refuse_damaged_matrix(rows: list[Row], listing: str) -> None:
    """A stray cell, row or column spoils a matrix, but leaves its diagonal of zeros."""
    if _lacks_a_column(rows):
        raise InputError(
            f"line {rows[0].line}: this looks like a matrix, but has 4 rows and 3 columns; "
            f"if each row is one edge, give --input-format {listing}"
        )
    width = max(len(row.cells) for row in rows[:_SAMPLE])
    if width < 4 or len(rows) > width + 3:
        return
    zeros = [(u, v) for u, row in enumerate(rows) for v, c in enumerate(row.cells) if is_absent(c)]
    diagonals = Counter((slope, v + slope * u) for u, v in zeros for slope in (-1, 1))
    if max(diagonals.values(), default=0) < max(3, min(len(rows), width) - 1):
        return
    cells = [(line, cell) for line, cells in rows[1:] for cell in cells[1:]]
    cells += [(rows[0].line, cell) for cell in rows[0].cells]
    line, odd = next((place for place in cells if not is_entry(place[1])), (rows[0].line, ""))
    fault = f"{quoted(odd)} does not fit into one" if odd else "is not square"
    raise InputError(
        f"line {line}: this looks like a matrix, but {fault}; "
        f"if each row is one edge, give --input-format {listing}"
    )


def _integers(cells: Sequence[str]) -> list[int]:
    """The cells as numbers if all are whole, and else nothing."""
    whole = all(cell.isascii() and cell.isdecimal() and len(cell) < 19 for cell in cells)
    return list(map(int, cells)) if whole else []


def _opens_with_counts(rows: list[Row]) -> bool:
    """Whether the first row counts nodes and edges. If it may as well be an edge, ask."""
    start = next((at for at, row in enumerate(rows[:MAX_TITLE_ROWS]) if _integers(row.cells)), 0)
    line, cells = rows[start]
    counts, edges = _integers(cells), len(rows) - start - 1
    if not counts or not edges or any(looks_numeric(row.cells[-1]) for row in rows[:start]):
        return False
    following = rows[start + 1 : start + _SAMPLE]
    triples = list(takewhile(lambda row: len(row.cells) == 3, following))
    if len(counts) == 2 and triples and len(triples) >= min(2, edges, counts[1]):
        touched = len({cell for row in triples for cell in row.cells[:2]})
        # Counts that are slightly off, or swapped, are a fault of the file and no edge.
        if (counts[0] > 1 and touched <= counts[0] + 1) or counts == [edges, touched]:
            return True
    if len(counts) in (2, 3) and counts[-1] == edges and counts[0] == counts[-2]:
        nodes = {cell for row in rows[start + 1 :] for cell in row.cells[:2]}
        if len(nodes) == counts[0]:
            raise Ambiguous(
                f"line {line}: {quoted(' '.join(cells))} could be the numbers of nodes and edges, "
                "or an edge; give --input-format or-library for the first, "
                "or --input-format table for the second",
                "or-library",
            )
    if len(counts) in (2, 3) and counts[1] == edges > 2:
        ends = _integers([cell for row in rows[start + 1 :] for cell in row.cells[:2]])
        if ends and max(ends) <= counts[0]:
            note(f"line {line}: read as an edge; if it counts nodes and edges, start it with #")
    return False


def _refuse_neighbour_lists(rows: list[Row], listing: str) -> None:
    if _is_metis(rows):
        what = "METIS files"
    elif _is_adjacency_list(rows) or _is_unlabelled_adjacency_list(rows):
        what = "adjacency lists"
    else:
        return
    raise InputError(
        f"line {rows[0].line}: its rows seem to list each node's neighbours, and {not_read(what)}"
        f"; if each row is one edge, give --input-format {listing}"
    )


def _is_mutual(neighbours: dict[str, list[str]]) -> bool:
    arcs = {(u, v) for u, others in neighbours.items() for v in others}
    simple = len(arcs) == sum(map(len, neighbours.values()))
    return simple and all(u != v and (v, u) in arcs for u, v in arcs)


def _is_metis(rows: list[Row]) -> bool:
    counts = _integers(rows[0].cells)
    if len(counts) not in (2, 3) or counts[0] != len(rows) - 1:
        return False
    step = 2 if counts[2:] == [1] else 1  # With edge weights, each follows its neighbour.
    neighbours = {str(node): row.cells[::step] for node, row in enumerate(rows[1:], 1)}
    return sum(map(len, neighbours.values())) == 2 * counts[1] and _is_mutual(neighbours)


def _is_unlabelled_adjacency_list(rows: list[Row]) -> bool:
    """Whether each row holds the neighbours of the node that its position numbers."""
    if not max(3, len(rows[0].cells)) < len(rows) <= _MOST_UNLABELLED_ROWS:
        return False
    numbered = ({str(node): row.cells for node, row in enumerate(rows, at)} for at in (0, 1))
    return any(map(_is_mutual, numbered))


def _is_adjacency_list(rows: list[Row]) -> bool:
    if all(row.cells[0].endswith(":") for row in rows):
        return True
    neighbours: dict[str, list[str]] = {}
    for _, cells in rows:
        if cells[0] in neighbours:
            return False
        neighbours[cells[0]] = cells[1:]
    degrees = set(map(len, neighbours.values()))
    named = {node for others in neighbours.values() for node in others}
    if max(degrees) < 2 or not named <= neighbours.keys():
        return False
    if any(node in others or len(set(others)) < len(others) for node, others in neighbours.items()):
        return False
    if len(degrees) > 1 or not any(map(looks_numeric, named)):
        return True
    return _is_mutual(neighbours) and (degrees != {2} or len(rows) > 3)


def _with_weight_in_head(rows: list[Row]) -> list[Row]:
    """Rows such as 'a,b 3', provided that one such b is a node in another row."""
    split = [(row, *row.cells[1].rpartition(" ")) for row in rows if len(row.cells) == 2]
    found = [(row, head) for row, head, _, last in split if head and looks_numeric(last)]
    tails = {row.cells[0] for row in rows}
    return [row for row, _ in found] if any(head in tails for _, head in found) else []


def _split_sentences(sample: list[Row], table: Rows) -> list[Row]:
    """Rows that run on after a comma or the like. Long names differ: they recur in other edges.

    In a large graph those edges may be anywhere, so the whole table counts.
    """
    wordy = [
        row
        for row in sample
        if any(" " in cell for cell in row.cells[:2])
        and not any(map(looks_numeric, row.cells))
        and any(cell[:1].islower() and len(cell.split()) > 3 for cell in row.cells[1:])
    ]
    uses = Counter(cell for row in (table.rows if wordy else ()) for cell in row.cells[:2])
    return [row for row in wordy if all(uses[cell] == 1 for cell in row.cells[:2])]


def _unlike_edges(table: Rows) -> str | None:
    """The first sign, shared by most rows, that they were written for another reader."""
    rows = [row for row in table.rows[:_SAMPLE] if len(row.cells) > 1]
    first, last = ("".join(rows[at].cells) if rows else "" for at in (0, -1))
    if first.startswith("[") and "]" not in first and last.endswith(("]", "];")):
        return f"line {rows[0].line}: a bracket encloses the rows"
    signs = {
        "has a node and a weight in one cell": _with_weight_in_head(rows),
        "has punctuation where a node should be": [
            row
            for row in rows
            if any(_SYNTAX.fullmatch(cell) or not is_balanced(cell) for cell in row.cells[:2])
        ],
        "may be an edge and its weight (write that as 'a -- b 3')": [
            row
            for row in rows
            if len(row.cells) == 2 and _PAIR.fullmatch(row.cells[0]) and looks_numeric(row.cells[1])
        ],
        "is a sentence (write it as 'a -- b 3')": [
            row for row in rows if len(row.cells) > 2 and row.cells[1] in ("to", "and")
        ],
        "starts with a keyword, as in a DIMACS file without its line 'p'": [
            row
            for row in rows
            if row.cells[0] in ("e", "E", "v") and len(_integers(row.cells[1:3])) == 2
        ],
    }
    if table.delimiter == " " and len({len(row.cells) for row in rows}) > 1:
        signs["reads as text"] = [
            row for row in rows if len(row.cells) > 2 and not any(map(looks_numeric, row.cells))
        ]
    elif table.delimiter in (",", ";"):
        signs["reads as text"] = _split_sentences(rows, table)
    for sign, odd in signs.items():
        if 3 * len(odd) > 2 * len(rows):
            return f"line {odd[0].line}: {quoted(' '.join(odd[0].cells))} {sign}"
    return None
