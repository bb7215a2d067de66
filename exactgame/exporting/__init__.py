"""Files with which other people's programs can confirm our answers."""

import io
import os
from collections.abc import Iterable

from exactgame.errors import InputError, quoted
from exactgame.exporting.lp import lp_lines
from exactgame.exporting.mps import mps_lines
from exactgame.exporting.nfg import nfg_lines
from exactgame.exporting.programs import program_of
from exactgame.exporting.smtlib import smtlib_lines
from exactgame.formats.output_format import Written, format_of
from exactgame.formats.safe_writing import PathLike, write_file
from exactgame.model.game import Game
from exactgame.model.notion import read_notion
from exactgame.model.numbers import Number

__all__ = ["export"]

_PROGRAM_WRITERS = {"lp": lp_lines, "mps": mps_lines, "smt2": smtlib_lines}
FORMATS = (*_PROGRAM_WRITERS, "vipr", "nfg")


def export(
    game: Game,
    path: PathLike,
    *,
    to: str | None = None,
    all_or_nothing: bool = False,
    alpha: Number | None = None,
    time_limit: float | None = None,
) -> Written:
    """Write the program whose optimum is `enforce`'s answer, its proof, or the game itself.

    `to` is "lp", "mps" or "smt2" for the program, "vipr" for the program with a proof of its
    optimum, or "nfg" for the game; by default the file's ending decides. Only "vipr" solves
    anything, so only it takes a `time_limit`. `alpha` is that of `enforce`, for the programs alone.
    """
    if not isinstance(game, Game):
        raise InputError(f"expected a Game to export, got {quoted(game)}")
    name = format_of(path, to, FORMATS)
    if time_limit is not None and name != "vipr":
        raise InputError(f"time limit: it applies to vipr only, since {name} solves nothing")
    if all_or_nothing and name == "nfg":
        raise InputError("all-or-nothing: it applies to programs, and nfg holds the game itself")
    if alpha is not None and name not in _PROGRAM_WRITERS:
        raise InputError(f"alpha: it applies to {', '.join(_PROGRAM_WRITERS)} only, not to {name}")
    content: str | bytes
    if name == "vipr":
        from exactgame.exporting.vipr import vipr_text

        content = vipr_text(game, all_or_nothing=all_or_nothing, time_limit=time_limit)
    elif name == "nfg":
        content = _joined(nfg_lines(game))
    else:
        program = program_of(read_notion(alpha).state_of(game), all_or_nothing)
        content = _joined(_PROGRAM_WRITERS[name](program))
    write_file(path, content)
    return Written(os.fspath(path), name)


def _joined(lines: Iterable[str]) -> bytes:
    """A file of hundreds of megabytes is held once, not also as lines and as one string."""
    buffer = io.BytesIO()
    buffer.writelines(f"{line}\n".encode("ascii") for line in lines)
    return buffer.getvalue()
