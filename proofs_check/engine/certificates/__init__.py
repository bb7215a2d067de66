"""Writing proofs in the format exactgame-proof/1, and having the verifier replay them."""

from proofs_check.engine.certificates.drafts import Draft, StabilityDraft, relations_draft
from proofs_check.engine.certificates.replay import certified

__all__ = ["Draft", "StabilityDraft", "certified", "relations_draft"]
