"""The claim of `dynamics`."""
