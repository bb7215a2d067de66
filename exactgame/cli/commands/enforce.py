"""Find the least subsidies that make the game's state an equilibrium.

Exit code 0 when the optimum is proved and 3 at the time limit. With --budget: 0 if the budget is
enough, 1 if it is not, and 3 if that is still open.
"""

import argparse

from exactgame.cli import output
from exactgame.cli.game_options import add_game_argument
from exactgame.cli.solving import solve_and_deliver
from exactgame.errors import InputError
from exactgame.solvers.enforcement.enforce import FORMULATIONS, enforce

EXAMPLES = """\
  exactgame enforce examples/triangle.json --certificate c.json
  exactgame enforce examples/triangle.json --budget 1/2 --formulation compact
  exactgame enforce examples/fan12.json --all-or-nothing
  exactgame enforce examples/fan12.json --method one-over-e
  exactgame enforce examples/fan12.json --all-or-nothing --method greedy
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    parser.add_argument("--budget", metavar="B", help="decide whether B is enough")
    output.add_all_or_nothing_option(parser)
    parser.add_argument(
        "--formulation",
        choices=FORMULATIONS,
        default="auto",
        help="the linear program (default: broadcast for a broadcast game, else path)",
    )
    parser.add_argument(
        "--method",
        choices=("optimal", "one-over-e", "greedy"),
        default="optimal",
        help="one-over-e: the subsidies of Theorem 6, which total 1/e of an MST's weight; "
        "greedy, with --all-or-nothing: whole edges of at most 15/23 of it",
    )
    output.add_notion_options(parser)
    output.add_solver_options(parser)
    output.add_time_limit_option(parser, "120 with --all-or-nothing or --coalitions, else none")


def run(options: argparse.Namespace) -> int:
    if options.method != "optimal":
        if options.alpha is not None or options.coalitions is not None:
            raise InputError(
                f"--method {options.method} does not apply with --alpha or --coalitions"
            )
        return _run_greedy(options) if options.method == "greedy" else _run_one_over_e(options)
    result = solve_and_deliver(
        options,
        enforce,
        all_or_nothing=options.all_or_nothing,
        budget=options.budget,
        formulation=options.formulation,
    )
    if result.within_budget is not None:
        return output.YES if result.within_budget else output.NO
    return output.YES if result.status == "optimal" else output.UNDECIDED


def _run_one_over_e(options: argparse.Namespace) -> int:
    from exactgame.solvers.enforcement.one_over_e import one_over_e

    if options.all_or_nothing or options.budget is not None or options.formulation != "auto":
        raise InputError(
            "--method one-over-e gives fixed fractional subsidies, so it takes none of "
            "--all-or-nothing, --budget and --formulation"
        )
    solve_and_deliver(options, one_over_e)
    return output.YES


def _run_greedy(options: argparse.Namespace) -> int:
    from exactgame.solvers.enforcement.greedy import greedy_all_or_nothing

    if not options.all_or_nothing:
        raise InputError("--method greedy subsidises whole edges, so it needs --all-or-nothing")
    if options.budget is not None or options.formulation != "auto":
        raise InputError(
            "--method greedy gives fixed subsidies, so it takes neither --budget nor --formulation"
        )
    solve_and_deliver(options, greedy_all_or_nothing)
    return output.YES
