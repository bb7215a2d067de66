"""Exact, certified equilibria and subsidies for network design games."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Type checkers read these imports. At run time each name loads on first use, for a quick start.
if TYPE_CHECKING:
    from exactgame.errors import InputError as InputError

_HOMES = {
    "errors": ("InputError",),
    "clock": ("Progress",),
    "model.numbers": ("Rational", "harmonic"),
    "model.over_e": ("OverE",),
    "model.game": ("Game",),
    "solvers.check": ("CheckResult", "Deviation", "check"),
    "solvers.enforce": ("EnforceResult", "enforce"),
    "solvers.one_over_e": ("OneOverEResult", "one_over_e"),
    "solvers.design": ("DesignResult", "design"),
    "solvers.frontier": ("FrontierResult", "frontier"),
    "solvers.equilibria": ("EquilibriaResult", "equilibria"),
    "solvers.dynamics": ("DynamicsResult", "dynamics"),
    "formats.reading": ("read_game",),
    "formats.files": ("write_certificate", "write_game"),
    "formats.certificates": ("verify",),
    "formats.export": ("export",),
    "formats.draw": ("draw",),
    "verifier": ("Verdict",),
}
_HOME_OF = {name: module for module, names in _HOMES.items() for name in names}
__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> object:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'exactgame' has no attribute {name!r}")
    return getattr(import_module(f"exactgame.{_HOME_OF[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
