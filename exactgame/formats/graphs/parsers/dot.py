"""Graphviz's DOT language, with its defaults, chains, subgraphs and strict graphs.

pydot leaves defaults and subgraphs to its caller, and gives an edge no line number.
"""

import re
from collections import ChainMap
from itertools import pairwise, product
from typing import NoReturn

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import line_at, note
from exactgame.formats.graphs.graph import MAX_DEPTH, Graph, require_few_edges
from exactgame.formats.graphs.parsers.attribute_records import Attributes, Record, Records

_SKIPPED = re.compile(r"(?:\s++|(?://|#).*+|/\*(?s:.*?)\*/)*+")
# Graphviz splits 1e-7 and 1/3 unless they are quoted; whoever writes them means one number.
_ID = re.compile(
    r'"(?:[^"\\]|\\(?s:.))*+"|-?(?:\.?[0-9][0-9.]*+)(?:[eE][+-]?[0-9]++|/[0-9]++)?(?!\w)'
    r"|(?:(?!\s)[\w\x80-\U0010ffff])++|<(?:[^<>]|<[^<>]*+>)*+>"
)
_SYMBOL = re.compile(r"--|->|.|\Z")

# A subgraph's own defaults lie in front of those around it.
Defaults = dict[str, ChainMap[str, str]]


def parse(text: str) -> Graph:
    return _Reader(text).read()


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self._start, self._end = text, 0, 0
        self._token, self._is_id = "", False
        self._records = Records(lambda _, position: line_at(text, position))
        self._nodes: dict[str, Record] = {}
        self._strict = False
        self._unique_edges: dict[tuple[str, ...], Record] = {}
        self._subgraphs: dict[tuple[int, str], tuple[dict[str, None], Defaults]] = {}
        self._link = "--"
        self._advance()

    def read(self) -> Graph:
        self._strict = self._take("strict")
        if self._take("digraph"):
            self._link = "->"
        else:
            self._expect("graph")
        if self._token != "{":
            self._id()
        defaults: Defaults = {kind: ChainMap() for kind in ("graph", "node", "edge")}
        self._body(defaults, 0)
        self._take(";")
        if self._token:
            self._fail("the end of the file, which holds one graph")
        records = self._records
        records.nodes = list(self._nodes.values())
        for node in records.nodes:
            _tidy_node(node)
        records.describe(dict(defaults["graph"]))
        directions = self._directions()
        graph = records.graph()
        graph.set_directions({kind: self._line(at) for kind, at in directions.items()})
        return graph

    def _directions(self) -> dict[bool, int]:
        """Arrowheads decide, as in the picture."""
        directions: dict[bool, int] = {}
        turned = []
        for edge in self._records.edges:
            drawn = edge.attributes.pop("dir", "forward" if self._link == "->" else "none")
            head = drawn not in ("back", "none") and edge.attributes.get("arrowhead") != "none"
            tail = drawn in ("back", "both") and edge.attributes.get("arrowtail") != "none"
            directions.setdefault(head != tail, edge.where)
            if tail and not head:
                edge.ids = edge.ids[::-1]
                turned.append(edge.where)
        if turned:
            note(
                f"line {self._line(turned[0])}: an edge with its arrow at the tail is turned round"
            )
        for edge in self._records.edges:
            if "invis" in edge.attributes.get("style", ""):
                note(f"line {self._line(edge.where)}: invisible edges count like all others")
                break
        return directions

    def _line(self, position: int) -> int:
        return self._text.count("\n", 0, position) + 1

    def _advance(self) -> None:
        skipped = _SKIPPED.match(self._text, self._end)
        self._start = skipped.end() if skipped else self._end
        name = _ID.match(self._text, self._start)
        found = name or _SYMBOL.match(self._text, self._start)
        self._token, self._is_id = found[0] if found else "", name is not None
        self._end = self._start + len(self._token)

    def _fail(self, expected: str) -> NoReturn:
        found = f"got {quoted(self._token)}" if self._token else "but the file ends too early"
        raise InputError(f"line {self._line(self._start)}: expected {expected}, {found}")

    def _take(self, *tokens: str) -> bool:
        if taken := self._token.lower() in tokens:
            self._advance()
        return taken

    def _expect(self, token: str) -> None:
        if not self._take(token):
            self._fail(repr(token))

    def _id(self) -> str:
        name = ""
        while True:
            if not self._is_id:
                self._fail("a name or a number")
            token, end = self._token, self._end
            self._advance()
            if self._is_id and self._start == end and self._token[0] in "-.":
                # Graphviz would read n-1 as the two nodes n and -1.
                self._fail("quotation marks round a name with a hyphen or a point")
            if token[0] != '"':
                return name + (token[1:-1] if token[0] == "<" else token)
            name += token[1:-1].replace("\\\n", "").replace('\\"', '"')
            if not self._take("+"):
                return name

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                if self._token[:1].isdigit():  # As in weight=1,5.
                    self._fail("an attribute such as weight=1.5")
                key = self._id()
                attributes[key] = self._id() if self._take("=") else "true"
                self._take(",", ";")
        return attributes

    def _body(self, defaults: Defaults, depth: int) -> dict[str, None]:
        """Read from brace to brace, and return the nodes in between."""
        if depth > MAX_DEPTH:
            self._fail(f"subgraphs within the limit of {MAX_DEPTH} levels")
        self._expect("{")
        members: dict[str, None] = {}
        while not self._take("}"):
            if (kind := self._token.lower()) in defaults:
                self._advance()
                defaults[kind] |= self._attributes()
            elif not self._take(";"):
                members |= self._statement(defaults, depth)
        return members

    def _statement(self, defaults: Defaults, depth: int) -> dict[str, None]:
        where, first = self._start, None
        if self._is_id and self._token.lower() != "subgraph":
            first = self._id()
            if self._take("="):
                defaults["graph"][first] = self._id()
                return {}
        groups = [self._ends(defaults, depth, first)]
        while self._take(self._link):
            groups.append(self._ends(defaults, depth, None))
        if self._token in ("--", "->"):
            self._fail(f"{self._link!r} in a {'digraph' if self._link == '->' else 'graph'}")
        own = self._attributes()
        if len(groups) == 1 and first is not None:
            for name in groups[0]:
                self._nodes[name].attributes |= own
        for tails, heads in pairwise(groups):
            require_few_edges(len(self._records.edges) + len(tails) * len(heads))
            for ends in product(tails, heads):
                self._add_edge(Record(ends, {**defaults["edge"], **own}, where), own)
        return dict.fromkeys(name for group in groups for name in group)

    def _ends(self, defaults: Defaults, depth: int, name: str | None) -> list[str]:
        if name is None and (self._token == "{" or self._take("subgraph")):
            title = f"{{{self._start}" if self._token == "{" else self._id()
            inherited = {kind: table.new_child() for kind, table in defaults.items()}
            members, own = self._subgraphs.setdefault((id(defaults), title), ({}, inherited))
            members |= self._body(own, depth + 1)
            return list(members)
        names = []
        while True:
            names.append(name := self._id() if name is None else name)
            if name not in self._nodes:
                self._nodes[name] = Record((name,), dict(defaults["node"]), self._start)
            while self._take(":"):  # A port only says where on the node an edge is drawn.
                self._id()
            if not self._take(","):
                return names
            name = None

    def _add_edge(self, edge: Record, own: Attributes) -> None:
        if self._strict or "key" in own:
            ends = edge.ids if self._link == "->" else tuple(sorted(edge.ids))
            identity = ends if self._strict else (*ends, own["key"])
            if (earlier := self._unique_edges.setdefault(identity, edge)) is not edge:
                earlier.attributes |= own
                return
        self._records.edges.append(edge)


def _tidy_node(node: Record) -> None:
    attributes = node.attributes
    if "label" in attributes:
        attributes["label"] = attributes["label"].replace("\\N", node.ids[0])
    if len(point := attributes.pop("pos", "").rstrip("!").split(",")) == 2:
        attributes["x"], attributes["y"] = point
