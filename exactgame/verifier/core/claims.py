"""The statements that several kinds of claim make: weights, subsidies, bounds, derived keys."""

from fractions import Fraction
from typing import Any

from .arithmetic import number, total
from .equilibrium import require_equilibrium
from .game import Game, Subsidies
from .rules import require, show
from .state import State


def require_weight(state: State, value: object) -> Fraction:
    weight, claimed = state.weight(), number(value, "the weight")
    require(weight == claimed, "weight", "the state weighs {}, not {}", weight, claimed)
    return weight


def require_enforcing(state: State, claim: dict[str, Any]) -> Subsidies:
    """The claim's `subsidies` enforce the state, and its `total` and `weight` are right."""
    require_weight(state, claim["weight"])
    subsidies = state.game.subsidies(claim["subsidies"])
    paid, claimed = total(subsidies.values()), number(claim["total"], "the total")
    require(paid == claimed, "total", "the subsidies add up to {}, not {}", paid, claimed)
    require_equilibrium(state, subsidies)
    return subsidies


def require_derived(claim: dict[str, Any], **derived: object) -> None:
    """The keys that merely restate what the rest of a claim implies."""
    for key, value in derived.items():
        given = number_or_null(claim[key], key) if isinstance(value, Fraction) else claim[key]
        same = given == value and (isinstance(value, Fraction) or type(given) is type(value))
        require(same, "derived-key", key + " must be {}, not {}", value, given)


def number_or_null(value: object, what: str) -> Fraction | None:
    return None if value is None else number(value, what)


def setting(given: Subsidies) -> str:
    return " under the game's subsidies" if any(given.values()) else ""


def state_key(game: Game) -> str:
    return "paths" if game.root is None else "tree"


def is_at_most(limit: Fraction, lower: Fraction, upper: Fraction | None) -> bool | None:
    """Whether a value between these bounds is within the limit; None if they leave that open."""
    if upper is not None and upper <= limit:
        return True
    return False if lower > limit else None


def between(lower: Fraction, upper: Fraction | None) -> str:
    if upper is None:
        return f"at least {show(lower)}"
    return show(lower) if lower == upper else f"between {show(lower)} and {show(upper)}"
