"""Loading claims, and proving or mutating them on workers."""
