"""Handing certificates, from files or results, to the verifier."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from exactgame import verifier
from exactgame.errors import InputError

if TYPE_CHECKING:
    from exactgame.formats.files import PathLike
    from exactgame.model.game import Game
    from exactgame.solvers.result import Result


def verify(
    certificate: Result | Mapping[str, Any] | PathLike, *, game: Game | None = None
) -> verifier.Verdict:
    """Judge a result, a parsed certificate or a certificate file.

    With `game`, the certificate must also be about exactly that game, state and subsidies.
    """
    document: object = certificate
    if isinstance(certificate, str | os.PathLike):
        document = _read(certificate)
    elif hasattr(certificate, "certificate"):
        document = certificate.certificate()
    return verifier.verify(document, game=None if game is None else game.to_json())


def _read(path: PathLike) -> object:
    from exactgame.formats.text import read_text

    text = read_text(path)
    try:
        return verifier.parse(text)
    except ValueError as error:
        raise InputError(f"{os.fspath(path)}: not a whole JSON file: {error}") from None
