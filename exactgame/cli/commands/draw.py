"""Draw a game: its root, state, loads, subsidies, multiplicities and profitable deviation.

With --enforce, draw the state with the least subsidies that enforce it; the exit code is then 3
if the time limit came before they were proved least. With --coalitions, the deviation may be that
of several players.
"""

import argparse
from contextlib import nullcontext

from exactgame.cli import output
from exactgame.cli.file_options import add_file_options, report
from exactgame.cli.game_options import add_game_argument, load_game
from exactgame.cli.solving import solve
from exactgame.drawing.graph import draw
from exactgame.drawing.graph.compose import LAYOUTS, MOST_NODES_LABELLED_UNASKED
from exactgame.drawing.renderers import FORMATS, renderer_for
from exactgame.errors import InputError
from exactgame.model.game import Game
from exactgame.solvers.enforcement.enforce import EnforceResult, enforce
from exactgame.solvers.stability.check import CheckResult, check

EXAMPLES = """\
  exactgame draw examples/triangle.json -o triangle.svg
  exactgame draw examples/fan12.json --enforce -o fan12.tex
  exactgame draw examples/three_players.json --no-legend -o three_players.svg
  exactgame draw examples/coalition.json --coalitions 2 -o coalition.svg
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    add_file_options(parser, FORMATS)
    parser.add_argument(
        "--layout",
        choices=LAYOUTS,
        default="auto",
        help="where nodes go (default: at the file's coordinates if it has them, else on a tree)",
    )
    parser.add_argument(
        "--labels",
        action=argparse.BooleanOptionalAction,
        help=f"names and numbers (default: for up to {MOST_NODES_LABELLED_UNASKED} nodes)",
    )
    parser.add_argument("--no-legend", action="store_true", help="leave out the key")
    parser.add_argument("--no-deviation", action="store_true", help="do not look for a deviation")
    parser.add_argument("--enforce", action="store_true", help="draw the least subsidies")
    output.add_all_or_nothing_option(parser, "with --enforce: subsidise whole edges only")
    output.add_notion_options(parser)
    output.add_time_limit_option(parser, "as for 'enforce', or for 'check' with --coalitions")


def run(options: argparse.Namespace) -> int:
    if not options.enforce:
        _refuse_idle_options(options)
    to = renderer_for(options.output, options.to).name
    shown: Game | CheckResult | EnforceResult
    if options.enforce:
        shown = solve(options, enforce, all_or_nothing=options.all_or_nothing)
    elif options.alpha is not None or options.coalitions is not None:
        shown = solve(options, check)
    else:
        shown = load_game(options)
    with nullcontext() if isinstance(shown, Game) else output.showing_on_failure(options, shown):
        file = draw(
            shown,
            options.output,
            to=to,
            layout=options.layout,
            labels=options.labels,
            legend=not options.no_legend,
            deviation=not options.no_deviation,
        )
    report(options, file)
    undecided = isinstance(shown, EnforceResult) and shown.status != "optimal"
    return output.UNDECIDED if undecided else output.YES


def _refuse_idle_options(options: argparse.Namespace) -> None:
    if options.all_or_nothing or (options.time_limit is not None and options.coalitions is None):
        raise InputError("--all-or-nothing and --time-limit need --enforce")
    if options.no_deviation and (options.alpha is not None or options.coalitions is not None):
        raise InputError("with --no-deviation, --alpha and --coalitions need --enforce")
