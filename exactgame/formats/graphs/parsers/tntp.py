"""Road networks in the TNTP format of Transportation Networks for Research. Links are directed."""

import re

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import line_at, note
from exactgame.formats.graphs.graph import Graph, graph_on_lines, read_count, require_count
from exactgame.formats.graphs.parsers.keyed_lines import word_rows

_METADATA = re.compile(r"^[^\S\n]*+<([^>\n]++)>[^\S\n]*+([^\s;~]*+)", re.MULTILINE)
_HEADER = re.compile(r"^[^\S\n]*+~\s*+((?:init|tail|from|source).*)", re.MULTILINE | re.IGNORECASE)
_STANDARD = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type")


def parse(text: str) -> Graph:
    metadata = {m[1].upper(): (m[2], line_at(text, m.start())) for m in _METADATA.finditer(text)}
    if "NUMBER OF LINKS" not in metadata:
        raise InputError(
            "it has no <NUMBER OF LINKS>; of TNTP's files only the network is read, not the trips"
        )
    declared, place = metadata["NUMBER OF LINKS"]
    count = read_count(declared, place, "links")
    rows = word_rows(text.replace(";", " "), "<~#")
    require_count(count, len(rows), place, "links")
    width = len(rows[0].cells) if rows else 2
    for line, cells in rows:
        if len(cells) != width or width < 2 or not (cells[0] + cells[1]).isdecimal():
            raise InputError(
                f"line {line}: expected two nodes and {max(width - 2, 0)} numbers, "
                f"got {quoted(' '.join(cells))}"
            )
    if text.count(";") >= count > 1 and text[-1:].isdigit():
        raise InputError(f"line {rows[-1].line}: no closing ';'; is the file cut short?")
    tails, heads = ([row.cells[at] for row in rows] for at in (0, 1))
    graph = graph_on_lines(tails, heads, [row.line for row in rows])
    names = enumerate(_column_names(text, width), 2)
    graph.columns = {name: [row.cells[at] for row in rows] for at, name in names}
    graph.directed, graph.weight = True, "length"
    first, place = metadata.get("FIRST THRU NODE", ("1", ""))
    if first not in ("", "0", "1"):
        note(f"{place}: <FIRST THRU NODE> is not used; players may pass through every node")
    return graph


def _column_names(text: str, width: int) -> list[str]:
    """The header's names after the two ends, or else the format's standard ones."""
    if header := _HEADER.search(text):
        line = re.sub(r"\([^)]*\)|;", "", header[1]).lower()
        for cells in (re.split(r"\t| {2,}", line), line.split()):
            names = ["_".join(cell.split()) for cell in cells if cell.strip()]
            if len(set(names)) == len(names) == width:
                return names[2:]
        if "length" in line and not re.search(r"capacity\s+length", line):
            raise InputError(
                f"{line_at(text, header.start(1))}: which name belongs to which of the {width} "
                "columns? Put tabs between the names"
            )
    return list(_STANDARD[: width - 2])
