"""The state that a game gives, checked, or the default one."""

from collections.abc import Sequence

from exactgame.clock import Clock
from exactgame.errors import InputError, quoted
from exactgame.model.arborescence import minimum_arborescence
from exactgame.model.network import Network
from exactgame.model.numbers import ZERO, sort_key
from exactgame.model.shortest_paths import cheapest_path
from exactgame.model.spanning_trees import DisjointSets, greedy_forest, minimum_spanning_forest
from exactgame.model.state import Forest, PathState, State, TreeState
from exactgame.model.validation import as_list, read_edge_list


def state_of_tree(network: Network, tree: Sequence[int]) -> State:
    if network.root is None:
        return _paths_in_forest(network, tree)
    state = TreeState(network, tree) if len(set(tree)) == len(tree) else None
    if state is None or not len(tree) == len(state.order) == len(network.names) - 1:
        components = _components(network, tree)
        home = components.find(network.root)
        cut_off = [node for node in network.players if components.find(node) != home]
        raise InputError(f"tree: it does not join {network.nodes_label(cut_off)} to the root")
    if network.directed:
        for node in state.order:
            if network.tails[edge := state.parent_edge[node]] != node:
                raise InputError(f"tree: {network.edge_label(edge)} points away from the root")
    return state


def _components(network: Network, tree: Sequence[int]) -> DisjointSets:
    components = DisjointSets(len(network.names))
    for place, edge in enumerate(tree):
        if not components.join(network.tails[edge], network.heads[edge]):
            fault = "is listed twice" if edge in tree[:place] else "closes a cycle"
            raise InputError(f"tree[{place}]: {network.edge_label(edge)} {fault}")
    return components


def _paths_in_forest(network: Network, tree: Sequence[int]) -> PathState:
    components = _components(network, tree)
    forest = Forest(network, tree, 0)
    paths = []
    for player, (source, target, _) in enumerate(network.entries):
        if components.find(source) != components.find(target):
            raise InputError(f"tree: it has no path for {_player_label(network, player)}")
        paths.append(forest.path_between(source, target))
        if network.directed:
            _check_path(network, player, paths[-1], f"tree, for players[{player}]")
    return PathState(network, paths)


def state_of_paths(network: Network, paths: object) -> PathState:
    if network.root is not None:
        raise InputError("paths: the state of a broadcast game is given as 'tree'")
    listed = as_list(paths, "paths")
    if len(listed) != len(network.entries):
        raise InputError(
            f"paths: {len(listed)} paths for {len(network.entries)} entries of players"
        )
    read = [read_edge_list(network, path, f"paths[{at}]") for at, path in enumerate(listed)]
    for player, path in enumerate(read):
        _check_path(network, player, path, f"paths[{player}]")
    return PathState(network, read)


def _check_path(network: Network, player: int, path: Sequence[int], place: str) -> None:
    node, target, _ = network.entries[player]
    visited = {node}
    for edge in path:
        if node != network.tails[edge] and (network.directed or node != network.heads[edge]):
            here = quoted(network.names[node])
            raise InputError(f"{place}: {network.edge_label(edge)} does not leave {here}")
        node = network.other_end(edge, node)
        if node in visited:
            raise InputError(f"{place}: not a path, it visits {quoted(network.names[node])} twice")
        visited.add(node)
    if node != target:
        raise InputError(
            f"{place}: it ends at {quoted(network.names[node])}, "
            f"not at the target {quoted(network.names[target])}"
        )


def _player_label(network: Network, player: int) -> str:
    source, target, _ = network.entries[player]
    return f"players[{player}] ({quoted(network.names[source])} to {quoted(network.names[target])})"


def default_state(network: Network) -> State:
    """The state of a game that gives none; it also finds players who cannot reach their target."""
    if network.root is not None and not network.directed:
        forest = minimum_spanning_forest(network)
        if len(forest) < len(network.names) - 1:
            require_routes(network)
        return TreeState(network, forest)
    require_routes(network)
    if network.root is not None:
        ways_out = {node: network.leaving[node] for node in network.players}
        units = network.map_weights(sort_key)
        tree = minimum_arborescence(network, network.root, ways_out, lambda v: v, units, Clock())
        assert tree is not None, "every node has a route"
        return TreeState(network, tree)
    if not network.directed:
        return _paths_in_forest(network, minimum_spanning_forest(network))
    price_of = network.weights.__getitem__
    routes = (cheapest_path(network, s, t, price_of, ZERO) for s, t, _ in network.entries)
    return PathState(network, [route[1] for route in routes if route is not None])


def require_routes(network: Network) -> None:
    if network.root is not None:
        reaching = network.reaching(network.root)
        if cut_off := [node for node in network.players if node not in reaching]:
            raise InputError(
                f"{network.nodes_label(cut_off)} cannot reach "
                f"the root {quoted(network.names[network.root])}"
            )
        return
    if network.directed:
        targets = {entry.target for entry in network.entries}
        reaching_target = {target: network.reaching(target) for target in targets}
        stranded = [source not in reaching_target[target] for source, target, _ in network.entries]
    else:
        find = _components(network, greedy_forest(network, range(len(network.tails)))).find
        stranded = [find(source) != find(target) for source, target, _ in network.entries]
    if any(stranded):
        raise InputError(f"{_player_label(network, stranded.index(True))} cannot reach her target")
