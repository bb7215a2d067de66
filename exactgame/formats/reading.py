"""Reading a game from any supported file."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import naming, read_text
from exactgame.formats.edge_limit import refuse_too_many_edges
from exactgame.formats.json_text import is_json, line_of, parse_json
from exactgame.model.game import Game, Node
from exactgame.model.validation import node_name

if TYPE_CHECKING:
    from exactgame.formats.graphs.graph import Graph
    from exactgame.formats.safe_writing import PathLike

# Each format's parser is the module of its name, imported only when it is needed.
FORMATS = {
    "game": "a game file",
    "table": "a list of edges",
    "steiner": "a Steiner file",
    "dimacs": "a DIMACS file",
    "tsplib": "a TSPLIB file",
    "sndlib": "an SNDlib file",
    "gml": "a GML file",
    "graphml": "a GraphML file",
    "node-link": "node-link JSON",
    "graph6": "a graph6 file",
    "sparse6": "a sparse6 file",
    "matrix": "a matrix",
    "matrix-market": "a Matrix Market file",
    "tuples": "a list of tuples",
    "arrows": "lines such as 'a -- b'",
    "dot": "a DOT file",
    "or-library": "an OR-Library file",
    "tntp": "a TNTP file",
}
PLAYERS = ("all", "terminals", "demands")
DECIMALS = ("point", "comma")

_ROOTLESS_KEYS = {
    *("format", "comment", "edges", "directed", "tree", "subsidies", "coordinates"),
    *("player_weights", "sharing"),
}
_PARSER_OPTIONS = {
    "table": ("columns", "delimiter", "decimal"),
    "matrix": ("delimiter", "decimal", "directed"),
    "matrix-market": ("directed",),
    "or-library": ("delimiter", "decimal"),
    "arrows": ("decimal",),
    "graph6": ("index",),
    "sparse6": ("index",),
}
# Other programs' JSON, by a key that a game file does not have.
_JSON_NOT_READ = {
    "elements": "Cytoscape JSON",
    "adjacency": "networkx's adjacency JSON",
    "features": "GeoJSON",
    "graphs": "JSON Graph Format",
    "graph": "JSON Graph Format",
    "nbformat": "a Jupyter notebook",
}


def read_game(
    path: PathLike,
    *,
    root: Node | None = None,
    weight: str | None = None,
    players: str | None = None,
    volumes: bool = False,
    tree: PathLike | None = None,
    subsidies: PathLike | None = None,
    directed: bool | None = None,
    component: bool = False,
    input_format: str | None = None,
    encoding: str | None = None,
    columns: Sequence[str | int] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    index: int | None = None,
) -> Game:
    """The game in a game file or a graph file; `-` is standard input.

    The options are those of the command line, which docs/input.md describes. `tree` and
    `subsidies` name further files. What is skipped or assumed is told in an `InputWarning`.

    >>> game = read_game("examples/campus.csv", root="Library")
    >>> len(game.edges), str(game.weight)
    (8, '53/4')
    """
    _require_choice("players", players, PLAYERS)
    _require_choice("decimal", decimal, DECIMALS)
    _require_choice("input_format", input_format, tuple(FORMATS))
    _require_types(
        weight=weight, delimiter=delimiter, directed=directed, index=index, volumes=volumes
    )
    if [path, tree, subsidies].count("-") > 1:
        raise InputError("standard input can stand for only one file")
    root = None if root is None else node_name(root, "root")
    ends = _end_columns(columns)
    layout = {"columns": ends, "delimiter": delimiter, "decimal": decimal, "index": index}
    text = read_text(path, encoding=encoding)
    with naming(path):
        kind, document = _detect_and_parse(text, input_format, layout, weight)
        shared = {"decimal"} if tree is not None or subsidies is not None else set()
        _refuse(kind, layout, {*_PARSER_OPTIONS.get(kind, ()), *shared})
        if kind == "game":
            flags = {"volumes": volumes or None, "component": component or None}
            _refuse(kind, {"weight": weight, "directed": directed, **flags})
            game, aliases = _game_file(text, document, root, players), {}
        else:
            from exactgame.formats.graphs.to_game import game_of

            graph = parse_graph(kind, text, document, layout | {"directed": directed})
            choices = {"root": root, "weight": weight, "players": players}
            game = game_of(
                graph, **choices, directed=directed, component=component, volumes=volumes
            )
            aliases = graph.aliases
    if tree is None and subsidies is None:
        return game
    from exactgame.formats.state_files import with_subsidies, with_tree

    for apply, state_file in ((with_tree, tree), (with_subsidies, subsidies)):
        if state_file is not None:
            text = read_text(state_file, encoding=encoding)
            with naming(state_file):
                refuse_too_many_edges(_not_empty(text))
                game = apply(game, text, aliases, decimal)
    return game


def _require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{name}: expected one of {', '.join(choices)}, got {quoted(value)}")


def _require_types(**options: object) -> None:
    for name, value in options.items():
        expected = {"directed": bool, "volumes": bool, "index": int}.get(name, str)
        if value is not None and not isinstance(value, expected):
            raise InputError(f"{name}: expected {expected.__name__}, got {quoted(value)}")


def _end_columns(columns: object) -> list[str] | None:
    if columns is None:
        return None
    given = columns.split(",") if isinstance(columns, str) else columns
    names = [str(name).strip() for name in given] if isinstance(given, Sequence) else []
    if len(names) != 2 or names[0] == names[1] or not all(names):
        raise InputError(
            f"--columns: expected two columns as SOURCE,TARGET, got {quoted(columns)}; "
            "--weight chooses the weights"
        )
    return names


def _refuse(kind: str, options: Mapping[str, object], allowed: Container[str] = ()) -> None:
    for name, value in options.items():
        if value is not None and name not in allowed:
            flag = "undirected" if value is False else name
            raise InputError(f"--{flag} does not apply to {FORMATS[kind]}")


def _not_empty(text: str) -> str:
    if not text or text.isspace():
        raise InputError("it is empty")
    return text


def _detect_and_parse(
    text: str, kind: str | None, layout: Mapping[str, Any], weight: str | None
) -> tuple[str, Any]:
    """The format, and what was parsed to tell it: a JSON document, or rows of cells."""
    refuse_too_many_edges(_not_empty(text))
    if kind in ("game", "node-link"):
        return kind, parse_json(text)
    if kind is not None:
        return kind, None
    if not is_json(text) or re.match(r"(?:\s++|#.*+)*+\[", text):
        from exactgame.formats.graphs.detection import detect_format

        return detect_format(
            text, delimiter=layout["delimiter"], columns=layout["columns"], weight=weight
        )
    document = parse_json(text)
    if not isinstance(document, dict) or "format" in document:
        return "game", document
    if document.keys().isdisjoint(("edges", "links")):
        for key in filter(document.__contains__, _JSON_NOT_READ):
            raise InputError(
                f"this is {_JSON_NOT_READ[key]}, which is not read; "
                "save the graph as node-link JSON, GraphML or CSV"
            )
    return "node-link" if "nodes" in document else "game", document


def parse_graph(kind: str, text: str, parsed: Any, options: Mapping[str, object]) -> Graph:
    """The graph in a text of a known format. `parsed` is what telling the format has left."""
    parser = import_module(f"exactgame.formats.graphs.parsers.{kind.replace('-', '_')}")
    own = {name: options.get(name) for name in _PARSER_OPTIONS.get(kind, ())}
    arguments = (text, parsed) if parsed is not None or kind == "node-link" else (text,)
    graph: Graph = parser.parse(*arguments, **own)
    return graph


def _game_file(text: str, document: Any, root: str | None, players: str | None) -> Game:
    if isinstance(document, dict):
        if str(document.get("format")).startswith("exactgame-certificate"):
            raise InputError("this is a certificate, not a game; 'exactgame verify' reads it")
        own = "all" if document.get("players") is None else "demands"
        if players not in (None, own) or (root is not None and own != "all"):
            option = "--root" if players in (None, own) else f"--players {players}"
            raise InputError(f"{option} does not apply: the game file says who plays")
        if root is not None:
            document["root"] = root
        elif own == "all" and "edges" in document and document.keys() <= _ROOTLESS_KEYS:
            raise InputError("it has neither 'root' nor 'players'; add one, or give --root")
    try:
        return Game.from_json(document)
    except InputError as error:
        raise InputError(_with_line(text, document, str(error), root)) from None


def _with_line(text: str, document: Any, message: str, root: str | None) -> str:
    """The game's messages begin with a key, such as 'edges[3]', which stands on some line."""
    found = re.match(r"(?:unknown key ')?(\w+)(?:\[([0-9]+)\])?['\[:,]", message)
    if not (found and isinstance(document, dict) and found[1] in document):
        return message
    if found[1] == "root" and root is not None:
        return f"--{message}"
    return f"{line_of(text, found[1], int(found[2] or -1))}: {message}"
