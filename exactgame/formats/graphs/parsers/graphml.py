"""GraphML, read with expat. No entity is ever expanded and nothing outside the file is opened."""

import re
from typing import NoReturn
from xml.parsers import expat

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import MAX_ATTRIBUTES, MAX_DEPTH, Graph
from exactgame.formats.graphs.parsers.attribute_records import (
    Attributes,
    Record,
    Records,
    negated,
    put,
)

_OWN_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)[A-Za-z_][\w.-]*+;")
_DRAWN_LABEL = "<label>"
_CUT_SHORT = ("no element found", "unclosed token", "partial character", "unclosed CDATA section")


def parse(text: str) -> Graph:
    return _Reader(text).read()


class _Reader:
    def __init__(self, text: str) -> None:
        self._text = text.lstrip()
        self._blank_lines = text.count("\n", 0, len(text) - len(self._text))
        self._parser = expat.ParserCreate()
        self._records = Records(lambda _, line: f"line {line}")
        self._open: list[tuple[str, Attributes]] = []  # Elements, with their XML attributes.
        self._owners: list[Attributes] = [{}]  # Where <data> goes: a graph, a node or an edge.
        self._characters: list[str] = []
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}, "graph": {}}
        self._graphs: list[Attributes] = []
        self._directions: dict[bool, int] = {}  # The line of the first edge of each kind.
        self._arrowless = 0  # The edges that yEd draws without an arrowhead.

    def read(self) -> Graph:
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters.append
        try:
            self._parser.Parse(self._text, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            self._fail("the file ends too early" if cause in _CUT_SHORT else f"bad XML: {cause}")
        except UnicodeError:
            self._fail("bad XML: it holds half a character")
        if not self._graphs:
            raise InputError("it holds no <graph>")
        records = self._records
        for kind, elements in (("node", records.nodes), ("edge", records.edges)):
            for element in elements:
                drawn = element.attributes.pop(_DRAWN_LABEL, None)
                labels = {} if drawn is None else {"label": drawn}
                element.attributes = self._defaults[kind] | labels | element.attributes
        records.describe(self._defaults["graph"] | self._graphs[0])
        graph = records.graph()
        graph.set_directions(self._directions)
        if graph.directed and self._arrowless:
            note("it is directed, but draws edges without arrows; --undirected reads it as drawn")
        return graph

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._blank_lines

    def _fail(self, cause: str) -> NoReturn:
        raise InputError(f"line {self._line}: {cause}") from None

    def _doctype(self, _name: str, _system: object, _public: object, has_subset: bool) -> None:
        # Once a DOCTYPE is named, expat would drop unknown entities without a word.
        if has_subset or _OWN_ENTITY.search(self._text):
            self._fail("XML entities are not expanded; remove the DOCTYPE and write the text out")

    def _start(self, qualified: str, given: Attributes) -> None:
        tag = qualified.rpartition(":")[2]
        if not self._open and tag != "graphml":
            self._fail(
                f"this XML is {quoted(tag.upper())}, not GraphML, the one XML format that is read"
            )
        if len(self._open) >= MAX_DEPTH:
            self._fail(f"elements are nested past the limit of {MAX_DEPTH} levels")
        parent = self._open[-1][0] if self._open else ""
        if parent == "label":  # yEd writes a label's text first, and then how to place it.
            self._keep_label()
        self._characters.clear()
        if parent in ("data", "default", "foreign", "label"):
            if tag == "Geometry" and "x" in given and "y" in given:  # yEd's position of a node.
                self._owners[-1] |= {"graphics.x": given["x"], "graphics.y": negated(given["y"])}
            self._arrowless += tag == "Arrows" and set(given.values()) == {"none"}
            tag = "label" if tag in ("NodeLabel", "EdgeLabel") else "foreign"
        elif tag == "key":
            key = self._needed(given, "id")
            self._key_names[key] = given.get("attr.name", key)
            if len(self._key_names) > MAX_ATTRIBUTES:
                self._fail(f"its keys are past the limit of {MAX_ATTRIBUTES:,}")
        elif tag == "graph":
            if self._graphs and parent == "graphml":
                self._fail("a second <graph>; a file holds one")
            self._owners.append({})
            self._graphs.append(self._owners[-1])
        elif tag in ("node", "edge"):
            self._add(tag, given)
        elif tag == "port":
            self._owners.append({})
        elif tag in ("hyperedge", "locator"):
            self._fail(f"a game cannot hold a <{tag}>")
        self._open.append((tag, given))

    def _needed(self, given: Attributes, name: str) -> str:
        if name not in given:
            self._fail(f"this element has no {name!r}")
        return given[name]

    def _add(self, tag: str, given: Attributes) -> None:
        parent, of_parent = self._open[-1]
        if parent != "graph":
            self._fail(f"a <{tag}> outside a <graph>")
        keys = ("id",) if tag == "node" else ("source", "target")
        record = Record(tuple(self._needed(given, key) for key in keys), {}, self._line)
        self._owners.append(record.attributes)
        (self._records.nodes if tag == "node" else self._records.edges).append(record)
        if tag == "edge":
            said = given.get("directed", of_parent.get("edgedefault", "undirected"))
            if said.lower() not in ("true", "1", "directed", "false", "0", "undirected"):
                self._fail(f"this edge is neither directed nor undirected, but {quoted(said)}")
            self._directions.setdefault(said.lower() in ("true", "1", "directed"), self._line)

    def _keep_label(self) -> None:
        if content := "".join(self._characters).strip():
            self._owners[-1].setdefault(_DRAWN_LABEL, content)

    def _end(self, _: str) -> None:
        tag, given = self._open.pop()
        if tag == "label":
            self._keep_label()
        content = "".join(self._characters).strip()
        self._characters.clear()
        if tag in ("graph", "node", "edge", "port"):
            self._owners.pop()
        elif tag == "data" and content:
            key = self._needed(given, "key")
            put(self._owners[-1], self._key_names.get(key, key), content)
        elif tag == "default" and content and self._open[-1][0] == "key":
            declaration = self._open[-1][1]
            for kind, defaults in self._defaults.items():
                if declaration.get("for", "all") in (kind, "all"):
                    defaults[self._key_names[declaration["id"]]] = content
