from .clock import Progress as Progress
from .drawing.graph import draw as draw, svg_text as svg_text
from .drawing.plots import plot_frontier as plot_frontier, plot_lower_bounds as plot_lower_bounds
from .errors import InputError as InputError
from .exporting import export as export
from .formats.certificates import verify as verify
from .formats.converting import Conversion as Conversion, convert as convert
from .formats.decoding import InputWarning as InputWarning
from .formats.output_format import Written as Written
from .formats.reading import read_game as read_game
from .formats.safe_writing import write_certificate as write_certificate, write_game as write_game
from .model.game import Game as Game
from .model.notion import Notion as Notion
from .model.numbers import Rational as Rational, harmonic as harmonic
from .model.over_e import OverE as OverE
from .solvers.dynamics.best_response import (
    DynamicsResult as DynamicsResult,
    DynamicsStep as DynamicsStep,
    dynamics as dynamics,
)
from .solvers.enforcement.enforce import EnforceResult as EnforceResult, enforce as enforce
from .solvers.enforcement.greedy import (
    GreedyResult as GreedyResult,
    greedy_all_or_nothing as greedy_all_or_nothing,
)
from .solvers.enforcement.one_over_e import (
    OneOverEResult as OneOverEResult,
    one_over_e as one_over_e,
)
from .solvers.network_design.approximate import approximate_design as approximate_design
from .solvers.network_design.design import DesignResult as DesignResult, design as design
from .solvers.network_design.equilibria import (
    EquilibriaResult as EquilibriaResult,
    Equilibrium as Equilibrium,
    equilibria as equilibria,
)
from .solvers.network_design.frontier import (
    FrontierPoint as FrontierPoint,
    FrontierResult as FrontierResult,
    frontier as frontier,
)
from .solvers.stability.check import (
    CheckResult as CheckResult,
    Deviation as Deviation,
    check as check,
)
from .verifier import Verdict as Verdict

__version__: str
