"""The GAME argument, and the options that say how to read it."""

import argparse
from typing import Any

from exactgame.errors import InputError
from exactgame.formats.reading import DECIMALS, FORMATS, PLAYERS, read_game
from exactgame.model.game import Game

# Each option's name is that of an argument of `read_game`.
_OPTIONS: dict[str, dict[str, Any]] = {
    "root": {"metavar": "NODE", "help": "the root (default: the file's, else its first node)"},
    "weight": {"metavar": "ATTRIBUTE", "help": "the attribute or column to use, or unit, or geo"},
    "players": {"choices": PLAYERS, "help": "who plays (default: the file's demands, else all)"},
    "volumes": {"action": "store_true", "help": "each demand's volume is its player's weight"},
    "tree": {"metavar": "FILE", "help": "the state: a row 'u v' for each of its edges"},
    "subsidies": {"metavar": "FILE", "help": "a row 'u v amount' for each subsidised edge"},
    "component": {"action": "store_true", "help": "keep only the nodes that can reach the root"},
    "input_format": {"choices": FORMATS, "metavar": "FORMAT", "help": ", ".join(FORMATS)},
    "encoding": {"metavar": "NAME", "help": "the code page of the files, such as cp1250"},
    "columns": {"metavar": "SOURCE,TARGET", "help": "a table's node columns, by name or from 1"},
    "delimiter": {"metavar": "CHARACTER", "help": "what parts a table's cells; or tab, or space"},
    "decimal": {"choices": DECIMALS, "help": "a table's decimal mark"},
    "index": {
        "metavar": "N",
        "type": int,
        "help": "which graph of a graph6 or sparse6 file, from 1",
    },
}


def add_game_argument(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    """Add GAME, or `--game GAME` if `optional`, with the reading options."""
    name = "--game" if optional else "game"
    parser.add_argument(name, metavar="GAME", help="a game or graph file, or - for standard input")
    group = parser.add_argument_group("reading GAME")
    for option, settings in _OPTIONS.items():
        group.add_argument(f"--{option.replace('_', '-')}", **settings)
    direction = group.add_mutually_exclusive_group()
    for flag, meaning in (("directed", "from source to target only"), ("undirected", "both ways")):
        direction.add_argument(
            f"--{flag}",
            dest="directed",
            action="store_const",
            const=flag == "directed",
            help=f"edges run {meaning}",
        )


def load_game(options: argparse.Namespace) -> Game:
    return read_game(options.game, **_reading_options(options))


def load_optional_game(options: argparse.Namespace) -> Game | None:
    """The game of `--game`, if given. Without it, an option for reading one is a mistake."""
    if options.game is not None:
        return load_game(options)
    for name, value in _reading_options(options).items():
        flag = "undirected" if value is False else name.replace("_", "-")
        raise InputError(f"--{flag} says how to read a game, but no game is given")
    return None


def _reading_options(options: argparse.Namespace) -> dict[str, Any]:
    given = {name: getattr(options, name) for name in (*_OPTIONS, "directed")}
    given |= {flag: given[flag] or None for flag in ("volumes", "component")}
    return {name: value for name, value in given.items() if value is not None}
