"""Find the lightest state that a budget can make an equilibrium.

With no budget this is the best equilibrium, and the ratio is the price of stability. Exit code 0
when the answer is proved, 1 if the budget enforces no state, and 3 at the time limit. With
--max-weight: 0 if some design is that light, 1 if none is, and 3 if that is still open. With
--method approximate: 0 once a tree is found.
"""

import argparse

from exactgame.cli import output
from exactgame.cli.game_options import add_game_argument
from exactgame.cli.solving import solve_and_deliver
from exactgame.errors import InputError
from exactgame.solvers.network_design.design import design
from exactgame.solvers.network_design.frontier import frontier

EXAMPLES = """\
  exactgame design examples/three_players.json --certificate c.json
  exactgame design examples/three_players.json --budget 50 --max-weight 1200
  exactgame design examples/directed_harmonic.json --frontier --all-or-nothing
  exactgame design examples/fan12.json --method approximate --budget 1/10
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    parser.add_argument("--budget", metavar="B", help="the most to spend on subsidies (default: 0)")
    output.add_all_or_nothing_option(parser)
    parser.add_argument(
        "--max-weight", metavar="K", help="only decide whether some design weighs at most K"
    )
    parser.add_argument(
        "--frontier",
        action="store_true",
        help="list every budget at which a lighter design becomes affordable",
    )
    parser.add_argument(
        "--method",
        choices=("optimal", "approximate"),
        default="optimal",
        help="approximate: some tree that a positive budget enforces, in polynomial time",
    )
    output.add_notion_options(parser)
    output.add_solver_options(parser)
    output.add_time_limit_option(parser, "120, or none with --method approximate")


def run(options: argparse.Namespace) -> int:
    if options.method == "approximate":
        return _run_approximate(options)
    if options.frontier:
        return _run_frontier(options)
    result = solve_and_deliver(
        options,
        design,
        budget=0 if options.budget is None else options.budget,
        all_or_nothing=options.all_or_nothing,
        max_weight=options.max_weight,
    )
    if result.feasible is not None:
        return output.YES if result.feasible else output.NO
    if result.status == "infeasible":
        return output.NO
    proved = result.status == "optimal" and result.optimum is not None
    return output.YES if proved else output.UNDECIDED


def _run_approximate(options: argparse.Namespace) -> int:
    from exactgame.solvers.network_design.approximate import approximate_design

    for name in ("all_or_nothing", "frontier", "max_weight", "alpha", "coalitions"):
        if getattr(options, name) not in (None, False):
            raise InputError(f"--method approximate does not apply with --{name.replace('_', '-')}")
    if options.budget is None:
        raise InputError("--method approximate needs a positive --budget")
    result = solve_and_deliver(options, approximate_design, budget=options.budget)
    return output.UNDECIDED if result.tree is None else output.YES


def _run_frontier(options: argparse.Namespace) -> int:
    if options.budget is not None or options.max_weight is not None:
        raise InputError(
            "--frontier covers every budget, so it takes neither --budget nor --max-weight"
        )
    result = solve_and_deliver(options, frontier, all_or_nothing=options.all_or_nothing)
    return output.YES if result.status == "optimal" else output.UNDECIDED
