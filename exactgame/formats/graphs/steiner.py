"""SteinLib's STP files, and the PACE 2018 files that leave out their first line."""

from __future__ import annotations

import re
from itertools import chain

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.graph import Graph, Point, read_count
from exactgame.formats.graphs.numbered import (
    KeyedLines,
    numbered_nodes,
    refuse_other_lines,
    require_count,
)
from exactgame.formats.text import line_at, note

Span = tuple[int, int]

_MARK = re.compile(r"\n[^\S\n]*+(?i:section[^\S\n]([^\n#]*)|(end|eof)[^\S\n]*+(?=[\n#]|\Z))")
# These state another problem than the plain Steiner tree, or fix part of its answer.
_CONSTRAINING = ("maximumdegrees", "nodeweights", "obstacles", "hopconstraint", "presolve")
_TURNED = "Arcs are turned round: SteinLib's lead away from the root, and players travel to it."


def parse(text: str) -> Graph:
    text = "\n" + text.partition("\n")[2] if _has_magic_line(text) else " " + text
    sections = _sections(text)
    if "graph" not in sections:
        raise InputError("it has no 'SECTION Graph'")
    graph = _graph(text, sections["graph"])
    if "terminals" in sections:
        _add_terminals(graph, text, sections["terminals"])
    if "coordinates" in sections:
        graph.coordinates = _coordinates(text, sections["coordinates"], len(graph.nodes))
    for name in sections.keys() & _CONSTRAINING:
        note(f"{line_at(text, sections[name][0])}: a game has no use for the section {name!r}")
    return graph


def _has_magic_line(text: str) -> bool:
    return text[:80].lstrip(" \t").upper().startswith("33D32945")


def _sections(text: str) -> dict[str, Span]:
    """Each section's text, from the line feed after its heading to the one before its END."""
    sections: dict[str, Span] = {}
    name, start, ended = None, 0, False
    first_line = text.find("\n") if "\n" in text else len(text)
    if opening := _MARK.match("\n" + text[1:first_line]):
        name, start = (opening[1] or "").strip().lower(), first_line
    for mark in _MARK.finditer(text):
        word = (mark[2] or "section").lower()
        if (word == "end") == (name is None) or ended:
            problem = "'END' is missing before" if name else "unexpected"
            raise InputError(f"{line_at(text, mark.end())}: {problem} {quoted(mark[0].strip())}")
        if name is None:
            between = (start, mark.start())
            refuse_other_lines(text, between, "c|33D32945", "outside any section")
            name, ended = (mark[1].strip().lower(), False) if mark[1] is not None else (None, True)
        elif name in sections and name in ("graph", "terminals", "coordinates"):
            raise InputError(f"{line_at(text, start)}: a second section {quoted(name)}")
        else:
            sections[name], name = (start, mark.start()), None
        start = mark.end()
    if not ended:
        missing = "'EOF'" if name is None else f"the 'END' of section {quoted(name)}"
        raise InputError(f"{line_at(text, len(text.rstrip()))}: the file ends before {missing}")
    refuse_other_lines(text, (start, len(text)), "c", "after 'EOF'")
    return sections


def _declared(text: str, span: Span, keyword: str, what: str) -> tuple[int, str]:
    lines = KeyedLines(text, span, keyword)
    if len(lines) != 1:
        place = lines.place(1) if lines else line_at(text, span[0])
        raise InputError(f"{place}: the section needs one line with the number of {what}")
    return read_count(lines.columns("number")[0][0], lines.place(0), what), lines.place(0)


def _graph(text: str, span: Span) -> Graph:
    refuse_other_lines(text, span, "E|A|Nodes|Edges|Arcs|c", "in the section 'Graph'")
    size, _ = _declared(text, span, "Nodes", "nodes")
    declared, place = _declared(text, span, "Edges|Arcs", "edges")
    edges, arcs = KeyedLines(text, span, "E"), KeyedLines(text, span, "A")
    if edges and arcs:
        raise InputError(f"{arcs.place(0)}: an arc among edges; a game is directed or it is not")
    lines, forms = (arcs, ["u v weight", "u v forward back"]) if arcs else (edges, ["u v weight"])
    tails, heads, *weights = lines.columns(*forms)
    require_count(declared, len(lines), place, "edges")
    tails, heads = lines.nodes(tails, size), lines.nodes(heads, size)
    if len(weights) == 2:
        tails, heads = _interleaved(tails, heads), _interleaved(heads, tails)
    if arcs:
        tails, heads = heads, tails
    return Graph(
        tails,
        heads,
        {"weight": _interleaved(*weights) if len(weights) == 2 else weights[0]},
        lambda edge: lines.place(edge // len(weights)),
        nodes=numbered_nodes(size),
        directed=bool(arcs),
        comment=_TURNED if arcs else None,
    )


def _interleaved(*columns: list[str]) -> list[str]:
    return list(chain.from_iterable(zip(*columns, strict=True)))


def _add_terminals(graph: Graph, text: str, span: Span) -> None:
    refuse_other_lines(text, span, "T|TP|Terminals|Root|RootP|c", "in the section 'Terminals'")
    size = len(graph.nodes)
    plain, prized = KeyedLines(text, span, "T"), KeyedLines(text, span, "TP")
    graph.terminals = plain.nodes(plain.columns("node")[0], size)
    if prized:
        note(f"{prized.place(0)}: a game has no use for the terminals' prizes")
        graph.terminals += prized.nodes(prized.columns("node prize")[0], size)
    declared, place = _declared(text, span, "Terminals", "terminals")
    require_count(declared, len(graph.terminals), place, "terminals")
    roots = KeyedLines(text, span, "RootP?")
    if len(roots) > 1:
        raise InputError(f"{roots.place(1)}: a second root")
    graph.root = next(chain(roots.nodes(roots.columns("node")[0], size), graph.terminals), None)


def _coordinates(text: str, span: Span, size: int) -> dict[str, Point]:
    """Only points in the plane are kept: they serve for drawing."""
    lines = KeyedLines(text, span, "DD")
    nodes, xs, ys = lines.columns("node x y")
    return dict(zip(lines.nodes(nodes, size), zip(xs, ys, strict=True), strict=True))
