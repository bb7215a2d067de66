"""Turn any supported graph file into a game file, or a game into a graph file.

The ending of the output chooses the format: .json (a game file), .csv, .tsv, .graphml, .gml or
.node-link.json, each also with .gz. Whatever the format cannot hold is listed.
"""

import argparse
import sys

from exactgame.cli.file_options import add_file_options, may_be_standard_output, report
from exactgame.cli.game_options import add_game_argument, load_game
from exactgame.cli.output import YES
from exactgame.formats.converting import TARGETS, convert

EXAMPLES = """\
  exactgame convert examples/campus.csv --root Library -o campus.json
  exactgame convert examples/cities.gml --weight geo --root Athens -o cities.json
  exactgame convert examples/ring.stp --players terminals -o ring.json
  exactgame convert examples/triangle.json -o triangle.graphml
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    add_file_options(parser, TARGETS)


def run(options: argparse.Namespace) -> int:
    conversion = convert(load_game(options), options.output, to=options.to)
    report(options, conversion)
    if conversion.lost and not options.json and may_be_standard_output(conversion.path):
        print(conversion, file=sys.stderr)
    return YES
