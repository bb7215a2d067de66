"""Branch and bound over all states, with a proof tree; docs/design-proofs.md has the rules."""
