"""Decide whether the game's state is an equilibrium under the game's subsidies.

Exit code 0 if it is; 1 if not, with a player, her better path and her exact gain.
"""

import argparse

from exactgame.cli.game_options import add_game_argument, load_game
from exactgame.cli.output import NO, YES, add_solver_options, deliver
from exactgame.solvers.stability.check import check

EXAMPLES = """\
  exactgame check examples/triangle.json
  exactgame check examples/triangle.json --json --certificate c.json
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    add_solver_options(parser)


def run(options: argparse.Namespace) -> int:
    result = check(load_game(options))
    deliver(options, result)
    return YES if result.equilibrium else NO
