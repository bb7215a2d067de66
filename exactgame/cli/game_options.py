"""The GAME argument, and the options that say how to read it."""

from __future__ import annotations

import argparse

from exactgame.cli.output import refuse_overwriting
from exactgame.formats.reading import read_game
from exactgame.model.game import Game


def add_game_argument(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    """Add GAME, or `--game GAME` if `optional`, with the reading options."""
    name = "--game" if optional else "game"
    parser.add_argument(name, metavar="GAME", help="a game or graph file, or - for standard input")
    parser.add_argument("--root", metavar="NODE", help="the node that players connect to")
    parser.add_argument("--players", choices=("all", "terminals"), help="who plays")


def load_game(options: argparse.Namespace) -> Game:
    refuse_overwriting(options.game, getattr(options, "certificate", None))
    return read_game(options.game, root=options.root, players=options.players)
