"""GML, the Graph Modelling Language of the Internet Topology Zoo, yEd and networkx."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html.entities import html5
from typing import NamedTuple

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import line_at
from exactgame.formats.graphs.graph import MAX_DEPTH, Graph
from exactgame.formats.graphs.parsers.attribute_records import (
    Attributes,
    Record,
    Records,
    negated,
    put,
)

_TOKEN = re.compile(r'#[^\n]*|("[^"]*+"?|[\[\]]|[^\s\[\]"]+)')
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,32}));")


class _Item(NamedTuple):
    key: str
    value: str | list[_Item]
    position: int


def parse(text: str) -> Graph:
    top = _items(text)
    graphs = [item for item in top if item.key.lower() == "graph"]
    if len(graphs) != 1 or isinstance(body := graphs[0].value, str):
        where = f"{line_at(text, graphs[-1].position)}: " if graphs else ""
        raise InputError(f"{where}a GML file holds exactly one 'graph [ ... ]'")
    records = Records(lambda _, position: line_at(text, position), directed=False)
    for item in body:
        key = item.key.lower()
        if key == "node":
            records.nodes.append(_record(text, item, "id"))
        elif key == "edge":
            records.edges.append(_record(text, item, "source", "target"))
        elif key == "directed":
            if item.value not in ("0", "1"):
                raise InputError(f"{line_at(text, item.position)}: 'directed' is 0 or 1")
            records.directed = item.value == "1"
    about = {key.lower(): value for key, value, _ in body if isinstance(value, str)}
    records.describe(about, (item.key for item in body))
    if any(item.key == "Creator" and item.value in ("yFiles", "Cytoscape") for item in top):
        for node in records.nodes:
            if "graphics.y" in node.attributes:
                node.attributes["graphics.y"] = negated(node.attributes["graphics.y"])
    return records.graph(labels_are_names=True)


def _items(text: str) -> list[_Item]:
    open_lists: list[list[_Item]] = [[]]
    tokens = (token for token in _TOKEN.finditer(text) if token[1])
    for key in tokens:
        if key[0] == "]" and len(open_lists) > 1:
            open_lists.pop()
            continue
        if not (key[0][0].isalpha() or key[0][0] == "_"):
            raise InputError(f"{line_at(text, key.start())}: expected a key, got {quoted(key[0])}")
        value = _value(text, key, tokens)
        open_lists[-1].append(_Item(key[0], value, key.start()))
        if not isinstance(value, str):
            open_lists.append(value)
        if len(open_lists) > MAX_DEPTH + 1:
            place = line_at(text, key.start())
            raise InputError(f"{place}: lists are nested past the limit of {MAX_DEPTH} levels")
    if len(open_lists) > 1:
        place, last = line_at(text, len(text.rstrip())), open_lists[-2][-1]
        raise InputError(f"{place}: the file ends before the ']' of {quoted(last.key)}")
    return open_lists[0]


def _value(text: str, key: re.Match[str], tokens: Iterator[re.Match[str]]) -> str | list[_Item]:
    token = found[0] if (found := next(tokens, None)) else ""
    if token == "[":
        return []
    if not token or token.count('"') == 1 or token == "]":
        cause = "has no value" if token == "]" else "has no whole value; the file ends too early"
        raise InputError(f"{line_at(text, key.start())}: {quoted(key[0])} {cause}")
    return _ENTITY.sub(_character, token[1:-1]) if token[0] == '"' else token


def _character(entity: re.Match[str]) -> str:
    if entity[3]:
        return html5.get(entity[3] + ";", entity[0])
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if code < 0x110000 else entity[0]


def _record(text: str, item: _Item, *id_keys: str) -> Record:
    attributes: Attributes = {}
    for key, value, _ in [] if isinstance(item.value, str) else item.value:
        if isinstance(value, str):
            put(attributes, key.lower() if key.lower() in id_keys else key, value)
            continue
        for inner in value:
            if isinstance(inner.value, str):
                put(attributes, f"{key}.{inner.key}", inner.value)
    for key in id_keys:
        if key not in attributes:
            raise InputError(f"{line_at(text, item.position)}: this {item.key} has no {key!r}")
    return Record(tuple(map(attributes.pop, id_keys)), attributes, item.position)
