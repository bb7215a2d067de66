"""From a graph to a game: its direction, its root, its players and the part that is kept."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from exactgame.errors import InputError, quoted
from exactgame.formats.decoding import note
from exactgame.formats.graphs.graph import Graph, listed
from exactgame.formats.graphs.node_lookup import NodeLookup
from exactgame.formats.graphs.weights import refuse_bad_weight, weights_of
from exactgame.model.game import Game

Item = TypeVar("Item")


def game_of(
    graph: Graph,
    *,
    root: str | None,
    weight: str | None,
    players: str | None,
    directed: bool | None,
    component: bool,
) -> Game:
    if not graph.tails:
        raise InputError("it holds no edges")
    graph = replace(graph, directed=_direction(graph, directed))
    players = _kind_of_players(graph, players, root, component)
    root_is_default = root is None and graph.root is None
    root = _root(graph, root)
    if component:
        graph = _component(graph, root)
    # The game checks everything at speed; only a refusal is worth tracing back to the file.
    try:
        game = _game(graph, root, weight, players)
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
    if players == "demands":
        note(f"each of its {len(graph.demands):,} demands is one player, whatever its volume")
    elif root_is_default:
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


def _root(graph: Graph, root: str | None) -> str:
    for name, place in ((root, "--root"), (graph.root, "its root")):
        if name is not None:
            lookup = NodeLookup(graph.nodes, graph.aliases)
            lookup.note_namesakes([] if root is None else [root], place)
            return lookup.find(name, place)
    touched = {*graph.tails, *graph.heads}
    return next(node for node in graph.nodes if node in touched)


def _game(graph: Graph, root: str, weight: str | None, players: str) -> Game:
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

    return replace(
        graph,
        tails=among(graph.tails),
        heads=among(graph.heads),
        columns={name: among(column) for name, column in graph.columns.items()},
        place=lambda edge: graph.place(kept[edge]),
        nodes=[node for node in graph.nodes if node in inside],
        terminals=[node for node in graph.terminals or () if node in inside],
        demands=[ends for ends in graph.demands if inside.issuperset(ends)],
    )
