"""Reading a game from any supported file."""

from __future__ import annotations

from exactgame.formats.files import PathLike
from exactgame.formats.json_text import parse_json
from exactgame.formats.text import naming, read_text
from exactgame.model.game import Game, Node


def read_game(
    path: PathLike,
    *,
    root: Node | None = None,
    players: str | None = None,
    encoding: str | None = None,
) -> Game:
    """The game in a game file or a graph file."""
    text = read_text(path, encoding=encoding)
    with naming(path):
        if text[:4096].lstrip().startswith("{"):
            return Game.from_json(parse_json(text))
        from exactgame.formats.graphs.steiner import parse

        graph = parse(text)
        edges = list(zip(graph.tails, graph.heads, graph.columns["weight"], strict=True))
        home = graph.root if root is None else str(root)
        directed, points = bool(graph.directed), graph.coordinates
        if players == "terminals":
            entries = [(node, home) for node in graph.terminals or () if node != home]
            return Game(edges, players=entries, directed=directed, coordinates=points)
        return Game(edges, root=home, directed=directed, coordinates=points)
