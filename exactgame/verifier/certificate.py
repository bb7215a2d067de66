"""A whole certificate: its file, its game, and the module that knows its kind of claim."""

import json
from dataclasses import dataclass
from decimal import Decimal
from importlib import import_module
from typing import Any

from .core.arithmetic import integer
from .core.game import read_game
from .core.limits import Meter, OverLimit, limited
from .core.rules import Rejected, as_table, reject, require, with_keys
from .core.state import read_state
from .same_game import require_same_game

MAX_JSON_DIGITS = 2_000_000
MODULE_OF_PROBLEM = {
    "check": "stability.check",
    "enforce": "enforcement.fractional",
    "enforce-all-or-nothing": "enforcement.all_or_nothing",
    "enforce-one-over-e": "enforcement.one_over_e",
    "enforce-greedy": "enforcement.greedy",
    "design": "network_design.design",
    "frontier": "network_design.frontier",
    "equilibria": "network_design.equilibria",
    "dynamics": "dynamics.best_response",
}
# The other claims bring subsidies of their own, in place of the game's.
_UNDER_GIVEN_SUBSIDIES = ("check", "equilibria", "dynamics")


@dataclass(frozen=True)
class Verdict:
    """`claim` is what a valid certificate proves, as a sentence; `reason` is why one is not.

    `valid` is None if a limit on work or memory was met first.
    """

    valid: bool | None
    claim: str | None
    reason: str | None

    def __bool__(self) -> bool:
        return self.valid is True

    def __str__(self) -> str:
        if self.valid is None:
            return f"Undecided: {self.reason}"
        return f"Valid. {self.claim}" if self.valid else f"Invalid: {self.reason}"

    def to_json(self) -> dict[str, Any]:
        return {"valid": self.valid, "claim": self.claim, "reason": self.reason}


def verify(certificate: object, *, game: object = None, limits: bool = True) -> Verdict:
    """Judge a parsed certificate. With `game`, a parsed game file, it must be about that game.

    Raises UnusableGame if that is no game. `limits=False` allows any work and memory.
    """
    try:
        with limited(Meter([certificate, game]) if limits else None):
            return Verdict(True, _verified_claim(certificate, game), None)
    except Rejected as rejection:
        return Verdict(False, None, str(rejection))
    except OverLimit as limit:
        reason = f"checking takes more than {limit}, the limit for a file of this size"
        return Verdict(None, None, f"{reason}; --no-limits (in Python, limits=False) lifts it")


def _verified_claim(certificate: object, expected_game: object) -> str:
    version = as_table(certificate, "the certificate").get("format")
    if isinstance(version, str) and version.startswith("exactgame-proof/"):
        require(expected_game is None, "same-game", "a proof is about formulas, not about one game")
        return str(import_module(".symbolic.proof", __package__).verify_proof(certificate))
    parts = with_keys(certificate, "the certificate", ["format", "game", "claim", "proof"])
    known = parts["format"] == "exactgame-certificate/1"
    require(known, "certificate-format", "unknown certificate format {}", parts["format"])
    game = read_game(parts["game"])
    state = read_state(game, parts["game"])
    subsidies = game.subsidies(parts["game"].get("subsidies", {}))
    remarks = "" if expected_game is None else require_same_game(state, subsidies, expected_game)
    claim = as_table(parts["claim"], "the claim")
    problem = claim.get("problem")
    if not isinstance(problem, str) or problem not in MODULE_OF_PROBLEM:
        reject("shape", "unknown problem {}", problem)
    module = import_module("." + MODULE_OF_PROBLEM[problem], __package__)
    sentence = module.verify_claim(state, subsidies, claim, parts["proof"])
    if any(subsidies.values()) and problem not in _UNDER_GIVEN_SUBSIDIES:
        sentence += " All this ignores the game's own subsidies."
    return f"{sentence}{remarks}"


def parse(content: bytes | str) -> Any:
    """Read JSON with exact numbers of any length. Raises ValueError if it is not JSON."""
    hooks: dict[str, Any] = {"parse_float": Decimal, "object_pairs_hook": _without_repeats}
    try:
        return json.loads(content, parse_int=_json_integer, **hooks)
    except (RecursionError, ArithmeticError) as error:
        raise ValueError("it is nested too deeply, or holds an absurd exponent") from error


def _json_integer(digits: str) -> int:
    if len(digits) > MAX_JSON_DIGITS:
        raise ValueError(f"a number has more than {MAX_JSON_DIGITS:,} digits")
    return integer(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key would show a reader one value and the verifier another."""
    if len(table := dict(pairs)) < len(pairs):
        raise ValueError("an object repeats a key")
    return table
