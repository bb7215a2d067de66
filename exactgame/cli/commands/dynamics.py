"""Follow best responses from the game's state, with the exact potential after each step.

The game's subsidies apply. Exit code 0 at an equilibrium, 1 at a cycle, and 3 at the time limit.
"""

import argparse

from exactgame.cli import output
from exactgame.cli.game_options import add_game_argument
from exactgame.cli.solving import solve_and_deliver
from exactgame.solvers.dynamics.best_response import dynamics

EXAMPLES = """\
  exactgame dynamics examples/fan12.json
  exactgame dynamics examples/triangle.json --json --certificate c.json
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    output.add_alpha_option(parser)
    output.add_solver_options(parser)
    output.add_time_limit_option(parser)


def run(options: argparse.Namespace) -> int:
    result = solve_and_deliver(options, dynamics)
    if result.cycle_start is not None:
        return output.NO
    return output.YES if result.equilibrium else output.UNDECIDED
