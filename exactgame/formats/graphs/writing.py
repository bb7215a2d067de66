"""A game's graph as CSV, GraphML, GML or node-link JSON, with every number exact."""

import json
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from exactgame.errors import InputError, quoted
from exactgame.formats.graphs.parsers.table import FORMULA, node_in_cell
from exactgame.model.game import Game
from exactgame.model.numbers import text

_MAX_DECIMALS = 40
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _number(value: Fraction) -> str:
    """A decimal where that is exact, since other programs read those; else the fraction."""
    if value.denominator == 1 or 10**_MAX_DECIMALS % value.denominator:
        return text(value)
    digits = text(abs(value.numerator) * 10**_MAX_DECIMALS // value.denominator)
    digits = digits.zfill(_MAX_DECIMALS + 1)
    sign = "-" if value < 0 else ""
    return f"{sign}{digits[:-_MAX_DECIMALS]}.{digits[-_MAX_DECIMALS:].rstrip('0')}"


def _literal(value: Fraction) -> str:
    number = _number(value)
    return f'"{number}"' if "/" in number else number


def _axes(game: Game, name: str) -> Iterator[tuple[str, Fraction]]:
    return zip("xy", game.coordinates.get(name, ()), strict=False)


def _require_names(game: Game, kind: str, fits: Callable[[str], object]) -> None:
    for name in game.nodes:
        if not fits(name):
            raise InputError(f"{kind} cannot hold the node name {quoted(name)}; a game file can")


def _guarded(name: str) -> str:
    return f"'{name}" if FORMULA.match(name) else name


def _survives_in_cell(name: str) -> bool:
    cell = _guarded(name).strip()
    return bool(cell) and node_in_cell(cell) == name and not re.search("[\0\r\ud800-\udfff]", name)


def table_text(game: Game, delimiter: str) -> str:
    _require_names(game, "a table", _survives_in_cell)

    def cell(name: str) -> str:
        name = _guarded(name)
        plain = re.fullmatch(r"[^\s\"#%/,;|][^\t\n\",;|]*", name)
        return name if plain else '"' + name.replace('"', '""') + '"'

    cells = {name: cell(name) for name in game.nodes}
    more = ["Directed"] if game.directed else []
    rows = [["source", "target", "weight", *["type"] * len(more)]]
    rows += [[cells[u], cells[v], _number(weight), *more] for u, v, weight in game.edges]
    # Without a byte-order mark, Excel reads accents in the local code page.
    bom = "" if all(map(str.isascii, cells)) else "\ufeff"
    return bom + "".join(delimiter.join(row) + "\n" for row in rows)


def _references(name: str, special: str) -> str:
    return re.sub(special, lambda found: f"&#{ord(found[0])};", name)


def graphml_text(game: Game) -> str:
    _require_names(game, "GraphML", lambda name: not _NOT_XML.search(name))
    ids = {name: _references(name, '[&<>"\t\n\r]') for name in game.nodes}
    weights = [_number(edge.weight) for edge in game.edges]
    keys = [("weight", "edge", weights)]
    if points := game.coordinates.values():
        keys += [(axis, "node", [_number(xy[at]) for xy in points]) for at, axis in enumerate("xy")]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '  <key id="root" for="graph" attr.name="root" attr.type="string"/>',
    ]
    for key, owner, values in keys:
        kind = "string" if any("/" in value for value in values) else "double"
        lines.append(f'  <key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>')
    lines.append(f'  <graph edgedefault="{"directed" if game.directed else "undirected"}">')
    if game.root is not None:
        lines.append(f'    <data key="root">{ids[game.root]}</data>')
    for name in game.nodes:
        data = "".join(f'<data key="{axis}">{_number(x)}</data>' for axis, x in _axes(game, name))
        lines.append(f'    <node id="{ids[name]}">{data}</node>')
    lines += [
        f'    <edge source="{ids[u]}" target="{ids[v]}"><data key="weight">{weight}</data></edge>'
        for (u, v, _), weight in zip(game.edges, weights, strict=True)
    ]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])


def _has_parallel_edges(game: Game) -> bool:
    pairs = {(u, v) if game.directed or u < v else (v, u) for u, v, _ in game.edges}
    return len(pairs) < len(game.edges)


def gml_text(game: Game) -> str:
    _require_names(game, "GML", bool)
    labels = {name: _references(name, '[&"]|[^ -~]') for name in game.nodes}
    ids = {name: number for number, name in enumerate(game.nodes)}
    lines = [f"  directed {game.directed:d}", f"  multigraph {_has_parallel_edges(game):d}"]
    if game.root is not None:
        lines.append(f'  root "{labels[game.root]}"')
    for name, number in ids.items():
        point = "".join(f" {axis} {_literal(value)}" for axis, value in _axes(game, name))
        lines.append(f'  node [ id {number} label "{labels[name]}"{point} ]')
    lines += [
        f"  edge [ source {ids[u]} target {ids[v]} weight {_literal(weight)} ]"
        for u, v, weight in game.edges
    ]
    return "\n".join(["graph [", *lines, "]", ""])


def node_link_text(game: Game) -> str:
    ids = {name: json.dumps(name) for name in game.nodes}
    nodes = []
    for name in game.nodes:
        point = "".join(f', "{axis}": {_literal(value)}' for axis, value in _axes(game, name))
        nodes.append(f'  {{"id": {ids[name]}{point}}}')
    edges = [
        f'  {{"source": {ids[u]}, "target": {ids[v]}, "weight": {_literal(weight)}}}'
        for u, v, weight in game.edges
    ]
    fields = {
        "directed": json.dumps(game.directed),
        "multigraph": json.dumps(_has_parallel_edges(game)),
        "graph": json.dumps({} if game.root is None else {"root": game.root}),
        "nodes": "[\n" + ",\n".join(nodes) + "\n ]",
        "edges": "[\n" + ",\n".join(edges) + "\n ]",
    }
    return "{\n" + ",\n".join(f' "{key}": {value}' for key, value in fields.items()) + "\n}\n"


WRITERS: dict[str, Callable[[Game], str]] = {
    "csv": partial(table_text, delimiter=","),
    "tsv": partial(table_text, delimiter="\t"),
    "graphml": graphml_text,
    "gml": gml_text,
    "node-link": node_link_text,
}
