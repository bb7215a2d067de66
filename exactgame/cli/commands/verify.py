"""Check a certificate without any solver, and print what it proves.

Exit code 0 if it is valid, 1 if not, and 3 at a limit on work or memory.
With --game, it must also be about that game. With --coq, the judge is the checker that is
proved sound in Coq; it knows the certificates of check and enforce.
"""

import argparse

from exactgame.cli.game_options import add_game_argument, load_optional_game
from exactgame.cli.output import NO, UNDECIDED, YES, add_json_option, show
from exactgame.errors import InputError
from exactgame.formats.certificates import verify
from exactgame.verifier import Verdict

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
    parser.add_argument(
        "--coq", action="store_true", help="use the checker proved in Coq, which has no limits"
    )
    parser.add_argument(
        "--show-game", action="store_true", help="with --coq, print back the game that it parsed"
    )


def run(options: argparse.Namespace) -> int:
    verdict = _judge(options)
    show(options, verdict)
    return {True: YES, False: NO, None: UNDECIDED}[verdict.valid]


def _judge(options: argparse.Namespace) -> Verdict:
    if options.show_game and not options.coq:
        raise InputError("--show-game needs --coq")
    game = load_optional_game(options)
    if not options.coq:
        return verify(options.file, game=game, limits=not options.no_limits)
    from proofs_check.coq import checker

    return checker.verify(options.file, game=game, show_game=options.show_game)
