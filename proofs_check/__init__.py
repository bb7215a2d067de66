"""Claims about network design games, and the engine that checks them. See docs/claims.md."""

from exactgame.constructions.blueprint import Blueprint
from proofs_check.engine import (
    Claim,
    Exhaustive,
    Gadget,
    ParameterRange,
    Reduction,
    Relations,
    Sampled,
    Stability,
    require,
)
from proofs_check.engine.outcomes import Counterexample
from proofs_check.report.claim_result import ClaimResult
from proofs_check.report.claims_report import Report
from proofs_check.report.mutation_report import MutationReport
from proofs_check.running.mutation import mutate
from proofs_check.running.proving import prove

__all__ = [
    "Blueprint",
    "Claim",
    "ClaimResult",
    "Counterexample",
    "Exhaustive",
    "Gadget",
    "MutationReport",
    "ParameterRange",
    "Reduction",
    "Relations",
    "Report",
    "Sampled",
    "Stability",
    "mutate",
    "prove",
    "require",
]
