"""Saving a game as a game file or as a graph file, and saying what the format leaves out."""

import os
from dataclasses import dataclass
from typing import Any

from exactgame.errors import InputError, quoted
from exactgame.formats.output_format import Written, format_of
from exactgame.formats.safe_writing import PathLike, game_text, write_file
from exactgame.model.game import Game, state_of

TARGETS = ("game", "csv", "tsv", "graphml", "gml", "node-link")

_BY_ENDING = {
    ".node-link.json": "node-link",
    ".json": "game",
    **{f".{target}": target for target in TARGETS},
}


@dataclass(frozen=True)
class Conversion(Written):
    """What was written. `lost` holds the keys of the game file that the format has no room for."""

    nodes: int
    edges: int
    lost: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"lost": list(self.lost)}

    def __str__(self) -> str:
        wrote = (
            f"Wrote {self.path!r} ({self.format}): {self.nodes:,} nodes and {self.edges:,} edges."
        )
        if not self.lost:
            return wrote
        return f"{wrote}\nLeft out: {', '.join(self.lost)}. A game file (.json) keeps everything."


def convert(game: Game, path: PathLike, *, to: str | None = None) -> Conversion:
    """Save the game in the format that `to` or the file's ending names; `.gz` packs it."""
    name = os.path.basename(path).lower() if isinstance(path, str | os.PathLike) else ""
    target = format_of(path, _target(name.removesuffix(".gz")) if to is None else to, TARGETS)
    if target == "game":
        content = game_text(game)
    else:
        from exactgame.formats.graphs.writing import WRITERS

        content = WRITERS[target](game)
    if name.endswith(".gz"):
        import gzip

        write_file(path, gzip.compress(content.encode(), compresslevel=6, mtime=0))
    else:
        write_file(path, content)
    edges = len(state_of(game).network.tails)
    return Conversion(os.fspath(path), target, len(game.nodes), edges, _lost(game, target))


def _target(name: str) -> str:
    for ending, target in _BY_ENDING.items():
        if name.endswith(ending):
            return target
    if "." in name:
        raise InputError(
            f"the ending of {quoted(name)} names no format that is written; "
            f"use .json for a game file, or give --to {'|'.join(TARGETS)}"
        )
    return "game"


def _lost(game: Game, target: str) -> tuple[str, ...]:
    if target == "game":
        return ()
    table, default = target in ("csv", "tsv"), game.with_state()
    broadcast = game.root is not None
    own_state = game.tree != default.tree if broadcast else game.paths != default.paths
    held = {
        "root": broadcast and table,
        "players": not broadcast,
        "multiplicity": game.multiplicity,
        "player_weights": game.player_weights,
        "sharing": game.sharing != "fair",
        "paths" if game.tree is None else "tree": own_state,
        "subsidies": game.subsidies,
        "coordinates": table and game.coordinates,
        "comment": game.comment,
    }
    return tuple(key for key, present in held.items() if present)
