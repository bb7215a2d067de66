"""Exact, certified equilibria and subsidies for network design games."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Type checkers read these imports. At run time each name loads on first use, for a quick start.
if TYPE_CHECKING:
    from exactgame.clock import Progress as Progress
    from exactgame.drawing.graph import draw as draw
    from exactgame.drawing.graph import svg_text as svg_text
    from exactgame.drawing.plots import plot_frontier as plot_frontier
    from exactgame.drawing.plots import plot_lower_bounds as plot_lower_bounds
    from exactgame.errors import InputError as InputError
    from exactgame.exporting import export as export
    from exactgame.formats.certificates import verify as verify
    from exactgame.formats.converting import Conversion as Conversion
    from exactgame.formats.converting import convert as convert
    from exactgame.formats.decoding import InputWarning as InputWarning
    from exactgame.formats.output_format import Written as Written
    from exactgame.formats.reading import read_game as read_game
    from exactgame.formats.safe_writing import write_certificate as write_certificate
    from exactgame.formats.safe_writing import write_game as write_game
    from exactgame.model.game import Game as Game
    from exactgame.model.numbers import Rational as Rational
    from exactgame.model.numbers import harmonic as harmonic
    from exactgame.model.over_e import OverE as OverE
    from exactgame.solvers.dynamics.best_response import DynamicsResult as DynamicsResult
    from exactgame.solvers.dynamics.best_response import DynamicsStep as DynamicsStep
    from exactgame.solvers.dynamics.best_response import dynamics as dynamics
    from exactgame.solvers.enforcement.enforce import EnforceResult as EnforceResult
    from exactgame.solvers.enforcement.enforce import enforce as enforce
    from exactgame.solvers.enforcement.one_over_e import OneOverEResult as OneOverEResult
    from exactgame.solvers.enforcement.one_over_e import one_over_e as one_over_e
    from exactgame.solvers.network_design.design import DesignResult as DesignResult
    from exactgame.solvers.network_design.design import design as design
    from exactgame.solvers.network_design.equilibria import EquilibriaResult as EquilibriaResult
    from exactgame.solvers.network_design.equilibria import Equilibrium as Equilibrium
    from exactgame.solvers.network_design.equilibria import equilibria as equilibria
    from exactgame.solvers.network_design.frontier import FrontierPoint as FrontierPoint
    from exactgame.solvers.network_design.frontier import FrontierResult as FrontierResult
    from exactgame.solvers.network_design.frontier import frontier as frontier
    from exactgame.solvers.stability.check import CheckResult as CheckResult
    from exactgame.solvers.stability.check import Deviation as Deviation
    from exactgame.solvers.stability.check import check as check
    from exactgame.verifier import Verdict as Verdict

_HOMES = {
    "clock": ("Progress",),
    "errors": ("InputError",),
    "formats.certificates": ("verify",),
    "formats.converting": ("Conversion", "convert"),
    "drawing.graph": ("draw", "svg_text"),
    "exporting": ("export",),
    "formats.safe_writing": ("write_certificate", "write_game"),
    "drawing.plots": ("plot_frontier", "plot_lower_bounds"),
    "formats.reading": ("read_game",),
    "formats.decoding": ("InputWarning",),
    "formats.output_format": ("Written",),
    "model.game": ("Game",),
    "model.numbers": ("Rational", "harmonic"),
    "model.over_e": ("OverE",),
    "solvers.stability.check": ("CheckResult", "Deviation", "check"),
    "solvers.network_design.design": ("DesignResult", "design"),
    "solvers.dynamics.best_response": ("DynamicsResult", "DynamicsStep", "dynamics"),
    "solvers.enforcement.enforce": ("EnforceResult", "enforce"),
    "solvers.network_design.equilibria": ("EquilibriaResult", "Equilibrium", "equilibria"),
    "solvers.network_design.frontier": ("FrontierPoint", "FrontierResult", "frontier"),
    "solvers.enforcement.one_over_e": ("OneOverEResult", "one_over_e"),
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
