"""The claim of `check`."""
