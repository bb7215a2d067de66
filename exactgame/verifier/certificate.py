"""A whole certificate: its file, its game, and the module that knows its kind of claim."""

import json
from dataclasses import dataclass
from decimal import Decimal
from importlib import import_module
from typing import Any

from .core.arithmetic import MAX_CHARACTERS, integer
from .core.game import Subsidies, read_game
from .core.rules import Rejected, as_table, reject, require, with_keys
from .core.state import State, read_state

MODULE_OF_PROBLEM = {
    "check": "stability.check",
    "enforce": "enforcement.fractional",
    "enforce-all-or-nothing": "enforcement.all_or_nothing",
    "enforce-one-over-e": "enforcement.one_over_e",
    "design": "network_design.design",
    "frontier": "network_design.frontier",
    "equilibria": "network_design.equilibria",
    "dynamics": "dynamics.best_response",
}


@dataclass(frozen=True)
class Verdict:
    """`claim` is what a valid certificate proves, as a sentence; `reason` is why one is invalid."""

    valid: bool
    claim: str | None
    reason: str | None

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return f"Valid. {self.claim}" if self.valid else f"Invalid: {self.reason}"

    def to_json(self) -> dict[str, Any]:
        return {"valid": self.valid, "claim": self.claim, "reason": self.reason}


def verify(certificate: object, *, game: object = None) -> Verdict:
    """Judge a parsed certificate. With `game`, a parsed game file, it must be about that game."""
    try:
        return Verdict(True, _verified_claim(certificate, game), None)
    except Rejected as rejection:
        return Verdict(False, None, str(rejection))


def _verified_claim(certificate: object, expected_game: object) -> str:
    parts = with_keys(certificate, "the certificate", ["format", "game", "claim", "proof"])
    known = parts["format"] == "exactgame-certificate/1"
    require(known, "certificate-format", "unknown certificate format {}", parts["format"])
    state, subsidies = _read(parts["game"])
    if expected_game is not None:
        same = _essence(state, subsidies) == _essence(*_read(expected_game))
        require(same, "same-game", "the certificate is about another game, state or subsidies")
    claim = as_table(parts["claim"], "the claim")
    problem = claim.get("problem")
    if not isinstance(problem, str) or problem not in MODULE_OF_PROBLEM:
        reject("shape", "unknown problem {}", problem)
    module = import_module("." + MODULE_OF_PROBLEM[problem], __package__)
    return str(module.verify_claim(state, subsidies, claim, parts["proof"]))


def _read(document: Any) -> tuple[State, Subsidies]:
    game = read_game(document)
    return read_state(game, document), game.subsidies(document.get("subsidies", {}))


def _essence(state: State, subsidies: Subsidies) -> object:
    return state.game, state.loads, state.paths, state.game.net_weights(subsidies)


def parse(content: bytes | str) -> Any:
    """Read JSON with exact numbers of any length. Raises ValueError if it is not JSON."""
    hooks: dict[str, Any] = {"parse_float": Decimal, "object_pairs_hook": _without_repeats}
    try:
        return json.loads(content, parse_int=_json_integer, **hooks)
    except (RecursionError, ArithmeticError) as error:
        raise ValueError("it is nested too deeply, or holds an absurd exponent") from error


def _json_integer(digits: str) -> int:
    if len(digits) > MAX_CHARACTERS:
        raise ValueError(f"a number has more than {MAX_CHARACTERS:,} digits")
    return integer(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key would show a reader one value and the verifier another."""
    if len(table := dict(pairs)) < len(pairs):
        raise ValueError("an object repeats a key")
    return table
