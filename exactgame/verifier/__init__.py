"""The judge of certificates: the standard library only, and no code shared with the solvers.

Copy this folder anywhere and run `python verifier CERTIFICATE`.
"""

from .certificate import Verdict, parse, verify
from .same_game import UnusableGame

__all__ = ["UnusableGame", "Verdict", "parse", "verify"]
