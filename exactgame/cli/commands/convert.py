"""Turn any supported graph file into a game file, or a game into a graph file.

The ending of the output chooses the format: .json (a game file), .csv, .tsv, .graphml, .gml or
.node-link.json, each also with .gz. Whatever the format cannot hold is listed.
"""

import argparse

from exactgame.cli.game_options import add_game_argument, load_game
from exactgame.cli.output import YES, add_json_option, output_path, show
from exactgame.errors import InputError
from exactgame.formats.converting import TARGETS, convert

EXAMPLES = """\
  exactgame convert examples/campus.csv --root Library -o campus.json
  exactgame convert examples/cities.gml --weight geo --root Athens -o cities.json
  exactgame convert examples/ring.stp --players terminals -o ring.json
  exactgame convert examples/triangle.json -o triangle.graphml
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_game_argument(parser)
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=output_path, required=True, help="the file to write"
    )
    parser.add_argument("--to", choices=TARGETS, help="the format, whatever the file's ending")
    add_json_option(parser)


def run(options: argparse.Namespace) -> int:
    if options.output == "-":
        raise InputError("-o takes a file's name; for standard output, give /dev/stdout")
    show(options, convert(load_game(options), options.output, to=options.to))
    return YES
