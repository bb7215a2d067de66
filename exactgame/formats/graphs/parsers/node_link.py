"""Node-link JSON, as networkx, D3 and TopoHub write it."""

import re
from decimal import Decimal
from typing import Any

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.graph import Graph
from exactgame.formats.graphs.parsers.attribute_records import Attributes, Record, Records
from exactgame.formats.graphs.parsers.sndlib import graph_with_volumes
from exactgame.formats.json_text import line_of
from exactgame.model.numbers import text as number_text


def parse(text: str, document: Any) -> Graph:
    keys = document.keys() & {"nodes", "links", "edges"} if isinstance(document, dict) else set()
    if len(keys) != 2 or "nodes" not in keys:
        raise InputError("node-link JSON is an object with 'nodes' and either 'links' or 'edges'")
    top_keys = {"nodes": "nodes", "edges": min(keys), "demands": "graph"}
    records = Records(lambda kind, at: line_of(text, top_keys[kind], at))
    for at, node in enumerate(_objects(text, document, "nodes")):
        attributes = _attributes(node)
        # Older D3 files give no ids, and their links count the nodes from 0.
        key = _id(node.get("id", at), records, "nodes", at)
        records.nodes.append(Record((key,), attributes, at))
    for at, edge in enumerate(_objects(text, document, top_keys["edges"])):
        ends = tuple(_id(edge.pop(end, None), records, "edges", at) for end in ("source", "target"))
        records.edges.append(Record(ends, _attributes(edge), at))
    records.directed = document.get("directed")
    if not isinstance(records.directed, bool | None):
        raise InputError(f"{line_of(text, 'directed')}: 'directed' is true or false")
    about = document["graph"] if isinstance(document.get("graph"), dict) else {}
    records.describe(_attributes(about), [*document, *about])
    records.demands = _demands(text, about.get("demands") or {})
    # The keys of a JSON object have no order, so players follow that of the nodes.
    order = {node.ids[0]: node.where for node in records.nodes}
    records.demands.sort(key=lambda demand: [order.get(end, -1) for end in demand.ids])
    return graph_with_volumes(records)


def _objects(text: str, document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    entries = document[key]
    if not isinstance(entries, list):
        raise InputError(f"{line_of(text, key)}: {key!r} is not a list")
    for at, entry in enumerate(entries):
        if not isinstance(entry, dict):
            raise InputError(
                f"{line_of(text, key, at)}: node-link JSON has objects in {key!r}, not "
                f"{quoted(entry)}; a game file has no key 'nodes'"
            )
    return entries


def _scalar(value: object) -> str | None:
    if isinstance(value, str | bool | float | Decimal):
        return str(value)
    return number_text(value) if isinstance(value, int) else None


def _id(value: object, records: Records, kind: str, at: int) -> str:
    """networkx writes the pairs that name a grid's nodes as lists."""
    if isinstance(value, Decimal) and re.fullmatch(r"-?[0-9]+\.0", str(value)):
        return str(value).removesuffix(".0")
    parts = list(map(_scalar, value if isinstance(value, list) else [value]))
    if None in parts:
        needed = "an 'id'" if kind == "nodes" else "a 'source' and a 'target'"
        raise InputError(f"{records.locate(kind, at)}: expected {needed}, got {quoted(value)}")
    joined = ", ".join(map(str, parts))
    return f"({joined})" if isinstance(value, list) else joined


def _attributes(entry: dict[str, Any]) -> Attributes:
    flat: dict[str, object] = {}
    for key, value in entry.items():
        if isinstance(value, dict):
            flat.update((f"{key}.{inner}", item) for inner, item in value.items())
        elif isinstance(value, list):
            flat.update((f"{key}.{at}", item) for at, item in enumerate(value[:2]))
        else:
            flat[key] = value
    return {key: text for key, value in flat.items() if (text := _scalar(value)) is not None}


def _demands(text: str, table: object) -> list[Record]:
    if not isinstance(table, dict) or not all(isinstance(row, dict) for row in table.values()):
        raise InputError(f"{line_of(text, 'graph')}: 'demands' is {{source: {{target: volume}}}}")
    return [
        Record((source, target), _attributes({"volume": volume}), -1)
        for source, row in table.items()
        for target, volume in row.items()
    ]
