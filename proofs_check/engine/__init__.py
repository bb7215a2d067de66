"""What claims are made of: gadgets, checks and their outcomes."""

from exactgame.constructions.blueprint import Blueprint
from proofs_check.engine.checks.equilibria import Equilibria
from proofs_check.engine.checks.finite import Exhaustive, Sampled, require, require_finished
from proofs_check.engine.checks.parameter_range import ParameterRange
from proofs_check.engine.checks.price_of_stability import PriceOfStability
from proofs_check.engine.checks.reduction import Reduction
from proofs_check.engine.checks.relations import Relations
from proofs_check.engine.checks.stability import Stability
from proofs_check.engine.claim import Claim
from proofs_check.engine.gadget import Gadget

__all__ = [
    "Blueprint",
    "Claim",
    "Equilibria",
    "Exhaustive",
    "Gadget",
    "ParameterRange",
    "PriceOfStability",
    "Reduction",
    "Relations",
    "Sampled",
    "Stability",
    "require",
    "require_finished",
]
