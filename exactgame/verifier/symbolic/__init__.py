"""Proofs of statements about all values of some symbols: the format exactgame-proof/1."""
