"""Handing certificates, from files or results, to the verifier."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from exactgame import verifier
from exactgame.errors import InputError
from exactgame.formats.decoding import naming, read_text
from exactgame.formats.json_text import syntax_fault

if TYPE_CHECKING:
    from exactgame.formats.safe_writing import PathLike
    from exactgame.model.game import Game
    from exactgame.solvers.result import Result


def verify(
    certificate: Result | Mapping[str, Any] | PathLike,
    *,
    game: Game | None = None,
    limits: bool = True,
) -> verifier.Verdict:
    """Judge a result, a parsed certificate or a certificate file.

    With `game`, the certificate must also be about exactly that game, state and subsidies.
    At a limit on work or memory `valid` is None; `limits=False` lifts them.
    """
    document: object = certificate
    if isinstance(certificate, str | os.PathLike):
        document = _read(certificate)
    elif hasattr(certificate, "certificate"):
        document = certificate.certificate()
    return verifier.verify(document, game=None if game is None else game.to_json(), limits=limits)


def _read(path: PathLike) -> object:
    text = read_text(path)
    with naming(path):
        try:
            return verifier.parse(text)
        except json.JSONDecodeError as error:
            raise InputError(syntax_fault(error) if text.strip() else "it is empty") from None
        except ValueError as error:
            raise InputError(f"not a usable JSON file: {error}") from None
