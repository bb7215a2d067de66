"""Claims about network design games, and the engine that checks them. See docs/claims.md."""

from exactgame.constructions.blueprint import Blueprint
from proofs_check.engine.claim import Claim
from proofs_check.engine.finite_checks import Exhaustive, Sampled, require
from proofs_check.engine.gadget import Gadget
from proofs_check.engine.mutation import MutationReport, mutate
from proofs_check.engine.outcomes import ClaimResult, Counterexample, Report
from proofs_check.engine.parameter_range import ParameterRange
from proofs_check.engine.proving import prove
from proofs_check.engine.reduction import Reduction
from proofs_check.engine.relation import Relations
from proofs_check.engine.stability import Stability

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
