"""Hunt for a broadcast game with a large ratio, and certify the ratio of the best one found.

all-or-nothing      the share of a minimum spanning tree's weight that all-or-nothing subsidies need
subsidy             the same share, with fractional subsidies
price-of-stability  the best equilibrium's weight over the minimum spanning tree's

The same seed and steps give the same game with any workers, and across a pause. Exit code 0 with a
certified ratio, also at the time limit; 3 if certifying ran out of time; 130 after Ctrl-C.
"""

import argparse
import sys

from exactgame.cli import output
from exactgame.cli.paths import output_path, output_path_or_screen
from exactgame.formats.reading import read_game
from exactgame.formats.safe_writing import json_text
from exactgame.search import search
from exactgame.search.main_loop import NotSaved
from exactgame.search.objectives import OBJECTIVES
from exactgame.search.result import SearchResult

EXAMPLES = """\
  exactgame search price-of-stability --players 2 --steps 4 -o pos.json --certificate c.json
  exactgame search all-or-nothing --players 12 --seed 1 -o game.json  # slow
  exactgame search all-or-nothing --start examples/fan12.json --checkpoint run.json  # slow
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("objective", choices=tuple(OBJECTIVES), help="the ratio to maximise")
    add("--players", metavar="N", type=int, help="default: that of --start or --checkpoint")
    add("--seed", metavar="X", type=int, help="default: 0, or that of --checkpoint")
    add("--steps", metavar="S", type=int, help="shapes to optimise, resumed ones included")
    add("--start", metavar="GAME", help="a game to improve on, with at most N players")
    add(
        "--checkpoint",
        metavar="FILE",
        type=output_path,
        help="save the search here; resume it if the file exists",
    )
    add(
        "-o",
        "--output",
        metavar="GAME",
        type=output_path_or_screen,
        help="keep the best game so far here (default: print it)",
    )
    add("--workers", metavar="N", type=int, help="processes to use (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="use the Dask cluster at this address")
    output.add_solver_options(parser)
    output.add_time_limit_option(parser, "none")


def run(options: argparse.Namespace) -> int:
    try:
        result = _search(options)
    except NotSaved as failure:
        _deliver(options, failure.result, game_saved=failure.game_saved)
        raise
    _deliver(options, result, game_saved=options.output is not None)
    if result.stopped_by == "interrupt":
        return output.INTERRUPTED
    return output.UNDECIDED if result.ratio is None else output.YES


def _search(options: argparse.Namespace) -> SearchResult:
    start = None if options.start is None else read_game(options.start)
    with output.progress_line() as progress:
        return search(
            options.objective,
            players=options.players,
            seed=options.seed,
            steps=options.steps,
            start=start,
            checkpoint=options.checkpoint,
            output=options.output,
            workers=options.workers,
            scheduler=options.scheduler,
            time_limit=options.time_limit,
            progress=progress,
        )


def _deliver(options: argparse.Namespace, result: SearchResult, *, game_saved: bool) -> None:
    def show_game() -> None:
        # Standard output holds the game alone, ready for a pipe.
        print(result, file=sys.stderr)
        print(json_text(result.game.to_json(), levels=1), end="")

    if game_saved or options.json:
        output.deliver(options, result)
    else:
        output.save_and_show(output.certificate_saves(options, result), show_game)
