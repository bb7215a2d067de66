"""What every solver command does: load the game, show progress, and deliver the result."""

import argparse
from collections.abc import Callable
from typing import TypeVar

from exactgame.cli import output
from exactgame.cli.game_options import load_game
from exactgame.solvers.result import Result

Answer = TypeVar("Answer", bound=Result)


def solve(options: argparse.Namespace, solver: Callable[..., Answer], **settings: object) -> Answer:
    """Run the solver on GAME, within --time-limit, and with --alpha and --coalitions if given."""
    for name in ("alpha", "coalitions"):
        if (value := getattr(options, name, None)) is not None:
            settings[name] = value
    game = load_game(options)
    with output.progress_line() as progress:
        return solver(game, time_limit=options.time_limit, progress=progress, **settings)


def solve_and_deliver(
    options: argparse.Namespace, solver: Callable[..., Answer], **settings: object
) -> Answer:
    result = solve(options, solver, **settings)
    output.deliver(options, result)
    return result
