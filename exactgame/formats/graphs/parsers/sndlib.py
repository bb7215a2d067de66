"""SNDlib's native network files. Every demand becomes one player."""

import re

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import Graph
from exactgame.formats.graphs.parsers.attribute_records import Record, Records

Line = tuple[int, str]

_SECTIONS = ("META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS")
_COSTS = ("pre_installed_capacity", "pre_installed_capacity_cost", "routing_cost", "setup_cost")
_TOKEN = r"([^ ()]+)"
_ENDS = rf"[^ ()]+ \( {_TOKEN} {_TOKEN} \)"
_FORMS = {
    "NODES": (rf"{_TOKEN}(?: \( {_TOKEN} {_TOKEN} \))?", "name ( longitude latitude )"),
    "LINKS": (
        rf"{_ENDS} {_TOKEN} {_TOKEN} {_TOKEN} {_TOKEN} \((?: {_TOKEN} {_TOKEN}[^()]*| )\)",
        "name ( source target ) capacity capacity_cost routing_cost setup_cost ( modules )",
    ),
    "DEMANDS": (rf"{_ENDS} \S+ (\S+) \S+", "name ( source target ) unit volume longest_path"),
}


def parse(text: str) -> Graph:
    sections = _sections(text)
    records = Records(lambda _, line: f"line {line}", directed=False)
    for number, (name, x, y) in _entries(sections, "NODES"):
        records.nodes.append(Record((name,), {"longitude": x, "latitude": y} if x else {}, number))
    for number, (u, v, *values) in _entries(sections, "LINKS"):
        named = zip((*_COSTS, "module_capacity", "module_cost"), values, strict=True)
        records.edges.append(Record((u, v), {key: value for key, value in named if value}, number))
    records.demands = [
        Record((source, target), {"volume": volume}, number)
        for number, (source, target, volume) in _entries(sections, "DEMANDS")
    ]
    limits = (number for number, line in sections["DEMANDS"] if "UNLIMITED" not in line.upper())
    paths = (number for number, _ in sections.get("ADMISSIBLE_PATHS", ()))
    if limited := next(limits, None) or next(paths, None):
        note(f"line {limited}: limits on the demands' paths are not used; players take any path")
    return graph_with_volumes(records)


def graph_with_volumes(records: Records) -> Graph:
    """The graph of records whose demands have the attribute `volume`."""
    graph, demands = records.graph(), records.demands
    graph.volumes = [demand.attributes.get("volume") for demand in demands]
    graph.demand_place = lambda at: records.locate("demands", demands[at].where)
    return graph


def _sections(text: str) -> dict[str, list[Line]]:
    """Each section's lines, with single spaces between tokens and brackets."""
    sections: dict[str, list[Line]] = {}
    name, depth, last = "", 0, 1
    for number, raw_line in enumerate(text.split("\n"), 1):
        tokens = raw_line.partition("#")[0].replace("(", " ( ").replace(")", " ) ").split()
        if not tokens or (not sections and tokens[0].startswith("?")):
            continue
        if depth == 0:
            name = tokens[0].upper()
            if name not in _SECTIONS or name in sections or tokens[1:] not in (["("], ["(", ")"]):
                raise InputError(f"line {number}: unexpected {quoted(raw_line.strip())}")
            sections[name] = []
        elif (depth, tokens) != (1, [")"]):
            sections[name].append((number, " ".join(tokens)))
        depth, last = depth + tokens.count("(") - tokens.count(")"), number
        if depth < 0 or (depth > 1 and name in _FORMS):
            raise InputError(f"line {number}: its brackets do not match; is the file cut short?")
    if depth:
        raise InputError(f"line {last}: the file ends before the ')' of {name}")
    for name in _FORMS:
        if name not in sections:
            raise InputError(f"line {last}: the file ends without a section {name}")
    return sections


def _entries(sections: dict[str, list[Line]], name: str) -> list[tuple[int, tuple[str, ...]]]:
    pattern, form = _FORMS[name]
    entries = []
    for number, line in sections[name]:
        if not (found := re.fullmatch(pattern, line)):
            raise InputError(f"line {number}: expected '{form}', got {quoted(line)}")
        entries.append((number, found.groups("")))
    return entries
