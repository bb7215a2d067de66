"""Check a certificate without any solver, and print what it proves.

Exit code 0 if it is valid, 1 if not, and 3 at a limit on work or memory.
With --game, it must also be about that game.
"""

import argparse

from exactgame.cli.game_options import add_game_argument, load_optional_game
from exactgame.cli.output import NO, UNDECIDED, YES, add_json_option, show
from exactgame.formats.certificates import verify

EXAMPLES = """\
  exactgame enforce examples/triangle.json --certificate c.json
  exactgame verify c.json
  exactgame verify c.json --game examples/triangle.json
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="CERTIFICATE", help="a file, or - for standard input")
    add_game_argument(parser, optional=True)
    add_json_option(parser)
    parser.add_argument("--no-limits", action="store_true", help="allow any work and memory")


def run(options: argparse.Namespace) -> int:
    verdict = verify(options.file, game=load_optional_game(options), limits=not options.no_limits)
    show(options, verdict)
    return {True: YES, False: NO, None: UNDECIDED}[verdict.valid]
