"""Conversion to and from networkx."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import networkx

from exactgame.errors import InputError, quoted
from exactgame.model.validation import as_list, as_mapping

# The graph attribute under which a game's other keys survive the trip through networkx.
_STORED = "exactgame"


def graph_of(document: dict[str, Any], edges: Sequence[dict[str, Any]]) -> networkx.MultiGraph[str]:
    """The graph of a game file, with these attributes on its edges."""
    graph = networkx.MultiDiGraph() if document.get("directed") else networkx.MultiGraph()
    ends = [(u, v) for u, v, _ in document.pop("edges")]
    for position, (u, v) in enumerate(ends):
        graph.add_edge(u, v, position, **edges[position])
    del document["format"]
    graph.graph[_STORED] = {"ends": ends, "keys": document}
    return graph


def arguments_of(graph: networkx.Graph[Any], weight: str, keys: dict[str, Any]) -> dict[str, Any]:
    """The arguments of `Game` for a graph."""
    if not isinstance(graph, networkx.Graph):
        raise InputError(f"graph: expected a networkx graph, got {quoted(graph)}")
    if len({str(node) for node in graph}) < len(graph):
        raise InputError("graph: two nodes have the same name once written as text")
    stored = _stored_keys(graph)
    if stored is None:
        edges = list(graph.edges(data=weight))
    else:
        ends = enumerate(graph.graph[_STORED]["ends"])
        edges = [(u, v, graph[u][v][position].get(weight)) for position, (u, v) in ends]
    for u, v, value in edges:
        if value is None:
            raise InputError(f"graph: edge {quoted((u, v))} has no attribute {quoted(weight)}")
    if stored is None and "sharing" not in keys and _has_priority_by_edges(graph):
        raise InputError(
            "graph: its edges have changed, and their order decides who pays first; "
            "give sharing='priority' to take the order of graph.edges"
        )
    keys = _with_defaults(_with_named_nodes(keys), stored or _players_of(graph))
    keys.setdefault("directed", graph.is_directed())
    if keys.get("root") is not None and (isolated := list(networkx.isolates(graph))):
        raise InputError(f"graph: node {quoted(isolated[0])} has no edge to reach the root by")
    return dict(edges=[(str(u), str(v), value) for u, v, value in edges], **keys)


def _stored_keys(graph: networkx.Graph[Any]) -> dict[str, Any] | None:
    """What `graph_of` stored, provided that the edges are still the ones it numbered."""
    stored = graph.graph.get(_STORED)
    if not stored or not graph.is_multigraph() or len(stored["ends"]) != graph.number_of_edges():
        return None
    unchanged = all(graph.has_edge(u, v, at) for at, (u, v) in enumerate(stored["ends"]))
    return stored["keys"] if unchanged else None


def _players_of(graph: networkx.Graph[Any]) -> dict[str, Any]:
    """The stored keys that do not depend on the positions of edges."""
    keys = graph.graph.get(_STORED, {}).get("keys", {})
    kept = ("root", "multiplicity", "players", "player_weights", "sharing")
    return {key: keys[key] for key in kept if key in keys}


def _has_priority_by_edges(graph: networkx.Graph[Any]) -> bool:
    keys = _players_of(graph)
    return keys.get("sharing") == "priority" and "root" in keys


def _with_defaults(keys: dict[str, Any], stored: dict[str, Any]) -> dict[str, Any]:
    outdated = {"directed"}
    if keys.keys() & {"root", "players"}:
        outdated |= {"root", "players", "tree", "paths"}
        if "players" in keys or keys["root"] != stored.get("root"):
            outdated.add("multiplicity")
        if "players" in keys or "root" not in stored:  # Weights by node outlive a change of root.
            outdated.add("player_weights")
    if keys.keys() & {"tree", "paths"}:
        outdated |= {"tree", "paths"}
    return {key: value for key, value in stored.items() if key not in outdated} | keys


def _with_named_nodes(keys: dict[str, Any]) -> dict[str, Any]:
    """networkx nodes can be any object, such as the pairs of a grid; a game's are their text."""
    named = dict(keys)
    if keys.get("root") is not None:
        named["root"] = str(keys["root"])
    if keys.get("players") is not None:
        entries = (as_list(entry, "players") for entry in as_list(keys["players"], "players"))
        named["players"] = [[*map(str, entry[:2]), *entry[2:]] for entry in entries]
    by_node = ["player_weights"] if isinstance(keys.get("player_weights"), Mapping) else []
    for key in ("multiplicity", "coordinates", *by_node):
        if keys.get(key) is not None:
            named[key] = {str(node): value for node, value in as_mapping(keys[key], key).items()}
    return named
