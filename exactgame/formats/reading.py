"""Reading a game from any supported file."""

from __future__ import annotations

from pathlib import Path

from exactgame.errors import InputError
from exactgame.formats.files import PathLike
from exactgame.formats.json_text import parse_json
from exactgame.model.game import Game


def read_text(path: PathLike) -> str:
    try:
        return Path(path).read_text("utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def read_game(path: PathLike) -> Game:
    return Game.from_json(parse_json(read_text(path)))
