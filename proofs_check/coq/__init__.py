"""The Coq development, and the Python that builds it. Coq is optional: only `--coq` needs it."""
