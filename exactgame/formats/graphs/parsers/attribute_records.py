"""Nodes and edges with attributes, as GraphML, GML, node-link JSON and SNDlib list them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import (
    MAX_ATTRIBUTES,
    NUMBER,
    Column,
    Graph,
    Place,
    listed,
    note_sharing_keys,
)

Attributes = dict[str, str]

_MERE_NUMBER = re.compile(r"[nN]?-?[0-9]+")
_DEGREES = re.compile(r"epsg:+4326$|^wgs ?84$|crs84$|proj=(?:longlat|latlong)", re.IGNORECASE)
_LABELS = ("label", "name")
_GEOGRAPHIC = [("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat")]
# TopoHub's `pos` is longitude and latitude for real networks.
_AXES = [*_GEOGRAPHIC, ("pos.0", "pos.1"), ("x", "y"), ("graphics.x", "graphics.y")]


@dataclass
class Record:
    """A node with its id, or an edge or demand with the ids of its ends."""

    ids: tuple[str, ...]
    attributes: Attributes
    where: int  # What the format's `locate` turns into a line.


@dataclass
class Records:
    locate: Callable[[str, int], str]
    nodes: list[Record] = field(default_factory=list)
    edges: list[Record] = field(default_factory=list)
    demands: list[Record] = field(default_factory=list)
    root: str | None = None
    directed: bool | None = None
    on_globe: bool = False  # Whether x and y are longitude and latitude.

    def describe(self, graph: Attributes, other_keys: Iterable[str] = ()) -> None:
        """Take the root and the coordinate system from the graph's own attributes.

        `other_keys` name what the file says of the graph beyond those, such as nested lists.
        """
        self.root = graph.get("root")
        self.on_globe = _DEGREES.search(graph.get("crs", "")) is not None
        note_sharing_keys(set(graph).union(other_keys, *(node.attributes for node in self.nodes)))

    def graph(self, *, labels_are_names: bool = False) -> Graph:
        """`labels_are_names` is for formats whose ids serve only to tie edges to nodes."""
        nodes = self._by_id()
        labels = {key: label for key, node in nodes.items() if (label := _label(node))}
        names = _names(list(nodes), labels, labels_are_names)
        ends = [self._ends(names, "edges", edge) for edge in self.edges]

        def place(edge: int) -> str:
            return self.locate("edges", self.edges[edge].where)

        graph = Graph(
            [u for u, _ in ends],
            [v for _, v in ends],
            columns_of([edge.attributes for edge in self.edges], place),
            place,
            list(names.values()),
            directed=self.directed,
            root=self.root if labels_are_names else names.get(self.root or "", self.root),
            demands=[self._ends(names, "demands", demand) for demand in self.demands],
        )
        for key, alias in [*zip(nodes, nodes, strict=True), *labels.items()]:
            if names[key] not in graph.aliases.setdefault(alias, [])[:1]:
                graph.aliases[alias].append(names[key])
        _add_coordinates(graph, {names[key]: node for key, node in nodes.items()}, self.on_globe)
        return graph

    def _by_id(self) -> dict[str, Attributes]:
        nodes: dict[str, Attributes] = {}
        for node in self.nodes:
            if node.ids[0] in nodes:
                place = self.locate("nodes", node.where)
                raise InputError(f"{place}: a second node with the id {quoted(node.ids[0])}")
            nodes[node.ids[0]] = {key.lower(): value for key, value in node.attributes.items()}
        return nodes

    def _ends(self, names: dict[str, str], kind: str, record: Record) -> tuple[str, str]:
        for end in record.ids:
            if end not in names:
                place = self.locate(kind, record.where)
                raise InputError(f"{place}: the file declares no node {quoted(end)}")
        return names[record.ids[0]], names[record.ids[1]]


def put(attributes: Attributes, key: str, value: str) -> None:
    """A repeated attribute keeps two of its values, so that neither passes for the number."""
    earlier = attributes.get(key)
    attributes[key] = value if earlier in (None, value) else f"{str(earlier)[:100]}; {value}"


def columns_of(edges: Sequence[Attributes], place: Place) -> dict[str, Column]:
    keys = dict.fromkeys(key for edge in edges for key in edge)
    if len(keys) > MAX_ATTRIBUTES:
        raise InputError(
            f"{place(0)}: the edges from here on have {len(keys):,} different attributes, "
            f"past the limit of {MAX_ATTRIBUTES:,}"
        )
    return {key: [edge.get(key) for edge in edges] for key in keys}


def _label(node: Attributes) -> str | None:
    return next((node[key] for key in _LABELS if node.get(key)), None)


def _names(ids: list[str], labels: dict[str, str], labels_are_names: bool) -> dict[str, str]:
    """Labels name the nodes where the ids are mere numbers. A repeated label gains the id."""
    own = {key: key for key in ids}
    misleading = any(label in own and label != key for key, label in labels.items())
    if not labels_are_names and (misleading or not all(map(_MERE_NUMBER.fullmatch, ids))):
        return own
    uses = Counter(labels.get(key, key) for key in ids)
    names = own | {
        key: label if uses[label] == 1 else f"{label}#{key}" for key, label in labels.items()
    }
    return names if len(set(names.values())) == len(ids) else own


def _add_coordinates(graph: Graph, nodes: dict[str, Attributes], on_globe: bool) -> None:
    for x, y in _AXES:
        points = {
            name: (node[x].strip(), node[y].strip())
            for name, node in nodes.items()
            if x in node and y in node
        }
        if points:
            graph.geographic = (x, y) in _GEOGRAPHIC or x == "pos.0" or (on_globe and x == "x")
            bad = [name for name, point in points.items() if not all(map(NUMBER.fullmatch, point))]
            if bad:
                note(f"the coordinates of {listed(bad)} are not numbers, and are left out")
            for name in bad:
                del points[name]
            graph.coordinates = points
            return


def negated(number: str) -> str:
    """Drawing programs count y downwards, and games upwards."""
    return number[1:] if number.startswith("-") else "-" + number.removeprefix("+")
