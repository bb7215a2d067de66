"""Plot a game's budget frontier, or the two families that approach 1/e and e/(2e-1).

Exit code 3 if the time limit came before every point was proved.
"""

import argparse

from exactgame.cli import output
from exactgame.cli.file_options import add_file_options, report
from exactgame.cli.game_options import add_game_argument
from exactgame.cli.solving import solve
from exactgame.drawing.plots import plot_frontier, plot_lower_bounds
from exactgame.drawing.plots.lower_bounds import DEFAULT_PLAYERS
from exactgame.drawing.renderers import FORMATS, renderer_for
from exactgame.solvers.network_design.frontier import frontier

EXAMPLES = """\
  exactgame plot frontier examples/three_players.json -o frontier.svg
  exactgame plot lower-bounds --n 50 -o families.tex
"""


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", metavar="KIND", required=True)

    def add_kind(name: str, summary: str) -> argparse.ArgumentParser:
        kind = kinds.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        add_file_options(kind, FORMATS)
        output.add_time_limit_option(kind)
        return kind

    frontier_parser = add_kind("frontier", "the weight of a game's best design at each budget")
    add_game_argument(frontier_parser)
    output.add_all_or_nothing_option(frontier_parser)
    output.add_notion_options(frontier_parser)
    bounds_parser = add_kind("lower-bounds", "the least subsidies of the cycle and of the path")
    bounds_parser.add_argument(
        "--n", type=int, default=DEFAULT_PLAYERS, help="the most players (default: %(default)s)"
    )


def run(options: argparse.Namespace) -> int:
    to = renderer_for(options.output, options.to).name
    if options.kind == "frontier":
        return _run_frontier(options, to)
    with output.progress_line() as progress:
        file = plot_lower_bounds(
            options.output, to=to, n=options.n, time_limit=options.time_limit, progress=progress
        )
    report(options, file)
    return output.YES


def _run_frontier(options: argparse.Namespace, to: str) -> int:
    result = solve(options, frontier, all_or_nothing=options.all_or_nothing)
    if not result.points:
        raise TimeoutError("the time limit came before any design was found; nothing was plotted")
    with output.showing_on_failure(options, result):
        file = plot_frontier(result, options.output, to=to)
    report(options, file)
    return output.YES if result.status == "optimal" else output.UNDECIDED
