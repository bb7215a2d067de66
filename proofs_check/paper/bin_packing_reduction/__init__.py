"""Theorem 3 and Lemma 4: Stable Network Design is NP-hard."""
