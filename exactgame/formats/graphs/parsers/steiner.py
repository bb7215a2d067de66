"""SteinLib's STP files, and the PACE 2018 files that leave out their first line."""

import re
from itertools import chain

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import Graph, Point, read_count, require_count, require_numbers
from exactgame.formats.graphs.parsers.keyed_lines import KeyedLines, LineRange, numbered_nodes

_BOUNDARY = re.compile(r"\n[^\S\n]*+(?i:section[^\S\n]([^\n#]*)|(end|eof)[^\S\n]*+(?=[\n#]|\Z))")
_READ = ("graph", "terminals", "coordinates")
_REMARKS = ("comment", "comments", "result", "tree decomposition", "drawing")
_ARC_NOTE = "Arcs are turned round: SteinLib's lead away from the root, and players travel to it."


def parse(text: str) -> Graph:
    sections = _sections(LineRange.of(text))
    if "graph" not in sections:
        raise InputError("it has no 'SECTION Graph'")
    graph, known = _graph(sections["graph"])
    if "terminals" in sections:
        _add_terminals(graph, sections["terminals"], known)
    if "coordinates" in sections:
        graph.coordinates = _coordinates(sections["coordinates"], known)
    for name, section in sections.items():
        if name not in _READ + _REMARKS:
            note(f"{section.line(section.start)}: the section {quoted(name)} is not used")
    return graph


def _sections(whole: LineRange) -> dict[str, LineRange]:
    sections: dict[str, LineRange] = {}
    name, start, ended = None, 0, False
    for found in _BOUNDARY.finditer(whole.text):
        keyword = (found[2] or "section").lower()
        passed = LineRange(whole.text, start, found.start())
        if keyword == "eof" and name is not None:  # Nothing is lost, since the file has its end.
            note(f"{whole.line(found.end())}: the section {quoted(name)} has no 'END'")
            _add_section(sections, name, passed)
            name, start, ended = None, found.end(), True
            continue
        if (keyword == "end") == (name is None) or ended:
            problem = "unexpected" if name is None else "'END' is missing before"
            raise InputError(f"{whole.line(found.end())}: {problem} {quoted(found[0].strip())}")
        if name is None:
            passed.allow_only(r"33D32945\S*", "outside any section")
            name, ended = (None, True) if keyword == "eof" else (found[1].strip().lower(), False)
        else:
            _add_section(sections, name, passed)
            name = None
        start = found.end()
    if not ended:
        missing = "'EOF'" if name is None else f"the 'END' of section {quoted(name)}"
        raise InputError(f"{whole.line(len(whole.text.rstrip()))}: the file ends before {missing}")
    LineRange(whole.text, start, whole.end).allow_only("c", "after 'EOF'")
    return sections


def _add_section(sections: dict[str, LineRange], name: str, lines: LineRange) -> None:
    if name in sections and name in _READ:
        raise InputError(f"{lines.line(lines.start)}: a second section {quoted(name)}")
    sections[name] = lines


def _declared(section: LineRange, keyword: str, what: str) -> tuple[int, str]:
    lines = KeyedLines(section, keyword)
    if len(lines) != 1:
        place = lines.place(1) if lines else section.line(section.start)
        raise InputError(f"{place}: the section needs one line with the number of {what}")
    return read_count(lines.columns("number")[0][0], lines.place(0), what), lines.place(0)


def _graph(section: LineRange) -> tuple[Graph, set[str]]:
    section.allow_only("E|A|Nodes|Edges|Arcs", "in the section 'Graph'")
    edges, arcs = KeyedLines(section, "E"), KeyedLines(section, "A")
    if edges and arcs:
        raise InputError(f"{arcs.place(0)}: an arc among edges; a game is directed or it is not")
    lines, forms = (arcs, ["u v weight", "u v forward back"]) if arcs else (edges, ["u v weight"])
    tails, heads, *weights = lines.columns(*forms)
    declared, place = _declared(section, "Edges|Arcs", "edges")
    if len(weights) == 2 and declared == 2 * len(lines):
        note(f"{place}: each line with two weights is counted as two arcs")
    else:
        require_count(declared, len(lines), place, "edges")
    size, place = _declared(section, "Nodes", "nodes")
    nodes = numbered_nodes(size, declared, place)
    known = set(nodes)
    tails, heads = lines.nodes(tails, known), lines.nodes(heads, known)
    if len(weights) == 2:
        tails, heads = _interleaved(tails, heads), _interleaved(heads, tails)
    if arcs:
        tails, heads = heads, tails
    graph = Graph(
        tails,
        heads,
        {"weight": _interleaved(*weights) if len(weights) == 2 else weights[0]},
        lambda edge: lines.place(edge // len(weights)),
        nodes,
        directed=bool(arcs),
        comment=_ARC_NOTE if arcs else None,
    )
    return graph, known


def _interleaved(*columns: list[str]) -> list[str]:
    return list(chain.from_iterable(zip(*columns, strict=True)))


def _add_terminals(graph: Graph, section: LineRange, known: set[str]) -> None:
    section.allow_only("T|TP|Terminals|Root|RootP", "in the section 'Terminals'")
    plain, prized = KeyedLines(section, "T"), KeyedLines(section, "TP")
    terminals = plain.nodes(plain.columns("node")[0], known)
    if prized:
        note(f"{prized.place(0)}: the terminals' prizes are not used")
        terminals += prized.nodes(prized.columns("node prize")[0], known)
    declared, place = _declared(section, "Terminals", "terminals")
    roots = KeyedLines(section, "RootP?")
    if len(roots) > 1:
        raise InputError(f"{roots.place(1)}: a second root")
    root = roots.nodes(roots.columns("node")[0], known)
    if root and root[0] not in terminals and declared == len(terminals) + 1:
        note(f"{place}: the root is counted as one of the {declared} terminals")
    else:
        require_count(declared, len(terminals), place, "terminals")
    graph.root = next(chain(root, terminals), None)
    graph.terminals = list(dict.fromkeys(terminals))


def _coordinates(section: LineRange, known: set[str]) -> dict[str, Point]:
    section.allow_only("D+", "in the section 'Coordinates'")
    if others := KeyedLines(section, "D|DDD+"):
        note(f"{others.place(0)}: coordinates outside the plane are not used")
    lines = KeyedLines(section, "DD")
    nodes, xs, ys = lines.columns("node x y")
    require_numbers(xs, lines.place)
    require_numbers(ys, lines.place)
    return dict(zip(lines.nodes(nodes, known), zip(xs, ys, strict=True), strict=True))
