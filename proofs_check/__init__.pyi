from .engine import (
    Blueprint,
    Claim,
    Equilibria,
    Exhaustive,
    Gadget,
    ParameterRange,
    PriceOfStability,
    Reduction,
    Relations,
    Sampled,
    Stability,
    require,
)
from .engine.outcomes import Counterexample
from .report.claim_result import ClaimResult
from .report.claims_report import Report
from .report.mutation_report import MutationReport
from .running.mutation import mutate
from .running.proving import prove

__all__ = [
    "Blueprint",
    "Claim",
    "ClaimResult",
    "Counterexample",
    "Equilibria",
    "Exhaustive",
    "Gadget",
    "MutationReport",
    "ParameterRange",
    "PriceOfStability",
    "Reduction",
    "Relations",
    "Report",
    "Sampled",
    "Stability",
    "mutate",
    "prove",
    "require",
]
