"""List all pure equilibria of a small game, with the prices of stability and of anarchy.

The game's subsidies apply. Exit code 0 when the list is proved complete, even if it is empty, and 3
at the time limit. An empty list comes with the least alpha and budget that give an equilibrium.
"""

import argparse

from exactgame.cli import output
from exactgame.cli.game_options import add_game_argument
from exactgame.cli.solving import solve_and_deliver
from exactgame.solvers.network_design.equilibria import equilibria

EXAMPLES = """\
  exactgame equilibria examples/three_players.json
  exactgame equilibria examples/triangle.json --json --certificate c.json
  exactgame equilibria examples/coalition.json --coalitions all
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    output.add_notion_options(parser)
    output.add_solver_options(parser)
    output.add_time_limit_option(parser)


def run(options: argparse.Namespace) -> int:
    result = solve_and_deliver(options, equilibria)
    proved = result.status == "complete" and result.optimum is not None
    if result.count == 0:
        proved = proved and None not in (result.least_alpha, result.least_budget)
    return output.YES if proved else output.UNDECIDED
