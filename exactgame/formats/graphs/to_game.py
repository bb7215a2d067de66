"""From a graph to a game: its direction, its root, its players and the part that is kept."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import Graph, listed, note_sharing_keys
from exactgame.formats.graphs.node_lookup import NodeLookup
from exactgame.formats.graphs.weights import refuse_bad_weight, weights_of
from exactgame.model.game import Game
from exactgame.model.numbers import counted, nonnegative, require_room

Item = TypeVar("Item")


def game_of(
    graph: Graph,
    *,
    root: str | None,
    weight: str | None,
    players: str | None,
    directed: bool | None,
    component: bool,
    volumes: bool,
) -> Game:
    if not graph.tails:
        raise InputError("it holds no edges")
    note_sharing_keys(name for name in graph.columns if name.lower() != (weight or "").lower())
    graph = replace(graph, directed=_direction(graph, directed))
    if volumes:
        _require_demands(graph, players, root, component)
        graph, players = _with_positive_volumes(graph), "demands"
    players = _kind_of_players(graph, players, root, component)
    root_is_default = root is None and graph.root is None
    root = _root(graph, root)
    if component:
        graph = _component(graph, root)
    # The game checks everything at speed; only a refusal is worth tracing back to the file.
    try:
        game = _game(graph, root, weight, players, volumes)
    except InputError as error:
        if problem := _unreachable_message(graph, root, players):
            about_weights = "--weight" in str(error) or str(error).startswith("line")
            raise InputError(f"{error}. Also, {problem}" if about_weights else problem) from None
        raise
    if len(game.nodes) < len(graph.nodes):
        if problem := _unreachable_message(graph, root, players):
            raise InputError(problem)
        touched = set(game.nodes)
        note(f"no edge touches {listed(n for n in graph.nodes if n not in touched)}; left out")
    if players == "demands" and not volumes:
        note(
            f"each of its {len(graph.demands):,} demands is one player, whatever its volume; "
            "--volumes makes that her weight"
        )
    elif players != "demands" and root_is_default:
        note(f"the root is its first node, {quoted(root)}; --root chooses another")
    return game


def _direction(graph: Graph, directed: bool | None) -> bool:
    if graph.mixed and directed is not False:
        raise InputError(
            f"{graph.mixed}: some edges are directed and some are not; "
            "--undirected makes all of them run both ways"
        )
    if directed and graph.directed is False:
        raise InputError("--directed does not apply: the file says that it is undirected")
    return bool(graph.directed if directed is None else directed)


def _kind_of_players(graph: Graph, players: str | None, root: str | None, component: bool) -> str:
    if players is None:
        return "demands" if graph.demands and root is None and graph.root is None else "all"
    if players != "all" and not (graph.demands if players == "demands" else graph.terminals):
        raise InputError(f"--players {players} does not apply: the file lists no {players}")
    if players == "demands" and root is not None and not component:
        raise InputError("--root does not apply to --players demands, who have their own targets")
    return players


def _require_demands(graph: Graph, players: str | None, root: str | None, component: bool) -> None:
    if not graph.demands:
        raise InputError("--volumes does not apply: the file lists no demands")
    if players not in (None, "demands") or (root is not None and not component):
        other = "--root" if players in (None, "demands") else f"--players {players}"
        raise InputError(f"--volumes does not go with {other}: it weighs the file's demands")


def _with_positive_volumes(graph: Graph) -> Graph:
    """A demand of volume 0 would pay nothing and change nobody's share, so it is no player."""
    require_room(graph.volumes, "its volumes")
    amounts = []
    for at, (volume, (source, target)) in enumerate(zip(graph.volumes, graph.demands, strict=True)):
        try:
            if volume is None:
                raise InputError("volume: expected a number")
            amounts.append(nonnegative(volume, "volume"))
        except InputError as error:
            demand = f"the demand from {quoted(source)} to {quoted(target)}"
            raise InputError(f"{graph.demand_place(at)}: {demand}: {error}") from None
    if not (kept := [at for at, amount in enumerate(amounts) if amount]):
        raise InputError("--volumes leaves no player: every demand has the volume 0")
    if idle := [
        demand for demand, amount in zip(graph.demands, amounts, strict=True) if not amount
    ]:
        source, target = map(quoted, idle[0])
        note(
            f"--volumes leaves out {counted(len(idle), 'demand')} of volume 0, "
            f"the first from {source} to {target}"
        )
    return _with_demands(graph, kept)


def _with_demands(graph: Graph, kept: Sequence[int]) -> Graph:
    return replace(
        graph,
        demands=[graph.demands[at] for at in kept],
        volumes=[graph.volumes[at] for at in kept],
        demand_place=lambda at: graph.demand_place(kept[at]),
    )


def _root(graph: Graph, root: str | None) -> str:
    for name, place in ((root, "--root"), (graph.root, "its root")):
        if name is not None:
            lookup = NodeLookup(graph.nodes, graph.aliases)
            lookup.note_namesakes([] if root is None else [root], place)
            return lookup.find(name, place)
    touched = {*graph.tails, *graph.heads}
    return next(node for node in graph.nodes if node in touched)


def _game(graph: Graph, root: str, weight: str | None, players: str, volumes: bool) -> Game:
    weights = weights_of(graph, weight)
    entries = graph.demands if players == "demands" else None
    if players == "terminals":
        entries = [(node, root) for node in graph.terminals or () if node != root]
    if entries is not None and not entries:
        raise InputError(f"no player is left among its {players}; give --players all")
    touched = {*graph.tails, *graph.heads} if graph.coordinates else set()
    try:
        return Game(
            list(zip(graph.tails, graph.heads, weights, strict=True)),
            root=root if entries is None else None,
            players=entries,
            player_weights=list(map(str, graph.volumes)) if volumes else None,
            directed=bool(graph.directed),
            coordinates={node: xy for node, xy in graph.coordinates.items() if node in touched},
            comment=graph.comment if graph.directed else None,
        )
    except InputError:
        refuse_bad_weight(graph, weights)
        raise


def _predecessors(graph: Graph) -> dict[str, list[str]]:
    predecessors = defaultdict(list)
    for tail, head in zip(graph.tails, graph.heads, strict=True):
        predecessors[head].append(tail)
        if not graph.directed:
            predecessors[tail].append(head)
    return predecessors


def _reaching(predecessors: dict[str, list[str]], target: str) -> set[str]:
    reached, stack = {target}, [target]
    while stack:
        for node in predecessors.get(stack.pop(), ()):
            if node not in reached:
                reached.add(node)
                stack.append(node)
    return reached


def _unreachable_message(graph: Graph, root: str, players: str) -> str | None:
    """A message about the players who cannot reach their target, if there are any."""
    predecessors = _predecessors(graph)
    if players == "demands":
        return _unreachable_demand(graph, predecessors)
    reaching = _reaching(predecessors, root)
    travellers = graph.terminals or () if players == "terminals" else graph.nodes
    if not (lost := [node for node in travellers if node not in reaching]):
        return None
    remedies = ["--root chooses another root"] if 2 * len(reaching) <= len(graph.nodes) else []
    if len(reaching) > 1:
        kept = f"{len(reaching):,} of {len(graph.nodes):,} nodes"
        remedies.insert(0, f"--component keeps the root's component ({kept})")
    if graph.directed:
        if (sink := _common_target(graph, predecessors)) is not None:
            remedies.append(f"every node can reach {quoted(sink)}")
        remedies.append("--undirected lets edges run both ways")
    return f"{listed(lost)} cannot reach the root {quoted(root)}; {', and '.join(remedies)}"


def _common_target(graph: Graph, predecessors: dict[str, list[str]]) -> str | None:
    """If all nodes reach one node, they reach the last at which a search has to start anew."""
    unseen, reached, last = dict(predecessors), set(), ""
    for node in graph.nodes:
        if node not in reached:
            last, found = node, _reaching(unseen, node)
            reached |= found
            for seen in found:
                unseen.pop(seen, None)
    return last if len(_reaching(predecessors, last)) == len(graph.nodes) else None


def _unreachable_demand(graph: Graph, predecessors: dict[str, list[str]]) -> str | None:
    reaching: dict[str, set[str]] = {}
    for source, target in graph.demands:
        if target not in reaching:
            found = _reaching(predecessors, target)
            reaching.update(dict.fromkeys([target] if graph.directed else found, found))
        if source not in reaching[target]:
            return (
                f"the demand from {quoted(source)} cannot reach {quoted(target)}; "
                "--players demands --root NODE --component keeps one node's component"
            )
    return None


def _component(graph: Graph, root: str) -> Graph:
    """The nodes that can reach the root, with the edges and players among them."""
    inside = _reaching(_predecessors(graph), root)
    if len(inside) == len(graph.nodes):
        return graph
    if len(inside) == 1:
        raise InputError(f"no node can reach the root {quoted(root)}; --root chooses another")
    ends = enumerate(zip(graph.tails, graph.heads, strict=True))
    kept = [edge for edge, (u, v) in ends if u in inside and v in inside]
    note(
        f"--component leaves out {listed(node for node in graph.nodes if node not in inside)}, "
        f"and {len(graph.tails) - len(kept):,} of {len(graph.tails):,} edges"
    )

    def among(column: Sequence[Item]) -> list[Item]:
        return [column[edge] for edge in kept]

    served = [at for at, demand in enumerate(graph.demands) if inside.issuperset(demand)]
    return replace(
        _with_demands(graph, served),
        tails=among(graph.tails),
        heads=among(graph.heads),
        columns={name: among(column) for name, column in graph.columns.items()},
        place=lambda edge: graph.place(kept[edge]),
        nodes=[node for node in graph.nodes if node in inside],
        terminals=[node for node in graph.terminals or () if node in inside],
    )
