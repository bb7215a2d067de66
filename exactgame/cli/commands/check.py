"""Decide whether the game's state is an equilibrium under the game's subsidies.

Exit code 0 if it is; 1 if not, with a player, her better path and her exact gain, or with a
coalition; 3 at the time limit.
"""

import argparse
import json
from typing import Any

from exactgame.cli import output
from exactgame.cli.game_options import add_game_argument
from exactgame.cli.solving import solve_and_deliver
from exactgame.model.game import Game
from exactgame.model.notion import read_notion
from exactgame.model.numbers import text
from exactgame.solvers.stability.check import CheckResult, check

EXAMPLES = """\
  exactgame check examples/triangle.json
  exactgame check examples/triangle.json --json --certificate c.json
  exactgame check examples/coalition.json --coalitions 2
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    output.add_notion_options(parser)
    output.add_solver_options(parser)
    output.add_time_limit_option(parser, "120 with --coalitions, else none")


def run(options: argparse.Namespace) -> int:
    def check_or_leave_open(game: Game, **settings: Any) -> CheckResult:
        try:
            return check(game, **settings)
        except TimeoutError:
            if options.json:  # There is no result to show, but a script still expects its object.
                together = () if options.coalitions is None else ("coalition",)
                keys = dict.fromkeys(("equilibrium", "deviation", *together))
                notion = read_notion(options.alpha, options.coalitions)
                print(json.dumps(keys | {"weight": text(game.weight)} | notion.to_json()))
            raise

    return output.YES if solve_and_deliver(options, check_or_leave_open) else output.NO
