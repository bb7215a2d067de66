"""Copies of a blueprint with edges, or a gadget, dropped, added or rewired."""

from collections.abc import Collection, Iterable, Mapping

from exactgame.constructions.blueprint import Blueprint, BlueprintEdge, Leaves
from proofs_check.engine.gadget import skeleton

CHANGES = ("dropped", "added", "rewired")


def with_edges_changed(
    blueprint: Blueprint, positions: Collection[int], change: str
) -> Blueprint | None:
    """None if that changes nothing. Edges keep their order, and new ones come last.

    Rewiring moves one end a step towards the root. An added edge is a rewired copy, or failing
    that a parallel one, outside the tree.
    """
    parent, edges = _parents(blueprint), list(blueprint.edges)
    moved = {at: _moved_up(edges[at], parent) for at in positions}
    if change == "dropped":
        edges = [edge for at, edge in enumerate(edges) if at not in moved]
    elif change == "added":
        edges += [edge._replace(tree=False) for edge in moved.values()]
    else:
        edges = [moved.get(at, edge) for at, edge in enumerate(edges)]
    if tuple(edges) == blueprint.edges:
        return None
    return _assembled(blueprint, edges, blueprint.leaves)


def with_gadget_changed(blueprint: Blueprint, nodes: Collection[str], change: str) -> Blueprint:
    """The gadget is these nodes with all their edges. Rewired, it hangs on another node."""
    own = [edge for edge in blueprint.edges if edge.u in nodes or edge.v in nodes]
    rest = [edge for edge in blueprint.edges if edge not in own]
    if change == "dropped":
        return _assembled(blueprint, rest, (at for at in blueprint.leaves if at.node not in nodes))
    if change == "added":
        twin = {node: f"{node}'" for node in nodes}
        leaves = [at._replace(node=twin[at.node]) for at in blueprint.leaves if at.node in nodes]
        edges = [*blueprint.edges, *(_renamed(edge, twin) for edge in own)]
        return _assembled(blueprint, edges, [*blueprint.leaves, *leaves])
    parent = _parents(blueprint)
    old = next(parent[node] for node in nodes if parent[node] not in nodes)
    new = parent.get(old) or next(
        node for node, above in parent.items() if above == old and node not in nodes
    )
    edges = [*rest, *(_renamed(edge, {old: new}) for edge in own)]
    return _assembled(blueprint, edges, blueprint.leaves)


def _parents(blueprint: Blueprint) -> dict[str, str]:
    tree = skeleton(blueprint)
    names = tree.network.names
    return {names[node]: names[tree.parent[node]] for node in tree.order}


def _moved_up(edge: BlueprintEdge, parent: Mapping[str, str]) -> BlueprintEdge:
    """Of a tree edge only the upper end moves, so the tree stays one."""
    for end, other in ((edge.v, edge.u), (edge.u, edge.v)):
        if parent.get(end, other) != other:
            return _renamed(edge, {end: parent[end]})
    return edge


def _renamed(edge: BlueprintEdge, names: Mapping[str, str]) -> BlueprintEdge:
    return edge._replace(u=names.get(edge.u, edge.u), v=names.get(edge.v, edge.v))


def _assembled(
    like: Blueprint, edges: Iterable[BlueprintEdge], leaves: Iterable[Leaves]
) -> Blueprint:
    blueprint = Blueprint(like.root, directed=like.directed)
    for u, v, weight, tree, role in edges:
        blueprint.add_edge(u, v, weight, tree=tree, role=role)
    for node, size, role in leaves:
        blueprint.add_leaves(node, size, role=role)
    return blueprint
