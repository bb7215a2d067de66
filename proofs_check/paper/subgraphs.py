"""Cutting a gadget out of a reduction's graph, so that it can be checked apart from the rest."""

from collections.abc import Collection, Iterable

from exactgame.constructions.blueprint import Blueprint, Quantity
from exactgame.model.game import Game
from proofs_check.engine import require
from proofs_check.engine.gadget import OUTSIDE_ROLE, skeleton


def with_tree(blueprint: Blueprint, tree: Iterable[int]) -> Blueprint:
    """The same graph in another state."""
    copy, chosen = Blueprint(blueprint.root), set(tree)
    for position, (u, v, weight, _, role) in enumerate(blueprint.edges):
        copy.add_edge(u, v, weight, tree=position in chosen, role=role)
    for node, size, role in blueprint.leaves:
        copy.add_leaves(node, size, role=role)
    return copy


def induced_subgraph(blueprint: Blueprint, nodes: Collection[str]) -> Blueprint:
    """The graph on these nodes and the root. Other players count at the node where they enter."""
    inside, state = {blueprint.root, *nodes}, skeleton(blueprint)
    names, multiplicity = state.network.names, blueprint.multiplicity
    players: list[Quantity] = [multiplicity.get(name, 1) for name in names]
    for node in state.order:
        if names[node] not in inside:
            players[state.parent[node]] += players[node]
        else:
            require(names[state.parent[node]] in inside, f"{names[node]} hangs outside the gadget.")
    cut, roles = Blueprint(blueprint.root), {node: role for node, _, role in blueprint.leaves}
    for u, v, weight, tree, role in blueprint.edges:
        if u in inside and v in inside:
            cut.add_edge(u, v, weight, tree=tree, role=role)
    for name, count in zip(names, players, strict=True):
        if name in inside and name != blueprint.root and (name in roles or count != 1):
            cut.add_leaves(name, count - 1, role=roles.get(name, OUTSIDE_ROLE))
    return cut


def unlabelled_edges(game: Game) -> list[tuple[int, int, Quantity, int]]:
    """The edges with their weights and loads, whatever the nodes are called."""
    number = {name: position for position, name in enumerate(game.nodes)}
    pairs = zip(game.edges, game.loads, strict=True)
    return [(number[u], number[v], weight, load) for (u, v, weight), load in pairs]
