"""The `exactgame` command: picks the command, and turns errors into exit codes.

Only the standard library is imported here at the top, so that a broken installation is caught too.
"""

import argparse
import gc
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import exactgame
from exactgame.cli.streams import finish_output, guard_standard_streams
from exactgame.errors import InputError

# Python's own code for a crash is 1, which here means "no".
CRASHED = 70

COMMANDS = {
    "check": "is the state an equilibrium? If not, who deviates?",
    "enforce": "the least subsidies that make the state an equilibrium",
    "design": "the lightest state that a budget can enforce; the price of stability",
    "equilibria": "all pure equilibria of a small game",
    "dynamics": "follow best responses to an equilibrium",
    "verify": "check a certificate",
    "make": "build a game of a known family",
    "reduce": "build the game of one of the paper's reductions",
    "prove": "check the paper's statements, or the claims in your own file",
    "search": "hunt for extremal games",
    "convert": "turn any supported graph file into a game file",
    "export": "write the enforcement program, its proof or the game for other tools",
    "draw": "draw a game as SVG, PNG or TikZ",
    "plot": "plot a budget frontier, or the lower-bound families",
}

_EPILOG = """\
examples:
  exactgame check examples/triangle.json
  exactgame enforce examples/triangle.json --certificate c.json
  exactgame verify c.json
  exactgame enforce --help

exit codes: 0 yes or done, 1 no, 2 bad input, 3 undecided at the time limit, 70 a crash
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    raw = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
        "exactgame", description=exactgame.__doc__, epilog=_EPILOG, formatter_class=raw
    )
    parser.add_argument("--version", action="version", version=exactgame.__version__)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        # Without abbreviations, a new option can never break an old command line.
        command = commands.add_parser(name, help=summary, formatter_class=raw, allow_abbrev=False)
        if arguments[:1] == [name]:  # Only the command in use is imported, for a quick start.
            module = import_module(f"exactgame.cli.commands.{name}")
            command.description, command.epilog = module.__doc__, f"examples:\n{module.EXAMPLES}"
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        if arguments is None:
            arguments = sys.argv[1:]
            # Large games are millions of small lists without cycles, which the collector rescans.
            gc.set_threshold(20_000_000)
            guard_standard_streams()
        return _run_reporting_errors(list(arguments))
    except KeyboardInterrupt:
        return _fail("interrupted", 128 + signal.SIGINT)
    except BaseException as error:
        return _crash(error)


def _run_reporting_errors(arguments: list[str]) -> int:
    from exactgame.cli.output import BAD_INPUT, UNDECIDED

    try:
        try:
            return _run(arguments)
        finally:
            finish_output()
    except TimeoutError as error:
        return _fail(str(error), UNDECIDED)
    except MemoryError:
        return _fail("the input needs more memory than this machine has", BAD_INPUT)
    except BrokenPipeError:  # The reader, such as `head`, has all it wants.
        return 141
    except (InputError, OSError) as error:  # An OSError: a full disk behind standard output, say.
        return _fail(str(error), BAD_INPUT)


def _run(arguments: list[str]) -> int:
    from exactgame.cli.paths import refuse_overwriting
    from exactgame.formats.decoding import InputWarning

    parser = _parser(arguments)
    try:
        options = parser.parse_args(arguments)
    except SystemExit:  # --help and --version
        return 0
    refuse_overwriting(options)
    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = _print_note
        return int(options.run(options))


def _crash(error: BaseException) -> int:
    if os.environ.get("EXACTGAME_TRACEBACK"):
        traceback.print_exception(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    cause = traceback.format_exception_only(error)[-1].strip()[:300]
    advice = "Reinstalling may help. " if isinstance(error, ImportError) else ""
    return _fail(
        f"exactgame {exactgame.__version__} crashed in {os.path.basename(place.filename)}, "
        f"line {place.lineno}: {cause}\nThis is no answer. {advice}Please report it, with the "
        "command and its input. EXACTGAME_TRACEBACK=1 shows the details.",
        CRASHED,
    )


def _print_note(message: Warning | str, *_: object, **__: object) -> None:
    """Print a warning as one plain line, as soon as it is made."""
    print(f"exactgame: note: {message}", file=sys.stderr)


def _fail(message: str, code: int) -> int:
    print(f"exactgame: error: {message}", file=sys.stderr)
    return code
