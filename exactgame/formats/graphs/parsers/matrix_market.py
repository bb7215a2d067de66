"""Matrix Market files, with nodes numbered from 1. scipy's reader would round the entries."""

import re

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.graph import Graph, read_count, require_count
from exactgame.formats.graphs.parsers.keyed_lines import note_open_end, numbered_nodes, word_rows
from exactgame.formats.graphs.parsers.matrix import graph_of_entries
from exactgame.formats.graphs.tables.rows import Row
from exactgame.formats.graphs.tables.squares import ZERO

_BANNER = re.compile(
    r"%+ ?MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)"
    r"\s+(general|symmetric)\b"
    r"|$",
    re.IGNORECASE,
)


def parse(text: str, directed: bool | None = None) -> Graph:
    banner = _BANNER.search(text)
    if not (banner and banner[1]):
        raise InputError(
            "a graph in a Matrix Market file begins '%%MatrixMarket matrix', then coordinate or "
            "array, then real, integer or pattern, then general or symmetric"
        )
    layout, field, symmetry = map(str.lower, banner.groups())
    sparse, mirrored = layout == "coordinate", symmetry == "symmetric"
    sizes, *rows = word_rows(text, "%#") or [Row(1, [])]
    place = f"line {sizes.line}"
    if len(sizes.cells) != 2 + sparse:
        raise InputError(f"{place}: expected the numbers of rows, columns{' and entries' * sparse}")
    size, width = (read_count(cell, place, "nodes") for cell in sizes.cells[:2])
    if size != width:
        raise InputError(f"{place}: a graph's matrix is square, not {size:,} by {width:,}")
    if sparse:
        require_count(read_count(sizes.cells[2], place, "entries"), len(rows), place, "entries")
    nodes = numbered_nodes(size, len(rows), place)
    if sparse:
        entries = _listed(rows, nodes, 2 if field == "pattern" else 3, mirrored)
    else:
        entries = _by_columns(rows, size, mirrored, place)
    note_open_end(text)
    graph = graph_of_entries(nodes, entries, directed, mirrored=mirrored)
    if field == "pattern":
        graph.columns = {}
    return graph


def _listed(
    rows: list[Row], nodes: list[str], width: int, mirrored: bool
) -> dict[tuple[int, int], tuple[str, int]]:
    position = {name: at for at, name in enumerate(nodes)}
    entries = {}
    for line, cells in rows:
        u, v = (position.get(cell.lstrip("0")) for cell in [*cells, ""][:2])
        if len(cells) != width or u is None or v is None:
            raise InputError(
                f"line {line}: expected a row and a column from 1 to {len(nodes)}"
                f"{' and an entry' * (width == 3)}, got {quoted(' '.join(cells))}"
            )
        if (u, v) in entries or (mirrored and (v, u) in entries):
            raise InputError(f"line {line}: a second entry for {nodes[u]} and {nodes[v]}")
        entries[u, v] = (cells[2] if width == 3 else "1", line)
    return entries


def _by_columns(
    rows: list[Row], size: int, mirrored: bool, place: str
) -> dict[tuple[int, int], tuple[str, int]]:
    values = [(cell, line) for line, cells in rows for cell in cells]
    require_count(size * (size + 1) // 2 if mirrored else size**2, len(values), place, "entries")
    pairs = ((u, v) for v in range(size) for u in range(v if mirrored else 0, size))
    return {
        p: value for p, value in zip(pairs, values, strict=True) if not ZERO.fullmatch(value[0])
    }
