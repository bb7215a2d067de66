"""Exact, certified equilibria and subsidies for network design games."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Type checkers read these imports. At run time each name loads on first use, for a quick start.
if TYPE_CHECKING:
    from exactgame.clock import Progress as Progress
    from exactgame.errors import InputError as InputError
    from exactgame.formats.certificates import verify as verify
    from exactgame.formats.converting import Conversion as Conversion
    from exactgame.formats.converting import convert as convert
    from exactgame.formats.draw import draw as draw
    from exactgame.formats.draw import svg_text as svg_text
    from exactgame.formats.export import export as export
    from exactgame.formats.files import write_certificate as write_certificate
    from exactgame.formats.files import write_game as write_game
    from exactgame.formats.plot import plot_frontier as plot_frontier
    from exactgame.formats.plot import plot_lower_bounds as plot_lower_bounds
    from exactgame.formats.reading import read_game as read_game
    from exactgame.formats.text import InputWarning as InputWarning
    from exactgame.formats.written import Written as Written
    from exactgame.model.game import Game as Game
    from exactgame.model.numbers import Rational as Rational
    from exactgame.model.numbers import harmonic as harmonic
    from exactgame.model.over_e import OverE as OverE
    from exactgame.solvers.check import CheckResult as CheckResult
    from exactgame.solvers.check import Deviation as Deviation
    from exactgame.solvers.check import check as check
    from exactgame.solvers.design import DesignResult as DesignResult
    from exactgame.solvers.design import design as design
    from exactgame.solvers.dynamics import DynamicsResult as DynamicsResult
    from exactgame.solvers.dynamics import DynamicsStep as DynamicsStep
    from exactgame.solvers.dynamics import dynamics as dynamics
    from exactgame.solvers.enforce import EnforceResult as EnforceResult
    from exactgame.solvers.enforce import enforce as enforce
    from exactgame.solvers.equilibria import EquilibriaResult as EquilibriaResult
    from exactgame.solvers.equilibria import Equilibrium as Equilibrium
    from exactgame.solvers.equilibria import equilibria as equilibria
    from exactgame.solvers.frontier import FrontierPoint as FrontierPoint
    from exactgame.solvers.frontier import FrontierResult as FrontierResult
    from exactgame.solvers.frontier import frontier as frontier
    from exactgame.solvers.one_over_e import OneOverEResult as OneOverEResult
    from exactgame.solvers.one_over_e import one_over_e as one_over_e
    from exactgame.verifier import Verdict as Verdict

_HOMES = {
    "clock": ("Progress",),
    "errors": ("InputError",),
    "formats.certificates": ("verify",),
    "formats.converting": ("Conversion", "convert"),
    "formats.draw": ("draw", "svg_text"),
    "formats.export": ("export",),
    "formats.files": ("write_certificate", "write_game"),
    "formats.plot": ("plot_frontier", "plot_lower_bounds"),
    "formats.reading": ("read_game",),
    "formats.text": ("InputWarning",),
    "formats.written": ("Written",),
    "model.game": ("Game",),
    "model.numbers": ("Rational", "harmonic"),
    "model.over_e": ("OverE",),
    "solvers.check": ("CheckResult", "Deviation", "check"),
    "solvers.design": ("DesignResult", "design"),
    "solvers.dynamics": ("DynamicsResult", "DynamicsStep", "dynamics"),
    "solvers.enforce": ("EnforceResult", "enforce"),
    "solvers.equilibria": ("EquilibriaResult", "Equilibrium", "equilibria"),
    "solvers.frontier": ("FrontierPoint", "FrontierResult", "frontier"),
    "solvers.one_over_e": ("OneOverEResult", "one_over_e"),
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
