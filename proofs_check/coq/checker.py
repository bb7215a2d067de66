"""Running the certificate checker that is proved sound in Coq. Every verdict is that program's."""

import codecs
import json
import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exactgame.errors import InputError
from exactgame.formats.decoding import naming, read_text
from exactgame.formats.safe_writing import PathLike
from exactgame.model.game import Game
from exactgame.verifier import Verdict
from proofs_check.coq import toolchain
from proofs_check.coq.programs import run_program

_MODULES = (
    *("json", "forest", "game", "to_coq", "claim"),
    *("proof", "hints", "positives", "report", "main"),
)


@dataclass(frozen=True)
class CoqVerdict(Verdict):
    """`game` is the game that the checker parsed, if that was asked for and it could be parsed."""

    game: dict[str, Any] | None = None

    def __str__(self) -> str:
        return super().__str__() + ("" if self.game is None else f"\n{json.dumps(self.game)}")

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | ({} if self.game is None else {"game": self.game})


def program(sources: Path = toolchain.SOURCES) -> Path:
    """The extracted checker, built if the cache lacks it."""
    modules = [f"Checker/program/{name}.ml" for name in _MODULES]
    return toolchain.link("Checker/Extraction.v", modules, sources=sources)


def verify(path: PathLike, *, game: Game | None = None, show_game: bool = False) -> CoqVerdict:
    """Judge a certificate file, or standard input for `-`. With `game`, it must be about that.

    Raises an InputError without Coq, and for a file that the checker does not know how to judge.
    """
    text = read_text(path).encode()
    plain = _plain_file(path, text)
    arguments = ["--show-game"] * show_game + [plain or "-"]
    with tempfile.TemporaryDirectory() as scratch:
        if game is not None:
            expected = Path(scratch, "game.json")
            expected.write_text(json.dumps(game.to_json()), encoding="ascii")
            arguments[:0] = "--game", str(expected)
        (answer,) = run(arguments, b"" if plain else text)
    if "refused" in answer:
        with naming(path):
            raise InputError(_printable(answer["refused"]))
    claim, reason = (_printable(answer[k]) if k in answer else None for k in ("claim", "reason"))
    return CoqVerdict(claim is not None, claim, reason, answer.get("game"))


def run(arguments: Sequence[PathLike], standard_input: bytes = b"") -> list[dict[str, Any]]:
    """The program's answer for each file among its arguments; Checker/program/main.ml has more."""
    printed = run_program(program(), arguments, standard_input)
    return [json.loads(line.decode(errors="replace")) for line in printed.splitlines()]


def _plain_file(path: PathLike, text: bytes) -> Path | None:
    """Where the program can read this very text itself: it neither unpacks nor changes encodings.

    Links are followed here, since a name such as /dev/stdin means another file to that process.
    """
    if os.fspath(path) == "-" or not (file := Path(path).resolve()).is_file():
        return None
    held = file.read_bytes().removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n")
    return file if held == text else None


def _printable(text: str) -> str:
    """Names from the file must not steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
