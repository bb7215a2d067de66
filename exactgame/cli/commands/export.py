"""Write a file with which another program can confirm an answer.

lp, mps and smt2 hold the program whose optimum is the least subsidy, with exact fractions. vipr
holds that program with a proof of its optimum. nfg holds a small game for Gambit.
"""

import argparse

from exactgame.cli import output
from exactgame.cli.file_options import add_file_options, report
from exactgame.cli.game_options import add_game_argument, load_game
from exactgame.exporting import FORMATS, export
from exactgame.formats.output_format import format_of

EXAMPLES = """\
  exactgame export examples/fan12.json -o fan12.lp
  exactgame export examples/fan12.json --to smt2 --all-or-nothing -o fan12.smt2
  exactgame export examples/three_players.json -o three_players.nfg
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    add_file_options(parser, FORMATS)
    output.add_all_or_nothing_option(parser)
    output.add_alpha_option(parser)
    parser.add_argument(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        help="for vipr, which solves the program; 'inf' for none (default: as for 'enforce')",
    )


def run(options: argparse.Namespace) -> int:
    to = format_of(options.output, options.to, FORMATS)
    file = export(
        load_game(options),
        options.output,
        to=to,
        all_or_nothing=options.all_or_nothing,
        alpha=options.alpha,
        time_limit=options.time_limit,
    )
    report(options, file)
    return output.YES
