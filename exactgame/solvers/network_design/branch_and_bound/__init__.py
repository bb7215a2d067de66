"""A search over all states by cases, with its proof; docs/design-proofs.md has the rules."""
